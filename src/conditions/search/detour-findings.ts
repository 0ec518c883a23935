// What the rules between groups do with an import that goes through files in no group.
import type { FileModel } from '../../model/file'
import { IndirectImports, type IndirectImport } from '../../model/imports/indirect-imports'
import type { ImportFilter } from '../../model/imports/timing'
import type { Finding } from '../../report/finding'
import { stopAtFiles, type ImportOptions } from './import-options'

/** The ways between `members`, which end at them and at `stopAt`. */
export function detoursBetween(
  members: readonly FileModel[],
  options: ImportOptions & ImportFilter,
): IndirectImports {
  return new IndirectImports(
    [...members, ...(members[0] ? stopAtFiles(options, members[0].codebase) : [])],
    options,
  )
}

/** Says that a rule which is not `transitive` passes over a path that breaks it. */
export function noticeDetour({ end, chain }: IndirectImport): void {
  const hops = chain().map(({ file, line, column, target }) => `\n  ${file}:${line}:${column} -> ${target}`)
  end.codebase.notify(
    `this path would break the rule, but it goes through a file in no layer. To count it, pass { transitive: true }.${hops.join('')}`,
  )
}

/** `objection` gives the remark on an import that would be a violation if it were direct. */
export type DetourFinder = (file: FileModel, objection: (end: FileModel) => string | undefined) => Finding[]

export function detourFinder(members: readonly FileModel[], options: ImportOptions): DetourFinder {
  const { transitive = false } = options
  // Only a way that is there as written needs the timing of its imports.
  const written = detoursBetween(members, { ...options, imports: undefined })
  let timed: IndirectImports | undefined
  let isNoticed = false
  return (file, objection) => {
    const among = (detours: IndirectImports): IndirectImport[] =>
      detours.from(file, transitive).filter(({ end }) => objection(end) !== undefined)
    let found = isNoticed ? [] : among(written)
    if (options.imports && found.length > 0) found = among((timed ??= detoursBetween(members, options)))
    if (!transitive) {
      if (found[0]) noticeDetour(found[0])
      isNoticed ||= found.length > 0
      return []
    }
    return found.map(({ first, end, typeOnly, chain }) => ({
      ...first,
      target: end.path,
      typeOnly,
      key: 'reaches',
      message: `reaches ${end.path} through ${first.target}${typeOnly ? ', by types only' : ''}${objection(end)}`,
      chain,
    }))
  }
}
