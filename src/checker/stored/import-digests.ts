// Which of the project's sources an answer about a file can rest on.
import { digestOf } from '../../facts/stamps'
import { stronglyConnectedComponents, type Graph } from '../../graph/graph'
import { groupBy } from '../../support/collections'
import { targetsOf } from '../program/global-inputs'
import type { CheckedFile, CheckedProject } from '../project'

export class ImportDigests {
  readonly #graph: Graph
  readonly #component: Int32Array
  readonly #members: Map<number, CheckedFile[]>
  readonly #digests = new Map<number, string>()

  constructor(project: CheckedProject) {
    this.#graph = project.all.map((file) =>
      targetsOf(file).flatMap((target) => project.file(target.file)?.index ?? []),
    )
    this.#component = stronglyConnectedComponents(this.#graph)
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
}

function signatureOf(file: CheckedFile): string {
  return [file.path, file.record.digest, ...targetsOf(file).map((target) => target.file)].join('\0')
}
