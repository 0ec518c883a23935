// Why a violation can vanish without having been fixed.
import { existsSync } from 'node:fs'
import { isBuiltin } from 'node:module'
import type { Codebase } from '../model/codebase'
import type { FileModel } from '../model/file'
import { ancestors, basename, dirname, join } from '../support/paths'
import type { Checkout } from './checkout'
import type { BaselineEntry } from './format'

/** The words of the conditions whose answer rests on who imports a file, which any absent file could do. */
const ASKS_FOR_USERS = /\b(?:(?<!only be )used|dependents|instability)\b/

/** What an import of the path would end in: `db` for `db.ts`, `db.js` and `db/index.ts`. */
const lastWordOf = (path: string): string =>
  basename(path.replace(/\.[cm]?[jt]sx?$/, '').replace(/\/index$/, ''))

/** Its import is still written, and leads nowhere now. */
export function isOnlyUnresolved({ file, target }: BaselineEntry, codebase: Codebase): boolean {
  const source = target && codebase.hasUnresolved ? codebase.file(file) : undefined
  return (
    source !== undefined &&
    !source.fault &&
    source.unresolvedImports.some(({ specifier }) => lastWordOf(specifier) === lastWordOf(target!))
  )
}

/** It may still be there in a full checkout. `sentence` is its rule's. */
export function restsOnAbsentFiles(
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
  if (lacksSources && ASKS_FOR_USERS.test(sentence)) return true
  if (!source || source.fault) return false
  if (/\bcycle\b/.test(key) && (target !== undefined || /\bby file\b/.test(sentence))) {
    if (target !== undefined && !source.dependencies.some((dependency) => dependency.file === target))
      return false
    // Among layers, the way back can start at any file of the target's layer.
    if (lacksSources) return true
  }
  return codebase.memoize('near absent files', () => filesThatLeadOut(codebase, lacksSources)).has(source)
}

/** The files whose imports, followed on, come to something that is missing: a chain, a barrel or a base class may lie there. */
function filesThatLeadOut(codebase: Codebase, lacksSources: boolean): Set<FileModel> {
  const { targets } = codebase.snapshot.index
  const importers = new Map<FileModel, FileModel[]>(codebase.all.map((file) => [file, []]))
  const found = new Set<FileModel>()
  for (const file of codebase.all) {
    // A glob or an address says nothing of the files that it would have matched.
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
