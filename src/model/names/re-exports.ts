// Steps for following a name through barrels. Several searches do that, each with its own idea of where an import leads
// and of when to stop: for an import's timing, for the load check, and for the advice to skip a barrel.
import type { ExportFact } from '../../facts/facts'
import { addIfNew, remember } from '../../support/collections'
import type { FileModel } from '../file'
import { exportsOf, importBindingsOf, type ExportEntry } from './exports'

/** The import behind a re-export, with the name in the imported module. */
interface ReExport {
  importIndex: number
  name: string
  /** Imported as `{ type A }`, and exported in another statement. */
  typeOnly?: boolean
}

/** For `export { a } from './m'`, and for `import { a } from './m'` with `export { a }`. Nothing for a file's own export. */
export function reExportOf(file: FileModel, { from, imported, local }: ExportFact): ReExport | undefined {
  if (from !== undefined) return { importIndex: from, name: imported! }
  const binding = local === undefined ? undefined : importBindingsOf(file).get(local)
  return binding && { ...binding.imported, importIndex: binding.importIndex }
}

/** Follows an export through re-exports for as long as `moduleAt` gives a file. Nothing, if a file on the way lacks it. */
export function lastExportOf(
  barrel: FileModel,
  name: string,
  moduleAt: (file: FileModel, importIndex: number) => FileModel | undefined,
): ExportEntry | undefined {
  const seen = new Set<ExportFact>()
  for (let entry = exportsOf(barrel).names.get(name); entry && addIfNew(seen, entry.fact);) {
    const next = reExportOf(entry.file, entry.fact)
    const module = next && next.name !== '*' ? moduleAt(entry.file, next.importIndex) : undefined
    if (!module) return entry
    entry = exportsOf(module).names.get(next!.name)
  }
  return undefined
}

/** For a name, the imports of a barrel's `export *` statements that offer it, in order. */
export type StarIndex = (name: string) => number[]

/** Asking every `export *` for every name would take quadratic time. In `namesBehind`, `undefined` means any name. */
export function indexStars(
  barrel: FileModel,
  namesBehind: (star: number) => Iterable<string | undefined>,
): StarIndex {
  const byName = new Map<string | undefined, number[]>()
  for (const star of barrel.facts('exports').stars)
    for (const name of new Set(namesBehind(star))) remember(byName, name, () => []).push(star)
  return (name) => [...(byName.get(name) ?? []), ...(byName.get(undefined) ?? [])].sort((a, b) => a - b)
}
