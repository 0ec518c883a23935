// This folder reads manifests: package.json files, and what pnpm, Yarn, Lerna and Deno have beside them. This file
// answers where a package is, seen from some folder: declared in a package.json, installed, or a workspace of the
// monorepo.
import { firstOf, remember } from '../../../support/collections'
import { attempt } from '../../../support/errors'
import { isObject, readJson, type Json, type Manifest } from '../../../support/json'
import { lazy } from '../../../support/lazy'
import { ancestors, child, join, relative } from '../../../support/paths'
import { picomatch } from '../../../support/pattern'
import { workspaceGlobs } from '../../../support/workspace-globs'
import type { Disk } from '../../disk/disk'
import { searchUpwards } from '../../disk/upwards'
import { denoConfigIn } from './deno-config'
import { plugAndPlayFolder } from './plug-and-play'

const yaml = lazy<typeof import('yaml')>('yaml')

const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies']

export class Workspaces {
  readonly #manifests = new Map<string, Manifest | undefined>()
  readonly #pnpm = new Map<string, Json | undefined>()
  /** The package.json files in a folder and above it, nearest first. */
  readonly manifestsAbove: (folder: string) => Manifest[] = searchUpwards((folder) => this.manifestIn(folder))
  readonly #nodeModulesAbove = searchUpwards((folder) => {
    const path = child(folder, 'node_modules')
    return this.disk.find(path) && path
  })
  readonly #membersAbove = searchUpwards((folder) => this.#membersOf(folder))

  constructor(private readonly disk: Disk) {}

  manifestIn(folder: string): Manifest | undefined {
    return remember(this.#manifests, folder, () => {
      const json = readJson(this.disk, child(folder, 'package.json'))
      return json && { folder, json }
    })
  }

  /**
   * The version range of a dependency in the nearest package.json that declares it, and the folder of that
   * package.json.
   */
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
      firstOf(this.#nodeModulesAbove(folder), (modules) => this.disk.folder(child(modules, name)))
    )
  }

  /** The folder of the workspace with this name, for the code in a folder. */
  workspaceFolder(folder: string, name: string): string | undefined {
    return firstOf(this.#membersAbove(folder), (members) => members.get(name))
  }

  /** The folders of the workspaces that a monorepo's top folder declares, by their names. `undefined` if it has none. */
  #membersOf(top: string): Map<string, string> | undefined {
    const globs = this.#globsOf(top)
    const exclusions = globs.filter((glob) => glob.startsWith('!')).map((glob) => picomatch()(glob.slice(1)))
    const members = new Map<string, string>()
    for (const glob of globs.filter((each) => !each.startsWith('!'))) {
      for (const folder of this.#expand(top, glob.split('/'))) {
        if (exclusions.some((matches) => matches(relative(top, folder)))) continue
        const name = this.manifestIn(folder)?.json.name ?? denoConfigIn(this.disk, folder)?.json.name
        if (typeof name === 'string' && !members.has(name)) members.set(name, folder)
      }
    }
    return members.size > 0 ? members : undefined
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

  /** The folders that match a glob, which is given as its segments. */
  #expand(folder: string, [segment, ...rest]: string[]): string[] {
    if (segment === undefined) return [folder]
    if (!/[*?{[]/.test(segment)) return this.#expandIfFolder(join(folder, segment), rest)
    const matches = picomatch()(segment)
    const entries = this.disk.entriesIn(folder).filter(({ name }) => name !== 'node_modules' && matches(name))
    if (segment !== '**')
      return entries.flatMap(({ name }) => this.#expandIfFolder(child(folder, name), rest))
    const subfolders = entries.filter(({ kind }) => kind === 'folder')
    return [
      ...this.#expand(folder, rest),
      ...subfolders.flatMap(({ name }) => this.#expand(child(folder, name), ['**', ...rest])),
    ]
  }

  #expandIfFolder(path: string, rest: string[]): string[] {
    const folder = this.disk.folder(path)
    return folder ? this.#expand(folder, rest) : []
  }
}

const byDisk = new WeakMap<Disk, Workspaces>()

/** All code in one scan shares one `Workspaces`, and with it the manifests that were read. */
export function workspacesOf(disk: Disk): Workspaces {
  return remember(byDisk, disk, () => new Workspaces(disk))
}
