// This folder turns a file's imports into its links. A link is one target of an import: a file or a package. Most
// imports have one link, and a glob has many. It takes two steps: `resolve` runs as soon as a file is parsed, and
// `link` once all files of the project are known.
import type { LoadRequest } from '../../facts/request'
import { requestsOf, type ImportRequest, type ScannedFile } from '../../facts/scanned-file'
import type { ImportTarget } from '../../facts/snapshot'
import type { FileLinks } from '../../facts/tables/tables'
import { isSourceFile, join } from '../../support/paths'
import { Disk } from '../disk/disk'
import { TsConfigs } from '../resolve/configs/configs'
import { PatternResolver } from '../resolve/pattern-resolver'
import { applyAmbientModules, Resolver } from '../resolve/resolver'
import type { Resolution } from '../resolve/specifier-resolver'
import { ForwardedImports } from './forwarded-imports'

/** A file's links after the first step, while they still have real paths. */
export interface ResolvedImports extends Omit<FileLinks, 'targets'> {
  resolutions: Resolution[]
}

/** What the second step needs to know of the whole project. */
export interface ProjectLookup {
  /** The names in all `declare module '…'`. */
  ambient: readonly string[]
  /** The stored path for a real one. */
  nameOf(real: string): string
  /** The index in the snapshot, for a file that was read. */
  indexOf(real: string): number | undefined
}

export class Linker {
  readonly disk: Disk
  readonly configs: TsConfigs
  readonly resolver: Resolver
  readonly #patterns: PatternResolver
  readonly #forwarded: ForwardedImports

  /** `isGenerated` says which files forwarded-imports.ts looks through. It takes a real path. */
  constructor(
    private readonly request: LoadRequest,
    private readonly isGenerated: (real: string) => boolean,
  ) {
    this.disk = new Disk(request.root, request.texts, request.inMemory)
    this.configs = new TsConfigs(
      this.disk,
      request.root,
      request.from === 'config' ? request.location : undefined,
    )
    this.resolver = new Resolver(this.disk, this.configs, request)
    this.#patterns = new PatternResolver(this.disk, this.resolver)
    this.#forwarded = new ForwardedImports(this.disk, this.resolver, isGenerated)
  }

  /** An import's first link has that import's index. Further links come last, and `repeats` has their imports. */
  resolve(path: string, file: ScannedFile): ResolvedImports {
    const requests = requestsOf(file)
    const all = this.#patterns.resolveAll(path, requests)
    const resolutions = all.map(([first], at) => this.#autoImportList(requests[at]!, file) ?? first!)
    const typeOnly = requests.map((request) => request.typeOnly)
    let repeats: number[] | undefined
    const addLink = (at: number, resolution: Resolution, isTypeOnly: boolean): void => {
      resolutions.push(resolution)
      typeOnly.push(isTypeOnly)
      ;(repeats ??= []).push(at)
    }
    const looksThrough = !this.isGenerated(path)
    for (let at = 0; at < all.length; at++) {
      for (let next = 1; next < all[at]!.length; next++) addLink(at, all[at]![next]!, typeOnly[at]!)
      const { file: target, asText } = resolutions[at]!
      if (looksThrough && target && !asText && isSourceFile(target) && this.isGenerated(target))
        for (const link of this.#forwarded.linksFor(requests[at]!, target)) addLink(at, ...link)
    }
    return { resolutions, typeOnly, repeats }
  }

  /** `#imports` leads to the file's list of auto-imports, whatever a config says. A missing list is unresolved. */
  #autoImportList({ specifier, kind }: ImportRequest, { summary }: ScannedFile): Resolution | undefined {
    for (const { module, lists, missing } of summary.autoImports ?? []) {
      if (kind === 'auto-import' && specifier === missing?.list) return {}
      if (specifier === module && lists[0]) return { file: join(this.request.root, lists[0]) }
    }
    return undefined
  }

  link({ resolutions, typeOnly, repeats }: ResolvedImports, project: ProjectLookup): FileLinks {
    return { targets: resolutions.map((each) => this.#targetOf(each, project)), typeOnly, repeats }
  }

  /** A link to a source file and nothing more is stored as that file's index. */
  #targetOf(resolution: Resolution, project: ProjectLookup): number | ImportTarget {
    const target = applyAmbientModules(resolution, project.ambient)
    const { file, package: name, guess, subpath, realName, mapped, expected } = target
    const { asText, empty, augments, passes, isSupplied } = resolution
    const isOnlyFile =
      (name ?? guess ?? subpath ?? realName ?? mapped ?? expected ?? asText ?? empty ?? passes) === undefined
    return (
      (file && isOnlyFile ? project.indexOf(file) : undefined) ?? {
        file: file && project.nameOf(file),
        package: name,
        guess,
        subpath,
        realName,
        mapped,
        expected: expected && project.nameOf(expected),
        asText,
        empty,
        passes,
        isSupplied,
        augments: augments && project.nameOf(augments),
      }
    )
  }
}
