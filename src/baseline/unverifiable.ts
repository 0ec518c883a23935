// Recognises baseline entries whose violation is missing without having been fixed: the import no longer resolves, or
// the files behind the violation are not checked out. An update must keep such entries.
import { existsSync } from 'node:fs'
import { isBuiltin } from 'node:module'
import type { Codebase } from '../model/codebase'
import type { FileModel } from '../model/file'
import { ancestors, basename, dirname, join } from '../support/paths'
import type { Checkout } from './checkout'
import type { BaselineEntry } from './format'

/**
 * Matches the sentence of a rule whose verdict depends on who imports a file. Any absent file could be such an
 * importer.
 */
const ABOUT_IMPORTERS = /\b(?:(?<!only be )used|dependents|instability)\b/

/** The last segment of a specifier that imports the path: `db` for `db.ts`, `db.js` and `db/index.ts`. */
const lastSegmentOf = (path: string): string =>
  basename(path.replace(/\.[cm]?[jt]sx?$/, '').replace(/\/index$/, ''))

/** Whether the entry's import is still in the code, but can no longer be resolved. */
export function isOnlyUnresolved({ file, target }: BaselineEntry, codebase: Codebase): boolean {
  const source = target && codebase.hasUnresolved ? codebase.file(file) : undefined
  return (
    source !== undefined &&
    !source.fault &&
    source.unresolvedImports.some(({ specifier }) => lastSegmentOf(specifier) === lastSegmentOf(target!))
  )
}

/** Whether the entry's violation could still exist in a full checkout. `sentence` is its rule's. */
export function dependsOnAbsentFiles(
  { file, target, key }: BaselineEntry,
  sentence: string,
  codebase: Codebase,
  checkout: Checkout,
): boolean {
  const paths = (target === undefined ? [file] : [file, target]).map((path) => join(codebase.root, path))
  if (paths.some((path) => checkout.isAbsent(path) || checkout.mayBeAbsent(path))) return true
  if (checkout.absent.size === 0 || !paths.every((path) => existsSync(path))) return false

  const source = codebase.file(file)
  const lacksSources = checkout.lacksSourcesIn(codebase.root)
  if (lacksSources && ABOUT_IMPORTERS.test(sentence)) return true
  if (!source || source.fault) return false
  if (/\bcycle\b/.test(key) && (target !== undefined || /\bby file\b/.test(sentence))) {
    if (target !== undefined && !source.dependencies.some((dependency) => dependency.file === target))
      return false
    // In a cycle between layers, any file of the target's layer may be the one that imports back.
    if (lacksSources) return true
  }
  return codebase
    .memoize('near absent files', () => filesReachingMissingCode(codebase, lacksSources))
    .has(source)
}

/**
 * The files that import, directly or not, something that is missing. The missing file could be a step in a chain of
 * imports, a barrel or a base class.
 */
function filesReachingMissingCode(codebase: Codebase, lacksSources: boolean): Set<FileModel> {
  const { targets } = codebase.snapshot.index
  const importers = new Map<FileModel, FileModel[]>(codebase.all.map((file) => [file, []]))
  const found = new Set<FileModel>()
  for (const file of codebase.all) {
    // An import by glob or URL pattern does not show which absent files it would have matched.
    if (lacksSources && !file.fault && file.facts('imports').some(({ filePattern }) => filePattern))
      found.add(file)
    for (const link of file.record.links) {
      const { file: path, package: name, empty } = targets[link >> 1]!
      if (path !== undefined) importers.get(codebase.file(path)!)?.push(file)
      // A workspace that is not checked out looks like a package that is not installed.
      else if (name === undefined ? !empty : !isInstalled(name, dirname(file.diskPath), codebase))
        found.add(file)
    }
  }
  for (const file of found) for (const importer of importers.get(file)!) found.add(importer)
  return found
}

function isInstalled(name: string, from: string, codebase: Codebase): boolean {
  const isIn = (folder: string): boolean => {
    const manifest = join(folder, `node_modules/${name}/package.json`)
    return codebase.memoize(manifest, () => existsSync(manifest))
  }
  return isBuiltin(name) || isBuiltin(`node:${name}`) || ancestors(from).some(isIn)
}
