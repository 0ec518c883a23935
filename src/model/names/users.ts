// Who uses a file or a declaration: the references, seen from their other end.
import { Use } from '../../facts/uses'
import { remember } from '../../support/collections'
import type { Codebase } from '../codebase'
import type { DeclarationModel } from '../declaration'
import type { FileModel } from '../file'
import { traceName } from './exports'
import { isInside, referencesOfFile, referencesOfImport, rootOf, usesIn, type Reference } from './references'

/** The files whose uses count: the project's, and the generated ones that those import. */
export function usersIn(codebase: Codebase): FileModel[] {
  return codebase.all.filter(({ record }) => !record.outside || record.generated)
}

/** The imports of a file from the project's other files. Those of a file that could not be read are not known. */
export function importsOf(file: FileModel): { importer: FileModel; references(): Reference[] }[] {
  const { codebase } = file
  const index = codebase.derive(importsOf, () => {
    const byPath = new Map<string | undefined, [FileModel, number][]>()
    const none = (): [FileModel, number][] => []
    for (const importer of usersIn(codebase)) {
      for (let at = 0; at < importer.record.links.length; at++) {
        const path = importer.targetOf(at).file
        const twin = codebase.twinOf(path)
        remember(byPath, path, none).push([importer, at])
        if (twin) remember(byPath, twin.path, none).push([importer, at])
      }
    }
    return byPath
  })
  return (index.get(file.path) ?? [])
    .filter(([importer]) => importer !== file)
    .map(([importer, at]) => ({ importer, references: () => referencesOfImport(importer, at) }))
}

/** Where a declaration is imported or used, outside itself. Passing it on through a barrel is no use. */
export function usesOf(declaration: DeclarationModel): readonly Reference[] {
  const { codebase } = declaration
  return codebase.derive(usesOf, () => indexUses(codebase)).get(declaration) ?? []
}

function indexUses(codebase: Codebase): Map<DeclarationModel, Reference[]> {
  const index = new Map<DeclarationModel, Reference[]>()
  const note = (used: DeclarationModel | undefined, reference: Reference): void => {
    if (!used) return
    const references = remember(index, used, () => [])
    if (references.at(-1) !== reference) references.push(reference)
    note(used.parent, reference)
  }
  for (const file of usersIn(codebase).filter((each) => !each.fault)) {
    for (const reference of referencesOfFile(file, (target) => target.file !== undefined)) {
      if (reference.fact?.kind === 're-export') continue
      for (const used of reference.origins().flatMap((origin) => origin.declarations)) note(used, reference)
    }
    for (const [dotted, flags, owner, line, column] of usesIn(file)) {
      const user = file.declarations[owner]
      // A `declare const` describes a global, and is used wherever that is.
      const origin = flags & (Use.module | Use.global) ? traceName(file, dotted, user) : undefined
      for (const used of origin?.declarations.filter((each) => each.file === file && !isInside(user, each)) ??
        []) {
        const typeOnly = (flags & Use.type) !== 0
        note(used, {
          file,
          target: { file: file.path },
          name: used.name,
          local: rootOf(dotted),
          typeOnly,
          line,
          column,
          origins: () => [origin!],
        })
      }
    }
  }
  return index
}

/** The declarations whose code makes a reference. `undefined` stands for the file's top level. */
export function makersOf({ file, fact, local, line, column }: Reference): (DeclarationModel | undefined)[] {
  const uses = usesIn(file).filter(([dotted, flags, , useLine, useColumn]) =>
    fact ? flags & Use.module && rootOf(dotted) === local : useLine === line && useColumn === column,
  )
  return uses.length > 0
    ? uses.map((use) => file.declarations[use[2]])
    : [file.declarations[fact?.owner ?? -1]]
}
