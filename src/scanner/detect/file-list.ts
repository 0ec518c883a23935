import { lowerBound } from '../../support/collections'
import { basename, child } from '../../support/paths'

/** The real paths of the files that git does not ignore. They are kept sorted, so that a folder's files are one slice. */
export class FileList {
  readonly #sorted: string[]

  constructor(paths: Iterable<string>) {
    this.#sorted = [...paths].sort()
  }

  /** The files whose base name passes a test. */
  named(test: (name: string) => boolean): string[] {
    return this.#sorted.filter((path) => test(basename(path)))
  }

  under(folder: string): string[] {
    const start = child(folder, '')
    return this.#sorted.slice(lowerBound(this.#sorted, start), lowerBound(this.#sorted, `${start}\uffff`))
  }
}
