// Jest tells a test nothing of its config, and a worker does not even have the command line. So the resolver
// that serves this test is asked, which has the mappers as presets, projects and flags have left them.
import { createRequire } from 'node:module'
import { attempt } from '../support/errors'
import { HostModule } from '../support/lazy'
import { fromNative } from '../support/paths'

export interface Mapper {
  regex: RegExp
  moduleName: string | string[]
}

interface ResolverOptions {
  rootDir: string
  moduleNameMapper?: Mapper[] | null
}

interface Resolver {
  _options: ResolverOptions
  getModulePaths(from: string): string[]
}

const RESOLVER = /\/jest-resolve\/build\/index\.js$/

/** The options of the Jest that runs this code, and the module that it has them in. Nothing, outside Jest. */
export function runningJest(): (ResolverOptions & { path: string }) | undefined {
  const loaded = Object.entries(HostModule.createRequire(import.meta.url).cache)
  let found: ReturnType<typeof runningJest>
  for (const [path, module] of loaded.filter(([each]) => RESOLVER.test(fromNative(each)))) {
    const prototype = module?.exports?.default?.prototype as Resolver | undefined
    const original = prototype?.getModulePaths
    if (!original) continue
    prototype.getModulePaths = function (this: Resolver, from) {
      found = { ...this._options, path }
      return original.call(this, from)
    }
    attempt(() => createRequire(import.meta.url).resolve.paths('expect-arch'))
    prototype.getModulePaths = original
  }
  return found
}
