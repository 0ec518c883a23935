// An import as it is written: its specifier, and the names that the code takes from it.
import type { ImportedName, ImportFact } from '../../facts/facts'
import { UseFlag } from '../../facts/uses'
import type { Position } from '../../support/text'
import type { FileModel } from '../file'
import { rootNameOf, usesIn } from './references'

/** An import's specifier, with `*` for each computed part, as in `./locales/*.json`. A glob import may have several. */
export function specifiersOf({ specifier, computed, filePattern }: ImportFact): readonly string[] {
  if (!filePattern) return [computed ? '*' : specifier]
  if (filePattern.via === 'context') return [filePattern.base ?? '*']
  return filePattern.via === 'glob' ? filePattern.patterns : [filePattern.patterns.join('*')]
}

export interface TakenName extends Position {
  /** As the module exports it. `*` means every name, because the whole module is passed on. */
  name: string
  typeOnly: boolean
}

/** The names that an import takes. After `import * as a`, those are the members that the code reads of `a`. */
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

/** The members that the code reads of an imported variable, with `*` where it uses or exports the variable itself. */
function membersRead(file: FileModel, { local, usedNames }: ImportedName): string[] {
  if (usedNames || local === undefined) return usedNames?.map(rootNameOf) ?? ['*']
  const used = usesIn(file).flatMap(([dotted, flags]) => (flags & UseFlag.module ? dotted : []))
  const exported = file
    .facts('exports')
    .named.flatMap((each) => each.local ?? file.declarations[each.declaration ?? -1]?.name ?? [])
  return [...used, ...exported].flatMap((dotted) =>
    rootNameOf(dotted) === local ? (dotted.split('.')[1] ?? '*') : [],
  )
}
