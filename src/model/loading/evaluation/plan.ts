// A tangle's effects as numbered instructions, so that it can be simulated from any of its files in linear time.
import { HOISTED } from '../../../facts/loading'
import { remember } from '../../../support/collections'
import type { FileModel } from '../../file'
import { timingOf } from '../../imports/timing'
import { isEntry } from '../../packages/entries'
import { plainLoad, type Effect, type LoadEffect } from '../interpretation/effect'
import type { Effects } from '../interpretation/effects'
import type { InitPoint } from '../linking/resolve-export'
import type { ModuleGraph } from '../linking/module-graph'
import { staleExportsOf, staleUsesIn } from '../interpretation/stale-imports'
import type { ImportSite } from '../linking/module-record'
import type { Context } from '../interpretation/context'
import { importsAny, waitingBelow, waitsAt } from './async-modules'

export const NONE = -1

export interface Instruction {
  effect: Effect
  /** For each initialisation point: the number of its module, its step, and the number of its site. */
  initPoints: readonly number[]
  /** The body that it runs. */
  runs: number
  /** Of a load: the module that it starts, and its own site. */
  moduleId: number
  site: number
  /** Of a wait: it happens whatever the order, and not only because an import in the plan waits. */
  waits: boolean
}

const NO_INIT_POINTS: readonly number[] = []

function instructionOf(effect: Effect, initPoints: readonly number[] = NO_INIT_POINTS): Instruction {
  const waits = effect.kind === 'wait' && effect.time !== HOISTED
  return { effect, initPoints, runs: NONE, moduleId: NONE, site: NONE, waits }
}

/**
 * Its modules are the tangle's files and, after them, those outside whose variables it reads, with the files between.
 * A barrel, or a function that is hoisted, can be used before it has loaded those.
 */
export class EvaluationPlan {
  readonly modules: FileModel[] = []
  /** For each module, the body that is its top-level code. */
  readonly tops: number[] = []
  /** The instructions of each execution context. */
  readonly bodies: Instruction[][] = []
  /** Judged when all has loaded. The `moduleId` of each is the module that has the use. */
  readonly staleUses: Instruction[] = []
  /** By the number of each site, the load that is there. */
  readonly siteLoads: Instruction[] = []
  /** Without any read that could be early, no order can go wrong. */
  hasReads: boolean = false
  readonly #ids = new Map<FileModel, number>()
  readonly #sites = new Map<ImportSite, number>()

  constructor(
    readonly members: readonly FileModel[],
    effects: Effects,
    tangles: ModuleGraph,
  ) {
    const { env: realm } = tangles
    for (const file of members) this.#include(file)
    const contexts = new Map<Context, number>()
    const bodyOf = (context: Context): number => remember(contexts, context, () => contexts.size)
    for (const file of members) this.tops.push(bodyOf(effects.values.top(realm.recordOf(file))))
    const loads: Instruction[] = []
    for (const context of contexts.keys()) {
      const body = effects.of(context).map((effect): Instruction => {
        const instruction = instructionOf(
          effect,
          'initPoints' in effect ? this.#initPoints(effect.initPoints) : NO_INIT_POINTS,
        )
        if (effect.kind === 'call') instruction.runs = bodyOf(effect.context)
        else if (effect.kind === 'load') loads.push(instruction)
        else if (effect.kind === 'read') this.hasReads = true
        return instruction
      })
      this.bodies.push(body)
    }
    members.forEach((file, moduleId) => {
      const module = realm.recordOf(file)
      const isMember = (other: FileModel): boolean => this.isMember(other)
      // The uses of a barrel's names are known only within the tangle.
      const servesOthers = isEntry(file) || !tangles.importersOf(file).every(isMember)
      for (const read of [
        ...staleUsesIn(module, isMember),
        ...(servesOthers ? staleExportsOf(module, isMember) : []),
      ])
        this.staleUses.push({ ...instructionOf(read, this.#initPoints(read.initPoints)), moduleId })
    })
    this.hasReads ||= this.staleUses.length > 0
    this.#includeOutsiders(tangles, loads)
    if (this.hasReads) this.#addWaits(tangles)
    for (const instruction of loads) {
      const { file, link, target } = instruction.effect as LoadEffect
      const moduleId = this.#ids.get(target)
      if (moduleId === undefined || !realm.mayLoad(file, link)) continue
      instruction.moduleId = moduleId
      instruction.runs = this.tops[moduleId]!
      const site = moduleId < members.length ? this.#sites.get(realm.recordOf(file).site(link)) : undefined
      if (site === undefined) continue
      instruction.site = site
      this.siteLoads[site] ??= instruction
    }
  }

  get siteCount(): number {
    return this.#sites.size
  }

  idOf(file: FileModel): number | undefined {
    return this.#ids.get(file)
  }

  isMember(file: FileModel): boolean {
    return (this.#ids.get(file) ?? Infinity) < this.members.length
  }

  #include(file: FileModel): number {
    return remember(this.#ids, file, () => this.modules.push(file) - 1)
  }

  #initPoints(initPoints: readonly InitPoint[]): number[] {
    return initPoints.flatMap(({ file, initialisedAt, site }) => [
      this.#include(file),
      initialisedAt,
      site && this.isMember(file) ? remember(this.#sites, site, () => this.#sites.size) : NONE,
    ])
  }

  /** All that such a file does here is to load the others. */
  #includeOutsiders(tangles: ModuleGraph, loads: Instruction[]): void {
    const watched = this.modules.slice(this.members.length)
    if (watched.length === 0) return
    const below = tangles.below(this.members)
    const between = tangles.above(watched, (file) => below.has(file) && !this.isMember(file))
    for (const file of between) {
      const body = tangles.env
        .linksInto(file, (target) => between.has(target))
        .filter(([link]) => timingOf(file, link) === 'eager')
        .map(([link, target]) => instructionOf(plainLoad(file, link, target)))
      for (const instruction of body) loads.push(instruction)
      const times = [HOISTED, waitsAt(file, tangles.env) ?? []].flat()
      for (const time of times) body.push(instructionOf({ kind: 'wait', file, flags: 0, time }))
      this.tops[this.#include(file)] = this.bodies.push(body) - 1
    }
  }

  /** A file waits if one that it imports does, however far outside the tangle that lies. */
  #addWaits(tangles: ModuleGraph): void {
    const waiting = waitingBelow(this.members, tangles)
    if (waiting.size === 0) return
    this.modules.forEach((file, moduleId) => {
      const first = this.bodies[this.tops[moduleId]!]?.find(({ effect }) => effect.kind === 'wait')
      if (first && importsAny(file, waiting, tangles.env)) first.waits = true
    })
  }
}
