// Reads Deno's config files, and applies the import maps that they hold or name.
import { firstOf, remember } from '../../../support/collections'
import { isObject, readJson, type Manifest } from '../../../support/json'
import { child, dirname, isRelative, isWithin, join } from '../../../support/paths'
import type { Disk } from '../../disk/disk'
import { searchUpwards } from '../../disk/upwards'

export function denoConfigIn(disk: Disk, folder: string): Manifest | undefined {
  const json = readJson(disk, child(folder, 'deno.json')) ?? readJson(disk, child(folder, 'deno.jsonc'))
  return json && { folder, json }
}

/** The entries of an import map, longest key first, with their paths made absolute. A `null` blocks the key. */
type ImportMapEntries = [key: string, target: string | null][]

export class ImportMaps {
  /** A member of a workspace adds to the map of the workspace's root, so all maps above a folder count. */
  readonly #mapsAbove = searchUpwards((folder) => {
    const config = denoConfigIn(this.disk, folder)
    return config && this.#mapOf(config)
  })
  readonly #byFolder = new Map<string, ImportMapEntries[]>()

  constructor(private readonly disk: Disk) {}

  /** The absolute path or the other specifier to which a specifier is mapped, for the code in a folder. */
  apply(folder: string, specifier: string): string | undefined {
    const tables = remember(this.#byFolder, folder, () =>
      this.#mapsAbove(folder).flatMap((map) => mappingsFor(folder, map)),
    )
    if (tables.length === 0) return undefined
    const wanted = absoluteIfRelative(folder, specifier)
    const target = firstOf(tables, (mappings) => {
      const match = mappings.find(([key]) => (key.endsWith('/') ? wanted.startsWith(key) : wanted === key))
      return match && match[1] && match[1] + wanted.slice(match[0].length)
    })
    return target ?? undefined
  }

  #mapOf(config: Manifest): Manifest {
    const { imports, scopes, importMap } = config.json
    if (imports || scopes || typeof importMap !== 'string') return config
    const path = join(config.folder, importMap)
    return { folder: dirname(path), json: readJson(this.disk, path) ?? {} }
  }
}

/** The map's `scopes` that contain the importer's folder, narrowest first, and then its `imports`. */
function mappingsFor(importer: string, { folder, json }: Manifest): ImportMapEntries[] {
  const scopes = Object.entries(isObject(json.scopes) ? json.scopes : {})
    .map(([scope, imports]) => ({ scope: join(folder, scope), imports }))
    .filter(({ scope }) => isWithin(scope, importer))
    .sort((a, b) => b.scope.length - a.scope.length)
  return [...scopes.map(({ imports }) => imports), json.imports].filter(isObject).map((imports) => {
    const written = Object.entries(imports).map(([key, target]): ImportMapEntries[number] => [
      absoluteIfRelative(folder, key),
      typeof target === 'string' ? absoluteIfRelative(folder, target) : null,
    ])
    // `"a": "npm:b"` also maps `a/c` to `npm:b/c`.
    const implied = written
      .filter(([key, target]) => !key.endsWith('/') && /^(?:npm|jsr):/.test(target ?? ''))
      .map(([key, target]): ImportMapEntries[number] => [`${key}/`, `${target}/`])
    return [...written, ...implied].sort(([a], [b]) => b.length - a.length)
  })
}

function absoluteIfRelative(folder: string, specifier: string): string {
  return isRelative(specifier) ? join(folder, specifier) + (specifier.endsWith('/') ? '/' : '') : specifier
}
