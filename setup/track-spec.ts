import { watchFileEnd } from '../matchers/file-end'
import { testTree } from '../matchers/test-tree'
import { currentWriter, isReportWanted, openWriter } from '../src/report/ci/results-writer'
import { currentSpec, resultsFolder } from '../src/report/ci/environment'
import { fileMentionsLibrary } from './specs'

/** Only the end of a test file shows which failed assertions failed their tests, that no test was left out,
 * and which baselines no test has claimed. */
export function trackSpec(afterAll: (hook: () => void) => void): void {
  const tree = testTree()
  // Once a test runs, it is too late for a hook.
  if (!tree || tree.current()) return
  watchFileEnd(afterAll)
  if (!isReportWanted()) return
  const writer = openWriter(tree.current)
  if (resultsFolder() && fileMentionsLibrary(currentSpec().path)) writer.begin()
  afterAll(() => {
    const failures = tree.failures()
    // A second copy of this module may have taken over.
    if (failures && currentWriter() === writer) writer.finish(failures)
  })
}
