// The one module that knows what Vitest and Jest tell a matcher, and how to tell them something back.
import { Catalogue } from '../src/baseline/follow/catalogue'
import type { UpdateCommand } from '../src/baseline/messages'
import type { UpdateMode } from '../src/baseline/reconcile'
import { folderFor, displayPath } from '../src/baseline/store'
import { runAndRecord, emptyRecording, type Recording } from '../src/report/ci/recording'
import { groupBy, remember, sharedState } from '../src/support/collections'
import { notify } from '../src/support/notices'
import { absolute } from '../src/support/paths'
import { asArgument, withVariable } from '../src/support/system/shell'
import { atFileEnd, watchProcessEnd, type LateCheck } from './file-end'
import { otherRunner, type OtherRunner } from './other-runners'
import { circusState } from './test-tree'

/** The `this` of a matcher, as far as it is used here. */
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

interface VitestWorker {
  filepath?: string
  current?: { fails?: boolean }
  config?: { snapshotOptions?: { updateSnapshot?: UpdateMode } }
}

/** What one run of one test file remembers. */
interface TestFileState {
  /** By baseline path. */
  claims: Map<string, { key: string; fingerprint: string; sentence: string }>
  tallies: Map<string, SnapshotCounter>
  said: Set<string>
  postponed: Set<string>
  catalogue?: Catalogue
}

const vitestWorker = (): VitestWorker | undefined =>
  (globalThis as { __vitest_worker__?: VitestWorker }).__vitest_worker__

const runs = (): WeakMap<object, Map<string, TestFileState>> => sharedState('runs', () => new WeakMap())

export class TestRun {
  readonly testPath: string
  readonly mode: UpdateMode | undefined
  readonly #snapshots: SnapshotState | undefined
  readonly #vitest = vitestWorker()
  readonly #other: OtherRunner | undefined
  readonly #memory: TestFileState
  /** Such a test only compares: it writes nothing, and its mismatch is no failed snapshot. */
  readonly #isMeantToFail: boolean

  constructor(state: MatcherState) {
    const snapshots = (state as { snapshotState?: SnapshotState }).snapshotState
    this.#snapshots = snapshots
    const told = state.testPath ?? this.#vitest?.filepath
    this.#other = told === undefined || !(snapshots ?? this.#vitest) ? otherRunner(told) : undefined
    this.testPath = this.#other?.testPath ?? absolute(told!)
    // In Vitest's `beforeAll` there is no snapshot state yet.
    const mode =
      snapshots?.snapshotUpdateState ??
      snapshots?._updateSnapshot ??
      this.#vitest?.config?.snapshotOptions?.updateSnapshot ??
      (this.#other?.updates ? 'all' : undefined)
    this.#isMeantToFail = isMeantToFail(state)
    this.mode = this.#isMeantToFail ? 'none' : mode
    // Each run of a file has a snapshot state of its own, also in a process that lives on.
    const files = remember(
      runs(),
      snapshots ?? this.#vitest ?? globalThis,
      () => new Map<string, TestFileState>(),
    )
    this.#memory = remember(files, this.testPath, () => ({
      claims: new Map(),
      tallies: new Map(),
      said: new Set(),
      postponed: new Set(),
    }))
  }

  get claims(): TestFileState['claims'] {
    return this.#memory.claims
  }

  /** Also in Vitest's `beforeAll`, which has a memory of its own. */
  hasClaimed(path: string): boolean {
    return (
      this.claims.has(path) ||
      runs()
        .get(this.#vitest ?? this)
        ?.get(this.testPath)
        ?.claims.has(path) === true
    )
  }

  /** Where its baselines lie, and then where an earlier release put them. */
  get folders(): string[] {
    return [...new Set([this.testPath, this.#other?.caller ?? this.testPath])].map(folderFor)
  }

  get catalogue(): Catalogue {
    return (this.#memory.catalogue ??= new Catalogue(this.testPath))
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

  /** Has a baseline checked once every test of the file has run. False if the runner will not tell when that is. */
  postpone(path: string, check: LateCheck): boolean {
    const { postponed } = this.#memory
    if (this.#other?.isScript) watchProcessEnd(this.testPath)
    if (!postponed.has(path) && atFileEnd(this.testPath, check)) postponed.add(path)
    return postponed.has(path)
  }

  /** Counts a baseline in the runner's snapshot summary: once, however often retries and `test.each` ask. */
  count(path: string, tally: SnapshotCounter): void {
    const state = this.#snapshots
    const { tallies } = this.#memory
    const earlier = tallies.get(path)
    if (!state || this.#isMeantToFail) return
    const wanted = tally === 'matched' && (earlier === 'added' || earlier === 'updated') ? earlier : tally
    tallies.set(path, wanted)
    if (earlier !== wanted) {
      if (earlier) state[earlier] = Math.max(0, Number(state[earlier]) - 1)
      state[wanted] = Number(state[wanted]) + 1
    }
    // Jest 29 clears all its counts before a retry.
    for (const [each, { length }] of groupBy(tallies.values(), (value) => value)) {
      if (Number(state[each]) < length) state[each] = length
    }
  }

  /** Prints a notice, once in a run. */
  notifyOnce(notice: string): void {
    const { said } = this.#memory
    if (said.size < said.add(notice).size) notify(notice)
  }
}

/** Runs a matcher's check, which gives its failure's message. CI is told nothing of a test that is meant to fail. */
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
  // Before 4.1 Vitest tells a matcher no task, and the worker's is wrong among concurrent tests.
  if (vitest) return ((state as { task?: VitestWorker['current'] }).task ?? vitest.current)?.fails === true
  // Jest 29 tells a matcher nothing.
  return circusState()?.currentlyRunningTest?.failing === true
}
