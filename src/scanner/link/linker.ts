import type { LoadRequest } from '../../facts/request'
import { requestsOf, type ImportRequest, type ScannedFile } from '../../facts/scanned-file'
import type { Target } from '../../facts/snapshot'
import type { Linked } from '../../facts/tables/tables'
import { isSourceFile, join } from '../../support/paths'
import { Disk } from '../disk/disk'
import { TsConfigs } from '../resolve/configs/configs'
import { PatternResolver } from '../resolve/pattern-resolver'
import { Resolver, type Resolution } from '../resolve/resolver'
import { ForwardedImports } from './forwarded-imports'

/** A file's links, with real paths. */
export interface ResolvedImports extends Omit<Linked, 'targets'> {
  resolutions: Resolution[]
}

/** What only the whole project can say about a link. */
export interface ProjectLookup {
  ambient: readonly string[]
  nameOf(real: string): string
  /** Of a file that was read. */
  indexOf(real: string): number | undefined
}

/** Turns a file's imports into its links. */
export class Linker {
  readonly disk: Disk
  readonly configs: TsConfigs
  readonly resolver: Resolver
  readonly #reacher: PatternResolver
  readonly #seeThrough: ForwardedImports

  /** `isGenerated` tells the files that are seen through, by their real paths. */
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
    this.#reacher = new PatternResolver(this.disk, this.resolver)
    this.#seeThrough = new ForwardedImports(this.disk, this.resolver, isGenerated)
  }

  resolve(path: string, file: ScannedFile): ResolvedImports {
    const requests = requestsOf(file)
    const all = this.#reacher.resolveAll(path, requests)
    const resolutions = all.map(([first], at) => this.#listed(requests[at]!, file) ?? first!)
    const typeOnly = requests.map((request) => request.typeOnly)
    let repeats: number[] | undefined
    const repeat = (at: number, resolution: Resolution, isTypeOnly: boolean): void => {
      resolutions.push(resolution)
      typeOnly.push(isTypeOnly)
      ;(repeats ??= []).push(at)
    }
    const looksBehind = !this.isGenerated(path)
    for (let at = 0; at < all.length; at++) {
      for (let next = 1; next < all[at]!.length; next++) repeat(at, all[at]![next]!, typeOnly[at]!)
      const { file: target, asText } = resolutions[at]!
      if (looksBehind && target && !asText && isSourceFile(target) && this.isGenerated(target))
        for (const behind of this.#seeThrough.linksFor(requests[at]!, target)) repeat(at, ...behind)
    }
    return { resolutions, typeOnly, repeats }
  }

  /** `#imports` is the file's list of auto-imports, whatever a config says. A list that is missing leads nowhere. */
  #listed({ specifier, kind }: ImportRequest, { reading }: ScannedFile): Resolution | undefined {
    for (const { module, lists, missing } of reading.autoImports ?? []) {
      if (kind === 'auto-import' && specifier === missing?.list) return {}
      if (specifier === module && lists[0]) return { file: join(this.request.root, lists[0]) }
    }
    return undefined
  }

  link({ resolutions, typeOnly, repeats }: ResolvedImports, whole: ProjectLookup): Linked {
    return { targets: resolutions.map((each) => this.#targetOf(each, whole)), typeOnly, repeats }
  }

  #targetOf(resolution: Resolution, whole: ProjectLookup): number | Target {
    const settled = this.resolver.applyAmbientModules(resolution, whole.ambient)
    const { file, package: name, guess, subpath, realName, mapped, expected } = settled
    const { asText, empty, augments, passes, isSupplied } = resolution
    const isOnlyFile =
      (name ?? guess ?? subpath ?? realName ?? mapped ?? expected ?? asText ?? empty ?? passes) === undefined
    return (
      (file && isOnlyFile ? whole.indexOf(file) : undefined) ?? {
        file: file && whole.nameOf(file),
        package: name,
        guess,
        subpath,
        realName,
        mapped,
        expected: expected && whole.nameOf(expected),
        asText,
        empty,
        passes,
        isSupplied,
        augments: augments && whole.nameOf(augments),
      }
    )
  }
}
