// The uses that only the checker can follow: members on values, and calls.
import type { CheckerQuestion } from '../../checker/question'
import { CALLS } from '../../checker/uses/calls'
import { MEMBER_USES, type CheckedUse, type FileUses } from '../../checker/uses/member-uses'
import { Use } from '../../facts/uses'
import { groupBy, remember } from '../../support/collections'
import { readComponent } from '../../support/component'
import { isComponent } from '../../support/paths'
import { LineMap } from '../../support/text'
import type { DeclarationModel } from '../declaration'
import type { FileModel } from '../file'
import { unresolvedTracker } from '../imports/unresolved'
import { traceName } from '../names/exports'
import { ownersIn, usesIn } from '../names/references'
import { resolveLocation, type ResolvedLocation } from './resolved-location'

export interface ValueUse extends Omit<CheckedUse, 'maker' | 'declared' | 'through'> {
  file: FileModel
  /** The innermost declaration around it. */
  maker: DeclarationModel | undefined
  declared: ResolvedLocation[]
  through: ResolvedLocation[]
}

/** One kind of use, as far as a rule needs it: the files that cannot matter are never asked. */
export class ValueUses {
  readonly #byFile = new Map<FileModel, ValueUse[]>()
  readonly #byMaker = new Map<FileModel, Map<number | undefined, ValueUse[]>>()
  readonly #question: CheckerQuestion<FileUses>

  /** `expected` gives the files that the rule is about, which are asked together. */
  constructor(
    kind: 'members' | 'calls',
    private readonly matters: (file: FileModel) => boolean,
    private readonly expected: () => readonly FileModel[] = () => [],
  ) {
    this.#question = kind === 'calls' ? CALLS : MEMBER_USES
  }

  /** In the order of the text. */
  in(holder: FileModel | DeclarationModel): ValueUse[] {
    const file = holder.kind === 'file' ? holder : holder.file
    if (!this.#byFile.has(file)) this.load([file, ...this.expected()])
    const all = this.#byFile.get(file)!
    if (holder.kind === 'file') return all
    const byMaker = remember(this.#byMaker, file, () => groupBy(all, ({ maker }) => maker?.index))
    const uses = [...new Set(ownersIn(holder))].flatMap((owner) => byMaker.get(owner) ?? [])
    return uses.sort((a, b) => a.line - b.line || a.column - b.column)
  }

  load(files: readonly FileModel[]): void {
    const open = [...new Set(files)].filter((file) => !this.#byFile.has(file))
    const asked = open.filter((file) => !file.fault && this.matters(file))
    const answers = asked[0]?.codebase.checker.ask(this.#question, asked) ?? []
    for (const file of open) this.#byFile.set(file, [])
    asked.forEach((file, at) => {
      const markup = isComponent(file.path) ? usesInMarkup(file, this.#question === CALLS) : []
      this.#byFile.set(file, [...fromAnswer(file, answers[at]!), ...markup])
    })
  }
}

function fromAnswer(file: FileModel, { locations: places, uses: sightings }: FileUses): ValueUse[] {
  const declared = places.map((place) => resolveLocation(file.codebase, place))
  const declaredAtIndex = (index: number): ResolvedLocation => declared[index]!
  // Spelt out, because a spread of objects of many shapes is slow, and there is one for each dot in the code.
  return sightings.map((sighting) => ({
    file,
    name: sighting.name,
    line: sighting.line,
    column: sighting.column,
    typeOnly: sighting.typeOnly,
    unknown: sighting.unknown,
    isTypeUnresolved: sighting.isTypeUnresolved,
    given: sighting.given,
    maker: declared[sighting.maker]!.declarations[0],
    declared: sighting.declared.map(declaredAtIndex),
    through: sighting.through?.map(declaredAtIndex) ?? [],
  }))
}

/** The checker does not see a component's markup. Its names can be traced, and its receivers are unknown. */
function usesInMarkup(file: FileModel, callsOnly: boolean): ValueUse[] {
  const text = file.text()
  const { markup } = readComponent(file.path, text)
  const lines = new LineMap(text)
  const blank = { file, maker: undefined, declared: [], through: [] }
  const members = [...markup.matchAll(/(?<=([\w$]*[\w$)\]])[?!]?\.)[\w$]+(?=(\s*\()?)/g)]
    .filter((match) => !callsOnly || match[2])
    .map(({ 0: name, 1: receiver, index }) => ({
      ...blank,
      ...lines.at(index),
      name,
      unknown: `${receiver}.${name}`,
    }))
  const calls = (callsOnly ? usesIn(file) : []).flatMap(
    ([name, flags, , line, column, given]): ValueUse[] => {
      if (!(flags & Use.call) || markup[lines.offsetOf({ line, column })] === ' ') return []
      const { target, declarations } = traceName(file, name)
      if (declarations[0]?.name !== name.split('.').at(-1) && name.includes('.')) return []
      const location = { path: '', nameRanges: [], ownCount: 0 }
      const declared = [{ location, target, declarations: [...declarations], isExact: true }]
      return [{ ...blank, name, line, column, declared, given }]
    },
  )
  return [...calls, ...members]
}

/** Says that a use could be what the rule looks for, as an unresolved import is said. */
export function reportUnknownReceiver({
  file,
  line,
  column,
  unknown,
}: Pick<ValueUse, 'file' | 'line' | 'column' | 'unknown'>): void {
  unresolvedTracker(file.codebase).noteReceiver({ file, line, column, written: unknown! })
}
