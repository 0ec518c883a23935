// How conditions are made. Each family in `conditions/` builds on `defineCondition` or `predicate`.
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

interface Parts {
  description: string
  clause: string
  negatedClause: string
  fingerprint: string
  collective?: boolean
  /** It joins several conditions, and needs brackets inside another. */
  compound?: boolean
  prepare(context: ConditionContext): Evaluator
}

class BuiltCondition implements Condition<never> {
  readonly description: string
  readonly #parts: Parts

  constructor(parts: Parts) {
    this.description = parts.description
    this.#parts = parts
  }

  get [BRAND](): Brand {
    return 'condition'
  }

  get parts(): Parts {
    return this.#parts
  }

  get filterPhrase(): string {
    return this.#parts.clause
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
    return join('and', [this, other])
  }

  or<Other>(other: Condition<Other>): Condition<never> {
    rejectExtra('or', arguments)
    return join('or', [this, other])
  }
}

const build = <E>(parts: Parts): Condition<E> => new BuiltCondition(parts) as Condition<never> as Condition<E>

function partsOf(value: unknown, receiver: string): Parts {
  return (asCondition(value, receiver) as unknown as BuiltCondition).parts
}

export interface Definition<E extends Element> {
  description: string
  /** What it can judge. Other elements of a mixed selection do not meet it. */
  kinds: readonly ElementKind[]
  fingerprint?: string
  collective?: boolean
  prepare(context: ConditionContext): Evaluator<ModelOf<E>>
}

export function defineCondition<E extends Element>({
  description,
  kinds,
  fingerprint = '',
  collective,
  prepare,
}: Definition<E>): Condition<E> {
  return build({
    description,
    collective,
    clause: pluralForm(description),
    negatedClause: pluralForm(description, true),
    fingerprint: `${description} ${fingerprint}`,
    prepare(context) {
      if (!context.kinds.some((kind) => kinds.includes(kind))) throw wrongKind(description, kinds, context)
      const judge = prepare(context)
      return (element) =>
        kinds.includes(element.kind) ? judge(element as ModelOf<E>) : verdict(element, false, description)
    },
  })
}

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
  const hint = isOfFiles ? ` Select what it should judge with ${selector}.` : ''
  return new CannotCheckError(
    `"${description}" can be asked of ${words(kinds)}, and not of ${words(context.kinds)} (${context.label}).${hint}`,
  )
}

/** A condition that is a plain yes or no. `actual` says how things are, for the message. */
export function predicate<E extends Element>(
  description: string,
  kinds: readonly ElementKind[],
  test: (element: ModelOf<E>) => boolean | undefined,
  actual?: (element: ModelOf<E>) => string | undefined,
): Condition<E> {
  const judge: Evaluator<ModelOf<E>> = (element) =>
    verdict(element, test(element) === true, description, () => actual?.(element))
  return defineCondition({ description, kinds, prepare: () => judge })
}

export function negate<E>(condition: Condition<E>): Condition<E> {
  const inner = partsOf(condition, 'not')
  return build({
    description: `not ${condition.bracketed}`,
    clause: inner.negatedClause,
    negatedClause: inner.clause,
    fingerprint: `not ${inner.fingerprint}`,
    prepare(context) {
      const judge = inner.prepare(context)
      return (element) => {
        const { met, findings, partly } = judge(element)
        return partly ? { met: false, findings: partly, partly: findings } : { met: !met, findings }
      }
    },
  })
}

export function join<E>(word: 'and' | 'or', conditions: readonly unknown[]): Condition<E> {
  const receiver = word === 'and' ? 'allOf' : 'anyOf'
  if (conditions.length === 0)
    throw new CannotCheckError(`${receiver} was given no conditions, so nothing would be checked.`)
  const parts = conditions.map((each) => partsOf(each, receiver))
  const text = (key: 'description' | 'clause' | 'negatedClause', joint: string): string =>
    parts.map((part) => (part.compound ? `(${part[key]})` : part[key])).join(` ${joint} `)
  return build({
    description: text('description', word),
    clause: text('clause', word),
    negatedClause: text('negatedClause', word === 'and' ? 'or' : 'and'),
    fingerprint: `(${parts.map((part) => part.fingerprint).join(` ${word} `)})`,
    compound: parts.length > 1,
    prepare(context) {
      const judges = parts.map((part) => part.prepare(context))
      const decisive = word === 'or'
      return (element) => {
        // A cheap condition in front spares the ones behind it, until someone asks for every reason.
        const verdicts: Verdict[] = []
        const verdictOf = (at: number): Verdict => (verdicts[at] ??= judges[at]!(element))
        const met = judges.some((_, at) => verdictOf(at).met === decisive) === decisive
        const findings = (): Finding[] => {
          const reasons = judges.map((_, at) => verdictOf(at)).filter((each) => each.met === met)
          const all = reasons.flatMap((each) => each.findings())
          return met === decisive ? all : merged(element, all)
        }
        if (met || !verdicts.some(({ partly }) => partly)) return { met, findings }
        const all = judges.map((_, at) => verdictOf(at))
        if (!decisive && all.some((each) => !each.met && !each.partly)) return { met, findings }
        return { met, findings, partly: () => all.flatMap((each) => each.partly?.() ?? []) }
      }
    },
  })
}

/** Where it took every part to decide, what they say of the element itself is one violation, not several. */
function merged(element: ElementModel, findings: Finding[]): Finding[] {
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
