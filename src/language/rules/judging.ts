import type { Checker } from '../../checker/checker'
import type { Condition, Context, Element, Judge } from './contracts'
import type { ProjectFile } from '../../model/file'

export function filesOf(element: Element): readonly ProjectFile[] {
  return element.kind === 'layer' ? element.members : [element.kind === 'file' ? element : element.file]
}

/** Applies a condition to some elements, and afterwards gives the warnings that came of it. */
export function judging<T>(
  context: Context,
  elements: readonly Element[],
  condition: Condition,
  use: (judge: Judge) => T,
): T {
  const { checker, unresolved } = context.codebase
  const outer: Checker['expected'] = checker.expected
  checker.expected = (): ProjectFile[] =>
    [...new Set(elements.flatMap(filesOf))].filter((file) => !file.fault)
  try {
    const result = use(condition.prepare(context))
    unresolved.flush()
    return result
  } finally {
    checker.expected = outer
    unresolved.forget()
  }
}
