// All that conditions ask of a declaration's type, as plain data.
import type { Node } from 'ts-morph'
import type { Question, Sought } from '../question'
import { ancestryOf, type Ancestry } from './ancestry'
import { mentionsOf, type Mentions } from './mentions'
import { shapeOf, type Part, type Shape } from './shape'
import { Typed, type TypeCategory } from './typed'

export type Step =
  [to: 'member', name: string, isStatic: boolean] | [to: 'parameter', signature: number, at: number]

/** A written declaration, and the way from its type to a member or a parameter that only the type shows. */
export interface Address extends Sought {
  optional: boolean
  steps: Step[]
}

export interface Readings {
  outline: { category?: TypeCategory; isNullable: boolean }
  text: string
  spellings: string[]
  mentions: Mentions
  shape: Shape
  /** The parameters of each. */
  signatures: Part[][]
  ancestry: Ancestry
}

const READERS: { [R in keyof Readings]: (typed: Typed) => Readings[R] } = {
  outline: ({ category, isNullable }) => ({ category, isNullable }),
  text: ({ text }) => text.slice(0, 1000),
  spellings: ({ spellings }) => [...new Set(spellings)],
  mentions: ({ type, node, source }) => mentionsOf(type, node, source),
  shape: (typed) => shapeOf(typed.instance, typed.statics, typed.node),
  signatures: (typed) => typed.signatures(),
  ancestry: ({ instance }) => ancestryOf(instance),
}

/** Which types of a declaration are meant: its own, one for each overload, or its elements'. */
export type Aspect = 'itself' | 'returned' | 'elements'

/** `missing` is the name of a type that the compiler could not find. */
export type Found<T> = { values: T[] } | { missing: string }

export function locate({ optional, steps, kind }: Address, node: Node): Typed {
  return steps.reduce(
    (typed, step) =>
      step[0] === 'member' ? typed.member(step[1], step[2]) : typed.parameter(step[1], step[2]),
    Typed.of(node, optional, kind === 'class'),
  )
}

/** `deep` minds a type that cannot be found inside them, too. */
export function typesOf(typed: Typed, aspect: Aspect, deep: boolean): Found<Typed> {
  const own = typed.unresolved(false)
  if (own !== undefined) return { missing: own }
  const values =
    aspect === 'returned' ? typed.returnTypes() : aspect === 'elements' ? typed.elementTypes() : [typed]
  const missing = values.map((each) => each.unresolved(deep)).find((name) => name !== undefined)
  return missing === undefined ? { values } : { missing }
}

export function reading<R extends keyof Readings>(
  address: Address,
  reader: R,
  aspect: Aspect,
): Question<Found<Readings[R]>> {
  const { kind, line, column, steps } = address
  return {
    name: `${reader} ${aspect} ${kind} ${line}:${column}${steps.length > 0 ? JSON.stringify(steps) : ''}`,
    answer({ nodeOf }) {
      const found = typesOf(locate(address, nodeOf(address)), aspect, reader === 'spellings')
      return 'missing' in found ? found : { values: found.values.map(READERS[reader]) }
    },
  }
}
