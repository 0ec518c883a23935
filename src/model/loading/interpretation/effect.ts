// One thing that running code does, as far as the order of loading goes.
import { HOISTED, StepFlag } from '../../../facts/loading'
import type { Position } from '../../../support/text'
import type { FileModel } from '../../file'
import type { InitPoint } from '../linking/resolve-export'
import type { Context } from './context'

export interface Located extends Position {
  file: FileModel
  /** The `Step` flags. */
  flags: number
  /** At the top of a file: how many of its steps are behind it. */
  time: number
}

export interface ReadEffect extends Located {
  kind: 'read'
  initPoints: InitPoint[]
  /** The file that declares what is read, and its name there: `*` for every export. */
  owner: FileModel
  name: string
  /** As the code writes it. */
  written: string
  throws: boolean
  /** The index of the import that is read itself: one that has yet to run, or a stale one that the file exports. */
  importIndex?: number
  /** It is no read, but a call that could not be followed, for this reason. Its initialisation point is never reached. */
  limit?: string
}

export interface CallEffect extends Located {
  kind: 'call'
  /** It only happens if the callee is there. */
  initPoints: InitPoint[]
  context: Context
  written: string
}

export interface LoadEffect extends Omit<Located, keyof Position> {
  kind: 'load'
  link: number
  target: FileModel
}

/** An `await` at the top of a file. At the time `HOISTED`, it is where the file waits for those of its imports that do. */
export interface WaitEffect extends Omit<Located, keyof Position> {
  kind: 'wait'
}

export type Effect = ReadEffect | CallEffect | LoadEffect | WaitEffect

/** What the way to a read is made of. */
export type TraceStep = CallEffect | LoadEffect

/** An import that runs before the file's own code. */
export function plainLoad(file: FileModel, link: number, target: FileModel): LoadEffect {
  return { kind: 'load', file, flags: 0, time: HOISTED, link, target }
}

/** It is no read at load. An import has left the file with a value that is wrong for good, and this is a use of it. */
export const isStale = ({ flags }: ReadEffect): boolean => (flags & StepFlag.deferred) !== 0

export const isLoad = (effect: Effect): effect is LoadEffect => effect.kind === 'load'
