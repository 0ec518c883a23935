// Where an import that leads nowhere was meant to lead, by the paths that the project has.
import type { ImportFact } from '../../facts/facts'
import { groupBy } from '../../support/collections'
import { basename, isSourceFile } from '../../support/paths'
import { printable } from '../../support/text'
import type { Codebase } from '../codebase'
import type { FileModel } from '../file'

interface Import {
  file: FileModel
  fact: ImportFact
}

const MOST_ALIASES = 3

/** A path as an import may write it. */
export function stemOf(path: string): string {
  return (isSourceFile(path) ? path.replace(/(?:\.d)?\.\w+$/, '') : path).replace(/\/(?:index)?$/, '')
}

/** By their lower case. */
export function stems(codebase: Codebase): Map<string, string> {
  return codebase.memoize(
    stems,
    () => new Map(codebase.paths.map(stemOf).map((stem) => [stem.toLowerCase(), stem])),
  )
}

/** The folders from which this path leads to a file, each as `./src` or `.`. */
export function foldersWith(codebase: Codebase, path: string): string[] {
  const byName = codebase.memoize(foldersWith, () => groupBy([...stems(codebase).values()], basename))
  const tail = `/${stemOf(path)}`
  return (byName.get(basename(tail)) ?? [])
    .map((stem) => `./${stem}`)
    .filter((stem) => stem.endsWith(tail))
    .map((stem) => stem.slice(0, -tail.length))
}

/** The option and the flags that would resolve these imports. Where the paths suggest none, an example. */
export function describeAliases(imports: readonly Import[]): string {
  const likely = [...groupBy(imports, ({ fact }) => fact.specifier.split('/')[0]!)]
    .flatMap(([name, same]) => onlyFolderFor(name, same).map((folder) => [name, folder]))
    .slice(0, MOST_ALIASES)
  const aliases = likely.length > 0 ? likely : [['@', './src']]
  const option = aliases.map(([name, folder]) => `'${name}': '${folder}'`).join(', ')
  const flags = aliases.map(([name, folder]) => `--alias ${forShell(`${name}=${folder}`)}`).join(' ')
  return printable(`alias: { ${option} }, or ${flags}${likely.length > 0 ? '' : ', for example.'}`)
}

const forShell = (text: string): string => (/^[\w@=./-]+$/.test(text) ? text : `'${text}'`)

/** The folder that fits every import that any folder fits, if there is just one. */
function onlyFolderFor(name: string, imports: readonly Import[]): string[] {
  const [first = [], ...others] = imports
    .map(({ file, fact }) => foldersWith(file.codebase, fact.specifier.slice(name.length + 1)))
    .filter((folders) => folders.length > 0)
  const common = first.filter((folder) => others.every((folders) => folders.includes(folder)))
  const namesakes = common.filter((folder) => basename(folder) === name.replace(/^\W/, ''))
  return [common, namesakes].find((folders) => folders.length === 1) ?? []
}
