// The answers about the files that share a program, and the check of whether stored ones are still valid.
import { digestOf } from '../../facts/stamps'
import { remember } from '../../support/collections'
import { storedPath } from '../../support/paths'
import type { GlobalInputs } from '../program/global-inputs'
import type { CheckedFile, CheckedProject } from '../project'
import { AnswerGroup, kindOfQuestion } from './answer-group'
import type { StoredProgram } from './answers-file'
import type { ImportDigests } from './import-digests'

export class ProgramAnswers {
  /** The paths of `Compiler.hiddenInputs`. A change to one of these files invalidates every answer. */
  readonly hiddenInputs: Set<string> = new Set()
  /** The installed typings that declare globals, once they have been searched for. */
  globalTypings: string[] | undefined
  /** By file, and then by kind of question. */
  readonly #groups = new Map<CheckedFile, Map<string, AnswerGroup>>()

  constructor(
    private readonly project: CheckedProject,
    private readonly digests: ImportDigests,
    private readonly globalInputs: GlobalInputs,
  ) {}

  /** Whether there is any valid answer about the file. */
  knows(file: CheckedFile): boolean {
    return this.#groups.has(file)
  }

  get(file: CheckedFile, question: string): unknown {
    return this.#groups.get(file)?.get(kindOfQuestion(question))?.get(question)
  }

  set(file: CheckedFile, question: string, answer: unknown): void {
    remember(this.#groupsOf(file), kindOfQuestion(question), () => new AnswerGroup()).set(question, answer)
  }

  /** Adds the answers that an earlier run or another worker stored, as far as they are still valid. */
  adopt({ digest, hiddenInputs, globalTypings, files }: StoredProgram): void {
    if (digest !== this.#sharedDigest(hiddenInputs)) return
    for (const path of hiddenInputs) this.hiddenInputs.add(path)
    this.globalTypings ??= globalTypings
    for (const [path, fileDigest, groups] of files) {
      const file = this.project.file(path)
      if (!file || this.digests.digestOf(file) !== fileDigest) continue
      for (const [kind, group] of groups) {
        const own = remember(this.#groupsOf(file), kind, () => group)
        if (own !== group) own.merge(group)
      }
    }
  }

  toStored(): StoredProgram {
    return {
      digest: this.#sharedDigest(this.hiddenInputs),
      hiddenInputs: [...this.hiddenInputs],
      globalTypings: this.globalTypings,
      files: [...this.#groups].map(([file, groups]) => [file.path, this.digests.digestOf(file), [...groups]]),
    }
  }

  #groupsOf(file: CheckedFile): Map<string, AnswerGroup> {
    return remember(this.#groups, file, () => new Map())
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
