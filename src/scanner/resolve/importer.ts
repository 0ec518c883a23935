// Describes the importing file, and picks the targets in a package.json's `exports` or `imports` that apply to it.
import { mapPaths } from '../../facts/aliases'
import type { ResolutionOptions } from '../../facts/request'
import { isObject, type Json } from '../../support/json'
import { lazy } from '../../support/lazy'
import { usesNode10, type FileLookup } from './file-lookup'
import { mapTargets, type IsConditionSet } from './manifests/package-map'

const satisfies = lazy<(version: string, range: string) => boolean>('semver/functions/satisfies')

/** `typesVersions` and `types@…` are compared with this version, that of the compiler in ts-morph. */
const COMPILER_VERSION = '6.0.0'
const BUNDLER_CONDITIONS = ['source', 'development', 'module', 'node', 'browser']

export interface Importer {
  folder: string
  options: ResolutionOptions
  lookup: FileLookup
  /** The condition `require` applies, and not `import`. */
  usesRequire: boolean
  /** The file is JavaScript without a tsconfig, so Node's rules come before the compiler's. */
  isPlainJavaScript: boolean
  /** Collects the paths at which the file was looked for. The first is reported if the import stays unresolved. */
  expected: string[]
}

export function usesNode16({ module = '', moduleResolution = module }: ResolutionOptions): boolean {
  return /^node(?:16|18|20|next)$/.test(moduleResolution)
}

/** Before TypeScript 6, a `module` such as `commonjs` implied the algorithm that knows no `exports`. */
export function mayIgnoreExports(options: ResolutionOptions): boolean {
  const { module, moduleResolution } = options
  if (moduleResolution) return usesNode10(options)
  return module !== undefined && module !== 'preserve' && !usesNode16(options)
}

/** The targets of an entry such as `./utils` or `#db` when the code runs. */
export function runtimeTargets(json: Json, entry: string, importer: Importer): string[] {
  return mapTargets(json, entry, ownConditions(importer)).filter((target) => target !== null)
}

/** All targets that an entry may have, best first: under the importer's own conditions, and then under a bundler's. */
export function candidateTargets(json: Json, entry: string, importer: Importer): string[] {
  const own = ownConditions(importer)
  const withTypes: IsConditionSet = (name) =>
    own(name) ||
    name === 'types' ||
    (name.startsWith('types@') && satisfies()(COMPILER_VERSION, name.slice(6)))
  const targets = importer.isPlainJavaScript
    ? [...mapTargets(json, entry, own), ...mapTargets(json, entry, withTypes)]
    : [...mapTargets(json, entry, withTypes, true), ...mapTargets(json, entry, own)]
  const otherStyle = mayIgnoreExports(importer.options)
    ? undefined
    : importer.usesRequire
      ? 'import'
      : 'require'
  const lenient: IsConditionSet[] = [
    (name) => own(name) || BUNDLER_CONDITIONS.includes(name),
    (name) => name !== otherStyle,
  ]
  // A `null` means that the package withholds the entry on purpose.
  const more = targets.includes(null) ? [] : lenient.flatMap((each) => mapTargets(json, entry, each))
  return [...new Set([...targets, ...more])].filter((target) => target !== null)
}

/** The paths to which `typesVersions` maps a path inside the package. */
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
