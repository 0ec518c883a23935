// This folder reads the type of a declaration, for conditions such as `haveType` and `haveMember`. `typeQuestion` names
// a declaration and one of the `TypeFacts`. To answer it, `DeclarationType` finds the type in the compiler, and a
// reader turns that into plain data, which the cache can store.
import type { Node } from 'ts-morph'
import type { CheckerQuestion, DeclarationLocator } from '../question'
import { baseTypesOf, type BaseTypes } from './base-types'
import { mentionsOf, type Mentions } from './mentions'
import { shapeOf, type InferredFact, type TypeShape } from './shape'
import { DeclarationType, type TypeCategory } from './declaration-type'

/** A step from a type to one of its members, or to a parameter of one of its call signatures. */
export type TypeStep =
  [to: 'member', name: string, isStatic: boolean] | [to: 'parameter', signature: number, at: number]

/**
 * Which type is meant: that of a declaration in the source, or one that `steps` lead to from there. For example, the
 * member `id` of `type Draft = Partial<User>` is not written in `Draft`, so its address is `Draft` and one step.
 */
export interface TypeAddress extends DeclarationLocator {
  optional: boolean
  steps: TypeStep[]
}

export interface TypeFacts {
  /** The coarse facts, for `haveType('array')` and `beNullable()`. */
  outline: { category?: TypeCategory; isNullable: boolean }
  /** As the compiler prints it, for messages. */
  text: string
  /** The texts that `haveType(text)` accepts. */
  spellings: string[]
  mentions: Mentions
  shape: TypeShape
  /** The parameters of each call signature. */
  signatures: InferredFact[][]
  ancestry: BaseTypes
}

const READERS: { [R in keyof TypeFacts]: (type: DeclarationType) => TypeFacts[R] } = {
  outline: ({ category, isNullable }) => ({ category, isNullable }),
  text: ({ text }) => text.slice(0, 1000),
  spellings: ({ spellings }) => [...new Set(spellings)],
  mentions: ({ type, node, source }) => mentionsOf(type, node, source),
  shape: (type) => shapeOf(type.instance, type.statics, type.node),
  signatures: (type) => type.signatures(),
  ancestry: ({ instance }) => baseTypesOf(instance),
}

/** Which types of a declaration are meant: its own, the return type of each overload, or the types of its elements. */
export type TypeAspect = 'itself' | 'returned' | 'elements'

/** `missing` is the name of a type that the compiler could not find. */
export type TypeAnswer<T> = { values: T[] } | { missing: string }

export function typeAt({ optional, steps, kind }: TypeAddress, node: Node): DeclarationType {
  return steps.reduce(
    (type, step) => (step[0] === 'member' ? type.member(step[1], step[2]) : type.parameter(step[1], step[2])),
    DeclarationType.of(node, optional, kind === 'class'),
  )
}

/** With `deep`, a type that the compiler could not find also counts if it is nested, as in `Promise<Missing>`. */
export function typesOf(
  type: DeclarationType,
  aspect: TypeAspect,
  deep: boolean,
): TypeAnswer<DeclarationType> {
  const own = type.unresolved(false)
  if (own !== undefined) return { missing: own }
  const values =
    aspect === 'returned' ? type.returnTypes() : aspect === 'elements' ? type.elementTypes() : [type]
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
