// How conditions are made. A condition has a description that follows "should", the kinds of element that it applies
// to, and an evaluator, which returns a verdict for one element. For a plain yes or no, use `predicate`:
//
//   export function beAsync(): Condition<Declaration> {
//     rejectExtra('beAsync', arguments, 0)
//     return predicate<Declaration>('be async', ['function', 'method'], ({ fact }) => fact.async)
//   }
//
// Use `defineCondition` to point at lines of code or to prepare something once per rule; `verdicts.ts` has the
// helpers. `file.facts()` throws for a file that cannot be parsed. `file.record` and `file.text()` do not, so call
// `assertReadable` before you use them, or such a file would get a verdict.
// "Adding a condition" in docs/architecture.md has the other steps.
import type { ElementModel } from '../../model/element'
import { TOP_KINDS, type ElementKind } from '../../model/kinds'
import type { Finding } from '../../report/finding'
import { CannotCheckError } from '../../support/errors'
import { listed } from '../../support/text'
import { BRAND, type Brand } from '../arguments/brand'
import { rejectExtra } from '../arguments/checks'
import type { ConditionContext, Evaluator, Verdict } from '../rules/contracts'
import { asCondition } from '../rules/apply-condition'
import { kindInWords, pluralForm, withArticle } from '../rules/wording'
import type { Element, ModelOf } from '../subjects/selection'
import type { Condition } from './condition'
import { findingAt, verdict } from './verdicts'

/** The data of a condition. `ConditionOn` explains the fields. */
interface ConditionParts {
  description: string
  filterPhrase: string
  negatedFilterPhrase: string
  fingerprint: string
  collective?: boolean
  /** True for `a and b` or `a or b`, which needs brackets inside another description. */
  compound?: boolean
  prepare(context: ConditionContext): Evaluator
}

class BuiltCondition implements Condition<never> {
  readonly description: string
  readonly #parts: ConditionParts

  constructor(parts: ConditionParts) {
    this.description = parts.description
    this.#parts = parts
  }

  get [BRAND](): Brand {
    return 'condition'
  }

  get parts(): ConditionParts {
    return this.#parts
  }

  get filterPhrase(): string {
    return this.#parts.filterPhrase
  }

  get bracketed(): string {
    return this.#parts.compound ? `(${this.description})` : this.description
  }

  get fingerprint(): string {
    return this.#parts.fingerprint
  }

  get collective(): boolean | undefined {
    return this.#parts.collective
  }

  prepare(context: ConditionContext): Evaluator {
    return this.#parts.prepare(context)
  }

  and<Other>(other: Condition<Other>): Condition<never> {
    rejectExtra('and', arguments)
    return join('and', [this, other], 'and')
  }

  or<Other>(other: Condition<Other>): Condition<never> {
    rejectExtra('or', arguments)
    return join('or', [this, other], 'or')
  }
}

const build = <E>(parts: ConditionParts): Condition<E> =>
  new BuiltCondition(parts) as Condition<never> as Condition<E>

function partsOf(value: unknown, apiName: string): ConditionParts {
  return (asCondition(value, apiName) as unknown as BuiltCondition).parts
}

interface ConditionDefinition<E extends Element> {
  /** A verb phrase that follows "should", such as "be exported". Baselines store it, so it must never change. */
  description: string
  /** The kinds of element that it applies to. In a mixed selection, other elements do not meet it. */
  kinds: readonly ElementKind[]
  /** Needed if different arguments can give the same description, as two layers with one name do. */
  fingerprint?: string
  /** See `ConditionOn.collective`. */
  collective?: boolean
  /** Runs once per check, and returns the evaluator for its elements. Throw `CannotCheckError` if there is no answer. */
  prepare(context: ConditionContext): Evaluator<ModelOf<E>>
}

export function defineCondition<E extends Element>({
  description,
  kinds,
  fingerprint = '',
  collective,
  prepare,
}: ConditionDefinition<E>): Condition<E> {
  return build({
    description,
    collective,
    filterPhrase: pluralForm(description),
    negatedFilterPhrase: pluralForm(description, true),
    fingerprint: `${description} ${fingerprint}`,
    prepare(context) {
      if (!context.kinds.some((kind) => kinds.includes(kind))) throw wrongKind(description, kinds, context)
      const evaluate = prepare(context)
      return (element) =>
        kinds.includes(element.kind) ? evaluate(element as ModelOf<E>) : verdict(element, false, description)
    },
  })
}

/** The error for a condition that applies to nothing in its subject, as in `project.files().should(beAbstract())`. */
function wrongKind(
  description: string,
  kinds: readonly ElementKind[],
  context: ConditionContext,
): CannotCheckError {
  const words = (list: readonly ElementKind[]): string => {
    const isAny = TOP_KINDS.every((kind) => list.includes(kind))
    const named = isAny
      ? [...list.filter((kind) => kind === 'file' || kind === 'layer'), 'declaration']
      : list
    return listed(named.map((kind) => withArticle(kindInWords(kind)))).replace(/, ([^,]*)$/, ' or $1')
  }
  const isOfFiles = context.kinds.includes('layer') || context.kinds.includes('file')
  const selector = kinds.includes('file')
    ? '.files()'
    : kinds.includes('layer')
      ? 'project.slices()'
      : '.classes(), .functions() or .declarations()'
  const hint = isOfFiles ? ` Select the right kind with ${selector}.` : ''
  return new CannotCheckError(
    `The condition "${description}" applies to ${words(kinds)}, but not to ${words(context.kinds)} (${context.label}).${hint}`,
  )
}

/** Makes a condition from a yes-or-no test. `actual` can add a detail to the message, such as "it is private". */
export function predicate<E extends Element>(
  description: string,
  kinds: readonly ElementKind[],
  test: (element: ModelOf<E>) => boolean | undefined,
  actual?: (element: ModelOf<E>) => string | undefined,
): Condition<E> {
  const evaluate: Evaluator<ModelOf<E>> = (element) =>
    verdict(element, test(element) === true, description, () => actual?.(element))
  return defineCondition({ description, kinds, prepare: () => evaluate })
}

export function negate<E>(condition: Condition<E>): Condition<E> {
  const inner = partsOf(condition, 'not')
  return build({
    description: `not ${condition.bracketed}`,
    filterPhrase: inner.negatedFilterPhrase,
    negatedFilterPhrase: inner.filterPhrase,
    fingerprint: `not ${inner.fingerprint}`,
    prepare(context) {
      const evaluate = inner.prepare(context)
      return (element) => {
        // A partly met condition fails with and without `not`, so only its two sets of findings change places.
        const { met, findings, partly } = evaluate(element)
        return partly ? { met: false, findings: partly, partly: findings } : { met: !met, findings }
      }
    },
  })
}

/** Combines conditions with `and` or `or`. */
export function join<E>(word: 'and' | 'or', conditions: readonly unknown[], apiName: string): Condition<E> {
  if (conditions.length === 0)
    throw new CannotCheckError(`${apiName}() needs at least one condition, or nothing would be checked.`)
  const parts = conditions.map((each) => partsOf(each, apiName))
  const text = (key: 'description' | 'filterPhrase' | 'negatedFilterPhrase', operator: string): string =>
    parts.map((part) => (part.compound ? `(${part[key]})` : part[key])).join(` ${operator} `)
  return build({
    description: text('description', word),
    filterPhrase: text('filterPhrase', word),
    negatedFilterPhrase: text('negatedFilterPhrase', word === 'and' ? 'or' : 'and'),
    fingerprint: `(${parts.map((part) => part.fingerprint).join(` ${word} `)})`,
    compound: parts.length > 1,
    prepare(context) {
      const evaluators = parts.map((part) => part.prepare(context))
      // One verdict like this settles the result: met for `or`, not met for `and`.
      const decisive = word === 'or'
      return (element) => {
        // Evaluation short-circuits. The remaining conditions run only if the findings are asked for.
        const verdicts: Verdict[] = []
        const verdictOf = (at: number): Verdict => (verdicts[at] ??= evaluators[at]!(element))
        const met = evaluators.some((_, at) => verdictOf(at).met === decisive) === decisive
        const findings = (): Finding[] => {
          const reasons = evaluators.map((_, at) => verdictOf(at)).filter((each) => each.met === met)
          const all = reasons.flatMap((each) => each.findings())
          return met === decisive ? all : mergeOwnFindings(element, all)
        }
        if (met || !verdicts.some(({ partly }) => partly)) return { met, findings }
        const all = evaluators.map((_, at) => verdictOf(at))
        if (!decisive && all.some((each) => !each.met && !each.partly)) return { met, findings }
        return { met, findings, partly: () => all.flatMap((each) => each.partly?.() ?? []) }
      }
    },
  })
}

/**
 * When all the parts of a combination decided together, their findings about the element itself become one violation:
 * "class A is not exported, and is not abstract".
 */
function mergeOwnFindings(element: ElementModel, findings: Finding[]): Finding[] {
  const here = findingAt(element, '')
  const isOwn = (each: Finding): boolean =>
    each.file === here.file &&
    each.line === here.line &&
    each.column === here.column &&
    each.key.startsWith(here.key) &&
    !each.target &&
    each.count === undefined
  const own = findings.filter(isOwn)
  const sentence = (key: 'key' | 'message'): string =>
    here.key + own.map((each) => each[key].slice(here.key.length)).join(', and ')
  return own.length < 2
    ? findings
    : [
        { ...here, key: sentence('key'), message: sentence('message') },
        ...findings.filter((each) => !isOwn(each)),
      ]
}
