// An import as it is written: its specifier, and the names that the code takes from it.
import type { ImportedName, ImportFact } from '../../facts/facts'
import { Use } from '../../facts/uses'
import type { Position } from '../../support/text'
import type { FileModel } from '../file'
import { rootNameOf, usesIn } from './references'

/** With `*` for each part that is computed, as in `./locales/*.json`. A glob import may have several. */
export function specifiersOf({ specifier, computed, filePattern }: ImportFact): readonly string[] {
  if (!filePattern) return [computed ? '*' : specifier]
  if (filePattern.via === 'context') return [filePattern.base ?? '*']
  return filePattern.via === 'glob' ? filePattern.patterns : [filePattern.patterns.join('*')]
}

export interface TakenName extends Position {
  /** As the module exports it. `*` is every name: the whole module is passed on. */
  name: string
  typeOnly: boolean
}

/** Each stands where the import names it, or names the module that it is read from. */
export function namesTakenBy(file: FileModel, index: number): TakenName[] {
  const fact = file.imports[index]!
  return fact.names.flatMap((imported) => {
    const { name, line, column } = imported
    const typeOnly = fact.typeOnly || imported.typeOnly === true
    const names = name === '*' ? membersRead(file, imported) : [name]
    // The default export of a package often is the whole module, as in `React.useEffect`.
    if (name === 'default' && file.targetOf(index).file === undefined)
      names.push(...membersRead(file, imported).filter((member) => member !== '*'))
    return [...new Set(names)].map((each) => ({ name: each, typeOnly, line, column }))
  })
}

/** What the code reads of the variable that holds an import, with `*` where it uses or exports the variable itself. */
function membersRead(file: FileModel, { local, usedNames }: ImportedName): string[] {
  if (usedNames || local === undefined) return usedNames?.map(rootNameOf) ?? ['*']
  const used = usesIn(file).flatMap(([dotted, flags]) => (flags & Use.module ? dotted : []))
  const exported = file
    .facts('exports')
    .named.flatMap((each) => each.local ?? file.declarations[each.declaration ?? -1]?.name ?? [])
  return [...used, ...exported].flatMap((dotted) =>
    rootNameOf(dotted) === local ? (dotted.split('.')[1] ?? '*') : [],
  )
}
