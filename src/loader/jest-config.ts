// Reads Jest's `moduleNameMapper` from inside a test. Jest has no API for that, and a worker does not even have the
// command line. So this wraps a method of Jest's resolver for the length of one lookup, and reads the resolver's
// options. Presets, projects and flags have all been applied to them.
import { createRequire } from 'node:module'
import { attempt } from '../support/errors'
import { HostModule } from '../support/lazy'
import { fromNative } from '../support/paths'

export interface ModuleNameMapper {
  regex: RegExp
  moduleName: string | string[]
}

interface ResolverOptions {
  rootDir: string
  moduleNameMapper?: ModuleNameMapper[] | null
}

interface JestResolver {
  _options: ResolverOptions
  getModulePaths(from: string): string[]
}

const RESOLVER = /\/jest-resolve\/build\/index\.js$/

/** The resolver's options, and the path of the `jest-resolve` module. `undefined` outside Jest. */
export function runningJest(): (ResolverOptions & { path: string }) | undefined {
  const loaded = Object.entries(HostModule.createRequire(import.meta.url).cache)
  let found: ReturnType<typeof runningJest>
  for (const [path, module] of loaded.filter(([each]) => RESOLVER.test(fromNative(each)))) {
    const prototype = module?.exports?.default?.prototype as JestResolver | undefined
    const original = prototype?.getModulePaths
    if (!original) continue
    prototype.getModulePaths = function (this: JestResolver, from) {
      found = { ...this._options, path }
      return original.call(this, from)
    }
    attempt(() => createRequire(import.meta.url).resolve.paths('expect-arch'))
    prototype.getModulePaths = original
  }
  return found
}
