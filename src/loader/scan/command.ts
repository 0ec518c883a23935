// The command that starts the scanner. It runs in a process of its own, because the native parser can crash, reserves
// gigabytes of address space, and is ESM-only, which Jest's sandbox cannot load.
import { child, ownFolder } from '../../support/paths'
import { childEnv } from '../../support/env'

export const TIME_LIMIT_MS = 10 * 60_000

export function scannerArguments(): string[] {
  // Flow's parser is WebAssembly, which otherwise reserves 10 GB of address space.
  const flags = process.versions.bun || process.versions.deno ? [] : ['--disable-wasm-trap-handler']
  return [...flags, child(ownFolder(), 'scan.js')]
}

/**
 * The environment, without the variables that slow Node's start or attach a debugger. Yarn's Plug'n'Play needs
 * `NODE_OPTIONS`.
 */
export function scannerEnvironment(): NodeJS.ProcessEnv {
  const {
    NODE_OPTIONS,
    NODE_EXTRA_CA_CERTS: _certificates,
    NODE_V8_COVERAGE: _coverage,
    ...rest
  } = childEnv()
  return { ...rest, ELECTRON_RUN_AS_NODE: '1', ...(process.versions.pnp ? { NODE_OPTIONS } : {}) }
}
