// Which test is running and which have failed, in Vitest's tasks and in the state of Jest's circus.
import type { FailedTest } from '../src/report/ci/results-writer'
import { messageOf } from '../src/support/errors'
import { util } from '../src/support/lazy'

export interface TestTree {
  /** Nothing while the file loads, and in a hook of a whole suite. */
  current(): object | undefined
  /** Nothing, if no test has run. */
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

/** Jest 29 keeps it under a symbol that is not registered. */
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
    const under = (task: VitestTask): VitestTask[] => [task, ...(task.tasks ?? []).flatMap(under)]
    return {
      current: () => (vitest.current?.type === 'test' ? vitest.current : undefined),
      failures() {
        const all = under(vitest.current!.file)
        const failing = all.filter(({ result }) => result?.state === 'fail')
        const hasRun = failing.length > 0 || all.some(({ result }) => result?.state === 'pass')
        return hasRun ? failing.map((task) => failed(task, task.result!.errors ?? [])) : undefined
      },
    }
  }
  const under = (block: CircusBlock): CircusBlock[] => [block, ...(block.children ?? []).flatMap(under)]
  return (
    circusState() && {
      current: () => circusState()!.currentlyRunningTest ?? undefined,
      failures: () =>
        under(circusState()!.rootDescribeBlock).flatMap((test) =>
          test.errors?.length ? failed(test, test.errors) : [],
        ),
    }
  )
}
