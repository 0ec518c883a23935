// Loads a tangle, as Node would. It does not recurse, so a chain of any length is fine.
import type { FileModel } from '../file'
import type { Effect, Read } from './effect'
import type { Gate } from './exported'
import { NONE, type Event, type Stage } from './stage'

/** How far an actor has got, beside the number of its steps. */
const UNSTARTED = -2
const DONE = 2 ** 30
/** Of a function: it has run to its end. Whatever it could read too early, it would have then. */
const OVER = -1

export interface EarlyRead {
  read: Read
  event: Event
  /** The first that was shut. */
  gate: Gate
  /** How many loads and calls it lies in. */
  depth: number
}

/** The loads and calls that an event lies in, and the file that they start from. */
export interface Trace {
  entry: FileModel
  effects: Effect[]
}

export class Player {
  readonly #progress: Int32Array
  /** How far each site's target had got when the site ran. */
  readonly #captured: Int32Array
  /** For each script: 0, `OVER`, or one more than the actor for which it is running. */
  readonly #marks: Int32Array

  constructor(readonly stage: Stage) {
    this.#progress = new Int32Array(stage.actors.length)
    this.#captured = new Int32Array(stage.siteCount)
    this.#marks = new Int32Array(stage.scripts.length)
  }

  /** What is read too early when these files are imported, one after the other. */
  earlyReads(entries: readonly FileModel[]): EarlyRead[] {
    const found: EarlyRead[] = []
    this.#play(entries, { found })
    return found
  }

  /** Every import that is come to, in order. */
  loads(entry: FileModel): Event[] {
    const loads: Event[] = []
    this.#play([entry], { loads })
    return loads
  }

  trace(entries: readonly FileModel[], until: Event): Trace {
    return this.#play(entries, { until })!
  }

  #play(
    entries: readonly FileModel[],
    { found, loads, until }: { found?: EarlyRead[]; loads?: Event[]; until?: Event },
  ): Trace | undefined {
    const { stage } = this
    const { scripts } = stage
    const progress = this.#progress.fill(UNSTARTED)
    const captured = this.#captured.fill(DONE)
    const marks = this.#marks.fill(0)
    /** For each script that waits for another: its number, its next event and its actor. */
    const stack: number[] = []

    for (const entry of entries) {
      let actor = stage.actorOf(entry)!
      if (progress[actor] !== UNSTARTED) continue
      let script = stage.tops[actor]!
      let next = 0
      progress[actor] = NONE
      for (;;) {
        const event = scripts[script]![next++]
        const isTop = script === stage.tops[actor]
        if (!event) {
          if (isTop) progress[actor] = DONE
          else marks[script] = OVER
          if (stack.length === 0) break
          actor = stack.pop()!
          next = stack.pop()!
          script = stack.pop()!
          continue
        }
        const { effect, gates, runs } = event
        if (isTop) progress[actor] = effect.time
        let shut = NONE
        for (let at = 0; at < gates.length && shut === NONE; at += 3) {
          const got = gates[at + 2] === NONE ? progress[gates[at]!]! : captured[gates[at + 2]!]!
          if (got < gates[at + 1]!) shut = at / 3
        }
        if (event === until && (shut !== NONE || effect.kind === 'load'))
          return { entry, effects: this.#effectsOf(stack) }
        if (shut !== NONE) {
          if (effect.kind === 'read')
            found?.push({ read: effect, event, gate: effect.gates[shut]!, depth: stack.length / 3 })
          continue
        }
        if (loads && effect.kind === 'load') loads.push(event)
        if (runs === NONE) continue
        const started = event.actor
        if (started === NONE) {
          if (marks[runs] === OVER || marks[runs] === actor + 1) continue
          marks[runs] = actor + 1
        } else {
          const isNew = progress[started] === UNSTARTED
          if (event.site !== NONE) captured[event.site] = isNew ? DONE : progress[started]!
          if (!isNew) continue
          progress[started] = NONE
        }
        stack.push(script, next, actor)
        script = runs
        next = 0
        if (started !== NONE) actor = started
      }
    }
    return undefined
  }

  #effectsOf(stack: readonly number[]): Effect[] {
    const effects: Effect[] = []
    for (let at = 0; at < stack.length; at += 3)
      effects.push(this.stage.scripts[stack[at]!]![stack[at + 1]! - 1]!.effect)
    return effects
  }
}
