// Reads which test is running and which have failed, from the internals of Vitest and of Jest's runner, jest-circus.
import type { FailedTest } from '../src/report/ci/results-writer'
import { vitestWorker } from '../src/support/env'
import { messageOf } from '../src/support/errors'
import { util } from '../src/support/lazy'

export interface TestTree {
  /** The running test. Undefined while the file loads, and in `beforeAll` and `afterAll`. */
  current(): object | undefined
  /** Undefined if no test has run. */
  failures(): FailedTest[] | undefined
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
  /** For tests and hooks, unless `jest.setTimeout` was called. */
  testTimeout: number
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

function flatten<T>(node: T, childrenOf: (node: T) => T[] | undefined): T[] {
  return [node, ...(childrenOf(node) ?? []).flatMap((each) => flatten(each, childrenOf))]
}

export function testTree(): TestTree | undefined {
  const vitest = vitestWorker()
  if (vitest) {
    return {
      current: () => (vitest.current?.type === 'test' ? vitest.current : undefined),
      failures() {
        const all = flatten(vitest.current!.file, ({ tasks }) => tasks)
        const failing = all.filter(({ result }) => result?.state === 'fail')
        const hasRun = failing.length > 0 || all.some(({ result }) => result?.state === 'pass')
        return hasRun ? failing.map((task) => failed(task, task.result!.errors ?? [])) : undefined
      },
    }
  }
  return (
    circusState() && {
      current: () => circusState()!.currentlyRunningTest ?? undefined,
      failures: () =>
        flatten(circusState()!.rootDescribeBlock, ({ children }) => children).flatMap((test) =>
          test.errors?.length ? failed(test, test.errors) : [],
        ),
    }
  )
}
