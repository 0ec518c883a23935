// Lists the declarations of many files from a cached index, so that selecting them decodes no file's facts.
import type { DeclarationKind } from '../../facts/declarations'
import type { DeclarationModel } from '../declaration'
import type { FileModel } from '../file'
import { indexRowsOf, type Indexer } from '../indexes/cached-index'
import { DECLARATION_KINDS, TOP_KINDS } from '../kinds'
import { isExported } from './exports'

/** For a smaller share of the project's files, to bring the index up to date costs more than it saves. */
const MIN_SHARE_FOR_INDEX = 0.25

function selectable(file: FileModel, kinds: readonly DeclarationKind[]): DeclarationModel[] {
  return file.declarations.filter(
    (each): each is DeclarationModel =>
      each !== undefined && kinds.includes(each.kind) && !each.fact.anonymous,
  )
}

/** A note is the kind's index times two, plus one if the declaration is exported. */
const OUTLINE: Indexer = {
  name: 'outline',
  read(file, add) {
    for (const each of selectable(file, TOP_KINDS))
      add(each, DECLARATION_KINDS.indexOf(each.kind) * 2 + Number(isExported(each)))
  },
}

/** In the order of the files, and within each as written. `kinds` must not include members or parameters. */
export function outlineOf(
  files: readonly FileModel[],
  kinds: readonly DeclarationKind[],
): DeclarationModel[] {
  const codebase = files[0]?.codebase
  if (!codebase?.stored.keeps || files.length < codebase.files.length * MIN_SHARE_FOR_INDEX)
    return files.flatMap((file) => selectable(file, kinds))

  const { declarations, notes, byDeclaration } = indexRowsOf(codebase, OUTLINE, files)
  const found: DeclarationModel[] = []
  for (const file of files) {
    for (const at of byDeclaration.inFile(file.index)) {
      const kind = DECLARATION_KINDS[notes[at]! >> 1]!
      if (kinds.includes(kind))
        found.push(file.indexedDeclaration(declarations[at]!, kind, (notes[at]! & 1) === 1))
    }
  }
  return found
}
