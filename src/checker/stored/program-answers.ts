// The answers about the files that share a program, and the check of whether stored ones are still valid.
import { digestOf } from '../../facts/stamps'
import { remember } from '../../support/collections'
import { storedPath } from '../../support/paths'
import type { GlobalInputs } from '../program/global-inputs'
import type { CheckedFile, CheckedProject } from '../project'
import type { ImportDigests } from './import-digests'

/** By the name of the question. */
export type FileAnswers = Record<string, unknown>

/** A `ProgramAnswers` as it is stored. */
export interface StoredProgram {
  /** Covers the inputs that every answer depends on: the global declarations and `hiddenInputs`. */
  digest: string
  hiddenInputs: string[]
  /** Each file's digest covers its text and all that it imports. */
  files: [path: string, digest: string, answers: FileAnswers][]
}

export class ProgramAnswers {
  /** The paths of `Compiler.hiddenInputs`. A change to one of these files invalidates every answer. */
  readonly hiddenInputs: Set<string> = new Set()
  readonly #byFile = new Map<CheckedFile, FileAnswers>()

  constructor(
    private readonly project: CheckedProject,
    private readonly digests: ImportDigests,
    private readonly globalInputs: GlobalInputs,
  ) {}

  /** Whether there is any valid answer about the file. */
  knows(file: CheckedFile): boolean {
    return this.#byFile.has(file)
  }

  get(file: CheckedFile, question: string): unknown {
    return this.#byFile.get(file)?.[question]
  }

  set(file: CheckedFile, question: string, answer: unknown): void {
    remember(this.#byFile, file, (): FileAnswers => ({}))[question] = answer
  }

  /** Adds the answers that an earlier run or another worker stored, as far as they are still valid. */
  adopt({ digest, hiddenInputs, files }: StoredProgram): void {
    if (digest !== this.#sharedDigest(hiddenInputs)) return
    for (const path of hiddenInputs) this.hiddenInputs.add(path)
    for (const [path, fileDigest, answers] of files) {
      const file = this.project.file(path)
      if (file && this.digests.digestOf(file) === fileDigest)
        this.#byFile.set(file, { ...answers, ...this.#byFile.get(file) })
    }
  }

  toStored(): StoredProgram {
    return {
      digest: this.#sharedDigest(this.hiddenInputs),
      hiddenInputs: [...this.hiddenInputs],
      files: [...this.#byFile].map(([file, answers]) => [file.path, this.digests.digestOf(file), answers]),
    }
  }

  /** A digest of the project's part in what every answer depends on. The disk log covers the rest. */
  #sharedDigest(hiddenInputs: Iterable<string>): string {
    const { globals, packages, unscannedTypings } = this.globalInputs
    const sources = [...globals.map(({ path }) => path), ...[...hiddenInputs].sort()].map((path) => {
      const file = this.project.file(path)
      return file ? `${path} ${this.digests.digestOf(file)}` : path
    })
    const typings = unscannedTypings.map((path) => storedPath(this.project.root, path))
    return digestOf([...sources, '', ...packages.keys(), ...typings].join('\n'))
  }
}
