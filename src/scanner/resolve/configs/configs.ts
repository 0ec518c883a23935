// This folder reads a repository's tsconfig and jsconfig files, and decides which of them owns a source file. The
// owner's options say how that file's imports are resolved and compiled.
import { EMIT_MODES, EMIT_NAMES, EMIT_SWITCHES, type EmitConfig } from '../../../facts/emit'
import { remember } from '../../../support/collections'
import { messageOf } from '../../../support/errors'
import { child, dirname, isWithin } from '../../../support/paths'
import type { Disk } from '../../disk/disk'
import { searchUpwards } from '../../disk/upwards'
import { workspacesOf } from '../manifests/workspaces'
import { buildOptionsOf } from './builds'
import { TsConfig } from './config'
import { readConfig } from './read-config'

export class TsConfigs {
  readonly #byPath = new Map<string, TsConfig>()
  readonly #byFolder = new Map<string, TsConfig[]>()
  readonly #candidates = new Map<string, TsConfig[]>()
  readonly #withOutputs = new Map<string, TsConfig[]>()
  readonly #owners = new Map<string, TsConfig | undefined>()
  readonly #nxRootsAbove = searchUpwards((folder) => this.disk.findIn(folder, 'nx.json') && folder)

  /** The config that was given to `loadProject`, with its references. These come first as the owner of any file. */
  readonly named: TsConfig[]

  constructor(
    private readonly disk: Disk,
    private readonly root: string,
    named?: string,
  ) {
    this.named = named ? this.withReferences(named) : []
  }

  /** The folder's tsconfig.json and jsconfig.json. */
  mainIn(folder: string): TsConfig[] {
    return ['tsconfig.json', 'jsconfig.json']
      .filter((name) => this.disk.findIn(folder, name)?.kind === 'file')
      .map((name) => this.#configAt(child(folder, name)))
  }

  /** All configs in the folder, also those with a name such as tsconfig.build.json. */
  allIn(folder: string): TsConfig[] {
    return remember(this.#byFolder, folder, () =>
      this.disk
        .namesIn(folder)
        .filter((name) => /^[jt]sconfig(?:\..+)?\.json$/.test(name))
        .sort()
        .map((name) => this.#configAt(child(folder, name))),
    )
  }

  /** The configs that have an output folder, from a path's folder up to the root. */
  withOutputAbove(path: string): TsConfig[] {
    const folder = dirname(path)
    return remember(this.#withOutputs, folder, () => {
      if (folder === path || !isWithin(this.root, folder)) return []
      return [
        ...this.allIn(folder).filter(({ outputs }) => outputs.length > 0),
        ...this.withOutputAbove(folder),
      ]
    })
  }

  /** Referenced configs come before the one that refers to them, as they do in an editor. */
  withReferences(path: string, seen: Set<string> = new Set()): TsConfig[] {
    if (seen.has(path)) return []
    seen.add(path)
    const config = this.#configAt(path)
    return [...config.references.flatMap((reference) => this.withReferences(reference, seen)), config]
  }

  /** The nearest config that covers the file. If none does, as is common for tests, simply the nearest. */
  ownerOf(file: string): TsConfig | undefined {
    return remember(
      this.#owners,
      file,
      () => this.#possibleOwnersOf(file).find((config) => config.covers(file)) ?? this.#nearestTo(file),
    )
  }

  /** The nearest config above the file, whether it covers the file or not. In one folder, one with `paths` is preferred. */
  #nearestTo(file: string): TsConfig | undefined {
    const above = this.#possibleOwnersOf(file).filter((config) =>
      file.startsWith(child(dirname(config.path), '')),
    )
    const depth = Math.max(...above.map((config) => dirname(config.path).length))
    const nearest = above.filter((config) => dirname(config.path).length === depth)
    return nearest.find(({ options }) => options.paths ?? options.baseUrl) ?? nearest[0]
  }

  /** The configs to try, in order, for an import that the options of the file's owner do not resolve. */
  fallbacksFor(file: string): TsConfig[] {
    const owner = this.ownerOf(file)
    // A package's tsconfig may leave out a test that one further up covers. The test still uses the package's `paths`.
    const nearest = this.#nearestTo(file)
    // Nx resolves imports through the tsconfig.base.json beside nx.json, so its projects need no tsconfig of their own.
    const [nxRoot] = owner?.covers(file) ? [] : this.#nxRootsAbove(dirname(file))
    const nxBase = nxRoot && this.disk.file(child(nxRoot, 'tsconfig.base.json'))
    return [nearest, nxBase ? this.#configAt(nxBase) : undefined].flatMap((config) =>
      config && config !== owner ? config : [],
    )
  }

  /** The options with which a config's files are really compiled. */
  emitOf(config: TsConfig): EmitConfig {
    const { path, options } = config
    const keys = [...EMIT_SWITCHES, ...EMIT_MODES, ...EMIT_NAMES]
    const emit: EmitConfig = {
      ...Object.fromEntries(keys.map((key) => [key, options[key]])),
      ...buildOptionsOf(this.disk, config),
    }
    if (!emit.emitDecoratorMetadata || emit.strict !== undefined) return emit
    // From TypeScript 6 on, `strict` is on by default. That changes the emitted code only in decorators' metadata.
    const workspaces = workspacesOf(this.disk)
    const compiler = workspaces.installedFolder(dirname(path), 'typescript')
    const version = compiler && workspaces.manifestIn(compiler)?.json.version
    return { ...emit, strict: !/^[1-5]\./.test(String(version)) }
  }

  #possibleOwnersOf(file: string): TsConfig[] {
    return [...this.named, ...this.#candidatesFor(dirname(file))]
  }

  #candidatesFor(folder: string): TsConfig[] {
    return remember(this.#candidates, folder, () => {
      const own = this.mainIn(folder).flatMap((config) => this.withReferences(config.path))
      const parent = dirname(folder)
      // An installed package does not belong to the project that installed it.
      return parent === folder || folder.endsWith('/node_modules')
        ? own
        : [...own, ...this.#candidatesFor(parent)]
    })
  }

  #configAt(path: string): TsConfig {
    return remember(this.#byPath, path, () => {
      try {
        return new TsConfig(path, readConfig(this.disk, this.root, path))
      } catch (error) {
        // A broken config owns every file below it, since nobody can tell which it would leave out. A missing one owns none.
        const files = this.disk.file(path) ? undefined : []
        return new TsConfig(path, { options: { allowJs: true }, files, references: [] }, messageOf(error))
      }
    })
  }
}
