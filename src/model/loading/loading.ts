// What is read too early when a file is imported first. Each tangle is played once from each of its files, and all
// other files take their outcome from where they get into it.
import { groupBy, remember } from '../../support/collections'
import type { Codebase } from '../codebase'
import type { FileModel } from '../file'
import { timingOf } from '../imports/timing'
import { Approach, effectsOnWay, type Arrival } from './approach'
import { Effects } from './code/effects'
import { Player, type EarlyRead, type Trace } from './player'
import { Stage } from './stage'
import { linksInto, Tangles } from './tangles'

/** What goes wrong in one tangle. */
export interface Mishap {
  /** The same list for all files that get into the tangle alike. */
  reads: readonly EarlyRead[]
  isInside: boolean
  trace(read: EarlyRead): Trace
}

/** A tangle that goes wrong from some of its files. */
class Hazard {
  /** The files that may load one of those before any other of the tangle. */
  readonly threatened: Set<FileModel>
  readonly #plays = new Map<string, readonly EarlyRead[]>()
  #approach: Approach | undefined

  constructor(
    private readonly tangles: Tangles,
    private readonly playerOf: (file: FileModel) => Player,
    private readonly player: Player,
  ) {
    const { stage } = player
    const failing = stage.members.filter((file) => this.#play([file]).length > 0)
    this.threatened = failing.length > 0 ? tangles.above(failing, (file) => !stage.isMember(file)) : new Set()
  }

  from(entry: FileModel): Mishap {
    const isInside = this.player.stage.isMember(entry)
    const arrivals: readonly Arrival[] = isInside
      ? [{ file: entry }]
      : (this.#approach ??= this.#survey()).from(entry)
    const entries = arrivals.map(({ file }) => file)
    const trace = ({ event }: EarlyRead): Trace => {
      const inside = this.player.trace(entries, event)
      return {
        entry,
        effects: [...effectsOnWay(arrivals[entries.indexOf(inside.entry)]!), ...inside.effects],
      }
    }
    return { reads: this.#play(entries), isInside, trace }
  }

  #play(entries: readonly FileModel[]): readonly EarlyRead[] {
    return remember(this.#plays, entries.map(({ index }) => index).join(), () =>
      this.player.earlyReads(entries),
    )
  }

  #survey(): Approach {
    const { stage } = this.player
    const goals = new Set(stage.members)
    for (const reads of this.#plays.values())
      for (const { read } of reads) for (const { file } of read.gates) goals.add(file)
    const isEager = (file: FileModel): boolean =>
      linksInto(file, (target) => stage.isMember(target)).every(([link]) => timingOf(file, link) === 'eager')
    const loadsAtOnce = stage.members.every(isEager)
    return new Approach(this.tangles, this.playerOf, goals, (file) => loadsAtOnce && stage.isMember(file))
  }
}

export class Loading {
  readonly #players = new Map<FileModel, Player>()
  readonly #hazards = new Map<FileModel, Hazard>()
  readonly #effects = new Effects((a, b) => this.tangles.areTangled(a, b))
  readonly #hazardous: readonly number[]
  readonly #unsafe: ReadonlySet<number>
  #threats: Map<FileModel, { hazard: Hazard }[]> | undefined
  #tangles: Tangles | undefined

  /** A later run on the same code has its verdicts at once, and looks again only at the tangles that go wrong. */
  private constructor(private readonly codebase: Codebase) {
    const { hazardous, unsafe } = codebase.stored.index('loading', () => {
      const firsts = this.tangles.all
        .map(([first]) => first!)
        .filter((file) => this.#playerOf(file).stage.hasReads && this.#hazardAt(file).threatened.size > 0)
        .map(({ index }) => index)
      const threatened = [...this.#threatsOf(firsts).keys()]
      const failing = threatened.filter((file) => this.mishapsOf(file).length > 0)
      return { hazardous: firsts, unsafe: failing.map(({ index }) => index) }
    })
    this.#hazardous = hazardous
    this.#unsafe = new Set(unsafe)
  }

  static of(codebase: Codebase): Loading {
    return codebase.derive(Loading, () => new Loading(codebase))
  }

  get tangles(): Tangles {
    return (this.#tangles ??= new Tangles(this.codebase))
  }

  isSafe(entry: FileModel): boolean {
    return !this.#unsafe.has(entry.index)
  }

  mishapsOf(entry: FileModel): Mishap[] {
    return (this.#threatsOf(this.#hazardous).get(entry) ?? [])
      .map(({ hazard }) => hazard.from(entry))
      .filter(({ reads }) => reads.length > 0)
  }

  /** For each file, the tangles that it may get into from a wrong side. Each is given by its first file. */
  #threatsOf(hazardous: readonly number[]): Map<FileModel, { hazard: Hazard }[]> {
    return (this.#threats ??= groupBy(
      hazardous
        .map((index) => this.#hazardAt(this.codebase.all[index]!))
        .flatMap((hazard) => [...hazard.threatened].map((file) => ({ file, hazard }))),
      ({ file }) => file,
    ))
  }

  #playerOf(file: FileModel): Player {
    const members = this.tangles.around(file) ?? [file]
    return remember(
      this.#players,
      members[0]!,
      () => new Player(new Stage(members, this.#effects, this.tangles)),
    )
  }

  #hazardAt(file: FileModel): Hazard {
    const make = (): Hazard => new Hazard(this.tangles, (each) => this.#playerOf(each), this.#playerOf(file))
    return remember(this.#hazards, file, make)
  }
}
