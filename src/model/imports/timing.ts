// When an import runs, under its own file's config. The rules are the compiler's, which the tests hold them against.
import { RuntimeUse, ImportPlacement } from '../../facts/emit'
import type { ImportFact, Timing } from '../../facts/facts'
import { Use } from '../../facts/uses'
import { remember } from '../../support/collections'
import { isDeclarationFile, isJavaScript } from '../../support/paths'
import type { Codebase } from '../codebase'
import type { Dependency, FileModel } from '../file'
import { emitOptionsOf } from './emit-options'
import { meaningOf } from './meaning'

const timings = new WeakMap<FileModel, Timing[]>()
const dependencies = new WeakMap<FileModel, Dependency[]>()

const IN_WORKER = /[?&](?:shared)?worker\b/

/** It reads no more than it must: a file that was only skimmed can often stay so. */
export function timingOf(file: FileModel, link: number): Timing {
  return (remember(timings, file, () => [])[link] ??= workOut(file, link))
}

export function dependenciesWithTiming(file: FileModel): readonly Dependency[] {
  return remember(dependencies, file, () => {
    const links = [...file.record.links.keys()].filter((link) => !file.targetOf(link).empty)
    return file.dependencies.map((each, at) =>
      Object.defineProperty({ ...each } as Dependency, 'timing', { get: () => timingOf(file, links[at]!) }),
    )
  })
}

/** Whether the emitted import still has its name with this index. */
export function keepsName(file: FileModel, link: number, place: number): boolean {
  const [from, at] = nameOf(file, link, place)
  const fact = file.imports[from]!
  if (fact.typeOnly || fact.names[at]!.typeOnly) return false
  return !mayElide(file, from, fact) || isNeeded(file, from, at)
}

/** Whether a name that is written only in types is still read, by `emitDecoratorMetadata`. */
export function isInDecoratorMetadata(file: FileModel, link: number, place: number): boolean {
  const { emitDecoratorMetadata, strictNullChecks } = emitOptionsOf(file)
  if (!emitDecoratorMetadata) return false
  const [from, at] = nameOf(file, link, place)
  const needs = file.facts('emit').imports[from]![at + 1] ?? 0
  if (!(needs & (strictNullChecks ? RuntimeUse.metadata : RuntimeUse.metadata | RuntimeUse.looseMetadata)))
    return false
  return meaningOf(file, from, [file.imports[from]!.names[at]!.name]) === 'value'
}

/** The import and the index of a link's name. A link to the file behind a generated one has only some of the names. */
function nameOf(file: FileModel, link: number, place: number): [from: number, at: number] {
  const from = file.importIndexOf(link)
  return [from, from === link ? place : file.imports[from]!.names.indexOf(file.imports[link]!.names[place]!)]
}

function workOut(file: FileModel, link: number): Timing {
  const from = file.importIndexOf(link)
  if (from !== link && file.targetOf(link).passes && file.imports[link]!.typeOnly) return 'erased'
  const fact = file.imports[from]!
  const { kind, names, filePattern } = fact
  if (kind === 'dynamic-import') return filePattern?.eager ? 'eager' : 'lazy'
  if (kind === 'auto-import') return fact.typeOnly ? 'erased' : fact.lazy ? 'lazy' : 'eager'
  if (fact.typeOnly) {
    // `import { type A } from 'a'` becomes `import {} from 'a'`.
    const isInline = names[0]?.typeOnly === true && !isJavaScript(file.path) && !isDeclarationFile(file.path)
    if (!isInline || !emitOptionsOf(file).verbatimModuleSyntax) return 'erased'
  }
  // A skim leaves every `require`, and every import in a `declare module`, to a full reading.
  const standing = file.record.skimmed ? ImportPlacement.elidable : file.facts('emit').imports[from]![0]
  if (standing === ImportPlacement.ambient) return 'erased'
  if (standing === ImportPlacement.deferred) return 'lazy'
  const isUnused = (): boolean => !names.some(({ typeOnly }, at) => !typeOnly && isNeeded(file, from, at))
  if (mayElide(file, from, fact) && isUnused()) return 'erased'
  return IN_WORKER.test(fact.specifier) ? 'lazy' : 'eager'
}

function mayElide(file: FileModel, from: number, { kind, names }: ImportFact): boolean {
  if (kind === 'dynamic-import' || kind === 'auto-import') return false
  if (isJavaScript(file.path) || emitOptionsOf(file).verbatimModuleSyntax) return false
  if (kind === 're-export' && names[0]?.name === '*') return false
  const { isJavaScriptComponent, imports } = file.facts('emit')
  return !isJavaScriptComponent && imports[from]![0] === ImportPlacement.elidable
}

function isNeeded(file: FileModel, from: number, at: number): boolean {
  const { isolatedModules, preserveConstEnums } = emitOptionsOf(file)
  const { name, local } = file.imports[from]!.names[at]!
  const needs = file.facts('emit').imports[from]![at + 1]!
  if (needs & RuntimeUse.value && (isolatedModules || !isInlined(file, from, at))) return true
  if (needs & RuntimeUse.exported) {
    // A file that is compiled on its own cannot know what another's names are.
    const meaning = isolatedModules ? 'value' : meaningOf(file, from, [name])
    if (meaning === 'value' || (meaning === 'const enum' && preserveConstEnums)) return true
  }
  return isInDecoratorMetadata(file, from, at) || jsxRoots(file).includes(local!)
}

/** Every use of the name is of a `const enum`, whose values the compiler writes in. */
function isInlined(file: FileModel, from: number, at: number): boolean {
  const { codebase } = file
  if (!codebase.memoize(isInlined, () => codebase.all.some(({ record }) => record.constEnums))) return false
  const { name, local } = file.imports[from]!.names[at]!
  if (name !== '*' && meaningOf(file, from, [name]) === 'const enum') return true
  const paths = name === '*' ? file.facts('uses') : []
  const reads = paths.filter(([dotted, flags]) => !(flags & Use.type) && dotted.split('.', 1)[0] === local)
  const isEnum = (dotted: string): boolean =>
    meaningOf(file, from, [name, ...dotted.split('.').slice(1, 2)]) === 'const enum'
  return reads.length > 0 && reads.every(([dotted]) => isEnum(dotted))
}

/** The variables that JSX is compiled to calls of. */
export function jsxRoots(file: FileModel): string[] {
  const { jsx } = file.facts('emit')
  if (!jsx) return []
  const options = emitOptionsOf(file)
  const isAutomatic = options.jsx?.startsWith('react-jsx') === true || options.jsxImportSource !== undefined
  if (jsx.runtime ? jsx.runtime !== 'classic' : isAutomatic) return []
  const namespace = options.reactNamespace ?? 'React'
  const factory = jsx.factory ?? options.jsxFactory ?? namespace
  const fragment = jsx.fragmentFactory ?? options.jsxFragmentFactory ?? factory
  return (jsx.fragments ? [factory, fragment] : [factory]).map((name) => name.split('.', 1)[0]!)
}

/** Which imports count for a check. */
export interface ImportFilter {
  ignoreTypes?: boolean
  imports?: 'runtime' | 'eager'
  /** @internal Leave out what generated files import for its types. */
  ignoreGeneratedTypes?: boolean
}

const TIMINGS: readonly Timing[] = ['erased', 'lazy', 'eager']

/** For a check that asks every import of the project. The answers are kept until anything changes. */
export function storedTimings(codebase: Codebase): typeof timingOf {
  const { links, linkStarts } = codebase.snapshot.tables
  const { codes } = codebase.memoize(storedTimings, () =>
    codebase.stored.index('timings', () => {
      const made = new Uint8Array(links.length)
      for (const file of codebase.all.filter(({ fault }) => !fault))
        for (const link of file.record.links.keys())
          made[linkStarts[file.index]! + link] = TIMINGS.indexOf(timingOf(file, link))
      return { codes: made }
    }),
  )
  return (file, link) => TIMINGS[codes[linkStarts[file.index]! + link]!]!
}

export function passesFilter(
  { ignoreTypes, imports }: ImportFilter,
  file: FileModel,
  link: number,
  timingAt: typeof timingOf = timingOf,
): boolean {
  if (ignoreTypes && file.record.links[link]! & 1) return false
  if (!imports) return true
  const timing = timingAt(file, link)
  return timing === 'eager' || (timing === 'lazy' && imports === 'runtime')
}
