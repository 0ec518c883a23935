import { testTree } from '../matchers/test-tree'
import { currentJournal, isWanted, openJournal } from '../src/report/ci/journal'
import { currentSpec, resultsFolder } from '../src/report/ci/surroundings'
import { fileMentionsUs } from './specs'

/** Only the end of a test file shows which failed assertions failed their tests, and that no test was left out. */
export function followSpec(afterAll: (hook: () => void) => void): void {
  const tree = isWanted() ? testTree() : undefined
  // Once a test runs, it is too late for a hook.
  if (!tree || tree.current()) return
  const journal = openJournal(tree.current)
  if (resultsFolder() && fileMentionsUs(currentSpec().path)) journal.begin()
  afterAll(() => {
    const failures = tree.failures()
    // A second copy of this module may have taken over.
    if (failures && currentJournal() === journal) journal.finish(failures)
  })
}
