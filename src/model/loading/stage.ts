// A tangle's effects as numbered events, which can be played from any of its files in time that is linear in them.
import { ALWAYS } from '../../facts/loading'
import { remember } from '../../support/collections'
import type { FileModel } from '../file'
import { timingOf } from '../imports/timing'
import { plainLoad, type Effect, type Load } from './code/effect'
import type { Effects } from './code/effects'
import type { Gate } from './code/exported'
import { linksInto, mayLoad, type Tangles } from './tangles'
import { Unit, type Site } from './code/unit'
import type { Frame } from './code/frame'
import { importsAny, waitingBelow, waitsAt } from './waiting'

export const NONE = -1

export interface Event {
  effect: Effect
  /** For each gate its actor, its `readyAt` and its site. */
  gates: readonly number[]
  /** The script that it runs. */
  runs: number
  /** Of a load: the actor that it starts, and its own site. */
  actor: number
  site: number
  /** Of a wait: it happens whatever the order, and not only for an import of the stage that waits. */
  waits: boolean
}

const NO_GATES: readonly number[] = []

function eventOf(effect: Effect, gates: readonly number[] = NO_GATES): Event {
  const waits = effect.kind === 'wait' && effect.time !== ALWAYS
  return { effect, gates, runs: NONE, actor: NONE, site: NONE, waits }
}

/**
 * The actors are the tangle's files and, after them, those outside whose variables it reads, with the files between.
 * A barrel, or a function that is hoisted, can be used before it has loaded those.
 */
export class Stage {
  readonly actors: FileModel[] = []
  /** The script of each actor. */
  readonly tops: number[] = []
  readonly scripts: Event[][] = []
  /** Without any read that has a gate, no order can go wrong. */
  hasReads: boolean = false
  readonly #actorOf = new Map<FileModel, number>()
  readonly #sites = new Map<Site, number>()

  constructor(
    readonly members: readonly FileModel[],
    effects: Effects,
    tangles: Tangles,
  ) {
    for (const file of members) this.#cast(file)
    const frames = new Map<Frame, number>()
    const scriptOf = (frame: Frame): number => remember(frames, frame, () => frames.size)
    for (const file of members) this.tops.push(scriptOf(effects.values.top(Unit.of(file))))
    const loads: Event[] = []
    for (const frame of frames.keys()) {
      const script = effects.of(frame).map((effect): Event => {
        const event = eventOf(effect, 'gates' in effect ? this.#gates(effect.gates) : NO_GATES)
        if (effect.kind === 'call') event.runs = scriptOf(effect.frame)
        else if (effect.kind === 'load') loads.push(event)
        else if (effect.kind === 'read') this.hasReads = true
        return event
      })
      this.scripts.push(script)
    }
    this.#castOutsiders(tangles, loads)
    if (this.hasReads) this.#addWaits(tangles)
    for (const event of loads) {
      const { file, link, target } = event.effect as Load
      const actor = this.#actorOf.get(target)
      if (actor === undefined || !mayLoad(file, link)) continue
      event.actor = actor
      event.runs = this.tops[actor]!
      if (actor < members.length) event.site = this.#sites.get(Unit.of(file).site(link)) ?? NONE
    }
  }

  get siteCount(): number {
    return this.#sites.size
  }

  actorOf(file: FileModel): number | undefined {
    return this.#actorOf.get(file)
  }

  isMember(file: FileModel): boolean {
    return (this.#actorOf.get(file) ?? Infinity) < this.members.length
  }

  #cast(file: FileModel): number {
    return remember(this.#actorOf, file, () => this.actors.push(file) - 1)
  }

  #gates(gates: readonly Gate[]): number[] {
    return gates.flatMap(({ file, readyAt, site }) => [
      this.#cast(file),
      readyAt,
      site && this.isMember(file) ? remember(this.#sites, site, () => this.#sites.size) : NONE,
    ])
  }

  /** All that such a file does here is to load the others. */
  #castOutsiders(tangles: Tangles, loads: Event[]): void {
    const watched = this.actors.slice(this.members.length)
    if (watched.length === 0) return
    const below = tangles.below(this.members)
    const between = tangles.above(watched, (file) => below.has(file) && !this.isMember(file))
    for (const file of between) {
      const script = linksInto(file, (target) => between.has(target))
        .filter(([link]) => timingOf(file, link) === 'eager')
        .map(([link, target]) => eventOf(plainLoad(file, link, target)))
      for (const event of script) loads.push(event)
      const times = [ALWAYS, waitsAt(file) ?? []].flat()
      for (const time of times) script.push(eventOf({ kind: 'wait', file, flags: 0, time }))
      this.tops[this.#cast(file)] = this.scripts.push(script) - 1
    }
  }

  /** A file waits if one that it imports does, however far outside the tangle that lies. */
  #addWaits(tangles: Tangles): void {
    const waiting = waitingBelow(this.members, tangles)
    if (waiting.size === 0) return
    this.actors.forEach((file, actor) => {
      const first = this.scripts[this.tops[actor]!]?.find(({ effect }) => effect.kind === 'wait')
      if (first && importsAny(file, waiting)) first.waits = true
    })
  }
}
