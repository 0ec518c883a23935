// This folder finds the uses that no import shows: a member that is accessed on a value, as in `order.repo.save()`, and
// the declaration that a call runs. Only the type checker can tell what those refer to.
//
// `file-filters.ts` picks the files worth asking about, `ValueUses` asks the checker, and `resolved-location.ts` turns
// its answers into the model's declarations. `member-users.ts` looks from the other end, from a member to its users.
// `angular/` adds the uses in templates, which the checker does not see.
import type { CheckerQuestion } from '../../checker/question'
import { CALLS } from '../../checker/uses/calls'
import type { FileSet } from '../../checker/uses/declared-names'
import type { CheckedUse, FileUses } from '../../checker/uses/file-uses'
import { memberUsesQuestion } from '../../checker/uses/member-uses'
import { digestOf } from '../../facts/stamps'
import { UseFlag } from '../../facts/uses'
import { groupBy, remember } from '../../support/collections'
import { readComponent } from '../../support/component'
import { isComponent } from '../../support/paths'
import { LineMap } from '../../support/text'
import type { DeclarationModel } from '../declaration'
import type { FileModel } from '../file'
import { unresolvedTracker } from '../imports/unresolved'
import { traceName } from '../names/exports'
import { ownersIn, usesIn } from '../names/references'
import { nameFinder, type FileTest } from './file-filters'
import { fileAtCompilerPath, resolveLocation, type ResolvedLocation } from './resolved-location'

/** A `CheckedUse` whose locations have been resolved to the model's declarations. */
export interface ValueUse extends Omit<CheckedUse, 'referrer' | 'declared' | 'through'> {
  file: FileModel
  /** The innermost declaration that contains the use, or nothing at the top level of the file. */
  referrer: DeclarationModel | undefined
  declared: ResolvedLocation[]
  through: ResolvedLocation[]
}

interface ValueUsesOptions {
  /** The files to ask the checker about. Any other file counts as having no uses. */
  isRelevant?: FileTest
  /**
   * The files that the rule is about. They are loaded together with the first file requested, so that one program
   * serves all.
   */
  expected?: () => readonly FileModel[]
  /** If only members with these names matter, the checker skips the other accesses. */
  names?: ReadonlySet<string>
  /** Beside `names`, every member that these files declare matters, also one that the model does not list. */
  declaringFiles?: readonly FileModel[]
}

type QuestionFor = (file: { text(): string }) => CheckerQuestion<FileUses>

/** The member accesses or the calls of files, worked out when a rule first needs them. */
export class ValueUses {
  readonly #byFile = new Map<FileModel, ValueUse[]>()
  readonly #byReferrer = new Map<FileModel, Map<number | undefined, ValueUse[]>>()
  readonly #questionFor: QuestionFor

  constructor(
    private readonly kind: 'members' | 'calls',
    private readonly options: ValueUsesOptions,
  ) {
    this.#questionFor = kind === 'calls' ? () => CALLS : memberQuestions(options)
  }

  /** The uses in a file or a declaration, in source order. */
  in(code: FileModel | DeclarationModel): ValueUse[] {
    const file = code.kind === 'file' ? code : code.file
    if (!this.#byFile.has(file)) this.load([file, ...(this.options.expected?.() ?? [])])
    const all = this.#byFile.get(file)!
    if (code.kind === 'file') return all
    const byReferrer = remember(this.#byReferrer, file, () => groupBy(all, ({ referrer }) => referrer?.index))
    const uses = [...new Set(ownersIn(code))].flatMap((owner) => byReferrer.get(owner) ?? [])
    return uses.sort((a, b) => a.line - b.line || a.column - b.column)
  }

  inAll(files: readonly FileModel[]): ValueUse[] {
    this.load(files)
    return files.flatMap((file) => this.in(file))
  }

  /** Asks the checker about these files together. */
  load(files: readonly FileModel[]): void {
    const { isRelevant = () => true } = this.options
    const unloaded = [...new Set(files)].filter((file) => !this.#byFile.has(file))
    const asked = unloaded.filter((file) => !file.fault && isRelevant(file))
    const answers = asked[0]?.codebase.checker.ask(this.#questionFor, asked) ?? []
    for (const file of unloaded) this.#byFile.set(file, [])
    asked.forEach((file, at) => {
      const inMarkup = isComponent(file.path) ? usesInMarkup(file, this.kind === 'calls') : []
      this.#byFile.set(file, [...fromAnswer(file, answers[at]!), ...inMarkup])
    })
  }
}

/** A file is asked only for the names that it contains, so its stored answer survives a change to the other names. */
function memberQuestions({ names, declaringFiles }: ValueUsesOptions): QuestionFor {
  // A member with a computed name, such as `[KEY]`, is used under a name that only the checker knows.
  const hasComputedName = !declaringFiles && [...(names ?? [])].some((name) => name.startsWith('['))
  if (!names || hasComputedName) return () => memberUsesQuestion()
  const namesIn = nameFinder(names)
  const declaredIn = declaringFiles && toFileSet(declaringFiles)
  return (file) => memberUsesQuestion({ names: namesIn(file.text()), declaredIn })
}

/** The files, and any others in which the compiler may find their declarations. */
function toFileSet(files: readonly FileModel[]): FileSet {
  const paths = new Set(files.map(({ path }) => path))
  return {
    key: digestOf([...paths].join('\n')),
    has(compilerPath) {
      const file = files[0] && fileAtCompilerPath(files[0].codebase, compilerPath)
      // A target's pattern can match a file that is not in the project, and `declare module` adds to other files'
      // types.
      if (!file || file.record.global || paths.has(file.path)) return true
      return paths.has(file.codebase.implementationOf(file.path)?.path ?? '')
    },
  }
}

function fromAnswer(file: FileModel, { locations, uses }: FileUses): ValueUse[] {
  const resolved = locations.map((location) => resolveLocation(file.codebase, location))
  const resolvedAt = (index: number): ResolvedLocation => resolved[index]!
  // The fields are listed, because spreading objects of many shapes is slow, and there is one for each dot in the code.
  return uses.map((use) => ({
    file,
    name: use.name,
    line: use.line,
    column: use.column,
    typeOnly: use.typeOnly,
    unknown: use.unknown,
    isTypeUnresolved: use.isTypeUnresolved,
    given: use.given,
    referrer: resolvedAt(use.referrer).declarations[0],
    declared: use.declared.map(resolvedAt),
    through: use.through?.map(resolvedAt) ?? [],
  }))
}

/**
 * The checker does not see the markup of a Vue or Svelte component. A call such as `{{ format(x) }}` is traced by its
 * name, and an access such as `{{ cart.total }}` counts as one on a receiver of unknown type.
 */
function usesInMarkup(file: FileModel, callsOnly: boolean): ValueUse[] {
  const text = file.text()
  const { markup } = readComponent(file.path, text)
  const lines = new LineMap(text)
  const common = { file, referrer: undefined, declared: [], through: [] }
  const members = [...markup.matchAll(/(?<=([\w$]*[\w$)\]])[?!]?\.)[\w$]+(?=(\s*\()?)/g)]
    .filter((match) => !callsOnly || match[2])
    .map(({ 0: name, 1: receiver, index }) => ({
      ...common,
      ...lines.at(index),
      name,
      unknown: `${receiver}.${name}`,
    }))
  const calls = (callsOnly ? usesIn(file) : []).flatMap(
    ([name, flags, , line, column, given]): ValueUse[] => {
      // In `markup` the scripts are blanked out, so a space means that the call is in a script.
      if (!(flags & UseFlag.call) || markup[lines.offsetOf({ line, column })] === ' ') return []
      const { target, declarations } = traceName(file, name)
      if (declarations[0]?.name !== name.split('.').at(-1) && name.includes('.')) return []
      const location = { path: '', nameRanges: [], ownCount: 0 }
      const declared = [{ location, target, declarations: [...declarations], isExact: true }]
      return [{ ...common, name, line, column, declared, given }]
    },
  )
  return [...calls, ...members]
}

/**
 * Reports a use that may be what the rule looks for, but whose receiver has no known type. It warns or fails, as an
 * unresolved import does.
 */
export function reportUnknownReceiver({
  file,
  line,
  column,
  unknown,
}: Pick<ValueUse, 'file' | 'line' | 'column' | 'unknown'>): void {
  unresolvedTracker(file.codebase).noteReceiver({ file, line, column, written: unknown! })
}
