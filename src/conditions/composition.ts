import { rejectExtra } from '../language/arguments/checks'
import type { Both, Condition } from '../language/define/condition'
import { join, negate } from '../language/define/define'
import type { Element } from '../language/subjects/selection'

/** The elements that all the conditions apply to. */
type Common<Conditions> = Conditions extends readonly [Condition<infer First>, ...infer Rest]
  ? Both<First, Common<Rest>>
  : Element

/** The opposite of a condition. @example project.classes().that(not(beAbstract())) */
export function not<E>(condition: Condition<E>): Condition<E> {
  rejectExtra('not', arguments)
  return negate(condition)
}

/** A condition that is met when all of these are. @example allOf(dependOn(domain), dependOn(packages('zod'))) */
export function allOf<Conditions extends Condition<never>[]>(
  ...conditions: Conditions
): Condition<Common<Conditions>> {
  return join('and', conditions, 'allOf')
}

/** A condition that is met when at least one of these is. @example anyOf(extend('Entity'), implement('Entity')) */
export function anyOf<Conditions extends Condition<never>[]>(
  ...conditions: Conditions
): Condition<Common<Conditions>> {
  return join('or', conditions, 'anyOf')
}
