// Deno's config files, and the import maps that they hold or name.
import { firstOf, remember } from '../../../support/collections'
import { isObject, readJson, type Manifest } from '../../../support/json'
import { child, dirname, isRelative, isWithin, join } from '../../../support/paths'
import type { Disk } from '../../disk/disk'

export function denoConfigIn(disk: Disk, folder: string): Manifest | undefined {
  const json = readJson(disk, child(folder, 'deno.json')) ?? readJson(disk, child(folder, 'deno.jsonc'))
  return json && { folder, json }
}

/** Paths among its keys and targets are absolute. A `null` blocks the key. */
type Mappings = [key: string, target: string | null][]

export class ImportMaps {
  readonly #above = new Map<string, Manifest[]>()
  readonly #byFolder = new Map<string, Mappings[]>()

  constructor(private readonly disk: Disk) {}

  /** The absolute path or other specifier that a map gives for this one, in the code of a folder. */
  apply(folder: string, specifier: string): string | undefined {
    const tables = remember(this.#byFolder, folder, () =>
      this.#mapsAbove(folder).flatMap((map) => mappingsFor(folder, map)),
    )
    if (tables.length === 0) return undefined
    const wanted = placed(folder, specifier)
    const target = firstOf(tables, (mappings) => {
      const match = mappings.find(([key]) => (key.endsWith('/') ? wanted.startsWith(key) : wanted === key))
      return match && match[1] && match[1] + wanted.slice(match[0].length)
    })
    return target ?? undefined
  }

  /** Nearest first: a workspace's member adds to the map of its root. */
  #mapsAbove(folder: string): Manifest[] {
    return remember(this.#above, folder, () => {
      const config = denoConfigIn(this.disk, folder)
      const rest = dirname(folder) === folder ? [] : this.#mapsAbove(dirname(folder))
      return config ? [this.#mapOf(config), ...rest] : rest
    })
  }

  #mapOf(config: Manifest): Manifest {
    const { imports, scopes, importMap } = config.json
    if (imports || scopes || typeof importMap !== 'string') return config
    const path = join(config.folder, importMap)
    return { folder: dirname(path), json: readJson(this.disk, path) ?? {} }
  }
}

/** The scopes that hold the folder, narrowest first, and then the map's own imports. */
function mappingsFor(importer: string, { folder, json }: Manifest): Mappings[] {
  const scopes = Object.entries(isObject(json.scopes) ? json.scopes : {})
    .map(([scope, imports]) => ({ scope: join(folder, scope), imports }))
    .filter(({ scope }) => isWithin(scope, importer))
    .sort((a, b) => b.scope.length - a.scope.length)
  return [...scopes.map(({ imports }) => imports), json.imports].filter(isObject).map((imports) => {
    const written = Object.entries(imports).map(([key, target]): Mappings[number] => [
      placed(folder, key),
      typeof target === 'string' ? placed(folder, target) : null,
    ])
    // A package from a registry brings its subpaths along.
    const implied = written
      .filter(([key, target]) => !key.endsWith('/') && /^(?:npm|jsr):/.test(target ?? ''))
      .map(([key, target]): Mappings[number] => [`${key}/`, `${target}/`])
    return [...written, ...implied].sort(([a], [b]) => b.length - a.length)
  })
}

function placed(folder: string, specifier: string): string {
  return isRelative(specifier) ? join(folder, specifier) + (specifier.endsWith('/') ? '/' : '') : specifier
}
