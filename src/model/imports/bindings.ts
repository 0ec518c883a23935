// Finds the import behind a variable, a re-export or an `export *`. Each search that follows a name through barrels
// takes its steps from here: for an import's timing, for the load check, and for the advice to skip a barrel.
import type { ExportFact, ImportedName } from '../../facts/facts'
import { remember } from '../../support/collections'
import type { FileModel } from '../file'

export interface ImportBinding {
  importIndex: number
  imported: ImportedName
}

const bindingsByFile = new WeakMap<FileModel, Map<string, ImportBinding>>()

/** The file's imports, by the variable that holds each. */
export function importBindingsOf(file: FileModel): Map<string, ImportBinding> {
  return remember(bindingsByFile, file, () => {
    const bindings = new Map<string, ImportBinding>()
    file.imports.forEach(({ names }, importIndex) => {
      for (const imported of names)
        if (imported.local !== undefined)
          remember(bindings, imported.local, () => ({ importIndex, imported }))
    })
    return bindings
  })
}

/** The import behind a re-export, with the name in the imported module. */
interface ReExport {
  importIndex: number
  name: string
  /** Imported as `{ type A }`, and exported in another statement. */
  typeOnly?: boolean
}

/**
 * For `export { a } from './m'`, and for `import { a } from './m'` with `export { a }`. Nothing for a file's own
 * export.
 */
export function reExportOf(file: FileModel, { from, imported, local }: ExportFact): ReExport | undefined {
  if (from !== undefined) return { importIndex: from, name: imported! }
  const binding = local === undefined ? undefined : importBindingsOf(file).get(local)
  return binding && { ...binding.imported, importIndex: binding.importIndex }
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
