// The one door to the type checker: answers, which are kept, and ts-morph nodes, which cannot be.
import type { Node, SourceFile } from 'ts-morph'
import { remember } from '../support/collections'
import { CannotCheckError } from '../support/errors'
import { defer } from '../support/defer'
import { Compiler } from './program/compiler'
import { morph } from './program/morph'
import { programKeyOf } from './program/global-inputs'
import type { CheckedFile, CheckedProject } from './project'
import { linesOf, type CompiledFile, type CheckerQuestion, type DeclarationLocator } from './question'
import { DiskLog } from './stored/disk-log'
import { WriteThrottle } from './stored/write-throttle'
import { StoredAnswers } from './stored/stored-answers'

type Files = readonly CheckedFile[]

const NONE: Files = []

const PARAMETER = /^Parameter$/
const DECLARATION =
  /(?:Declaration|Signature|Accessor|Assignment)$|^(?:Constructor|EnumMember|Parameter|BindingElement|BinaryExpression|ClassExpression|FunctionExpression)$/

export class Checker {
  /** Files that are about to be asked for. Adding them together builds the program once, not once for each. */
  expected: () => Files = () => []
  /** Called before each question, also one whose answer is stored. The editor throws from it to leave a rule out. */
  beforeUse: (() => void) | undefined
  readonly #log = new DiskLog()
  readonly #compilers = new Map<string, Compiler>()
  readonly #answers = new Map<CheckedFile, Map<string, unknown>>()
  readonly #listed = new WeakMap<() => Files, Files>()
  readonly #narrowed = new WeakMap<() => Files, Map<unknown, () => Files>>()
  readonly #pace = new WriteThrottle(() => this.#write())
  #stored: StoredAnswers | undefined
  #isUnsaved = false

  constructor(private readonly project: CheckedProject) {}

  /** Whether a config or an installed file that it has read is no longer the same. No snapshot knows of those. */
  get isOutdated(): boolean {
    return !this.#log.isCurrent
  }

  /** One answer for each file. Those that are not known yet come from one program. */
  ask<Answer>(question: CheckerQuestion<Answer>, files: Files): Answer[] {
    if (files.length > 0) this.beforeUse?.()
    const { name } = question
    const known = (file: CheckedFile): Map<string, unknown> => remember(this.#answers, file, () => new Map())
    const stored = files.some((file) => !known(file).has(name)) ? this.#openStored() : undefined
    const open = files.filter((file) => {
      if (known(file).has(name)) return false
      const answer = stored?.of(file).get(file, name)
      return answer === undefined || !known(file).set(name, answer)
    })
    if (stored && (open.length > 0 || this.#log.hasNewStamps)) this.#saveSoon()
    for (const file of open) {
      const answer = question.answer(this.#compiled(file, open))
      known(file).set(name, answer)
      stored?.of(file).set(file, name, answer)
    }
    return files.map((file) => known(file).get(name) as Answer)
  }

  /** Asks with only some of the expected files in the program. */
  among<File extends CheckedFile, T>(test: (file: File) => boolean, action: () => T): T {
    const outer = this.expected
    const narrowed = remember(this.#narrowed, outer, () => new Map())
    this.expected = remember(narrowed, test, () => (): Files => (outer() as File[]).filter(test))
    try {
      return action()
    } finally {
      this.expected = outer
    }
  }

  /** Has the new answers written, if there are any. */
  save(): void {
    if (!this.#isUnsaved) return
    this.#isUnsaved = this.#log.hasNewStamps = false
    this.#pace.changed()
  }

  sourceFile(file: CheckedFile): SourceFile {
    this.beforeUse?.()
    return this.project.user?.nodes.get(file.diskPath) ?? this.#ours(file, NONE).onModified(this.#noteEdit)
  }

  /** For an implicit constructor, this is its class. */
  declaration(file: CheckedFile, fact: DeclarationLocator): Node {
    const source = this.sourceFile(file)
    const offset = linesOf(source.compilerNode).offsetOf(fact)
    const token = source.getDescendantAtPos(offset)
    const kinds = fact.kind === 'parameter' ? PARAMETER : DECLARATION
    const node =
      token?.getStart() === offset
        ? token.getFirstAncestor((each) => kinds.test(each.getKindName()))
        : undefined
    if (node) return node
    throw new CannotCheckError(
      `Cannot find ${fact.name} at ${file.path}:${fact.line}:${fact.column}. Has the file changed since it was loaded?`,
    )
  }

  /** A user's condition may edit a node, and later answers are then not about the files on disk. */
  readonly #noteEdit = (): void => {
    this.#log.isUnreliable = true
  }

  get #expected(): Files {
    return remember(this.#listed, this.expected, (list) => list())
  }

  /** Nothing, for a project without a cache. */
  #openStored(): StoredAnswers | undefined {
    return this.project.stored.keeps
      ? (this.#stored ??= new StoredAnswers(this.project, this.#log))
      : undefined
  }

  #write(): void {
    for (const compiler of this.#compilers.values()) {
      const answers = this.#stored!.of(compiler.first)
      answers.typings = compiler.typings
      for (const { path } of compiler.strays) answers.hiddenInputs.add(path)
    }
    this.#stored!.save()
  }

  /** A rule saves when it ends. This is for a question outside any rule, such as `member(name)`. */
  #saveSoon(): void {
    if (!this.#isUnsaved) defer(() => this.save())
    this.#isUnsaved = true
  }

  #ours(file: CheckedFile, others: Files): SourceFile {
    const program = programKeyOf(file)
    const isFirst = !this.#compilers.has(program)
    const stored = this.#stored?.of(file)
    const compiler = remember(
      this.#compilers,
      program,
      () => new Compiler(this.project, file, this.#log, stored?.typings),
    )
    if (isFirst || !(stored ? compiler.has(file) : compiler.hasRoot(file))) {
      // After an edit, most of the expected files have their answers.
      const expected = this.#expected.filter(
        (each) => programKeyOf(each) === program && !(isFirst && stored?.knows(each)),
      )
      for (const each of [file, ...others, ...expected])
        if (programKeyOf(each) === program) compiler.add(each)
    }
    return compiler.add(file)
  }

  #compiled(file: CheckedFile, others: Files): CompiledFile {
    const ours = (): SourceFile => this.#ours(file, others)
    return {
      get ts() {
        return morph().ts
      },
      get checker() {
        return ours().getProject().getTypeChecker().compilerObject
      },
      get source() {
        return ours().compilerNode
      },
      nodeOf: (fact) => this.declaration(file, fact),
    }
  }
}
