// Compiles a tangle's effects to numbered instructions, so that each simulation of it takes linear time.
import { HOISTED } from '../../../facts/loading'
import { remember } from '../../../support/collections'
import type { FileModel } from '../../file'
import { isEntry } from '../../packages/entries'
import type { ExecutionContext } from '../interpretation/context'
import { hoistedLoad, type Effect, type LoadEffect } from '../interpretation/effect'
import type { Interpreter } from '../interpretation/interpreter'
import { staleExportsOf, staleUsesIn } from '../interpretation/stale-imports'
import type { ModuleGraph } from '../linking/module-graph'
import type { ImportSite } from '../linking/module-record'
import { asyncDependenciesOf, firstAwaitOf } from './async-modules'

export const NONE = -1

export interface Instruction {
  effect: Effect
  /** Three numbers for each initialisation point: its module's id, its step, and its site's id or `NONE`. */
  initPoints: readonly number[]
  /** For a call or a load: the index of the body that it runs. */
  body: number
  /** For a load: the module that it starts, and the id of its own import site. */
  moduleId: number
  site: number
  /** For a wait: it suspends the module in every order, and not only when an import inside the plan is suspended. */
  alwaysWaits: boolean
}

/**
 * `modules` starts with the tangle's files. After them come the files outside it whose bindings it reads, and those on
 * the way there: a barrel's export or a hoisted function can be used before its own imports have loaded.
 */
export class EvaluationPlan {
  readonly modules: FileModel[] = []
  /** For each module, the body that is its top-level code. */
  readonly topLevelBodies: number[] = []
  /** The instructions of each execution context, which is a file's top level or one way to call a function. */
  readonly bodies: Instruction[][] = []
  /** Checked after everything has loaded (see stale-imports.ts). The `moduleId` of each is the module with the use. */
  readonly staleUses: Instruction[] = []
  /** The load at each import site, by the site's id. */
  readonly siteLoads: Instruction[] = []
  /** Whether any read could be early. If none can, there is nothing to simulate. */
  hasReads: boolean = false
  readonly #ids = new Map<FileModel, number>()
  readonly #sites = new Map<ImportSite, number>()

  constructor(
    readonly members: readonly FileModel[],
    interpreter: Interpreter,
    graph: ModuleGraph,
  ) {
    const { env } = graph
    for (const file of members) this.#include(file)
    const contexts = new Map<ExecutionContext, number>()
    const bodyOf = (context: ExecutionContext): number => remember(contexts, context, () => contexts.size)
    for (const file of members)
      this.topLevelBodies.push(bodyOf(interpreter.values.topLevelContext(env.recordOf(file))))
    const loads: Instruction[] = []
    for (const context of contexts.keys()) {
      const body = interpreter.effectsOf(context).map((effect): Instruction => {
        const instruction = this.#instructionOf(effect)
        if (effect.kind === 'call') instruction.body = bodyOf(effect.context)
        else if (effect.kind === 'load') loads.push(instruction)
        else if (effect.kind === 'read') this.hasReads = true
        return instruction
      })
      this.bodies.push(body)
    }
    members.forEach((file, moduleId) => {
      const module = env.recordOf(file)
      const isMember = (other: FileModel): boolean => this.isMember(other)
      // Uses are searched for only inside the tangle. For a barrel with other users, a stale export is itself reported.
      const isUsedFromOutside = isEntry(file) || !graph.importersOf(file).every(isMember)
      const reads = staleUsesIn(module, isMember).concat(
        isUsedFromOutside ? staleExportsOf(module, isMember) : [],
      )
      for (const read of reads) this.staleUses.push({ ...this.#instructionOf(read), moduleId })
    })
    this.hasReads ||= this.staleUses.length > 0
    this.#includeOutsiders(graph, loads)
    if (this.hasReads) this.#addWaits(graph)
    for (const instruction of loads) {
      const { file, link, target } = instruction.effect as LoadEffect
      const moduleId = this.#ids.get(target)
      if (moduleId === undefined || !env.mayLoad(file, link)) continue
      instruction.moduleId = moduleId
      instruction.body = this.topLevelBodies[moduleId]!
      const site = moduleId < members.length ? this.#sites.get(env.recordOf(file).site(link)) : undefined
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

  #instructionOf(effect: Effect): Instruction {
    const initPoints = ('initPoints' in effect ? effect.initPoints : []).flatMap(
      ({ file, initialisedAt, site }) => [
        this.#include(file),
        initialisedAt,
        site && this.isMember(file) ? remember(this.#sites, site, () => this.#sites.size) : NONE,
      ],
    )
    const alwaysWaits = effect.kind === 'wait' && effect.stepNumber !== HOISTED
    return { effect, initPoints, body: NONE, moduleId: NONE, site: NONE, alwaysWaits }
  }

  /** Adds the files between the tangle and the outside bindings that it reads. Their bodies only load and wait. */
  #includeOutsiders(graph: ModuleGraph, loads: Instruction[]): void {
    const outsiders = this.modules.slice(this.members.length)
    if (outsiders.length === 0) return
    const below = graph.withDependencies(this.members)
    const between = graph.withImporters(outsiders, (file) => below.has(file) && !this.isMember(file))
    for (const file of between) {
      const body = graph.env
        .eagerLinksInto(file, (target) => between.has(target))
        .map(([link, target]) => this.#instructionOf(hoistedLoad(file, link, target)))
      for (const instruction of body) loads.push(instruction)
      for (const stepNumber of [HOISTED, firstAwaitOf(file, graph.env) ?? []].flat())
        body.push(this.#instructionOf({ kind: 'wait', file, flags: 0, stepNumber }))
      this.topLevelBodies[this.#include(file)] = this.bodies.push(body) - 1
    }
  }

  /** A module waits for its imports if any of them has a top-level `await`, however far outside the tangle that lies. */
  #addWaits(graph: ModuleGraph): void {
    const waiting = asyncDependenciesOf(this.members, graph)
    if (waiting.size === 0) return
    this.modules.forEach((file, moduleId) => {
      const first = this.bodies[this.topLevelBodies[moduleId]!]?.find(({ effect }) => effect.kind === 'wait')
      if (first && graph.env.eagerLinksInto(file, (target) => waiting.has(target)).length > 0)
        first.alwaysWaits = true
    })
  }
}
