// The answer that the questions about member uses and calls have in common.
import type { CallArguments } from '../../facts/uses'
import type { Position } from '../../support/text'
import type { LocationTable, NodeLocation } from './locations'

/** One member access or call, such as `repo.save`. Its numbers are indexes into `FileUses.locations`. */
export interface CheckedUse extends Position {
  name: string
  /** The innermost declaration that contains the use. */
  referrer: number
  /** The declarations that it refers to. A receiver of a union type can give several. */
  declared: number[]
  /** The declarations by way of which it gets there, such as the receiver's type and that type's bases. */
  through?: number[]
  /** Whether it is written in a type, as in `Repo['save']`. */
  typeOnly?: boolean
  /** The use as written, if its receiver's type is `any` or has no such member. */
  unknown?: string
  /** Whether the receiver's type is one that the compiler could not find, and not a real `any`. */
  isTypeUnresolved?: boolean
  /** For a call, its arguments. */
  given?: CallArguments
}

export interface FileUses {
  locations: NodeLocation[]
  /** In source order. */
  uses: CheckedUse[]
}

export function toFileUses(locations: LocationTable, uses: CheckedUse[]): FileUses {
  return { locations: locations.list, uses: uses.sort((a, b) => a.line - b.line || a.column - b.column) }
}
