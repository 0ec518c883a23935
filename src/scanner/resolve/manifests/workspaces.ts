// The package.json files of a repository, and the workspaces that they, pnpm, Lerna and Deno declare.
import { firstOf, remember } from '../../../support/collections'
import { attempt } from '../../../support/errors'
import { isObject, readJson, type Json, type Manifest } from '../../../support/json'
import { lazy } from '../../../support/lazy'
import { ancestors, child, dirname, join, relative } from '../../../support/paths'
import { picomatch } from '../../../support/pattern'
import { workspaceGlobs } from '../../../support/workspace-globs'
import type { Disk } from '../../disk/disk'
import { denoConfigIn } from './deno-config'
import { plugAndPlayFolder } from './plug-and-play'

const yaml = lazy<typeof import('yaml')>('yaml')

const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies']

export type { Manifest }

export class Workspaces {
  readonly #manifests = new Map<string, Manifest | undefined>()
  readonly #above = new Map<string, Manifest[]>()
  readonly #pnpm = new Map<string, Json | undefined>()
  readonly #modules = new Map<string, string[]>()
  readonly #members = new Map<string, Map<string, string>[]>()

  constructor(private readonly disk: Disk) {}

  manifestIn(folder: string): Manifest | undefined {
    return remember(this.#manifests, folder, () => {
      const json = readJson(this.disk, child(folder, 'package.json'))
      return json && { folder, json }
    })
  }

  /** Nearest first. */
  manifestsAbove(folder: string): Manifest[] {
    return remember(this.#above, folder, () => {
      const own = this.manifestIn(folder)
      const rest = dirname(folder) === folder ? [] : this.manifestsAbove(dirname(folder))
      return own ? [own, ...rest] : rest
    })
  }

  /** The version range under which a package is declared for the code in a folder, and where. */
  declaredRange(folder: string, name: string): { range: string; folder: string } | undefined {
    return firstOf(this.manifestsAbove(folder), (manifest) =>
      firstOf(DEPENDENCY_FIELDS, (field) => {
        const ranges = manifest.json[field]
        const range = isObject(ranges) ? ranges[name] : undefined
        return typeof range === 'string'
          ? { range: this.#fromCatalog(manifest.folder, name, range), folder: manifest.folder }
          : undefined
      }),
    )
  }

  /** The real folder of the package that is installed under this name, for the code in a folder. */
  installedFolder(folder: string, name: string): string | undefined {
    return (
      plugAndPlayFolder(this.disk, folder, name) ??
      firstOf(this.#modulesAbove(folder), (modules) => this.disk.folder(child(modules, name)))
    )
  }

  /** The folder of the workspace with this name, for the code in a folder. */
  workspaceFolder(folder: string, name: string): string | undefined {
    return firstOf(this.#membersAbove(folder), (members) => members.get(name))
  }

  #modulesAbove(folder: string): string[] {
    return remember(this.#modules, folder, () => {
      const own = child(folder, 'node_modules')
      const rest = dirname(folder) === folder ? [] : this.#modulesAbove(dirname(folder))
      return this.disk.find(own) ? [own, ...rest] : rest
    })
  }

  #membersAbove(folder: string): Map<string, string>[] {
    return remember(this.#members, folder, () => {
      const own = this.#membersOf(folder)
      const rest = dirname(folder) === folder ? [] : this.#membersAbove(dirname(folder))
      return own.size > 0 ? [own, ...rest] : rest
    })
  }

  #membersOf(top: string): Map<string, string> {
    const globs = this.#globsOf(top)
    const unwanted = globs.filter((glob) => glob.startsWith('!')).map((glob) => picomatch()(glob.slice(1)))
    const members = new Map<string, string>()
    for (const glob of globs.filter((each) => !each.startsWith('!'))) {
      for (const folder of this.#expand(top, glob.split('/'))) {
        if (unwanted.some((matches) => matches(relative(top, folder)))) continue
        const name = this.manifestIn(folder)?.json.name ?? denoConfigIn(this.disk, folder)?.json.name
        if (typeof name === 'string' && !members.has(name)) members.set(name, folder)
      }
    }
    return members
  }

  #globsOf(top: string): string[] {
    return workspaceGlobs({
      manifest: this.manifestIn(top)?.json,
      pnpm: this.#pnpmSettings(top),
      lerna: readJson(this.disk, child(top, 'lerna.json')),
      deno: denoConfigIn(this.disk, top)?.json,
    })
  }

  #pnpmSettings(top: string): Json | undefined {
    return remember(this.#pnpm, top, () => {
      const text = this.disk.text(child(top, 'pnpm-workspace.yaml'))
      const settings: unknown = text && attempt(() => yaml().parse(text))
      return isObject(settings) ? settings : undefined
    })
  }

  /** The range behind pnpm's `catalog:`, which may be an alias. */
  #fromCatalog(folder: string, name: string, range: string): string {
    if (!range.startsWith('catalog:')) return range
    const { catalog, catalogs } = firstOf(ancestors(folder), (each) => this.#pnpmSettings(each)) ?? {}
    const all: Json = { default: catalog, ...(isObject(catalogs) ? catalogs : {}) }
    const ranges = all[range.slice('catalog:'.length) || 'default']
    return isObject(ranges) && typeof ranges[name] === 'string' ? ranges[name] : range
  }

  #expand(folder: string, [segment, ...rest]: string[]): string[] {
    if (segment === undefined) return [folder]
    if (!/[*?{[]/.test(segment)) return this.#follow(join(folder, segment), rest)
    const matches = picomatch()(segment)
    const entries = [...(this.disk.list(folder)?.values() ?? [])]
    const names = entries.filter(({ name }) => name !== 'node_modules' && matches(name))
    if (segment !== '**') return names.flatMap(({ name }) => this.#follow(child(folder, name), rest))
    const below = names.filter(({ kind }) => kind === 'folder')
    return [
      ...this.#expand(folder, rest),
      ...below.flatMap(({ name }) => this.#expand(child(folder, name), ['**', ...rest])),
    ]
  }

  #follow(path: string, rest: string[]): string[] {
    const folder = this.disk.folder(path)
    return folder ? this.#expand(folder, rest) : []
  }
}

const byDisk = new WeakMap<Disk, Workspaces>()

export function workspacesOf(disk: Disk): Workspaces {
  return remember(byDisk, disk, () => new Workspaces(disk))
}
