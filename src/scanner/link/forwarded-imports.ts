// Looks through generated files. If `generated.ts` has `export { db } from './data/db'`, then importing `db` from it
// also gets a link to `data/db.ts`. Otherwise a generated file would hide that dependency from every rule.
import type { ImportRequest } from '../../facts/scanned-file'
import { addIfNew, groupBy, remember } from '../../support/collections'
import { isSourceFile } from '../../support/paths'
import type { Disk } from '../disk/disk'
import { readForwardedNames, type ForwardedNames } from '../parse/auto-imports/forwarded-names'
import type { Resolver } from '../resolve/resolver'
import type { Resolution } from '../resolve/specifier-resolver'

/** The module from which a forwarded name comes, and the name that it has there. */
interface ForwardedExport {
  resolution: Resolution
  name: string
}

export class ForwardedImports {
  readonly #files = new Map<string, ForwardedNames>()

  constructor(
    private readonly disk: Disk,
    private readonly resolver: Resolver,
    private readonly isGenerated: (file: string) => boolean,
  ) {}

  /** One link for each file or package behind the names that an import takes from a generated file. */
  linksFor({ names = [], typeOnly }: ImportRequest, generated: string): [Resolution, typeOnly: boolean][] {
    const found = names.flatMap((imported) => {
      const used = imported.name === '*' ? (imported.usedNames ?? ['*']) : [imported.name]
      return (
        used.includes('*')
          ? this.#allOriginsOf(generated, new Set())
          : used.flatMap((name) => this.#originOf(generated, name, new Set()) ?? [])
      )
        .filter(({ resolution }) => (resolution.file ?? resolution.package) !== undefined)
        .map((origin) => ({ ...origin, imported }))
    })
    return [...groupBy(found, ({ resolution }) => resolution.file ?? resolution.package).values()].map(
      (group) => {
        const passes = group.map(({ imported, name }) => [imported.name, imported.name === '*' ? '*' : name])
        return [
          { ...group[0]!.resolution, passes: Object.fromEntries(passes) as Record<string, string> },
          typeOnly || group.every(({ imported }) => imported.typeOnly),
        ]
      },
    )
  }

  /** Follows a name through generated files. `undefined` if generated code declares it itself. */
  #originOf(file: string, name: string, seen: Set<string>): ForwardedExport | undefined {
    if (!addIfNew(seen, `${file} ${name}`)) return undefined
    const { exports, stars } = this.#read(file)
    const source = exports.get(name)
    if (source) return this.#followIfGenerated(this.#resolve(file, source.specifier), source.name, seen)
    if (exports.has(name) || name === 'default') return undefined
    // Of several `export *`, take the file that has the name, or else a package, whose exports are not known.
    const modules = stars.map((specifier) => this.#resolve(file, specifier))
    const module =
      modules.length === 1
        ? modules[0]
        : (modules.find((each) => this.#hasExport(each.file, name, new Set())) ??
          modules.find((each) => !each.file))
    return module && this.#followIfGenerated(module, name, seen)
  }

  #followIfGenerated(resolution: Resolution, name: string, seen: Set<string>): ForwardedExport | undefined {
    const { file } = resolution
    return file !== undefined && this.isGenerated(file)
      ? this.#originOf(file, name, seen)
      : { resolution, name }
  }

  #allOriginsOf(file: string, seen: Set<string>): ForwardedExport[] {
    if (!addIfNew(seen, file)) return []
    const { exports, stars } = this.#read(file)
    return [
      ...[...exports.keys()].flatMap((name) => this.#originOf(file, name, new Set()) ?? []),
      ...stars.flatMap((specifier) => {
        const resolution = this.#resolve(file, specifier)
        return resolution.file && this.isGenerated(resolution.file)
          ? this.#allOriginsOf(resolution.file, seen)
          : { resolution, name: '*' }
      }),
    ]
  }

  #hasExport(file: string | undefined, name: string, seen: Set<string>): boolean {
    if (file === undefined || !isSourceFile(file) || !addIfNew(seen, file)) return false
    const { exports, stars } = this.#read(file)
    return (
      exports.has(name) || stars.some((each) => this.#hasExport(this.#resolve(file, each).file, name, seen))
    )
  }

  #resolve(file: string, specifier: string): Resolution {
    return this.resolver.resolve(file, specifier, 'auto-import')
  }

  #read(file: string): ForwardedNames {
    return remember(this.#files, file, () => readForwardedNames(file, this.disk.text(file) ?? ''))
  }
}
