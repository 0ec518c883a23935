// What is read too early when a file is imported first. docs/load-check.md gives the idea, and the phases in order.
import { remember } from '../../support/collections'
import { isJavaScript } from '../../support/paths'
import type { Codebase } from '../codebase'
import type { FileModel } from '../file'
import { emitOptionsOf } from '../imports/emit-options'
import type { TangleFailure } from './evaluation/simulated-tangle'
import type { Format } from './linking/module-record'
import { platformsOf } from './linking/platforms'
import { Realm } from './linking/realm'
import type { ModuleGraph } from './linking/module-graph'
import { RealmCheck } from './realm-check'
import { runnerOf, type Runner } from './linking/test-runners'

/** What goes wrong in one tangle, and how the entry was loaded. */
export interface LoadFailure extends TangleFailure {
  entry: FileModel
  graph: ModuleGraph
  runner?: Runner
  /** Only if it does not go wrong on all of the entry's platforms. */
  platform?: string
}

export class LoadCheck {
  /** By the runner's format, and then by the platform. */
  readonly #checks = new Map<Format | undefined, Map<string | undefined, RealmCheck>>()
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
      const { tangles } = check
      return check
        .failuresOf(entry)
        .map((failure) => ({ ...failure, entry, graph: tangles, runner, platform }))
    })
  }

  /** A test runs on one platform, which for React Native's preset is iOS. */
  #checksOf(entry: FileModel): { check: RealmCheck; platforms: string[] }[] {
    const runner = runnerOf(entry)
    const format = runner && !this.#isAsBuilt(runner.format) ? runner.format : undefined
    const all = platformsOf(entry)
    return (runner ? all.slice(0, 1) : all).map((platforms) => ({
      check: this.#checkOf(format, platforms[0]),
      platforms,
    }))
  }

  /** Whether a runner leaves the files as their build has them, so that one realm serves for both. */
  #isAsBuilt(format: Format): boolean {
    const isCompiledByTsc = (file: FileModel): boolean =>
      isJavaScript(file.path) || (file.record.commonJs === true && !emitOptionsOf(file).format)
    return format === 'tsc' && (this.#isAllCommonJs ??= this.codebase.all.every(isCompiledByTsc))
  }

  #checkOf(format: Format | undefined, platform: string | undefined): RealmCheck {
    const make = (): RealmCheck => new RealmCheck(new Realm(this.codebase, { format, platform }))
    return remember(
      remember(this.#checks, format, () => new Map()),
      platform,
      make,
    )
  }
}
