import { rejectExtra } from '../language/arguments/checks'
import type { Both, Condition } from '../language/define/condition'
import { join, negate } from '../language/define/define'
import type { Element } from '../language/subjects/selection'

/** What all of some conditions can judge. */
type Common<Conditions> = Conditions extends readonly [Condition<infer First>, ...infer Rest]
  ? Both<First, Common<Rest>>
  : Element

/** @example project.classes().that(not(beAbstract())) */
export function not<E>(condition: Condition<E>): Condition<E> {
  rejectExtra('not', arguments)
  return negate(condition)
}

/** Met when every one is. @example allOf(dependOn(domain), dependOn(packages('zod'))) */
export function allOf<Conditions extends Condition<never>[]>(
  ...conditions: Conditions
): Condition<Common<Conditions>> {
  return join('and', conditions)
}

/** Met when at least one is. @example anyOf(extend('Entity'), implement('Entity')) */
export function anyOf<Conditions extends Condition<never>[]>(
  ...conditions: Conditions
): Condition<Common<Conditions>> {
  return join('or', conditions)
}
