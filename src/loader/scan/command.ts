// How the scanner is started. It runs in a process of its own: the native parser can crash, reserves gigabytes of
// address space and is ESM-only, and none of that may reach the test worker.
import { child, ownFolder } from '../../support/paths'
import { childEnv } from '../../support/env'

export const TIME_LIMIT_MS = 10 * 60_000

export function scannerArguments(): string[] {
  // Flow's parser is WebAssembly, which otherwise reserves 10 GB of address space.
  const flags = process.versions.bun || process.versions.deno ? [] : ['--disable-wasm-trap-handler']
  return [...flags, child(ownFolder(), 'scan.js')]
}

/** Without what slows a start or waits for a debugger. Yarn's Plug'n'Play lives in `NODE_OPTIONS`. */
export function scannerEnvironment(): NodeJS.ProcessEnv {
  const {
    NODE_OPTIONS,
    NODE_EXTRA_CA_CERTS: _certificates,
    NODE_V8_COVERAGE: _coverage,
    ...rest
  } = childEnv()
  return { ...rest, ELECTRON_RUN_AS_NODE: '1', ...(process.versions.pnp ? { NODE_OPTIONS } : {}) }
}
