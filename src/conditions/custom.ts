// Conditions that users write themselves, from a test or from a getter.
import type { Node } from 'ts-morph'
import { diskPathOfNode, isMorphNode, type MorphNode } from '../checker/user-nodes'
import { brandOf } from '../language/arguments/brand'
import { asName, rejectExtra, wrongArgument } from '../language/arguments/checks'
import { toBound, type Bound } from '../language/arguments/count'
import {
  describeAsymmetric,
  isAsymmetric,
  isText,
  toTextMatcher,
  type Text,
} from '../language/arguments/text'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { countVerdict, findingAt, verdict } from '../language/define/verdicts'
import type { Declaration } from '../language/subjects/file-and-declaration'
import { subjectOf, type Element } from '../language/subjects/selection'
import type { ElementModel } from '../model/element'
import { ALL_KINDS } from '../model/kinds'
import type { Finding } from '../report/finding'
import { CannotCheckError } from '../support/errors'
import { util } from '../support/lazy'
import { LineMap } from '../support/text'

/**
 * Reports one violation, at the element or else `at` a ts-morph node, a declaration, a dependency or a line. A
 * baseline identifies the violation by its message, so keep line numbers out of that.
 * @example report('uses var', statement)
 */
export type Report = (
  message: string,
  at?: MorphNode | Declaration | { line: number; column?: number },
) => void

function assertFunction(value: unknown, apiName: string): void {
  if (typeof value !== 'function') throw wrongArgument(apiName, 'a function after the description', value)
}

/** Refuses a promise, which is truthy and would pass before its answer is known. */
function assertSynchronous<T>(result: T, description: string): T {
  if (typeof (result as PromiseLike<unknown> | undefined)?.then !== 'function') return result
  throw new CannotCheckError(
    `The condition "${description}" returned a promise. Conditions must be synchronous.`,
  )
}

function positionOf(element: ElementModel, at: NonNullable<Parameters<Report>[1]>): Partial<Finding> {
  if (!isMorphNode(at))
    return {
      line: at.line,
      column: at.column ?? 1,
      ...('kind' in at && brandOf(at) && { file: at.file.path }),
    }
  const source = (at as Node).getSourceFile()
  const file = element.codebase.fileAt(diskPathOfNode(source))
  return {
    ...new LineMap(source.getFullText()).at((at as Node).getStart()),
    ...(file && { file: file.path }),
  }
}

/**
 * Makes a condition from a function. It is met unless the function returns `false` or calls `report`. The description
 * follows "should".
 * @example condition<ProjectFile>('have few imports', (file) => file.dependencies.length < 20)
 */
export function condition<E extends Element = Element>(
  description: string,
  test: (element: E, report: Report) => boolean | void,
): Condition<E> {
  rejectExtra('condition', arguments, 2)
  if (typeof description === 'function') throw wrongArgument('condition', 'a description first', description)
  asName(description, 'condition')
  assertFunction(test, 'condition')
  return defineCondition<E>({
    description,
    kinds: ALL_KINDS,
    fingerprint: String(test),
    prepare: () => {
      const answers = new Set<'yes' | 'nothing'>()
      return (element) => {
        const findings: Finding[] = []
        const report: Report = (message, at) => {
          const finding = findingAt(element, asName(message, 'report'))
          findings.push(at ? { ...finding, whole: false, ...positionOf(element, at) } : finding)
        }
        const result: unknown = assertSynchronous(test(subjectOf(element) as E, report), description)
        // `undefined` counts as met, but a test that ends in `find` or `?.` means "no" by it. Refuse such a test.
        if (
          test.length < 2 &&
          (result || result === undefined) &&
          answers.add(result ? 'yes' : 'nothing').size > 1
        ) {
          throw new CannotCheckError(
            `The condition "${description}" returned a truthy value for one element and undefined for another (${element.label} is one of them). Return true or false.`,
          )
        }
        // `null`, 0 and '' mean no, as from a failed match or an empty list. `undefined` leaves it to `report`.
        const met = findings.length === 0 && (result === undefined || Boolean(result))
        return findings.length > 0 ? { met, findings: () => findings } : verdict(element, met, description)
      }
    },
  })
}

/**
 * Makes a condition that compares a getter's result with a text, a limit or a value.
 * @example have('a line count', (file: ProjectFile) => file.node.getEndLineNumber(), atMost(300))
 */
export function have<E extends Element = Element>(
  what: string,
  getter: (element: E) => unknown,
  expected: Text | Bound | number | boolean | null | object,
): Condition<E> {
  rejectExtra('have', arguments, 3)
  asName(what, 'have')
  assertFunction(getter, 'have')
  const bound =
    typeof expected === 'number' || brandOf(expected) === 'count' ? toBound(expected as Bound) : undefined
  const text =
    isText(expected) && expected !== '' && !isAsymmetric(expected)
      ? toTextMatcher(expected, 'have')
      : undefined
  const show = (value: unknown): string =>
    util().inspect(value, { depth: 2, breakLength: Infinity }).slice(0, 200)
  const words = bound
    ? `of ${bound.description}`
    : isAsymmetric(expected)
      ? describeAsymmetric(expected)
      : (text?.description ?? JSON.stringify(expected))
  const description = `have ${what} ${words}`
  return defineCondition<E>({
    description,
    kinds: ALL_KINDS,
    fingerprint: String(getter),
    prepare: () => (element) => {
      const actual = assertSynchronous(getter(subjectOf(element) as E), description)
      if (bound && typeof actual === 'number') return countVerdict(element, actual, bound, description)
      if (bound || (text && typeof actual !== 'string' && actual !== undefined && actual !== null)) {
        throw new CannotCheckError(
          `"${description}" needs a ${bound ? 'number' : 'string'}, and for ${element.label} its getter returned ${show(actual)}.`,
        )
      }
      const met = text
        ? typeof actual === 'string' && text.matches(actual)
        : isAsymmetric(expected)
          ? expected.asymmetricMatch(actual)
          : util().isDeepStrictEqual(actual, expected)
      return verdict(element, met, description, () => `it has ${show(actual)}`)
    },
  })
}
