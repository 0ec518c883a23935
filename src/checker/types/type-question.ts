// All that conditions ask of a declaration's type, as plain data.
import type { Node } from 'ts-morph'
import type { CheckerQuestion, DeclarationLocator } from '../question'
import { baseTypesOf, type BaseTypes } from './base-types'
import { mentionsOf, type Mentions } from './mentions'
import { shapeOf, type InferredFact, type TypeShape } from './shape'
import { DeclarationType, type TypeCategory } from './declaration-type'

export type TypeStep =
  [to: 'member', name: string, isStatic: boolean] | [to: 'parameter', signature: number, at: number]

/** A written declaration, and the way from its type to a member or a parameter that only the type shows. */
export interface TypeAddress extends DeclarationLocator {
  optional: boolean
  steps: TypeStep[]
}

export interface TypeFacts {
  outline: { category?: TypeCategory; isNullable: boolean }
  text: string
  spellings: string[]
  mentions: Mentions
  shape: TypeShape
  /** The parameters of each. */
  signatures: InferredFact[][]
  ancestry: BaseTypes
}

const READERS: { [R in keyof TypeFacts]: (typed: DeclarationType) => TypeFacts[R] } = {
  outline: ({ category, isNullable }) => ({ category, isNullable }),
  text: ({ text }) => text.slice(0, 1000),
  spellings: ({ spellings }) => [...new Set(spellings)],
  mentions: ({ type, node, source }) => mentionsOf(type, node, source),
  shape: (typed) => shapeOf(typed.instance, typed.statics, typed.node),
  signatures: (typed) => typed.signatures(),
  ancestry: ({ instance }) => baseTypesOf(instance),
}

/** Which types of a declaration are meant: its own, one for each overload, or its elements'. */
export type TypeAspect = 'itself' | 'returned' | 'elements'

/** `missing` is the name of a type that the compiler could not find. */
export type TypeAnswer<T> = { values: T[] } | { missing: string }

export function typeAt({ optional, steps, kind }: TypeAddress, node: Node): DeclarationType {
  return steps.reduce(
    (typed, step) =>
      step[0] === 'member' ? typed.member(step[1], step[2]) : typed.parameter(step[1], step[2]),
    DeclarationType.of(node, optional, kind === 'class'),
  )
}

/** `deep` minds a type that cannot be found inside them, too. */
export function typesOf(
  typed: DeclarationType,
  aspect: TypeAspect,
  deep: boolean,
): TypeAnswer<DeclarationType> {
  const own = typed.unresolved(false)
  if (own !== undefined) return { missing: own }
  const values =
    aspect === 'returned' ? typed.returnTypes() : aspect === 'elements' ? typed.elementTypes() : [typed]
  const missing = values.map((each) => each.unresolved(deep)).find((name) => name !== undefined)
  return missing === undefined ? { values } : { missing }
}

export function typeQuestion<R extends keyof TypeFacts>(
  address: TypeAddress,
  reader: R,
  aspect: TypeAspect,
): CheckerQuestion<TypeAnswer<TypeFacts[R]>> {
  const { kind, line, column, steps } = address
  return {
    name: `${reader} ${aspect} ${kind} ${line}:${column}${steps.length > 0 ? JSON.stringify(steps) : ''}`,
    answer({ nodeOf }) {
      const found = typesOf(typeAt(address, nodeOf(address)), aspect, reader === 'spellings')
      return 'missing' in found ? found : { values: found.values.map(READERS[reader]) }
    },
  }
}
