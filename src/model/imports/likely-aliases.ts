// Guesses the alias that an unresolved import needs: `@/ui/cart` and the file `src/ui/cart.ts` suggest `@` for `src`.
import type { ImportFact } from '../../facts/facts'
import { groupBy } from '../../support/collections'
import { basename, isSourceFile } from '../../support/paths'
import { printable } from '../../support/text'
import type { Codebase } from '../codebase'
import type { FileModel } from '../file'

interface ImportInFile {
  file: FileModel
  fact: ImportFact
}

const MAX_ALIASES = 3

/** A path as an import may write it: `src/ui` for `src/ui/index.ts`. */
export function stemOf(path: string): string {
  return (isSourceFile(path) ? path.replace(/(?:\.d)?\.\w+$/, '') : path).replace(/\/(?:index)?$/, '')
}

/** The stems of all the project's paths, by their lower case. */
export function stemsOf(codebase: Codebase): Map<string, string> {
  return codebase.memoize(
    stemsOf,
    () => new Map(codebase.paths.map(stemOf).map((stem) => [stem.toLowerCase(), stem])),
  )
}

/** The folders from which this path leads to a file, each as `./src` or `.`. */
export function foldersWith(codebase: Codebase, path: string): string[] {
  const byName = codebase.memoize(foldersWith, () => groupBy([...stemsOf(codebase).values()], basename))
  const tail = `/${stemOf(path)}`
  return (byName.get(basename(tail)) ?? [])
    .map((stem) => `./${stem}`)
    .filter((stem) => stem.endsWith(tail))
    .map((stem) => stem.slice(0, -tail.length))
}

/** The option and the flags that would resolve these imports. Where the paths suggest none, an example. */
export function describeAliases(imports: readonly ImportInFile[]): string {
  const likely = [...groupBy(imports, ({ fact }) => fact.specifier.split('/')[0]!)]
    .flatMap(([name, same]) => onlyFolderFor(name, same).map((folder) => [name, folder]))
    .slice(0, MAX_ALIASES)
  const aliases = likely.length > 0 ? likely : [['@', './src']]
  const option = aliases.map(([name, folder]) => `'${name}': '${folder}'`).join(', ')
  const flags = aliases.map(([name, folder]) => `--alias ${forShell(`${name}=${folder}`)}`).join(' ')
  return printable(`alias: { ${option} }, or ${flags}${likely.length > 0 ? '' : ', for example.'}`)
}

const forShell = (text: string): string => (/^[\w@=./-]+$/.test(text) ? text : `'${text}'`)

/** The one folder from which all these imports resolve, not counting those that resolve from none. */
function onlyFolderFor(name: string, imports: readonly ImportInFile[]): string[] {
  const [first = [], ...others] = imports
    .map(({ file, fact }) => foldersWith(file.codebase, fact.specifier.slice(name.length + 1)))
    .filter((folders) => folders.length > 0)
  const common = first.filter((folder) => others.every((folders) => folders.includes(folder)))
  const sameNamed = common.filter((folder) => basename(folder) === name.replace(/^\W/, ''))
  return [common, sameNamed].find((folders) => folders.length === 1) ?? []
}
