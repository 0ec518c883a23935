import type { ConditionOn } from '../rules/contracts'
import type { Element } from '../subjects/selection'

/** What two conditions can both judge. If that is nothing, `never` would fit every subject, and this fits none. */
export type Both<A, B> = [A & B] extends [never] ? 'no subject fits both conditions' : A & B

/**
 * Something that can be true of an element. It serves as a filter, in a rule, and through `toMeet`.
 * @example const isEntity = extend('Entity').and(beExported())
 */
export interface Condition<E = Element> extends ConditionOn<E> {
  /** @example beExported().and(beAbstract()) */
  and<Other>(other: Condition<Other>): Condition<Both<E, Other>>
  /** @example extend('Entity').or(beAbstract()) */
  or<Other>(other: Condition<Other>): Condition<Both<E, Other>>
}
