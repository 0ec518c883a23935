// An effect is something that running code does and that the order of loading matters to: a read, call, load or wait.
import { HOISTED, StepFlag } from '../../../facts/loading'
import type { Position } from '../../../support/text'
import type { FileModel } from '../../file'
import type { InitPoint } from '../linking/resolve-export'
import type { ExecutionContext } from './context'

export interface EffectBase extends Position {
  file: FileModel
  /** Its `StepFlag`s. */
  flags: number
  /** In top-level code: how many of the module's steps come before it. */
  stepNumber: number
}

export interface ReadEffect extends EffectBase {
  kind: 'read'
  initPoints: InitPoint[]
  /** The file that declares the binding, and the binding's name there: `*` for every export. */
  owner: FileModel
  name: string
  /** As the code writes it, such as `config.port`. */
  written: string
  throws: boolean
  /** Set if the imported variable itself is at fault: its import has yet to run, or it is stale and the file exports it. */
  importIndex?: number
  /** Set, to the reason, for a call that the analysis gave up on. Its initialisation point is never reached. */
  limit?: string
}

export interface CallEffect extends EffectBase {
  kind: 'call'
  /** The call happens only if these are reached, since otherwise the callee has no value yet. */
  initPoints: InitPoint[]
  context: ExecutionContext
  written: string
}

export interface LoadEffect extends Omit<EffectBase, keyof Position> {
  kind: 'load'
  link: number
  target: FileModel
}

/** A top-level `await`. With the step number `HOISTED`, it is where the module waits for its asynchronous imports. */
export interface WaitEffect extends Omit<EffectBase, keyof Position> {
  kind: 'wait'
}

export type Effect = ReadEffect | CallEffect | LoadEffect | WaitEffect

/** One line of the trace that leads to a read. */
export type TraceStep = CallEffect | LoadEffect

/** An import that runs before the file's own code. */
export function hoistedLoad(file: FileModel, link: number, target: FileModel): LoadEffect {
  return { kind: 'load', file, flags: 0, stepNumber: HOISTED, link, target }
}

/** Whether it stands for a use of a stale import, which is wrong whenever it runs. See stale-imports.ts. */
export const isStale = ({ flags }: ReadEffect): boolean => (flags & StepFlag.deferred) !== 0

export const isLoad = (effect: Effect): effect is LoadEffect => effect.kind === 'load'
