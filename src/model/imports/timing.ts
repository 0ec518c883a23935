// An import's timing: `erased` by the compiler, `lazy` like `import()`, or `eager`, which runs while its file loads.
// The rules are TypeScript's import elision under the file's own tsconfig, and the tests compare them with its output.
import { RuntimeUse, ImportPlacement } from '../../facts/emit'
import type { ImportFact, Timing } from '../../facts/facts'
import { UseFlag } from '../../facts/uses'
import { remember } from '../../support/collections'
import { isDeclarationFile, isJavaScript } from '../../support/paths'
import type { Codebase } from '../codebase'
import type { Dependency, FileModel } from '../file'
import { emitOptionsOf } from './emit-options'
import { meaningOf } from './meaning'

const timings = new WeakMap<FileModel, Timing[]>()
const dependencies = new WeakMap<FileModel, Dependency[]>()

const IN_WORKER = /[?&](?:shared)?worker\b/

/** Reads as few facts as it can, so that a skimmed file often need not be parsed in full. */
export function timingOf(file: FileModel, link: number): Timing {
  return (remember(timings, file, () => [])[link] ??= computeTiming(file, link))
}

export function dependenciesWithTiming(file: FileModel): readonly Dependency[] {
  return remember(dependencies, file, () => {
    const links = [...file.record.links.keys()].filter((link) => !file.targetOf(link).empty)
    return file.dependencies.map((each, at) =>
      Object.defineProperty({ ...each } as Dependency, 'timing', { get: () => timingOf(file, links[at]!) }),
    )
  })
}

/** Whether the compiled import still has the name with this index. */
export function keepsName(file: FileModel, link: number, nameIndex: number): boolean {
  const [importIndex, at] = originalNameOf(file, link, nameIndex)
  const fact = file.imports[importIndex]!
  if (fact.typeOnly || fact.names[at]!.typeOnly) return false
  return !mayElide(file, importIndex, fact) || isNeededAtRunTime(file, importIndex, at)
}

/** Whether a name that is written only in types is still read, by `emitDecoratorMetadata`. */
export function isInDecoratorMetadata(file: FileModel, link: number, nameIndex: number): boolean {
  const { emitDecoratorMetadata, strictNullChecks } = emitOptionsOf(file)
  if (!emitDecoratorMetadata) return false
  const [importIndex, at] = originalNameOf(file, link, nameIndex)
  const needs = file.facts('emit').imports[importIndex]![at + 1] ?? 0
  if (!(needs & (strictNullChecks ? RuntimeUse.metadata : RuntimeUse.metadata | RuntimeUse.looseMetadata)))
    return false
  return meaningOf(file, importIndex, [file.imports[importIndex]!.names[at]!.name]) === 'value'
}

/** The import and the index of one of a link's names. A link past a generated file has only some of the import's names. */
function originalNameOf(file: FileModel, link: number, nameIndex: number): [importIndex: number, at: number] {
  const importIndex = file.importIndexOf(link)
  if (importIndex === link) return [link, nameIndex]
  return [importIndex, file.imports[importIndex]!.names.indexOf(file.imports[link]!.names[nameIndex]!)]
}

function computeTiming(file: FileModel, link: number): Timing {
  const importIndex = file.importIndexOf(link)
  if (importIndex !== link && file.targetOf(link).passes && file.imports[link]!.typeOnly) return 'erased'
  const fact = file.imports[importIndex]!
  const { kind, names, filePattern } = fact
  if (kind === 'dynamic-import') return filePattern?.eager ? 'eager' : 'lazy'
  if (kind === 'auto-import') return fact.typeOnly ? 'erased' : fact.lazy ? 'lazy' : 'eager'
  if (fact.typeOnly) {
    // `import { type A } from 'a'` becomes `import {} from 'a'`.
    const isInline = names[0]?.typeOnly === true && !isJavaScript(file.path) && !isDeclarationFile(file.path)
    if (!isInline || !emitOptionsOf(file).verbatimModuleSyntax) return 'erased'
  }
  // Only a `require` can be deferred, and only an import in a `declare module` is ambient. A file that has such a
  // block is `global`.
  const mayBeNested = kind === 'require' || file.record.global
  const placement = mayBeNested ? file.facts('emit').imports[importIndex]![0] : ImportPlacement.elidable
  if (placement === ImportPlacement.ambient) return 'erased'
  if (placement === ImportPlacement.deferred) return 'lazy'
  const isUnused = (): boolean =>
    !names.some(({ typeOnly }, at) => !typeOnly && isNeededAtRunTime(file, importIndex, at))
  if (mayElide(file, importIndex, fact) && isUnused()) return 'erased'
  return IN_WORKER.test(fact.specifier) ? 'lazy' : 'eager'
}

function mayElide(file: FileModel, importIndex: number, { kind, names }: ImportFact): boolean {
  if (kind === 'dynamic-import' || kind === 'auto-import') return false
  if (isJavaScript(file.path) || emitOptionsOf(file).verbatimModuleSyntax) return false
  if (kind === 're-export' && names[0]?.name === '*') return false
  const { isJavaScriptComponent, imports } = file.facts('emit')
  return !isJavaScriptComponent && imports[importIndex]![0] === ImportPlacement.elidable
}

function isNeededAtRunTime(file: FileModel, importIndex: number, at: number): boolean {
  const { isolatedModules, preserveConstEnums } = emitOptionsOf(file)
  const { name, local } = file.imports[importIndex]!.names[at]!
  const needs = file.facts('emit').imports[importIndex]![at + 1]!
  if (needs & RuntimeUse.value && (isolatedModules || !isInlined(file, importIndex, at))) return true
  if (needs & RuntimeUse.exported) {
    // Under `isolatedModules`, the compiler cannot know whether another file's name is a type.
    const meaning = isolatedModules ? 'value' : meaningOf(file, importIndex, [name])
    if (meaning === 'value' || (meaning === 'const enum' && preserveConstEnums)) return true
  }
  return isInDecoratorMetadata(file, importIndex, at) || jsxRoots(file).includes(local!)
}

/** Whether every use of the name is of a `const enum`, whose values the compiler inlines. */
function isInlined(file: FileModel, importIndex: number, at: number): boolean {
  const { codebase } = file
  if (!codebase.memoize(isInlined, () => codebase.all.some(({ record }) => record.constEnums))) return false
  const { name, local } = file.imports[importIndex]!.names[at]!
  if (name !== '*' && meaningOf(file, importIndex, [name]) === 'const enum') return true
  const paths = name === '*' ? file.facts('uses') : []
  const reads = paths.filter(
    ([dotted, flags]) => !(flags & UseFlag.type) && dotted.split('.', 1)[0] === local,
  )
  const isEnum = (dotted: string): boolean =>
    meaningOf(file, importIndex, [name, ...dotted.split('.').slice(1, 2)]) === 'const enum'
  return reads.length > 0 && reads.every(([dotted]) => isEnum(dotted))
}

/** The variables that the file's JSX is compiled to use, such as `React`. None under the automatic runtime. */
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

/** A cached `timingOf`, for a check that needs the timing of every import. Any change to the project outdates it. */
export function storedTimings(codebase: Codebase): typeof timingOf {
  const { links, linkStarts } = codebase.snapshot.tables
  const { codes } = codebase.memoize(storedTimings, () =>
    codebase.stored.index('timings', () => {
      const timingCodes = new Uint8Array(links.length)
      for (const file of codebase.all.filter(({ fault }) => !fault))
        for (const link of file.record.links.keys())
          timingCodes[linkStarts[file.index]! + link] = TIMINGS.indexOf(timingOf(file, link))
      return { codes: timingCodes }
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
