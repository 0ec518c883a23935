// Loads a tangle, as Node would. It does not recurse, so a chain of any length is fine.
import type { FileModel } from '../file'
import type { Passage, Read } from './code/effect'
import type { Gate } from './code/exported'
import { NONE, type Event, type Stage } from './stage'
import { Field, Kind, ROW, tapeOf, type Tape } from './tape'

/** How far an actor has got, beside the number of its steps. */
const UNSTARTED = -2
const DONE = 2 ** 30
/** Of a function: it has run to its end. Whatever it could read too early, it would have then. */
const OVER = -1
const HELD = 1
const WAITS = 2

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
  effects: Passage[]
}

/** What a play is for: its early reads, its loads, or the way to one event. */
interface Aim {
  found?: EarlyRead[]
  loads?: Event[]
  until?: Event
}

/** The top of a file that is to run, from its start or from where it has waited. */
interface Turn {
  entry: FileModel
  actor: number
  /** An offset in the tape's rows. */
  next: number
  /** The stack as it was when it began to wait. */
  before: readonly number[]
}

export class Player {
  readonly #tape: Tape
  readonly #progress: Int32Array
  /** How far each site's target had got when the site ran. */
  readonly #captured: Int32Array
  /** For each script: 0, `OVER`, or one more than the actor for which it is running. */
  readonly #marks: Int32Array
  /** For each actor: `WAITS` if it does, and `HELD` if one of its imports does. */
  readonly #delays: Uint8Array

  constructor(readonly stage: Stage) {
    this.#tape = tapeOf(stage)
    this.#progress = new Int32Array(stage.actors.length)
    this.#captured = new Int32Array(stage.siteCount)
    this.#marks = new Int32Array(stage.scripts.length)
    this.#delays = new Uint8Array(stage.actors.length)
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

  /** The files that wait go on after all others, in the order in which they began to, and then run to their end. */
  #play(entries: readonly FileModel[], aim: Aim): Trace | undefined {
    this.#progress.fill(UNSTARTED)
    this.#captured.fill(DONE)
    this.#marks.fill(0)
    this.#delays.fill(0)
    const waiting: Turn[] = []
    let trace: Trace | undefined
    for (const entry of entries) {
      const actor = this.stage.actorOf(entry)!
      if (this.#progress[actor] !== UNSTARTED) continue
      this.#progress[actor] = NONE
      const next = this.#tape.starts[this.stage.tops[actor]!]!
      trace ??= this.#run({ entry, actor, next, before: [] }, aim, waiting)
    }
    for (const turn of waiting) trace ??= this.#run(turn, aim)
    return trace
  }

  #run(
    { entry, actor, next, before }: Turn,
    { found, loads, until }: Aim,
    waiting?: Turn[],
  ): Trace | undefined {
    const { tops } = this.stage
    const { rows, starts, events } = this.#tape
    const [progress, captured, marks, delays] = [this.#progress, this.#captured, this.#marks, this.#delays]
    /** For each script that has started another: its number, its next row and its actor. */
    const stack = [...before]
    let script = tops[actor]!
    for (;;) {
      const row = next
      next += ROW
      const kind = rows[row + Field.kind]
      const isTop = script === tops[actor]
      if (isTop) progress[actor] = kind === Kind.end ? DONE : rows[row + Field.time]!
      const waits = waiting && (kind === Kind.wait || (kind === Kind.waitIfHeld && delays[actor] === HELD))
      if (kind === Kind.end || waits) {
        if (waits) {
          delays[actor] = WAITS
          waiting.push({ entry, actor, next, before: until ? [...stack] : [] })
        } else if (!isTop) marks[script] = OVER
        if (stack.length === before.length) return undefined
        actor = stack.pop()!
        next = stack.pop()!
        script = stack.pop()!
        if (waits) delays[actor] = HELD
        continue
      }
      const shut = this.#firstShut(row)
      if (until && events[row / ROW] === until && (shut !== NONE || kind === Kind.load))
        return { entry, effects: this.#effectsOf(stack) }
      if (shut !== NONE) {
        if (kind === Kind.read) found?.push(earlyRead(events[row / ROW]!, shut, stack.length / 3))
        continue
      }
      if (loads && kind === Kind.load) loads.push(events[row / ROW]!)
      const runs = rows[row + Field.runs]!
      const started = rows[row + Field.actor]!
      if (runs === NONE) continue
      if (started === NONE) {
        if (marks[runs] === OVER || marks[runs] === actor + 1) continue
        marks[runs] = actor + 1
      } else {
        const isNew = progress[started] === UNSTARTED
        const site = rows[row + Field.site]!
        if (site !== NONE) captured[site] = isNew ? DONE : progress[started]!
        if (delays[started] === WAITS) delays[actor] = HELD
        if (!isNew) continue
        progress[started] = NONE
      }
      stack.push(script, next, actor)
      script = runs
      next = starts[runs]!
      if (started !== NONE) actor = started
    }
  }

  /** Which of a row's gates. */
  #firstShut(row: number): number {
    const { rows, gates } = this.#tape
    const first = rows[row + Field.gates]!
    const end = rows[row + ROW + Field.gates]!
    for (let at = first; at < end; at += 3) {
      const got = gates[at + 2] === NONE ? this.#progress[gates[at]!]! : this.#captured[gates[at + 2]!]!
      if (got < gates[at + 1]!) return (at - first) / 3
    }
    return NONE
  }

  #effectsOf(stack: readonly number[]): Passage[] {
    const effects: Passage[] = []
    for (let at = 0; at < stack.length; at += 3)
      effects.push(this.#tape.events[stack[at + 1]! / ROW - 1]!.effect as Passage)
    return effects
  }
}

function earlyRead(event: Event, shut: number, depth: number): EarlyRead {
  const read = event.effect as Read
  return { read, event, gate: read.gates[shut]!, depth }
}
