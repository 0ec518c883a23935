// The analysis behind `loadSafely`. Without running any code, it finds the bindings that are read before they are
// initialised when a file is imported first, as in "Cannot access 'X' before initialization".
//
// A module's top-level code is a list of steps, and each binding is initialised at one of them. A read is early if the
// binding's module has not reached that step. linking/ finds the binding behind each name, interpretation/ works out
// what each piece of code reads, calls and loads, evaluation/ simulates the order of loading, and fixes/ picks the
// advice. docs/load-check.md follows an example through them.
import { remember } from '../../support/collections'
import { isJavaScript } from '../../support/paths'
import type { Codebase } from '../codebase'
import type { FileModel } from '../file'
import { emitOptionsOf } from '../imports/emit-options'
import { EnvironmentCheck } from './environment-check'
import type { TangleFailure } from './evaluation/simulated-tangle'
import { Environment } from './linking/environment'
import type { ModuleGraph } from './linking/module-graph'
import type { ModuleFormat } from './linking/module-record'
import { platformsOf } from './linking/platforms'
import { runnerOf, type TestRunner } from './linking/test-runners'

/** The early reads in one tangle, and how the entry was loaded. Here, the entry is the file that is imported first. */
export interface LoadFailure extends TangleFailure {
  entry: FileModel
  graph: ModuleGraph
  runner?: TestRunner
  /** Set only if the entry loads safely on another platform. */
  platform?: string
}

export class LoadCheck {
  readonly #checks = new Map<string, EnvironmentCheck>()
  #isAllCommonJs: boolean | undefined

  private constructor(private readonly codebase: Codebase) {}

  static of(codebase: Codebase): LoadCheck {
    return codebase.memoize(LoadCheck, () => new LoadCheck(codebase))
  }

  isSafe(entry: FileModel): boolean {
    return this.#checksOf(entry).every(({ check }) => check.isSafe(entry))
  }

  failuresOf(entry: FileModel): LoadFailure[] {
    const checks = this.#checksOf(entry)
    const failing = checks.filter(({ check }) => !check.isSafe(entry))
    const runner = runnerOf(entry)
    return failing.flatMap(({ check, platforms }) => {
      const platform = failing.length < checks.length ? platforms.join(' and ') : undefined
      const { graph } = check
      return check.failuresOf(entry).map((failure) => ({ ...failure, entry, graph, runner, platform }))
    })
  }

  /** A check for each environment of the entry. A test runs on one platform, which in React Native's preset is iOS. */
  #checksOf(entry: FileModel): { check: EnvironmentCheck; platforms: string[] }[] {
    const runner = runnerOf(entry)
    const format = runner && !this.#matchesBuild(runner.format) ? runner.format : undefined
    const all = platformsOf(entry)
    return (runner ? all.slice(0, 1) : all).map((platforms) => {
      const make = (): EnvironmentCheck =>
        new EnvironmentCheck(new Environment(this.codebase, { format, platform: platforms[0] }))
      return { check: remember(this.#checks, `${format} ${platforms[0]}`, make), platforms }
    })
  }

  /** Whether a test runner compiles every file as the build does, so that one environment serves for both. */
  #matchesBuild(format: ModuleFormat): boolean {
    const isCompiledByTsc = (file: FileModel): boolean =>
      isJavaScript(file.path) || (file.record.commonJs === true && !emitOptionsOf(file).format)
    return format === 'tsc' && (this.#isAllCommonJs ??= this.codebase.all.every(isCompiledByTsc))
  }
}
