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

/** Every path in it is absolute. */
export interface TsConfigData {
  options: TsConfigOptions
  files?: string[]
  include?: string[]
  exclude?: string[]
  references: string[]
}

const CONFIG_DIR = '${configDir}'

/** Throws an error that names the broken or missing file, from `root`. */
export function readConfig(disk: Disk, root: string, path: string): TsConfigData {
  const configDir = dirname(path)

  function read(file: string, through: string[]): TsConfigData {
    const name = storedPath(root, file)
    if (through.includes(file)) throw new Error(`${name} extends itself.`)
    const text = disk.text(file)
    if (text === undefined) throw new Error(`${name} is missing or cannot be read.`)
    const json = parseConfig(text, name)
    const folder = dirname(file)

    const layers = (strings(toArray(json.extends)) ?? []).map((specifier) => {
      const base = findBase(disk, folder, specifier.replaceAll('\\', '/'))
      if (!base)
        throw new Error(`${name} extends ${specifier}, which is missing. Install or generate it first.`)
      return read(base, [...through, file])
    })
    const own = interpret(json, folder, configDir)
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

function interpret(json: Json, folder: string, configDir: string): TsConfigData {
  const expand = (path: string): string => {
    const slashed = path.replaceAll('\\', '/')
    return slashed.startsWith(CONFIG_DIR) ? join(configDir, `.${slashed.slice(CONFIG_DIR.length)}`) : slashed
  }
  const place = (path: string): string => join(folder, expand(path))
  const written = isObject(json.compilerOptions) ? json.compilerOptions : {}
  const options: Json = {}
  // A `null` takes back what a base config set.
  const take = (keys: readonly string[], convert: (value: unknown) => unknown): void => {
    for (const key of keys) if (key in written) options[key] = convert(written[key])
  }
  take(EMIT_NAMES, (value) => (typeof value === 'string' ? value : undefined))
  take(
    ['allowJs', 'checkJs', 'noEmit', 'emitDeclarationOnly', ...EMIT_SWITCHES],
    (value) => value ?? undefined,
  )
  take(['moduleResolution', ...EMIT_MODES], (value) =>
    typeof value === 'string' ? value.toLowerCase() : undefined,
  )
  take(['baseUrl', 'outDir', 'declarationDir', 'rootDir'], (value) =>
    typeof value === 'string' ? place(value) : undefined,
  )
  take(['rootDirs'], (value) => strings(value)?.map(place))
  take(['customConditions', 'moduleSuffixes'], strings)
  take(['paths'], (value) => {
    options.pathsBasePath = folder
    const entries = Object.entries(isObject(value) ? value : {})
    return Object.fromEntries(entries.map(([key, targets]) => [key, strings(targets)?.map(expand) ?? []]))
  })

  const references = Array.isArray(json.references) ? json.references.filter(isObject) : []
  return {
    options,
    files: strings(json.files)?.map(place),
    include: strings(json.include)?.map(place),
    exclude: strings(json.exclude)?.map(place),
    references: (strings(references.map((reference) => reference.path)) ?? [])
      .map(place)
      .map((path) => (path.endsWith('.json') ? path : child(path, 'tsconfig.json'))),
  }
}

function findBase(disk: Disk, folder: string, specifier: string): string | undefined {
  const at = (path: string): string | undefined => disk.file(path) ?? disk.file(`${path}.json`)
  if (isRelative(specifier) || isAbsolute(specifier)) {
    return at(join(folder, specifier)) ?? disk.file(join(folder, `${specifier}/tsconfig.json`))
  }
  const name = packageNameOf(specifier)
  const workspaces = workspacesOf(disk)
  const home = workspaces.installedFolder(folder, name) ?? workspaces.workspaceFolder(folder, name)
  if (!home) return undefined
  const json = workspaces.manifestIn(home)?.json ?? {}
  const entry = `.${specifier.slice(name.length)}`
  const exported = mapTargets(json, entry, (condition) => ['node', 'require', 'types'].includes(condition))
  const paths = strings([...exported, entry === '.' && json.tsconfig, entry])!.map((path) => join(home, path))
  const isConfig = (path: string | undefined): boolean => path?.endsWith('.json') === true
  return paths.flatMap((path) => [at(path), disk.file(child(path, 'tsconfig.json'))]).find(isConfig)
}
