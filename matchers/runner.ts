// Adapts to the internals of Vitest and Jest: which test file is running, whether `-u` was given, and the snapshot
// counts in the runner's summary.
import { Catalogue } from '../src/baseline/follow/catalogue'
import type { UpdateCommand } from '../src/baseline/messages'
import type { UpdateMode } from '../src/baseline/reconcile'
import { folderFor, displayPath } from '../src/baseline/store'
import { runAndRecord, emptyRecording, type Recording } from '../src/report/ci/recording'
import { groupBy, remember, sharedState } from '../src/support/collections'
import { vitestWorker, type VitestTask } from '../src/support/env'
import { notify } from '../src/support/notices'
import { absolute } from '../src/support/paths'
import { asArgument, withVariable } from '../src/support/system/shell'
import { atFileEnd, watchProcessEnd, type LateCheck } from './file-end'
import { otherRunner, type OtherRunner } from './other-runners'
import { circusState } from './test-tree'

/** The part of a matcher's `this` that is used here. */
export interface MatcherState {
  isNot?: boolean
  testPath?: string
}

export interface MatcherResult {
  pass: boolean
  message(): string
}

export type SnapshotCounter = 'added' | 'updated' | 'matched' | 'unmatched'

interface SnapshotState extends Record<SnapshotCounter, number> {
  snapshotUpdateState?: UpdateMode
  _updateSnapshot?: UpdateMode
}

/** State that all matcher calls share during one run of one test file. */
interface TestFileState {
  /** The rule that has claimed each baseline, by the baseline's path. */
  claims: Map<string, { key: string; fingerprint: string; sentence: string }>
  counters: Map<string, SnapshotCounter>
  printed: Set<string>
  postponed: Set<string>
  catalogue?: Catalogue
}

const runs = (): WeakMap<object, Map<string, TestFileState>> => sharedState('runs', () => new WeakMap())

/** The running test file, as one call of the baseline matcher sees it. */
export class TestRun {
  readonly testPath: string
  readonly mode: UpdateMode | undefined
  readonly #snapshots: SnapshotState | undefined
  readonly #vitest = vitestWorker()
  readonly #other: OtherRunner | undefined
  readonly #file: TestFileState
  /** In `test.fails` or `test.failing`, the matcher only compares: it writes nothing, and counts no failed snapshot. */
  readonly #isMeantToFail: boolean

  constructor(state: MatcherState) {
    const snapshots = (state as { snapshotState?: SnapshotState }).snapshotState
    this.#snapshots = snapshots
    const reportedPath = state.testPath ?? this.#vitest?.filepath
    this.#other =
      reportedPath === undefined || !(snapshots ?? this.#vitest) ? otherRunner(reportedPath) : undefined
    this.testPath = this.#other?.testPath ?? absolute(reportedPath!)
    // In Vitest's `beforeAll` there is no snapshot state yet.
    const mode =
      snapshots?.snapshotUpdateState ??
      snapshots?._updateSnapshot ??
      this.#vitest?.config?.snapshotOptions?.updateSnapshot ??
      (this.#other?.updates ? 'all' : undefined)
    this.#isMeantToFail = isMeantToFail(state)
    this.mode = this.#isMeantToFail ? 'none' : mode
    // Keyed by the snapshot state, because each run of a file gets a new one, even in a worker that is reused.
    const files = remember(
      runs(),
      snapshots ?? this.#vitest ?? globalThis,
      () => new Map<string, TestFileState>(),
    )
    this.#file = remember(files, this.testPath, () => ({
      claims: new Map(),
      counters: new Map(),
      printed: new Set(),
      postponed: new Set(),
    }))
  }

  get claims(): TestFileState['claims'] {
    return this.#file.claims
  }

  /** Also sees the claims made in Vitest's `beforeAll`, which are kept apart because it has no snapshot state. */
  hasClaimed(path: string): boolean {
    return (
      this.claims.has(path) ||
      runs()
        .get(this.#vitest ?? this)
        ?.get(this.testPath)
        ?.claims.has(path) === true
    )
  }

  /** The test file's baseline folder, followed by the one that an earlier release would have used. */
  get folders(): string[] {
    return [...new Set([this.testPath, this.#other?.caller ?? this.testPath])].map(folderFor)
  }

  get catalogue(): Catalogue {
    return (this.#file.catalogue ??= new Catalogue(this.testPath))
  }

  /** `-u` comes last: Vitest takes a file name after it for the flag's value, and then updates every test. */
  readonly updateCommand: UpdateCommand = (accepts) => {
    const path = displayPath(this.testPath)
    const file = asArgument(path)
    const command = this.#vitest
      ? `npx vitest run ${file} -u`
      : this.#snapshots
        ? `npx jest ${file === path ? '' : '--runTestsByPath '}${file} -u`
        : this.#other?.command?.(file)
    if (command) return accepts ? withVariable('EXPECT_ARCH_ACCEPT', '1', command) : command
    return `run the test with EXPECT_ARCH_UPDATE=all${accepts ? ' and EXPECT_ARCH_ACCEPT=1' : ''} in its environment`
  }

  /** Checks a baseline after every test of the file has run. Returns false if the runner cannot signal that moment. */
  postpone(path: string, check: LateCheck): boolean {
    const { postponed } = this.#file
    if (this.#other?.isScript) watchProcessEnd(this.testPath)
    if (!postponed.has(path) && atFileEnd(this.testPath, check)) postponed.add(path)
    return postponed.has(path)
  }

  /** Counts a baseline in the runner's snapshot summary, only once even with retries and `test.each`. */
  count(path: string, counter: SnapshotCounter): void {
    const state = this.#snapshots
    const { counters } = this.#file
    const earlier = counters.get(path)
    if (!state || this.#isMeantToFail) return
    const wanted = counter === 'matched' && (earlier === 'added' || earlier === 'updated') ? earlier : counter
    counters.set(path, wanted)
    if (earlier !== wanted) {
      if (earlier) state[earlier] = Math.max(0, Number(state[earlier]) - 1)
      state[wanted] = Number(state[wanted]) + 1
    }
    // Jest 29 clears all its counts before a retry.
    for (const [each, { length }] of groupBy(counters.values(), (value) => value)) {
      if (Number(state[each]) < length) state[each] = length
    }
  }

  notifyOnce(notice: string): void {
    const { printed } = this.#file
    if (printed.size < printed.add(notice).size) notify(notice)
  }
}

/**
 * Runs a matcher's check, which returns a failure message, and records the result for CI unless the test is meant to
 * fail.
 */
export function runAssertion(
  state: MatcherState,
  matcher: string,
  check: (recording: Recording) => string | undefined,
): string | undefined {
  return isMeantToFail(state) ? check(emptyRecording()) : runAndRecord(matcher, check)
}

/** Vitest's `test.fails` and Jest's `test.failing`. */
function isMeantToFail(state: MatcherState): boolean {
  const vitest = vitestWorker()
  // Before 4.1, Vitest passes a matcher no `task`. The worker's current task is the fallback, but is wrong among
  // concurrent tests.
  if (vitest) return ((state as { task?: VitestTask }).task ?? vitest.current)?.fails === true
  // Jest 29 does not pass this to a matcher.
  return circusState()?.currentlyRunningTest?.failing === true
}
