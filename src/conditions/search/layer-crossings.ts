// Finds the forbidden imports between layers, for `layered`, `beIndependent` and `followDiagram`. An import is
// *indirect* if it leads from one layer to another through files that are in no layer.
import type { FileModel } from '../../model/file'
import { IndirectImports, type IndirectImport } from '../../model/imports/indirect-imports'
import type { ImportFilter } from '../../model/imports/timing'
import { referencesOfFile } from '../../model/names/references'
import type { Finding } from '../../report/finding'
import { formatHop } from '../../report/format-violation'
import { countedReferences, stopAtFiles, type ImportOptions } from './import-options'
import { referenceFinding } from './reference-findings'

/** If importing a path is forbidden, says why, as in " (data uses ui, a layer above)". */
type RemarkOn = (path: string | undefined) => string | undefined

export type ForbiddenImportFinder = (file: FileModel, remarkOn: RemarkOn, withIndirect?: boolean) => Finding[]

/** The indirect imports between the `members` of all layers. A chain ends at a member, or at a file in `stopAt`. */
export function indirectImportsBetween(
  members: readonly FileModel[],
  options: ImportOptions & ImportFilter,
): IndirectImports {
  const stops = members[0] ? stopAtFiles(options, members[0].codebase) : []
  return new IndirectImports([...members, ...stops], options)
}

/** Tells the user of a chain that would break the rule if the rule were `transitive`. */
export function notifyOfIndirectImport({ end, chain }: IndirectImport): void {
  const hops = chain().map((hop) => formatHop(hop))
  end.codebase.notify(
    `this path would break the rule, but it goes through a file in no layer. To count it, pass { transitive: true }.\n${hops.join('\n')}`,
  )
}

/** Indirect imports are findings only with `transitive`. Without it, the first one gets a notice. */
export function forbiddenImportFinder(
  members: readonly FileModel[],
  options: ImportOptions,
): ForbiddenImportFinder {
  const { transitive = false } = options
  // The option `imports` is costly to apply, so it is applied only once a forbidden chain exists without it.
  const unfiltered = indirectImportsBetween(members, { ...options, imports: undefined })
  let filtered: IndirectImports | undefined
  let hasNotified = false

  function indirectFindings(file: FileModel, remarkOn: RemarkOn): Finding[] {
    const forbiddenIn = (imports: IndirectImports): IndirectImport[] =>
      imports.from(file, transitive).filter(({ end }) => remarkOn(end.path) !== undefined)
    let found = hasNotified ? [] : forbiddenIn(unfiltered)
    if (options.imports && found.length > 0)
      found = forbiddenIn((filtered ??= indirectImportsBetween(members, options)))
    if (!transitive) {
      if (found[0]) notifyOfIndirectImport(found[0])
      hasNotified ||= found.length > 0
      return []
    }
    return found.map(({ first, end, typeOnly, chain }) => ({
      ...first,
      target: end.path,
      typeOnly,
      key: 'reaches',
      message: `reaches ${end.path} through ${first.target}${typeOnly ? ', by types only' : ''}${remarkOn(end.path)}`,
      chain,
    }))
  }

  return (file, remarkOn, withIndirect = true) => {
    const references = referencesOfFile(file, (target) => remarkOn(target.file) !== undefined)
    return countedReferences(references, options)
      .map((reference) => referenceFinding(reference, { remark: remarkOn(reference.target.file) }))
      .concat(withIndirect ? indirectFindings(file, remarkOn) : [])
  }
}
