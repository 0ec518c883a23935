// What is read too early when a file is imported first. Each tangle is played once from each of its files, and all
// other files take their outcome from where they get into it.
import { groupBy, remember } from '../../support/collections'
import type { Codebase } from '../codebase'
import type { FileModel } from '../file'
import { timingOf } from '../imports/timing'
import { Approach, effectsOnWay, type Arrival } from './approach'
import { Effects } from './effects'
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
  readonly tangles: Tangles
  readonly #threats: Map<FileModel, { hazard: Hazard }[]>

  private constructor(codebase: Codebase) {
    const tangles = (this.tangles = new Tangles(codebase))
    const effects = new Effects((a, b) => tangles.areTangled(a, b))
    const players = new Map<FileModel, Player>()
    const playerOf = (file: FileModel): Player => {
      const members = tangles.around(file) ?? [file]
      return remember(players, members[0]!, () => new Player(new Stage(members, effects, tangles)))
    }
    const threats = tangles.all
      .map(([first]) => playerOf(first!))
      .filter(({ stage }) => stage.hasReads)
      .map((player) => new Hazard(tangles, playerOf, player))
      .flatMap((hazard) => [...hazard.threatened].map((file) => ({ file, hazard })))
    this.#threats = groupBy(threats, ({ file }) => file)
  }

  static of(codebase: Codebase): Loading {
    return codebase.derive(Loading, () => new Loading(codebase))
  }

  mishapsOf(entry: FileModel): Mishap[] {
    return (this.#threats.get(entry) ?? [])
      .map(({ hazard }) => hazard.from(entry))
      .filter(({ reads }) => reads.length > 0)
  }
}
