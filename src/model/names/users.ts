// Who uses a file or a declaration: the reverse of references.ts.
import { isMdx } from '../../facts/scanned-file'
import { PackedLists } from '../../graph/packed-lists'
import { remember } from '../../support/collections'
import { notifyIfNotCheckedOut } from '../blind-spots/partial-checkout'
import type { Codebase } from '../codebase'
import type { DeclarationModel } from '../declaration'
import type { FileModel } from '../file'
import { isGeneratedTypeImport } from '../imports/generated'
import { indexRowsOf, type IndexRows, type Indexer } from '../indexes/cached-index'
import { referencesOfImport, type Reference } from './references'
import { referrersOf, reachabilityUnitOf, declarationsUsedIn } from './referrers'

/** The files whose uses count: the project's, its MDX pages, and the generated files that those import. */
export function possibleUsersIn(codebase: Codebase): readonly FileModel[] {
  codebase.memoize(notifyIfNotCheckedOut, () => notifyIfNotCheckedOut(codebase, () => true))
  return codebase.memoize(possibleUsersIn, () =>
    codebase.all.filter(
      ({ path, record }) => !record.outside || record.generated || (isMdx(path) && !record.excluded),
    ),
  )
}

/** An import of a declaration file is one of its JavaScript too. */
function filesBehindLink(importer: FileModel, link: number): (FileModel | undefined)[] {
  const path = importer.targetOf(link).file
  return [importer.codebase.file(path), importer.codebase.implementationOf(path)]
}

/** The project's other files that import a file. The imports of one that could not be read are not known. */
export function importersOf(file: FileModel): FileModel[] {
  const { codebase } = file
  const importers = codebase.memoize(importersOf, () => {
    const { index, tables } = codebase.snapshot
    const { links, linkStarts } = tables
    const direct = index.targets.map((target) => codebase.file(target.file))
    const implementations = index.targets.map((target) => codebase.implementationOf(target.file))
    return PackedLists.of(codebase.all.length, (add) => {
      for (const user of possibleUsersIn(codebase)) {
        const importer = user.index
        for (let at = linkStarts[importer]!; at < linkStarts[importer + 1]!; at++) {
          if (isGeneratedTypeImport(user, at - linkStarts[importer]!)) continue
          const target = links[at]! >> 1
          if (direct[target]) add(direct[target].index, importer)
          if (implementations[target]) add(implementations[target].index, importer)
        }
      }
    })
  })
  return importers
    .at(file.index)
    .filter((each, at, all) => each !== file.index && each !== all[at - 1])
    .map((each) => codebase.all[each]!)
}

export function importsOf(file: FileModel, importer: FileModel): Reference[] {
  const links = [...importer.record.links.keys()].filter(
    (at) => filesBehindLink(importer, at).includes(file) && !isGeneratedTypeImport(importer, at),
  )
  return links.flatMap((at) => referencesOfImport(importer, at))
}

/** The note of a use in code that runs when its file loads. Any other use has the index of its `reachabilityUnitOf`. */
export const AT_LOAD = -1

/** Turns a namespace's index into the note for a member that it exports, and back. Such a row of the index is no use. */
export const asPartOf = (namespace: number): number => -2 - namespace

const USES: Indexer = {
  name: 'uses',
  read(file, add) {
    const units = new Map<DeclarationModel | undefined, number>()
    const noteOf = (referrer: DeclarationModel | undefined): number =>
      remember(units, referrer, () => reachabilityUnitOf(referrer)?.index ?? AT_LOAD)
    for (const [used, references] of declarationsUsedIn(file))
      for (const note of new Set(references.flatMap(referrersOf).map(noteOf))) add(used, note)
    for (const each of file.declarations)
      if (each?.parent?.kind === 'namespace' && each.fact.exported) add(each, asPartOf(each.parent.index))
  },
}

/** Which code uses which declaration, in the whole project. */
export class UseIndex {
  readonly rows: IndexRows

  private constructor(private readonly codebase: Codebase) {
    const readable = possibleUsersIn(codebase).filter(({ fault }) => !fault)
    this.rows = indexRowsOf(codebase, USES, readable)
  }

  static of(codebase: Codebase): UseIndex {
    return codebase.memoize(UseIndex, () => new UseIndex(codebase))
  }

  /** Whether any use of a declaration passes a test, which is given the use's row in the index. */
  hasUse({ file, index }: DeclarationModel, counts: (row: number) => boolean): boolean {
    const { notes, byDeclaration } = this.rows
    return byDeclaration.some(file.index, index, (at) => notes[at]! >= AT_LOAD && counts(at))
  }

  /** The files that import or use a declaration, outside the declaration itself. A re-export is no use. */
  usersOf({ file, index }: DeclarationModel): FileModel[] {
    const { sources, notes, byDeclaration } = this.rows
    const uses = byDeclaration.at(file.index, index).filter((at) => notes[at]! >= AT_LOAD)
    const users = new Set(uses.map((at) => sources[at]!))
    return [...users].sort((a, b) => a - b).map((user) => this.codebase.all[user]!)
  }
}

const usesByFile = new WeakMap<FileModel, Map<DeclarationModel, Reference[]>>()

/** Where one of its users imports or uses a declaration. */
export function usesOf(declaration: DeclarationModel, user: FileModel): Reference[] {
  return remember(usesByFile, user, declarationsUsedIn).get(declaration) ?? []
}
