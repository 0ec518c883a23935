// The checker's answers on disk. A stale one would be a silent pass, so each is kept with all that it rests on.
import { remember } from '../../support/collections'
import { crypto } from '../../support/lazy'
import { globalInputsOf, programKeyOf } from '../program/global-inputs'
import type { CheckedFile, CheckedProject } from '../project'
import { ProgramAnswers } from './program-answers'
import { pack, unpack, type AnswersFile, type PackedAnswersFile, type StoredProgram } from './answers-file'
import type { DiskLog } from './disk-log'
import { ImportDigests } from './import-digests'
import { relocated } from './relocate'

const NAME = 'answers'

export class StoredAnswers {
  readonly #reach: ImportDigests
  readonly #programs: Set<string>
  readonly #opened = new Map<string, ProgramAnswers>()
  /** Those of the configs that nothing has asked about here. They are judged when something does. */
  readonly #unopened = new Map<string, StoredProgram>()
  #edition: number | undefined

  constructor(
    private readonly project: CheckedProject,
    private readonly log: DiskLog,
  ) {
    this.#reach = new ImportDigests(project)
    this.#programs = new Set(project.all.map(programKeyOf))
    this.#takeIn()
  }

  /** Those of the program that a file is in. */
  of(file: CheckedFile): ProgramAnswers {
    const program = programKeyOf(file)
    return remember(this.#opened, program, () => {
      const answers = new ProgramAnswers(this.project, this.#reach, globalInputsOf(file, this.project))
      const stored = this.#unopened.get(program)
      if (stored) answers.adopt(stored)
      this.#unopened.delete(program)
      return answers
    })
  }

  /** Of two workers that write at the same moment, one loses its new answers, which costs time only. */
  save(): void {
    this.#takeIn()
    if (this.log.isUnreliable) return
    const opened = [...this.#opened].map(([path, answers]): AnswersFile['programs'][0] => [
      path,
      answers.toStored(),
    ])
    // A suite may have made `Math.random` or the clock constant.
    this.#edition = crypto().randomInt(2 ** 47)
    const contents: AnswersFile = {
      writeId: this.#edition,
      checkoutRoot: this.project.stored.home,
      diskLog: this.log.records,
      programs: [...opened, ...this.#unopened],
    }
    this.project.stored.write(NAME, pack(contents))
  }

  #takeIn(): void {
    const contents = this.project.stored.read<PackedAnswersFile>(NAME)
    if (!contents || contents.writeId === this.#edition) return
    this.#edition = contents.writeId
    const here = relocated(unpack(contents), this.project)
    if (!here || !this.log.adopt(here.diskLog)) return
    for (const [path, stored] of here.programs) {
      if (this.#opened.has(path)) this.#opened.get(path)!.adopt(stored)
      else if (this.#programs.has(path)) this.#unopened.set(path, stored)
    }
  }
}
