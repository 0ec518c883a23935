// The one module that knows what Vitest and Jest tell a matcher, and how to tell them something back.
import { fileURLToPath } from 'node:url'
import type { UpdateMode } from '../src/baseline/settle'
import { shown } from '../src/baseline/store'
import { recorded, unrecorded, type Recording } from '../src/report/ci/recording'
import { groupBy, remember, shared } from '../src/support/collections'
import { CannotCheckError } from '../src/support/errors'
import { notify } from '../src/support/notices'
import { absolute, fromNative, isWithin, ownFolder } from '../src/support/paths'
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

export type Tally = 'added' | 'updated' | 'matched' | 'unmatched'

interface SnapshotState extends Record<Tally, number> {
  snapshotUpdateState?: UpdateMode
  _updateSnapshot?: UpdateMode
}

interface VitestWorker {
  filepath?: string
  current?: { fails?: boolean }
  config?: { snapshotOptions?: { updateSnapshot?: UpdateMode } }
}

/** What one run of one test file remembers. */
interface Memory {
  /** By baseline path. */
  claims: Map<string, { key: string; fingerprint: string; sentence: string }>
  tallies: Map<string, Tally>
  said: Set<string>
}

const vitestWorker = (): VitestWorker | undefined =>
  (globalThis as { __vitest_worker__?: VitestWorker }).__vitest_worker__

export class TestRun {
  readonly testPath: string
  readonly mode: UpdateMode | undefined
  readonly #snapshots: SnapshotState | undefined
  readonly #vitest = vitestWorker()
  readonly #memory: Memory
  /** Such a test only compares: it writes nothing, and its mismatch is no failed snapshot. */
  readonly #isMeantToFail: boolean

  constructor(state: MatcherState) {
    const snapshots = (state as { snapshotState?: SnapshotState }).snapshotState
    this.#snapshots = snapshots
    this.testPath = absolute(state.testPath ?? this.#vitest?.filepath ?? callingFile())
    // In Vitest's `beforeAll` there is no snapshot state yet.
    const mode =
      snapshots?.snapshotUpdateState ??
      snapshots?._updateSnapshot ??
      this.#vitest?.config?.snapshotOptions?.updateSnapshot
    this.#isMeantToFail = isMeantToFail(state)
    this.mode = this.#isMeantToFail ? 'none' : mode
    // Each run of a file has a snapshot state of its own, also in a process that lives on.
    const runs = shared('runs', () => new WeakMap<object, Map<string, Memory>>())
    const files = remember(runs, snapshots ?? this.#vitest ?? globalThis, () => new Map<string, Memory>())
    this.#memory = remember(files, this.testPath, () => ({
      claims: new Map(),
      tallies: new Map(),
      said: new Set(),
    }))
  }

  get claims(): Memory['claims'] {
    return this.#memory.claims
  }

  /** `-u` comes last: Vitest takes a file name after it for the flag's value, and then updates every test. */
  get updateCommand(): string {
    const path = shown(this.testPath)
    const isPlain = /^[\w@/.-]+$/.test(path)
    const file = isPlain ? path : `"${path}"`
    if (this.#vitest) return `npx vitest run ${file} -u`
    if (this.#snapshots) return `npx jest ${isPlain ? '' : '--runTestsByPath '}${file} -u`
    return 'run the test with EXPECT_ARCH_UPDATE=all'
  }

  /** Counts a baseline in the runner's snapshot summary: once, however often retries and `test.each` ask. */
  count(path: string, tally: Tally): void {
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
  say(notice: string): void {
    const { said } = this.#memory
    if (said.size < said.add(notice).size) notify(notice)
  }
}

/** Runs a matcher's check, which gives its failure's message. CI is told nothing of a test that is meant to fail. */
export function asserting(
  state: MatcherState,
  matcher: string,
  check: (recording: Recording) => string | undefined,
): string | undefined {
  return isMeantToFail(state) ? check(unrecorded()) : recorded(matcher, check)
}

/** Vitest's `test.fails` and Jest's `test.failing`. */
function isMeantToFail(state: MatcherState): boolean {
  const vitest = vitestWorker()
  // Before 4.1 Vitest tells a matcher no task, and the worker's is wrong among concurrent tests.
  if (vitest) return ((state as { task?: VitestWorker['current'] }).task ?? vitest.current)?.fails === true
  // Jest 29 tells a matcher nothing.
  return circusState()?.currentlyRunningTest?.failing === true
}

/** Without a runner that names the test file, it is the nearest caller outside this library and its kind. */
function callingFile(): string {
  const own = ownFolder()
  const limit = Error.stackTraceLimit
  Error.stackTraceLimit = 50
  const { stack = '' } = new Error()
  Error.stackTraceLimit = limit
  for (const [, place] of stack.matchAll(/^\s*at (?:async )?(?:[^(\n]* \()?(.+?):\d+:\d+\)?$/gm)) {
    const path = fromNative(place!.startsWith('file:') ? fileURLToPath(place!) : place!)
    if (!path.startsWith('node:') && !path.includes('/node_modules/') && !isWithin(own, path)) return path
  }
  throw new CannotCheckError(
    'toMatchViolationBaseline cannot tell which test file it is in, so it cannot find its baseline.',
  )
}
