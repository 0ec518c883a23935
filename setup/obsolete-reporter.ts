// After a run, reports the baselines that nothing claimed, and under `-u` removes them.
import { mkdtempSync, rmdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import type { Reporter, TestModule, Vitest } from 'vitest/node'
import { CLAIMS_VARIABLE, takeClaims, UNKNOWN_CLAIM } from '../matchers/claims'
import { baselinesUnder, orphansAmong } from '../src/baseline/obsolete'
import { baselinesIn, folderFor } from '../src/baseline/store'
import { describeOrphans, describeUnclaimed } from '../src/report/baseline-messages'
import { groupBy, toArray } from '../src/source/collections'
import { absolute, child } from '../src/source/paths'
import { attempt } from '../src/source/stamps'

export class ObsoleteReporter implements Reporter {
  /** Where the workers note their claims. */
  readonly folder: string = mkdtempSync(child(absolute(tmpdir()), 'expect-arch-'))
  readonly #vitest: Vitest
  #lookedForOrphans = false

  constructor(vitest: Vitest) {
    this.#vitest = vitest
    vitest.onClose(() => rmSync(this.folder, { recursive: true, force: true }))
  }

  onTestRunEnd(modules: readonly TestModule[], errors: readonly unknown[], reason: string): void {
    const { config, logger, snapshot } = this.#vitest
    const removes = snapshot.options.updateSnapshot === 'all'
    const isSound =
      errors.length === 0 &&
      reason === 'passed' &&
      modules.every((module) => module.ok()) &&
      toArray(config.project ?? []).length === 0
    const unclaimed: string[] = []
    let anyClaim = false
    for (const [path, runs] of groupBy(modules, (module) => absolute(module.moduleId))) {
      const claims = takeClaims(this.folder, path)
      const present = baselinesIn(folderFor(path))
      anyClaim ||= claims.size > 0
      if (present.length === 0 || !isSound || claims.has(UNKNOWN_CLAIM) || !this.#ranInFull(path, runs))
        continue
      const obsolete = present.filter((baseline) => !claims.has(baseline))
      unclaimed.push(...obsolete)
      if (!removes) continue
      for (const baseline of obsolete) rmSync(baseline)
      attempt(() => rmdirSync(folderFor(path)))
    }
    if (unclaimed.length > 0) logger.warn(describeUnclaimed(unclaimed, removes))
    // The matcher reports these itself, whenever it runs.
    const orphans =
      anyClaim || this.#lookedForOrphans ? [] : orphansAmong(baselinesUnder(absolute(config.root)))
    this.#lookedForOrphans = true
    if (orphans.length > 0) logger.warn(describeOrphans(orphans))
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
    return !this.#vitest.getGlobalTestNamePattern?.() && runs.length >= projects.length && runs.every(isFull)
  }
}
