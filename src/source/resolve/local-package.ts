// Entry points of a package that lives in the repository. They lead to its sources, built or not.
import * as packageMaps from 'resolve.exports'
import { child, isDeclarationFile, isSourceFile, join, relative } from '../paths'
import type { ResolutionOptions } from '../request'
import { attempt } from '../stamps'
import type { Configs } from './configs'
import { usesNode10, type Lookup } from './lookup'
import { sourceIn, sourceOfOutput } from './outputs'
import type { Manifest } from './workspaces'

const BUILD_FOLDERS = /^(?:(?:dist|build|out|lib|_?(?:esm?|cjs|types))\/)+/

export interface Importer {
  options: ResolutionOptions
  lookup: Lookup
  /** It loads with `require`, so that condition applies instead of `import`. */
  requires: boolean
  /** Gathers the places at which the import's file should be. */
  expected: string[]
}

export class LocalPackage {
  constructor(
    private readonly manifest: Manifest,
    private readonly configs: Configs,
    private readonly importer: Importer,
  ) {}

  /** `subpath` is `.` or starts with `./`. */
  entry(subpath: string): string | undefined {
    const { json } = this.manifest
    const mapped = (): string | undefined => this.#best(this.targets('exports', subpath))
    if (json.exports && !usesNode10(this.importer.options)) return mapped()

    const fields = subpath === '.' ? [json.typings, json.types, json.main, json.module, json.source] : []
    const paths = [
      ...fields.filter((field) => typeof field === 'string'),
      subpath === '.' ? 'index' : subpath,
    ]
    return (
      this.#best(paths) ?? mapped() ?? this.importer.lookup.at(join(this.manifest.folder, `src/${subpath}`))
    )
  }

  /** What an `exports` or `imports` map gives: under the compiler's conditions first, then under a bundler's. */
  targets(map: 'exports' | 'imports', entry: string): string[] {
    const { options, requires } = this.importer
    const [style, otherStyle] = requires ? ['require', 'import'] : ['import', 'require']
    const node = /^node(?:16|18|20|next)$/.test(options.moduleResolution ?? options.module ?? '')
      ? ['node']
      : []
    const own = [style, ...node, ...(options.customConditions ?? [])]
    const json = { name: '', ...this.manifest.json }
    return [
      ['types', ...own],
      own,
      [...own, otherStyle, 'source', 'development', 'module', 'node', 'browser'],
    ].flatMap(
      (conditions) => attempt(() => packageMaps[map](json, entry, { conditions, unsafe: true })) ?? [],
    )
  }

  /** The source behind a path in the package, which may name build output. */
  sourceOf(target: string): string | undefined {
    const { folder } = this.manifest
    const { lookup } = this.importer
    const path = join(folder, target)
    this.importer.expected.push(path)
    const itself = lookup.at(path)
    if (itself && /\.[cm]?tsx?$/.test(itself) && !isDeclarationFile(itself)) return itself

    const from = (base: string, inside: string): string | undefined => {
      const found = sourceIn(base, inside, lookup)
      return found === itself ? undefined : found
    }
    const configured = sourceOfOutput(this.configs.allIn(folder), path, lookup)
    if (configured) return configured

    const inside = relative(folder, path)
    const unbuilt = inside.replace(BUILD_FOLDERS, '')
    if (unbuilt === inside) return itself
    // `lib` holds the sources of one package and the build of the next. A TypeScript twin settles it.
    const twin = from(child(folder, 'src'), unbuilt)
    if (itself && inside.startsWith('lib/') && !(twin && /tsx?$/.test(twin))) return itself
    const nested = (): string | undefined => from(child(folder, 'src'), unbuilt.replace(/^[^/]+\//, ''))
    const bundled = (): string | undefined =>
      isSourceFile(path) && this.#isMainEntry(target) ? lookup.at(child(folder, 'src/index')) : undefined
    return (
      twin ??
      from(folder, unbuilt) ??
      from(child(folder, 'src/lib'), unbuilt) ??
      from(child(folder, 'lib'), unbuilt) ??
      bundled() ??
      itself ??
      nested()
    )
  }

  /** The first target that leads to a source, or else the first that leads anywhere. */
  #best(targets: readonly string[]): string | undefined {
    const files = targets.flatMap((target) => this.sourceOf(target) ?? [])
    return (
      files.find((file) => !/^(?:dist|build|out)\//.test(relative(this.manifest.folder, file))) ?? files[0]
    )
  }

  /** A bundler names its output freely, as in `dist/my-lib.umd.js`. */
  #isMainEntry(target: string): boolean {
    const { json } = this.manifest
    return [json.main, json.module, json.types, json.typings, ...this.targets('exports', '.')].includes(
      target,
    )
  }
}
