import type { ConditionOn } from '../rules/contracts'
import type { Element } from '../subjects/selection'

/**
 * The elements that two conditions both apply to. If there are none, `never` would let the result fit every subject,
 * so it is a message instead, which fits none and shows up in the compiler's error.
 */
export type Both<A, B> = [A & B] extends [never] ? 'no subject fits both conditions' : A & B

/**
 * Something that is true or false of a file, layer or declaration. Use it in `.that()`, `.should()` or `toMeet()`.
 * @example const isEntity = extend('Entity').and(beExported())
 */
export interface Condition<E = Element> extends ConditionOn<E> {
  /** A condition that is met when both are. @example beExported().and(beAbstract()) */
  and<Other>(other: Condition<Other>): Condition<Both<E, Other>>
  /** A condition that is met when at least one of the two is. @example extend('Entity').or(beAbstract()) */
  or<Other>(other: Condition<Other>): Condition<Both<E, Other>>
}
