// The file that makes an import, and what a package's manifest offers to it.
import { mapPaths } from '../../facts/aliases'
import type { ResolutionOptions } from '../../facts/request'
import { isObject, type Json } from '../../support/json'
import { lazy } from '../../support/lazy'
import { usesNode10, type FileLookup } from './file-lookup'
import { mapTargets, type IsConditionSet } from './manifests/package-map'

const satisfies = lazy<(version: string, range: string) => boolean>('semver/functions/satisfies')

/** The version that `typesVersions` and `types@…` are held against: that of the checker's own compiler. */
const COMPILER_VERSION = '6.0.0'
const BUNDLER_CONDITIONS = ['source', 'development', 'module', 'node', 'browser']

export interface Importer {
  folder: string
  options: ResolutionOptions
  lookup: FileLookup
  /** It loads with `require`, so that condition applies instead of `import`. */
  usesRequire: boolean
  /** It is JavaScript that no config covers, so Node has the say and not the compiler. */
  isPlainJavaScript: boolean
  /** Gathers the places at which the import's file should be. */
  expected: string[]
}

export function usesNode16({ module = '', moduleResolution = module }: ResolutionOptions): boolean {
  return /^node(?:16|18|20|next)$/.test(moduleResolution)
}

/** Before version 6, a `module` such as `commonjs` implied the algorithm that knows no `exports`. */
export function mayIgnoreExports(options: ResolutionOptions): boolean {
  const { module, moduleResolution } = options
  if (moduleResolution) return usesNode10(options)
  return module !== undefined && module !== 'preserve' && !usesNode16(options)
}

/** What the map gives when the code runs. */
export function runtimeTargets(json: Json, entry: string, importer: Importer): string[] {
  return mapTargets(json, entry, ownConditions(importer)).filter((target) => target !== null)
}

/** What the map gives: under the importer's own conditions first, then under those that some bundler may set. */
export function candidateTargets(json: Json, entry: string, importer: Importer): string[] {
  const own = ownConditions(importer)
  const typed: IsConditionSet = (name) =>
    own(name) ||
    name === 'types' ||
    (name.startsWith('types@') && satisfies()(COMPILER_VERSION, name.slice(6)))
  const targets = importer.isPlainJavaScript
    ? [...mapTargets(json, entry, own), ...mapTargets(json, entry, typed)]
    : [...mapTargets(json, entry, typed, true), ...mapTargets(json, entry, own)]
  const otherStyle = mayIgnoreExports(importer.options)
    ? undefined
    : importer.usesRequire
      ? 'import'
      : 'require'
  const lenient: IsConditionSet[] = [
    (name) => own(name) || BUNDLER_CONDITIONS.includes(name),
    (name) => name !== otherStyle,
  ]
  const more = targets.includes(null) ? [] : lenient.flatMap((each) => mapTargets(json, entry, each))
  return [...new Set([...targets, ...more])].filter((target) => target !== null)
}

/** Where `typesVersions` sends a path inside the package. */
export function versionedTargets({ typesVersions }: Json, path: string): string[] {
  if (!isObject(typesVersions)) return []
  const paths = Object.entries(typesVersions).find(([range]) => satisfies()(COMPILER_VERSION, range))?.[1]
  if (!isObject(paths)) return []
  return mapPaths(paths, path.replace(/^\.\//, ''))
}

function ownConditions({ options, usesRequire, isPlainJavaScript }: Importer): IsConditionSet {
  const names = [
    usesRequire ? 'require' : 'import',
    ...(isPlainJavaScript || usesNode16(options) ? ['node'] : []),
    ...(isPlainJavaScript ? ['module-sync', 'node-addons'] : []),
    ...(options.customConditions ?? []),
  ]
  return (name) => names.includes(name)
}
