// After a run, reports the baselines that nothing claimed, and under `-u` removes those that nothing could.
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
  /** Where the workers note their claims. */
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
    const isSound =
      errors.length === 0 &&
      reason === 'passed' &&
      modules.every((module) => module.ok()) &&
      toArray(config.project ?? []).length === 0 &&
      mode !== 'benchmark' &&
      // Merged reports tell of tests that ran elsewhere.
      !config.mergeReports
    // A file whose types were checked is reported as if its tests had run.
    const executed = modules.filter((module) => !module.meta().typecheck)
    const unused: string[] = []
    const doubtful: string[] = []
    let anyClaim = false
    for (const [path, runs] of groupBy(executed, (module) => absolute(module.moduleId))) {
      const claims = takeClaims(this.folder, path)
      const unclaimed = baselinesIn(folderFor(path)).filter((baseline) => !claims.has(baseline))
      anyClaim ||= claims.size > 0
      if (unclaimed.length === 0 || !isSound || claims.has(UNKNOWN_CLAIM) || !this.#ranInFull(path, runs))
        continue
      const couldClaim = conditionalClaimsOf({
        path,
        setupFiles: runs.flatMap(({ project }) => project.config.setupFiles.map((file) => absolute(file))),
        alias: aliasesOf(runs[0]!.project).inTests,
        hasSentClaims: claims.size > 0,
      })
      for (const baseline of unclaimed) (couldClaim(baseline) ? doubtful : unused).push(baseline)
    }
    // A rule that moved finds its debt only while the baseline that it left is there.
    const hasMoved = mayHaveMovedTo(unused.length > 0 ? await this.#notRun(executed) : [])
    const obsolete: string[] = []
    for (const baseline of unused) (hasMoved(baseline) ? doubtful : obsolete).push(baseline)

    const removes = snapshot.options.updateSnapshot === 'all'
    if (removes) obsolete.forEach(removeBaseline)
    if (obsolete.length > 0) logger.warn(describeUnclaimed(obsolete, removes))
    if (doubtful.length > 0) logger.warn(describePossiblyObsolete(doubtful))
    // The matcher reports these itself, whenever it runs.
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

  /** Every test passed, in every project that has the file, and each of those notes its claims here. */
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
