// A package's typings can declare globals, and augment other modules. They then change types in every file of a
// program, also in files that never import the package. This module finds such typings by scanning their text, which
// costs far less than parsing every package that the config's files import.
import type { ts } from 'ts-morph'
import { remember } from '../../support/collections'
import { dirname, join } from '../../support/paths'
import type { CompilerDisk } from './compiler-disk'
import type { GlobalInputs } from './global-inputs'
import { morph } from './morph'

const DECLARES_GLOBALS = /\bdeclare\s+(?:global|module)\b|\bexport\s+as\s+namespace\b|<reference\s+lib\b/
const MAY_IMPORT = /\bfrom\s*['"]|\b(?:import|require)\s*[('"]|<reference\b/

/** An `export` at the start of a line makes a file a module, unless it lies in a namespace that is not indented. */
const isSurelyModule = (text: string): boolean =>
  /^import\s|^export\s*[{*=]|^export\s+(?:declare|default)\b/m.test(text) ||
  (/^export\s/m.test(text) && !/\bnamespace\b/.test(text))

interface TypingsScan {
  mayBeGlobal: boolean
  references?: ts.PreProcessedFileInfo
}

const scansByDisk = new WeakMap<CompilerDisk, Map<string, TypingsScan | undefined>>()

function scanTypings(disk: CompilerDisk, path: string): TypingsScan | undefined {
  const scans = remember(scansByDisk, disk, () => new Map())
  return remember(scans, path, () => {
    const text = /\.[cm]?tsx?$/.test(path) ? disk.host.readFile(path) : undefined
    if (text === undefined) return undefined
    return {
      mayBeGlobal: DECLARES_GLOBALS.test(text) || !isSurelyModule(text),
      references: MAY_IMPORT.test(text) ? morph().ts.preProcessFile(text) : undefined,
    }
  })
}

/** Their paths, in the order in which the compiler would load them. A few may declare nothing global after all. */
export function findGlobalTypings(
  { packages, unscannedTypings }: GlobalInputs,
  disk: CompilerDisk,
  options: ts.CompilerOptions,
  cache: ts.ModuleResolutionCache,
): string[] {
  const { ts } = morph()
  const resolveModule = (name: string, from: string): string | undefined =>
    ts.resolveModuleName(name, from, options, disk.host, cache).resolvedModule?.resolvedFileName
  const resolveTypes = (name: string, from: string): string | undefined =>
    ts.resolveTypeReferenceDirective(name, from, options, disk.host).resolvedTypeReferenceDirective
      ?.resolvedFileName

  const found: string[] = []
  const seen = new Set<string>()
  const visit = (path: string | undefined): void => {
    // The imports of the project's own files are in `packages` already.
    if (!path || seen.has(path) || disk.sourceAt(path)) return
    seen.add(path)
    const { mayBeGlobal, references } = scanTypings(disk, path) ?? {}
    for (const { fileName } of references?.referencedFiles ?? []) visit(join(dirname(path), fileName))
    for (const { fileName } of references?.typeReferenceDirectives ?? []) visit(resolveTypes(fileName, path))
    for (const { fileName } of references?.importedFiles ?? []) visit(resolveModule(fileName, path))
    if (mayBeGlobal) found.push(path)
  }
  for (const [importer, link] of [...packages.values()].flat())
    if (!importer.fault) visit(resolveModule(importer.facts('imports')[link]!.specifier, importer.diskPath))
  for (const path of unscannedTypings) visit(path)
  return found
}
