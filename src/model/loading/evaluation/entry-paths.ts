// Where a file outside a tangle gets into it. That decides what happens inside, with what it has loaded on the way.
import { remember, toArray } from '../../../support/collections'
import type { FileModel } from '../../file'
import { timingOf } from '../../imports/timing'
import { plainLoad, type LoadEffect, type TraceStep } from '../interpretation/effect'
import type { Mocked, Simulator } from './simulator'
import type { ModuleGraph } from '../linking/module-graph'

/** A module of the plan that gets loaded from outside it, and the way there. */
export interface Arrival {
  file: FileModel
  way?: { effects(): TraceStep[]; rest: Arrival }
}

/** A file, or a tangle. */
type Group = FileModel | FileModel[]

interface Exit {
  target: FileModel
  effects(): TraceStep[]
}

export function effectsOnWay(arrival: Arrival): TraceStep[] {
  const effects: TraceStep[] = []
  for (let { way } = arrival; way; way = way.rest.way)
    for (const effect of way.effects()) effects.push(effect)
  return effects
}

/** Works out each file once, from those that it imports. */
export class EntryPaths {
  readonly #region: Set<FileModel>
  readonly #arrivals = new Map<FileModel, readonly Arrival[]>()
  /** Whether it leads to a `require` in a function, so that only its code tells what it loads. */
  readonly #deferring = new Map<Group, boolean>()
  readonly #links = new Map<Group, [number, FileModel][]>()

  constructor(
    private readonly tangles: ModuleGraph,
    private readonly simulatorOf: (file: FileModel) => Simulator,
    /** The tangle's files, and those outside it that it can read before it has loaded them. */
    private readonly goals: ReadonlySet<FileModel>,
    /** Whether the whole tangle is loaded once this file is. */
    private readonly ends: (file: FileModel) => boolean,
    private readonly mocked: Mocked,
  ) {
    this.#region = tangles.above(goals)
    tangles.env.codebase.readInFull(this.#region)
    for (const file of goals) this.#arrivals.set(file, [{ file }])
    for (const file of mocked) this.#arrivals.set(file, [])
  }

  /** In the order in which they are loaded. */
  from(entry: FileModel): readonly Arrival[] {
    const stack = [entry]
    while (stack.length > 0) {
      const file = stack.at(-1)!
      const before = stack.length
      if (!this.#arrivals.has(file)) {
        for (const [, target] of this.#linksOf(file)) if (!this.#arrivals.has(target)) stack.push(target)
        if (stack.length > before) continue
        this.#arrivals.set(file, this.#join(this.#exitsOf(file)))
      }
      stack.pop()
    }
    return this.#arrivals.get(entry)!
  }

  /** Of the file, or of the other tangle that it is in, once all that they lead to is worked out. */
  #defers(file: FileModel): boolean {
    const members = this.tangles.around(file)
    const defers = (each: FileModel): boolean =>
      this.tangles.env
        .linksInto(each, (target) => this.#region.has(target))
        .some(
          ([link, target]) => timingOf(each, link) === 'lazy' || this.#deferring.get(this.#groupOf(target)),
        )
    return remember(this.#deferring, members ?? file, () => (members ?? [file]).some(defers))
  }

  #groupOf(file: FileModel): Group {
    return this.tangles.around(file) ?? file
  }

  #leaves(file: FileModel, target: FileModel): boolean {
    return this.#region.has(target) && !this.tangles.inSameTangle(file, target)
  }

  /** Those that leave the file, or the other tangle that it is in. */
  #linksOf(file: FileModel): [link: number, target: FileModel][] {
    return remember(this.#links, this.#groupOf(file), (group) =>
      toArray(group).flatMap((each) =>
        this.tangles.env.linksInto(each, (target) => this.#leaves(each, target)),
      ),
    )
  }

  #exitsOf(file: FileModel): Exit[] {
    if (this.#defers(file) || this.tangles.around(file)) return this.#exitsByRunning(file)
    const { imports } = file
    const hoists = this.tangles.env.formatOf(file) !== 'tsc'
    const rank = (link: number): number => Number(hoists && imports[link]!.kind === 'require')
    const order = ([a]: [number, FileModel], [b]: [number, FileModel]): number =>
      rank(a) - rank(b) || imports[a]!.line - imports[b]!.line || imports[a]!.column - imports[b]!.column
    return this.#linksOf(file)
      .toSorted(order)
      .map(([link, target]) => ({ target, effects: () => [plainLoad(file, link, target)] }))
  }

  #exitsByRunning(file: FileModel): Exit[] {
    const simulator = this.simulatorOf(file)
    return simulator.loads(file, this.mocked).flatMap((instruction) => {
      const load = instruction.effect as LoadEffect
      const { target } = load
      if (
        !(this.goals.has(target) || this.#leaves(file, target)) ||
        !this.tangles.env.mayLoad(load.file, load.link)
      )
        return []
      return { target, effects: () => simulator.trace([file], this.mocked, instruction).effects }
    })
  }

  #join(exits: readonly Exit[]): Arrival[] {
    const joined = new Map<FileModel, Arrival>()
    for (const { target, effects } of exits) {
      for (const rest of this.from(target)) {
        if (!joined.has(rest.file)) joined.set(rest.file, { file: rest.file, way: { effects, rest } })
        if (this.ends(rest.file)) return [...joined.values()]
      }
    }
    return [...joined.values()]
  }
}
