import { CannotCheckError } from '../../support/errors'
import { BRAND, brandOf, describeValue, type Brand } from '../arguments/brand'
import type { Codebase } from '../../model/codebase'
import type { Condition, Context, Element, ElementKind, Rule } from '../rules/contracts'

/** Whatever a rule can be about. Its project is kept private, so that printing one never prints the other. */
export abstract class Subject<E = Element> {
  readonly #codebase: Codebase

  /** @internal */
  constructor(codebase: Codebase) {
    this.#codebase = codebase
  }

  /**
   * A rule that the condition holds: for each element, if this is a selection.
   * @example project.interfaces().should(haveName(startingWith('I')))
   */
  should(condition: Condition<E>): Rule {
    rejectExtra('should', arguments)
    return this.codebase.rules.should(
      this as Subject<unknown> as Subject,
      asCondition(condition, 'should'),
      false,
    )
  }

  /**
   * A rule that the condition does not hold: for no element, if this is a selection.
   * @example domain.shouldNot(dependOn(data))
   */
  shouldNot(condition: Condition<E>): Rule {
    rejectExtra('shouldNot', arguments)
    return this.codebase.rules.should(
      this as Subject<unknown> as Subject,
      asCondition(condition, 'shouldNot'),
      true,
    )
  }

  /** Its part in a rule's sentence. @example String(project.classes()) // 'classes' */
  toString(): string {
    return this.label
  }

  /** @internal */
  get codebase(): Codebase {
    return this.#codebase
  }

  /** @internal */
  get [BRAND](): Brand {
    return 'subject'
  }

  /** @internal */
  abstract get label(): string

  /** @internal Tells apart two subjects with one label. */
  get fingerprint(): string {
    return this.label
  }

  /** @internal What it stands for. Throws rather than give nothing, unless that was allowed. */
  elements(): readonly Element[] {
    return [this as unknown as Element]
  }

  /** @internal */
  context(): Context {
    return {
      codebase: this.codebase,
      label: this.label,
      kinds: [(this as unknown as { kind: ElementKind }).kind],
    }
  }

  /** @internal Whether a path of its own project lies in it. Not for declarations. */
  covers(_path: string): boolean {
    return false
  }
}

export function asCondition(value: unknown, receiver: string): Condition {
  if (brandOf(value) === 'condition') return value as Condition
  const hint = typeof value === 'function' && value.name ? ` Did you mean ${value.name}()?` : ''
  throw new CannotCheckError(
    `${receiver} takes a condition, such as dependOn(…), and was given ${describeValue(value)}.${hint}`,
  )
}

export function asName(value: unknown, receiver: string): string {
  if (typeof value === 'string' && value.trim() !== '') return value
  throw new CannotCheckError(
    `${receiver} takes a text that is not empty, and was given ${describeValue(value)}.`,
  )
}

/** An argument too many would be dropped unchecked. The index and the array that `map` passes are none. */
export function rejectExtra(receiver: string, given: ArrayLike<unknown>, most: number = 1): void {
  const [, index, array] = Array.from(given)
  const extra = Array.from(given)
    .slice(most)
    .find((each) => each !== undefined)
  if (extra === undefined || (most > 0 && typeof index === 'number' && Array.isArray(array))) return
  throw new CannotCheckError(
    most === 0
      ? `${receiver} takes no argument, and was given ${describeValue(extra)}.${typeof extra === 'boolean' ? ' For the opposite of a condition, use not(…), shouldNot or .not.' : ''}`
      : `${receiver} was given an argument too many, ${describeValue(extra)}. Put several places in an array, and join conditions with allOf or anyOf.`,
  )
}
