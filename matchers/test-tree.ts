// Reads which test is running and which have failed, from the internals of Vitest and of Jest's runner, jest-circus.
import type { FailedTest } from '../src/report/ci/results-writer'
import { messageOf } from '../src/support/errors'
import { util } from '../src/support/lazy'

export interface TestTree {
  /** The running test. Undefined while the file loads, and in `beforeAll` and `afterAll`. */
  current(): object | undefined
  /** Undefined if no test has run. */
  failures(): FailedTest[] | undefined
}

interface VitestTask {
  type: string
  name: string
  file: VitestTask
  tasks?: VitestTask[]
  result?: { state: string; errors?: unknown[] }
}

interface CircusBlock {
  name: string
  children?: CircusBlock[]
  /** Each is an error, or a pair that starts with one. */
  errors?: unknown[]
  failing?: boolean
}

interface CircusState {
  currentlyRunningTest?: CircusBlock | null
  rootDescribeBlock: CircusBlock
}

/** Jest 29 keeps the state under an unregistered symbol, so this finds the symbol by its description. */
export function circusState(): CircusState | undefined {
  const key = Object.getOwnPropertySymbols(globalThis).find(
    (each) => each.description === 'JEST_STATE_SYMBOL',
  )
  return key && (globalThis as Record<symbol, CircusState | undefined>)[key]
}

const failed = (test: { name: string }, errors: readonly unknown[]): FailedTest => ({
  test,
  name: test.name,
  messages: errors.map((error) => util().stripVTControlCharacters(messageOf([error].flat().find(Boolean)))),
})

export function testTree(): TestTree | undefined {
  const vitest = (globalThis as { __vitest_worker__?: { current?: VitestTask } }).__vitest_worker__
  if (vitest) {
    const withDescendants = (task: VitestTask): VitestTask[] => [
      task,
      ...(task.tasks ?? []).flatMap(withDescendants),
    ]
    return {
      current: () => (vitest.current?.type === 'test' ? vitest.current : undefined),
      failures() {
        const all = withDescendants(vitest.current!.file)
        const failing = all.filter(({ result }) => result?.state === 'fail')
        const hasRun = failing.length > 0 || all.some(({ result }) => result?.state === 'pass')
        return hasRun ? failing.map((task) => failed(task, task.result!.errors ?? [])) : undefined
      },
    }
  }
  const withDescendants = (block: CircusBlock): CircusBlock[] => [
    block,
    ...(block.children ?? []).flatMap(withDescendants),
  ]
  return (
    circusState() && {
      current: () => circusState()!.currentlyRunningTest ?? undefined,
      failures: () =>
        withDescendants(circusState()!.rootDescribeBlock).flatMap((test) =>
          test.errors?.length ? failed(test, test.errors) : [],
        ),
    }
  )
}
