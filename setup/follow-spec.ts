import { watchFileEnd } from '../matchers/file-end'
import { testTree } from '../matchers/test-tree'
import { currentJournal, isReportWanted, openJournal } from '../src/report/ci/journal'
import { currentSpec, resultsFolder } from '../src/report/ci/environment'
import { fileMentionsUs } from './specs'

/** Only the end of a test file shows which failed assertions failed their tests, that no test was left out,
 * and which baselines no test has claimed. */
export function followSpec(afterAll: (hook: () => void) => void): void {
  const tree = testTree()
  // Once a test runs, it is too late for a hook.
  if (!tree || tree.current()) return
  watchFileEnd(afterAll)
  if (!isReportWanted()) return
  const journal = openJournal(tree.current)
  if (resultsFolder() && fileMentionsUs(currentSpec().path)) journal.begin()
  afterAll(() => {
    const failures = tree.failures()
    // A second copy of this module may have taken over.
    if (failures && currentJournal() === journal) journal.finish(failures)
  })
}
