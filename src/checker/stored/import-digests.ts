// A digest for each file that changes whenever the file does, or anything that it imports, directly or not.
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

  /** It covers the texts of those files, and also which file each of their imports resolves to. */
  digestOf(file: CheckedFile): string {
    const start = this.#component[file.index]!
    // The files of a cycle share one digest. The loop has its own stack, since a chain of imports can be too long
    // for recursion.
    for (const stack = [start]; stack.length > 0;) {
      const component = stack.at(-1)!
      if (this.#digests.has(component)) {
        stack.pop()
        continue
      }
      const members = this.#members.get(component)!
      const imported = new Set(
        members.flatMap(({ index }) => this.#graph[index]!.map((to) => this.#component[to]!)),
      )
      imported.delete(component)
      const pending = [...imported].filter((each) => !this.#digests.has(each))
      for (const each of pending) stack.push(each)
      if (pending.length > 0) continue
      const parts = [...members.map(signatureOf), ...[...imported].map((each) => this.#digests.get(each)!)]
      this.#digests.set(component, digestOf(parts.sort().join('\n')))
    }
    return this.#digests.get(start)!
  }
}

function signatureOf(file: CheckedFile): string {
  return [file.path, file.record.digest, ...targetsOf(file).map((target) => target.file)].join('\0')
}
