// A Vitest reporter that lists the baselines which no test claimed (see matchers/claims.ts). Under `-u` it removes
// those that no other run could claim either.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import type { Reporter, TestModule, Vitest } from 'vitest/node'
import { CLAIMS_VARIABLE, takeClaims, UNKNOWN_CLAIM } from '../matchers/claims'
import { describePossiblyObsolete, describeOrphans, describeUnclaimed } from '../src/baseline/messages'
import { baselinesUnder, orphansAmong } from '../src/baseline/find'
import { baselinesIn, folderFor, removeBaseline } from '../src/baseline/store'
import { groupBy, toArray } from '../src/support/collections'
import { absolute, child } from '../src/support/paths'
import { conditionalClaimsOf, mayHaveMovedTo } from './conditional-claims'
import { aliasesOf } from './vite-aliases'

export class ObsoleteReporter implements Reporter {
  /** The folder in which the workers record their claims. */
  readonly folder: string = mkdtempSync(child(absolute(tmpdir()), 'expect-arch-'))
  readonly #vitest: Vitest
  #lookedForOrphans = false

  constructor(vitest: Vitest) {
    this.#vitest = vitest
    vitest.onClose(() => rmSync(this.folder, { recursive: true, force: true }))
  }

  async onTestRunEnd(
    modules: readonly TestModule[],
    errors: readonly unknown[],
    reason: string,
  ): Promise<void> {
    const { config, logger, mode, snapshot } = this.#vitest
    const isCleanRun =
      errors.length === 0 &&
      reason === 'passed' &&
      modules.every((module) => module.ok()) &&
      toArray(config.project ?? []).length === 0 &&
      mode !== 'benchmark' &&
      // Merged reports describe tests that ran elsewhere, whose claims are not here.
      !config.mergeReports
    // Vitest reports a file that was only type-checked as if its tests had run.
    const executed = modules.filter((module) => !module.meta().typecheck)
    const unused: string[] = []
    const possiblyObsolete: string[] = []
    let anyClaim = false
    for (const [path, runs] of groupBy(executed, (module) => absolute(module.moduleId))) {
      const claims = takeClaims(this.folder, path)
      const unclaimed = baselinesIn(folderFor(path)).filter((baseline) => !claims.has(baseline))
      anyClaim ||= claims.size > 0
      if (unclaimed.length === 0 || !isCleanRun || claims.has(UNKNOWN_CLAIM) || !this.#ranInFull(path, runs))
        continue
      const couldClaim = conditionalClaimsOf({
        path,
        setupFiles: runs.flatMap(({ project }) => project.config.setupFiles.map((file) => absolute(file))),
        alias: aliasesOf(runs[0]!.project).inTests,
        hasSentClaims: claims.size > 0,
      })
      for (const baseline of unclaimed) (couldClaim(baseline) ? possiblyObsolete : unused).push(baseline)
    }
    // A rule that moved to a spec outside this run still needs its old baseline to start from.
    const hasMoved = mayHaveMovedTo(unused.length > 0 ? await this.#notRun(executed) : [])
    const obsolete: string[] = []
    for (const baseline of unused) (hasMoved(baseline) ? possiblyObsolete : obsolete).push(baseline)

    const removes = snapshot.options.updateSnapshot === 'all'
    if (removes) obsolete.forEach(removeBaseline)
    if (obsolete.length > 0) logger.warn(describeUnclaimed(obsolete, removes))
    if (possiblyObsolete.length > 0) logger.warn(describePossiblyObsolete(possiblyObsolete))
    // The matcher reports orphans itself, so this does it only if no matcher ran.
    const orphans =
      anyClaim || this.#lookedForOrphans ? [] : orphansAmong(baselinesUnder(absolute(config.root)))
    this.#lookedForOrphans = true
    if (orphans.length > 0) logger.warn(describeOrphans(orphans))
  }

  async #notRun(executed: readonly TestModule[]): Promise<string[]> {
    const ran = new Set(executed.map((module) => absolute(module.moduleId)))
    const found = await Promise.all(this.#vitest.projects.map((project) => project.globTestFiles()))
    return found
      .flatMap(({ testFiles }) => testFiles.map((path) => absolute(path)))
      .filter((path) => !ran.has(path))
  }

  /**
   * Whether every test of the file ran and passed, in every project that includes it, and each project records its
   * claims here.
   */
  #ranInFull(path: string, runs: readonly TestModule[]): boolean {
    const projects = this.#vitest.projects.filter((project) => project.matchesTestGlob(path))
    const isFull = (module: TestModule): boolean =>
      module.state() === 'passed' &&
      module.project.config.env[CLAIMS_VARIABLE] === this.folder &&
      !module.project.config.testNamePattern &&
      [...module.children.allSuites()].every((suite) => suite.state() === 'passed') &&
      [...module.children.allTests()].every((test) => test.result().state === 'passed' && !test.options.fails)
    return (
      !this.#vitest.getGlobalTestNamePattern?.() &&
      projects.every((project) => runs.some((run) => run.project === project)) &&
      runs.every(isFull)
    )
  }
}
