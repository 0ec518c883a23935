// Reads a tsconfig or jsconfig with the configs that it extends, by the compiler's rules.
import { EMIT_MODES, EMIT_NAMES, EMIT_SWITCHES, type EmitConfig } from '../../../facts/emit'
import type { ResolutionOptions } from '../../../facts/request'
import { toArray } from '../../../support/collections'
import { isObject, parseConfig, strings, type Json } from '../../../support/json'
import {
  child,
  dirname,
  isAbsolute,
  isRelative,
  join,
  packageNameOf,
  storedPath,
} from '../../../support/paths'
import type { Disk } from '../../disk/disk'
import { mapTargets } from '../manifests/package-map'
import { workspacesOf } from '../manifests/workspaces'

export interface TsConfigOptions extends ResolutionOptions, EmitConfig {
  allowJs?: boolean
  checkJs?: boolean
  noEmit?: boolean
  emitDeclarationOnly?: boolean
  outDir?: string
  declarationDir?: string
  rootDir?: string
}

/** A config, merged with those that it extends. Every path in it is absolute. */
export interface TsConfigData {
  options: TsConfigOptions
  files?: string[]
  include?: string[]
  exclude?: string[]
  references: string[]
}

const CONFIG_DIR = '${configDir}'

/** Throws if a config is broken or missing. The error names it by its path from `root`. */
export function readConfig(disk: Disk, root: string, path: string): TsConfigData {
  const configDir = dirname(path)

  function read(file: string, extendedBy: string[]): TsConfigData {
    const name = storedPath(root, file)
    if (extendedBy.includes(file))
      throw new Error(`${name} extends itself, directly or through another config. Fix its "extends".`)
    const text = disk.text(file)
    if (text === undefined)
      throw new Error(`${name} is missing or cannot be read. Restore it, or remove the reference to it.`)
    const json = parseConfig(text, name)
    const folder = dirname(file)

    const layers = (strings(toArray(json.extends)) ?? []).map((specifier) => {
      const base = findBase(disk, folder, specifier.replaceAll('\\', '/'))
      if (!base)
        throw new Error(`${name} extends ${specifier}, which is missing. Install or generate it first.`)
      return read(base, [...extendedBy, file])
    })
    const own = ownSettingsOf(json, folder, configDir)
    layers.push(own)
    const last = (key: 'files' | 'include' | 'exclude'): string[] | undefined =>
      layers.findLast((layer) => layer[key])?.[key]
    return {
      options: Object.assign({}, ...layers.map((layer) => layer.options)),
      files: last('files'),
      include: last('include'),
      exclude: last('exclude'),
      references: own.references,
    }
  }
  return read(path, [])
}

/** Reads one file's own settings. `configDir` is the folder of the config that was asked for, which may extend this one. */
function ownSettingsOf(json: Json, folder: string, configDir: string): TsConfigData {
  const expand = (path: string): string => {
    const slashed = path.replaceAll('\\', '/')
    return slashed.startsWith(CONFIG_DIR) ? join(configDir, `.${slashed.slice(CONFIG_DIR.length)}`) : slashed
  }
  const toAbsolute = (path: string): string => join(folder, expand(path))
  const written = isObject(json.compilerOptions) ? json.compilerOptions : {}
  const options: Json = {}
  // A `null` becomes `undefined`, which overrides what a base config set.
  const copy = (keys: readonly string[], convert: (value: unknown) => unknown): void => {
    for (const key of keys) if (key in written) options[key] = convert(written[key])
  }
  copy(EMIT_NAMES, (value) => (typeof value === 'string' ? value : undefined))
  copy(
    ['allowJs', 'checkJs', 'noEmit', 'emitDeclarationOnly', ...EMIT_SWITCHES],
    (value) => value ?? undefined,
  )
  copy(['moduleResolution', ...EMIT_MODES], (value) =>
    typeof value === 'string' ? value.toLowerCase() : undefined,
  )
  copy(['baseUrl', 'outDir', 'declarationDir', 'rootDir'], (value) =>
    typeof value === 'string' ? toAbsolute(value) : undefined,
  )
  copy(['rootDirs'], (value) => strings(value)?.map(toAbsolute))
  copy(['customConditions', 'moduleSuffixes'], strings)
  copy(['paths'], (value) => {
    options.pathsBasePath = folder
    const entries = Object.entries(isObject(value) ? value : {})
    return Object.fromEntries(entries.map(([key, targets]) => [key, strings(targets)?.map(expand) ?? []]))
  })

  const references = Array.isArray(json.references) ? json.references.filter(isObject) : []
  return {
    options,
    files: strings(json.files)?.map(toAbsolute),
    include: strings(json.include)?.map(toAbsolute),
    exclude: strings(json.exclude)?.map(toAbsolute),
    references: (strings(references.map((reference) => reference.path)) ?? [])
      .map(toAbsolute)
      .map((path) => (path.endsWith('.json') ? path : child(path, 'tsconfig.json'))),
  }
}

/** The file that an `extends` names: a path, or a config in a package. */
function findBase(disk: Disk, folder: string, specifier: string): string | undefined {
  const at = (path: string): string | undefined => disk.file(path) ?? disk.file(`${path}.json`)
  if (isRelative(specifier) || isAbsolute(specifier)) {
    return at(join(folder, specifier)) ?? disk.file(join(folder, `${specifier}/tsconfig.json`))
  }
  const name = packageNameOf(specifier)
  const workspaces = workspacesOf(disk)
  const packageFolder = workspaces.installedFolder(folder, name) ?? workspaces.workspaceFolder(folder, name)
  if (!packageFolder) return undefined
  const json = workspaces.manifestIn(packageFolder)?.json ?? {}
  const entry = `.${specifier.slice(name.length)}`
  const exported = mapTargets(json, entry, (condition) => ['node', 'require', 'types'].includes(condition))
  const paths = strings([...exported, entry === '.' && json.tsconfig, entry])!.map((path) =>
    join(packageFolder, path),
  )
  const isConfig = (path: string | undefined): boolean => path?.endsWith('.json') === true
  return paths.flatMap((path) => [at(path), disk.file(child(path, 'tsconfig.json'))]).find(isConfig)
}
