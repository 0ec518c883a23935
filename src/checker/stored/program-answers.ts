// The answers about the files that share a program.
import { digestOf } from '../../facts/stamps'
import { remember } from '../../support/collections'
import { storedPath } from '../../support/paths'
import type { GlobalInputs } from '../program/global-inputs'
import type { CheckedFile, CheckedProject } from '../project'
import type { StoredProgram } from './answers-file'
import type { ImportDigests } from './import-digests'
import { kindOfQuestion, AnswerGroup } from './answer-group'

export class ProgramAnswers {
  /** Files that the compiler came to by a way that no import of ours shows. Every answer rests on them. */
  readonly hiddenInputs: Set<string> = new Set()
  /** The installed typings that declare globals, once they have been looked for. */
  typings: string[] | undefined
  /** By the kind of question. */
  readonly #sheets = new Map<CheckedFile, Map<string, AnswerGroup>>()

  constructor(
    private readonly project: CheckedProject,
    private readonly reach: ImportDigests,
    private readonly influences: GlobalInputs,
  ) {}

  /** Whether anything is known of the file as it is now. */
  knows(file: CheckedFile): boolean {
    return this.#sheets.has(file)
  }

  get(file: CheckedFile, question: string): unknown {
    return this.#sheets.get(file)?.get(kindOfQuestion(question))?.get(question)
  }

  set(file: CheckedFile, question: string, answer: unknown): void {
    this.#sheet(file, kindOfQuestion(question), new AnswerGroup()).set(question, answer)
  }

  /** Takes in what an earlier run or another worker stored, as far as it still holds. */
  adopt({ digest, hiddenInputs: pinned, typings, files }: StoredProgram): void {
    if (digest !== this.#digestWith(pinned)) return
    for (const path of pinned) this.hiddenInputs.add(path)
    this.typings ??= typings
    for (const [path, fileDigest, sheets] of files) {
      const file = this.project.file(path)
      if (!file || this.reach.digestOf(file) !== fileDigest) continue
      for (const [kind, sheet] of sheets) {
        const own = this.#sheet(file, kind, sheet)
        if (own !== sheet) own.merge(sheet)
      }
    }
  }

  toStored(): StoredProgram {
    return {
      digest: this.#digestWith(this.hiddenInputs),
      hiddenInputs: [...this.hiddenInputs],
      typings: this.typings,
      files: [...this.#sheets].map(([file, sheets]) => [file.path, this.reach.digestOf(file), [...sheets]]),
    }
  }

  /** The one of that kind, or else the one given. */
  #sheet(file: CheckedFile, kind: string, sheet: AnswerGroup): AnswerGroup {
    const sheets = remember(this.#sheets, file, () => new Map<string, AnswerGroup>())
    return remember(sheets, kind, () => sheet)
  }

  #digestWith(pinned: Iterable<string>): string {
    const { globals, packages, unscannedTypings: unread } = this.influences
    const files = [...globals.map(({ path }) => path), ...[...pinned].sort()].map((path) => {
      const file = this.project.file(path)
      return file ? `${path} ${this.reach.digestOf(file)}` : path
    })
    return digestOf(
      [...files, '', ...packages.keys(), ...unread.map((path) => storedPath(this.project.root, path))].join(
        '\n',
      ),
    )
  }
}
