// This folder keeps the checker's answers in the cache, so that a warm run never loads the compiler.
//
// A stale answer would let a rule pass by mistake, so an answer is used only while all three of its inputs are
// unchanged:
//   1. its file and everything that the file imports, directly or not (`import-digests.ts`);
//   2. the global declarations of its tsconfig (`program-answers.ts`);
//   3. all that the compiler read outside the project's sources, such as installed typings (`../program/disk-log.ts`).
import { remember } from '../../support/collections'
import { crypto } from '../../support/lazy'
import { globalInputsOf, programKeyOf } from '../program/global-inputs'
import type { CheckedFile, CheckedProject } from '../project'
import type { AnswersFile } from './answers-file'
import type { DiskLog } from '../program/disk-log'
import { ImportDigests } from './import-digests'
import { ProgramAnswers, type StoredProgram } from './program-answers'
import { relocated } from './relocate'

const CACHE_NAME = 'answers'

export class StoredAnswers {
  readonly #digests: ImportDigests
  readonly #programKeys: Set<string>
  readonly #opened = new Map<string, ProgramAnswers>()
  /**
   * The programs that this process has not asked about. They are written back as they are, and validated on first use.
   */
  readonly #unopened = new Map<string, StoredProgram>()
  #lastWriteId: number | undefined

  constructor(
    private readonly project: CheckedProject,
    private readonly log: DiskLog,
  ) {
    this.#digests = new ImportDigests(project)
    this.#programKeys = new Set(project.all.map(programKeyOf))
    this.#readCache()
  }

  /** The answers of the program that a file belongs to. */
  of(file: CheckedFile): ProgramAnswers {
    const key = programKeyOf(file)
    return remember(this.#opened, key, () => {
      const answers = new ProgramAnswers(this.project, this.#digests, globalInputsOf(file, this.project))
      const stored = this.#unopened.get(key)
      if (stored) answers.adopt(stored)
      this.#unopened.delete(key)
      return answers
    })
  }

  /**
   * Keeps what other workers have written. If two write at the same moment, one loses its new answers, which only costs
   * time.
   */
  save(): void {
    this.#readCache()
    if (this.log.isUnreliable) return
    const opened = [...this.#opened].map(([key, answers]): AnswersFile['programs'][0] => [
      key,
      answers.toStored(),
    ])
    // A test suite may have made `Math.random` or the clock constant.
    this.#lastWriteId = crypto().randomInt(2 ** 47)
    const contents: AnswersFile = {
      writeId: this.#lastWriteId,
      checkoutRoot: this.project.stored.home,
      diskLog: this.log.records,
      programs: [...opened, ...this.#unopened],
    }
    this.project.stored.write(CACHE_NAME, contents)
  }

  #readCache(): void {
    const written = this.project.stored.read<AnswersFile>(CACHE_NAME)
    if (!written || written.writeId === this.#lastWriteId) return
    this.#lastWriteId = written.writeId
    const contents = relocated(written, this.project)
    if (!contents || !this.log.adopt(contents.diskLog)) return
    for (const [key, stored] of contents.programs) {
      if (this.#opened.has(key)) this.#opened.get(key)!.adopt(stored)
      else if (this.#programKeys.has(key)) this.#unopened.set(key, stored)
    }
  }
}
