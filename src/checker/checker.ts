// This folder answers the questions that need TypeScript's type checker: what type a declaration has, and which
// declaration a call or a member access refers to.
//
// Building a program takes seconds, so the checker is asked as seldom as possible. Each question is about one file and
// has a plain JSON answer (`question.ts`). Answers are stored in the cache (`stored/`), and the compiler (`program/`)
// is loaded only when one is missing. The questions themselves are in `types/` and `uses/`.
//
// `Checker` is the only way in. It also hands out ts-morph nodes, which cannot be stored.
import type { Node, SourceFile, ts } from 'ts-morph'
import { remember } from '../support/collections'
import { defer } from '../support/defer'
import { CannotCheckError } from '../support/errors'
import { Compiler } from './program/compiler'
import { CompilerDisk, compilerPathOf } from './program/compiler-disk'
import { programKeyOf } from './program/global-inputs'
import { morph } from './program/morph'
import type { CheckedFile, CheckedProject } from './project'
import { linesOf, type CheckerQuestion, type CompiledFile, type DeclarationLocator } from './question'
import { DiskLog } from './program/disk-log'
import { StoredAnswers } from './stored/stored-answers'
import { WriteThrottle } from './stored/write-throttle'

type CheckedFiles = readonly CheckedFile[]

const PARAMETER = /^Parameter$/
const DECLARATION =
  /(?:Declaration|Signature|Accessor|Assignment)$|^(?:Constructor|EnumMember|Parameter|BindingElement|BinaryExpression|ClassExpression|FunctionExpression)$/

export class Checker {
  /** The files that the current rule is likely to ask about. Adding them together builds the program only once. */
  expected: () => CheckedFiles = () => []
  /** Called before each question, even one with a stored answer. The ESLint plugin throws from it to skip a rule. */
  beforeUse: (() => void) | undefined
  readonly #log = new DiskLog()
  readonly #compilers = new Map<string, Compiler>()
  readonly #answers = new Map<CheckedFile, Map<string, unknown>>()
  readonly #expectedLists = new WeakMap<() => CheckedFiles, CheckedFiles>()
  readonly #narrowedExpected = new WeakMap<() => CheckedFiles, Map<unknown, () => CheckedFiles>>()
  readonly #throttle = new WriteThrottle(() => this.#write())
  #disk: CompilerDisk | undefined
  #stored: StoredAnswers | undefined
  #hasUnsavedAnswers = false

  constructor(private readonly project: CheckedProject) {}

  /** Whether a tsconfig or an installed file that the compiler read has changed. The snapshot does not track those. */
  get isOutdated(): boolean {
    return !this.#log.isCurrent
  }

  /** One answer for each file. The files of a tsconfig that have no answer yet go into its program together. */
  ask<Answer>(questionFor: (file: CheckedFile) => CheckerQuestion<Answer>, files: CheckedFiles): Answer[] {
    if (files.length > 0) this.beforeUse?.()
    const asked = files.map((file) => ({
      file,
      question: questionFor(file),
      answers: remember(this.#answers, file, () => new Map<string, unknown>()),
    }))
    const unanswered = asked.filter(({ file, question: { name }, answers }) => {
      const answer = answers.get(name) ?? this.#openStored()?.of(file).get(file, name)
      if (answer !== undefined) answers.set(name, answer)
      return answer === undefined
    })
    if (this.#stored && (unanswered.length > 0 || this.#log.hasNewStamps)) this.#saveSoon()
    const batch = unanswered.map(({ file }) => file)
    for (const { file, question, answers } of unanswered) {
      const answer = question.answer(this.#compiled(file, batch))
      answers.set(question.name, answer)
      this.#stored?.of(file).set(file, question.name, answer)
    }
    return asked.map(({ question, answers }) => answers.get(question.name) as Answer)
  }

  /** Runs an action while only the expected files that pass a test count as expected, to keep the program small. */
  among<File extends CheckedFile, T>(test: (file: File) => boolean, action: () => T): T {
    const outer = this.expected
    const narrowed = remember(this.#narrowedExpected, outer, () => new Map())
    this.expected = remember(narrowed, test, () => (): CheckedFiles => (outer() as File[]).filter(test))
    try {
      return action()
    } finally {
      this.expected = outer
    }
  }

  /** Writes the new answers to the cache, if there are any. */
  save(): void {
    if (!this.#hasUnsavedAnswers) return
    this.#hasUnsavedAnswers = this.#log.hasNewStamps = false
    this.#throttle.changed()
  }

  /** The file's ts-morph node: the user's own, if the project came from their ts-morph project. */
  sourceFile(file: CheckedFile): SourceFile {
    this.beforeUse?.()
    return this.project.user?.nodes.get(file.diskPath) ?? this.#morphFile(file).onModified(this.#noteEdit)
  }

  /** A declaration's ts-morph node. For an implicit constructor, that is its class. */
  declaration(file: CheckedFile, locator: DeclarationLocator): Node {
    const source = this.sourceFile(file)
    const offset = linesOf(source.compilerNode).offsetOf(locator)
    const token = source.getDescendantAtPos(offset)
    const kinds = locator.kind === 'parameter' ? PARAMETER : DECLARATION
    const node =
      token?.getStart() === offset
        ? token.getFirstAncestor((each) => kinds.test(each.getKindName()))
        : undefined
    if (node) return node
    throw new CannotCheckError(
      `Cannot find ${locator.name} at ${file.path}:${locator.line}:${locator.column}. If the file has changed since it was loaded, call loadProject() again.`,
    )
  }

  /** A user's condition may edit a node. Later answers then no longer describe the files on disk. */
  readonly #noteEdit = (): void => {
    this.#log.isUnreliable = true
  }

  /** The expected files that share a program with this one. */
  #expectedBeside(file: CheckedFile): CheckedFiles {
    return inProgramOf(
      file,
      remember(this.#expectedLists, this.expected, (list) => list()),
    )
  }

  /** Returns nothing for a project without a cache. */
  #openStored(): StoredAnswers | undefined {
    return this.project.stored.keeps
      ? (this.#stored ??= new StoredAnswers(this.project, this.#log))
      : undefined
  }

  #write(): void {
    for (const compiler of this.#compilers.values()) {
      const answers = this.#stored!.of(compiler.firstFile)
      for (const { path } of compiler.hiddenInputs) answers.hiddenInputs.add(path)
    }
    this.#stored!.save()
  }

  /** A rule saves when it ends. The deferred save is for a question outside any rule, such as `member(name)`. */
  #saveSoon(): void {
    if (!this.#hasUnsavedAnswers) defer(() => this.save())
    this.#hasUnsavedAnswers = true
  }

  #compilerFor(file: CheckedFile): Compiler {
    return remember(this.#compilers, programKeyOf(file), () => {
      this.#disk ??= new CompilerDisk(this.project, this.#log)
      return new Compiler(this.#disk, file)
    })
  }

  #morphFile(file: CheckedFile): SourceFile {
    const compiler = this.#compilerFor(file)
    const stored = this.#stored?.of(file)
    const isFirst = !compiler.hasMorphProject
    if (isFirst || !(stored ? compiler.hasMorphFile(file) : compiler.isMorphRoot(file))) {
      // After an edit, most of the expected files still have their answers, so the first program leaves them out.
      const expected = this.#expectedBeside(file).filter((each) => !(isFirst && stored?.knows(each)))
      for (const each of [file, ...expected]) compiler.morphFile(each)
    }
    return compiler.morphFile(file)
  }

  /** Nothing is loaded or built until the question reads one of the properties. */
  #compiled(file: CheckedFile, batch: CheckedFiles): CompiledFile {
    let built: ts.Program | undefined
    // A second build suggests that the rule asks file by file. Taking in the expected files then prevents a third.
    const program = (): ts.Program =>
      (built ??= this.#compilerFor(file).plainProgram(file, (isRebuild) => [
        ...inProgramOf(file, batch),
        ...(isRebuild ? this.#expectedBeside(file) : []),
      ]))
    return {
      get ts() {
        return morph().ts
      },
      get program() {
        return program()
      },
      get checker() {
        return program().getTypeChecker()
      },
      get source() {
        return program().getSourceFile(compilerPathOf(file))!
      },
      nodeOf: (locator) => this.declaration(file, locator),
    }
  }
}

function inProgramOf(file: CheckedFile, files: CheckedFiles): CheckedFiles {
  const key = programKeyOf(file)
  return files.filter((each) => programKeyOf(each) === key)
}
