import { watchFileEnd } from '../matchers/file-end'
import { testTree } from '../matchers/test-tree'
import { currentWriter, isReportWanted, openWriter } from '../src/report/ci/results-writer'
import { currentSpec, resultsFolder } from '../src/report/ci/environment'
import { fileMentionsLibrary } from './specs'

/**
 * Registers what must run at the end of a test file: postponed baseline checks, and finishing the results for CI.
 * Only then is it known which assertions failed their tests, that no test was left out, and which baselines were
 * claimed.
 */
export function trackSpec(afterAll: (hook: () => void) => void): void {
  const tree = testTree()
  // A hook cannot be registered once a test is running.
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
