// An import of a name that a generated file only passes on also counts against the file behind it.
import type { ImportRequest } from '../../facts/scanned-file'
import { firstOf, groupBy, remember } from '../../support/collections'
import { isSourceFile } from '../../support/paths'
import type { Disk } from '../disk/disk'
import type { Resolution, Resolver } from '../resolve/resolver'
import { readForwardedNames, type ForwardedNames } from '../parse/auto-imports/forwarded-names'

/** Where a name is exported, and as what. */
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

  /** One for each file or package behind the names that an import takes from a generated file. */
  linksFor({ names = [], typeOnly }: ImportRequest, generated: string): [Resolution, typeOnly: boolean][] {
    const found = names.flatMap((imported) => {
      const taken = imported.name === '*' ? (imported.usedNames ?? ['*']) : [imported.name]
      return (
        taken.includes('*')
          ? this.#all(generated, new Set())
          : taken.flatMap((name) => this.#behind(generated, name, new Set()) ?? [])
      )
        .filter(({ resolution }) => (resolution.file ?? resolution.package) !== undefined)
        .map((behind) => ({ ...behind, imported }))
    })
    return [...groupBy(found, ({ resolution }) => resolution.file ?? resolution.package).values()].map(
      (same) => {
        const passes = same.map(({ imported, name }) => [imported.name, imported.name === '*' ? '*' : name])
        return [
          { ...same[0]!.resolution, passes: Object.fromEntries(passes) as Record<string, string> },
          typeOnly || same.every(({ imported }) => imported.typeOnly),
        ]
      },
    )
  }

  /** Nothing, for a name that generated code declares. */
  #behind(file: string, name: string, seen: Set<string>): ForwardedExport | undefined {
    if (seen.size === seen.add(`${file} ${name}`).size) return undefined
    const { exports, stars } = this.#read(file)
    const source = exports.get(name)
    if (source) return this.#onwards(this.#resolve(file, source.specifier), source.name, seen)
    if (exports.has(name) || name === 'default') return undefined
    const places = stars.map((specifier) => this.#resolve(file, specifier))
    const place =
      places.length === 1
        ? places[0]
        : (places.find((each) => this.#exports(each.file, name, new Set())) ??
          places.find((each) => !each.file))
    return place && this.#onwards(place, name, seen)
  }

  #onwards(resolution: Resolution, name: string, seen: Set<string>): ForwardedExport | undefined {
    const { file } = resolution
    return file !== undefined && this.isGenerated(file)
      ? this.#behind(file, name, seen)
      : { resolution, name }
  }

  #all(file: string, seen: Set<string>): ForwardedExport[] {
    if (seen.size === seen.add(file).size) return []
    const { exports, stars } = this.#read(file)
    return [
      ...[...exports.keys()].flatMap((name) => this.#behind(file, name, new Set()) ?? []),
      ...stars.flatMap((specifier) => {
        const resolution = this.#resolve(file, specifier)
        return resolution.file && this.isGenerated(resolution.file)
          ? this.#all(resolution.file, seen)
          : { resolution, name: '*' }
      }),
    ]
  }

  #exports(file: string | undefined, name: string, seen: Set<string>): true | undefined {
    if (file === undefined || !isSourceFile(file) || seen.size === seen.add(file).size) return undefined
    const { exports, stars } = this.#read(file)
    return (
      exports.has(name) || firstOf(stars, (each) => this.#exports(this.#resolve(file, each).file, name, seen))
    )
  }

  #resolve(file: string, specifier: string): Resolution {
    return this.resolver.resolveAll(file, [{ specifier, kind: 'auto-import', typeOnly: false }])[0]!
  }

  #read(file: string): ForwardedNames {
    return remember(this.#files, file, () => readForwardedNames(file, this.disk.text(file) ?? ''))
  }
}
