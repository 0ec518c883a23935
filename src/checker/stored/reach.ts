// Which of the project's sources an answer about a file can rest on.
import type { Target } from '../../facts/snapshot'
import { digestOf } from '../../facts/stamps'
import { components, type Graph } from '../../graph/graph'
import { groupBy, remember } from '../../support/collections'
import { isJavaScript } from '../../support/paths'
import type { CheckedFile, CheckedProject } from '../project'

/**
 * What changes types in files that never import it, once it is in their program: a global file of the project's, by its
 * path, or a package, which may declare anything. With each, a file that brings it in.
 */
export type Influences = Map<string, CheckedFile>

export class Reach {
  readonly #graph: Graph
  readonly #component: Int32Array
  readonly #members: Map<number, CheckedFile[]>
  readonly #digests = new Map<number, string>()

  constructor(private readonly project: CheckedProject) {
    this.#graph = project.all.map((file) =>
      targetsOf(file).flatMap((target) => project.file(target.file)?.index ?? []),
    )
    this.#component = components(this.#graph)
    this.#members = groupBy(project.all, (file) => this.#component[file.index]!)
  }

  /** Changes with the text of the file or of any that it reaches, and with where their imports lead. */
  digestOf(file: CheckedFile): string {
    const start = this.#component[file.index]!
    // The files of a cycle share one digest. A chain can be too long for recursion.
    for (const path = [start]; path.length > 0;) {
      const component = path.at(-1)!
      if (this.#digests.has(component)) {
        path.pop()
        continue
      }
      const members = this.#members.get(component)!
      const below = new Set(
        members.flatMap(({ index }) => this.#graph[index]!.map((to) => this.#component[to]!)),
      )
      below.delete(component)
      const open = [...below].filter((each) => !this.#digests.has(each))
      for (const each of open) path.push(each)
      if (open.length > 0) continue
      const parts = [...members.map(signatureOf), ...[...below].map((each) => this.#digests.get(each)!)]
      this.#digests.set(component, digestOf(parts.sort().join('\n')))
    }
    return this.#digests.get(start)!
  }

  /** Adds what comes into a program with these files, leaving out the files that are `seen`. */
  collect(roots: Iterable<CheckedFile>, seen: Set<number>, influences: Influences): void {
    const queue: number[] = []
    const visit = (index: number): unknown => seen.size < seen.add(index).size && queue.push(index)
    for (const { index } of roots) visit(index)
    for (const index of queue) {
      const file = this.project.all[index]!
      if (isGlobal(file)) influences.set(file.path, file)
      for (const { file: path, package: name, subpath = '' } of targetsOf(file)) {
        if (name !== undefined && path === undefined) remember(influences, `\0${name}${subpath}`, () => file)
      }
      for (const next of this.#graph[index]!) visit(next)
    }
  }
}

function targetsOf(file: CheckedFile): Target[] {
  return Array.from(file.record.links, (_, link) => file.targetOf(link))
}

function signatureOf(file: CheckedFile): string {
  return [file.path, file.record.digest, ...targetsOf(file).map((target) => target.file)].join('\0')
}

/** JavaScript that neither imports nor exports is a script, whose top level is global. */
function isGlobal(file: CheckedFile): boolean {
  if (file.record.global) return true
  if (file.record.links.length > 0 || !isJavaScript(file.path) || file.fault) return false
  const { named, opaque } = file.facts('exports')
  return named.length === 0 && !opaque
}
