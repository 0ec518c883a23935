// Entry points of a package that lives in the repository. They lead to its sources, built or not.
import { firstOf } from '../../support/collections'
import { strings, type Manifest } from '../../support/json'
import {
  child,
  dirname,
  isDeclarationFile,
  isSourceFile,
  isWithin,
  join,
  relative,
} from '../../support/paths'
import type { Disk } from '../disk/disk'
import { outputFoldersInScripts, sourceFromBuildConfig, sourceFromSourceMap } from './build-traces'
import type { TsConfigs } from './configs/configs'
import { candidateTargets, versionedTargets, type Importer } from './importer'
import { usesNode10 } from './file-lookup'
import { sourceIn, sourceOfOutput } from './outputs'

const BUILD_FOLDERS = /^(?:(?:dist(?:-\w+)?|build|out|lib|_?(?:esm?|cjs|types))\/)+/
/** Unlike `lib` or `types`, these hold nothing but output. */
export const OUTPUT_FOLDER = /(?:^|\/)(?:dist(?:-\w+)?|build|out)\//
const RELATIVE_IMPORT = /(?:\bfrom|\brequire\()\s*['"](\.\.?\/[^'"]*)/g
const LONGEST_STUB = 1000
const SOURCE_FOLDERS = ['src', 'source', 'sources', 'lib']

const isTypeScriptSource = (path: string): boolean => /\.[cm]?tsx?$/.test(path) && !isDeclarationFile(path)

export class LocalPackage {
  constructor(
    readonly manifest: Manifest,
    private readonly disk: Disk,
    private readonly configs: TsConfigs,
    readonly importer: Importer,
  ) {}

  /** `subpath` is `.` or starts with `./`. */
  entry(subpath: string): string | undefined {
    const { json, folder } = this.manifest
    const mapped = (): string | undefined => this.#best(candidateTargets(json, subpath, this.importer))
    if (json.exports && !usesNode10(this.importer.options)) return mapped()

    const typed = strings([json.typings, json.types, json.main])!
    const paths = subpath === '.' ? [...typed, ...strings([json.module, json.source])!, 'index'] : [subpath]
    const versioned = versionedTargets(json, subpath === '.' ? (typed[0] ?? 'index') : subpath)
    const { isPlainJavaScript, lookup } = this.importer
    const fromMain = isPlainJavaScript && subpath === '.' ? strings([json.main])! : []
    return (
      this.#best(isPlainJavaScript ? [...fromMain, ...paths, ...versioned] : [...versioned, ...paths]) ??
      mapped() ??
      lookup.at(join(folder, `src/${subpath}`))
    )
  }

  /** The first target that leads to a source, or else the first that leads anywhere. */
  #best(targets: readonly string[]): string | undefined {
    const files = targets.flatMap((target) => this.sourceOf(target) ?? [])
    return files.find((file) => !this.#isOutput(file)) ?? files[0]
  }

  /**
   * The source behind a path in the package, which may name build output. Output that cannot be traced leads
   * nowhere, since a rule about the sources would pass on it.
   */
  sourceOf(target: string): string | undefined {
    const { folder } = this.manifest
    const path = join(folder, target)
    this.importer.expected.push(path)
    const itself = this.importer.lookup.at(path)
    if (itself && isTypeScriptSource(itself)) return itself

    const configured = sourceOfOutput(this.configs.allIn(folder), itself ?? path, this.importer.lookup)
    if (configured) return configured
    const source = this.#trace(path, itself)
    if (source) return source
    const hidesSources = itself && isSourceFile(itself) && this.isBuildOutput(itself) && this.#hasSources()
    return hidesSources ? undefined : itself
  }

  /** Whether the path lies in its build. Some packages keep their build scripts in `build`, and no entry point. */
  isBuildOutput(path: string): boolean {
    const { json, folder } = this.manifest
    const top = /^(?:build|out)\//.exec(relative(folder, path))?.[0]
    const entries = JSON.stringify([
      json.main,
      json.module,
      json.types,
      json.typings,
      json.exports,
      json.typesVersions,
    ])
    return this.#isOutput(path) && (!top || entries.includes(top))
  }

  /** `itself` is the file at the path, if it is built. What needs no build comes first, so that all checkouts agree. */
  #trace(path: string, itself: string | undefined): string | undefined {
    const { folder } = this.manifest
    const { lookup } = this.importer
    const from = (base: string, inside: string): string | undefined => {
      const found = sourceIn(join(folder, base), inside, lookup)
      return found === itself ? undefined : found
    }
    const byMap = (): string | undefined =>
      itself && isSourceFile(itself) ? sourceFromSourceMap(this.disk, folder, itself) : undefined

    const inside = relative(folder, itself ?? path)
    const unbuilt = inside.replace(BUILD_FOLDERS, '')
    const isOutput = this.#isOutput(itself ?? path)
    if (unbuilt === inside && !isOutput) return byMap() ?? (itself && this.#behindStub(itself))
    // `lib` holds the sources of one package and the build of the next. A TypeScript twin settles it.
    const twin = from('src', unbuilt)
    if (itself && inside.startsWith('lib/') && !isOutput && !(twin && /tsx?$/.test(twin))) return byMap()

    const isScript = isSourceFile(itself ?? path) || !/\.\w+$/.test(path)
    const isMain = isScript && this.#isMainEntry(path)
    return (
      twin ??
      firstOf(['.', 'src/lib', ...SOURCE_FOLDERS], (base) => from(base, unbuilt)) ??
      (isScript ? sourceFromBuildConfig(this.disk, this.manifest, path, isMain) : undefined) ??
      (isMain ? from('src', 'index') : undefined) ??
      byMap() ??
      (isMain ? firstOf(SOURCE_FOLDERS, (base) => from(base, 'index') ?? from(base, 'main')) : undefined) ??
      (itself && !(isOutput && isScript) ? undefined : from('src', unbuilt.replace(/^[^/]+\//, '')))
    )
  }

  /** A file such as `web.d.ts` may only pass on what `./dist/web` exports. */
  #behindStub(file: string): string | undefined {
    const text = isSourceFile(file) ? (this.disk.text(file) ?? '') : ''
    const paths = [...text.matchAll(RELATIVE_IMPORT)].map(([, specifier]) => join(dirname(file), specifier!))
    const isStub = text.length < LONGEST_STUB && paths.every((path) => this.isBuildOutput(child(path, '')))
    return isStub ? this.#best(paths) : undefined
  }

  #isOutput(path: string): boolean {
    const { folder } = this.manifest
    const named = [
      ...this.configs.allIn(folder).flatMap(({ outputs }) => outputs),
      ...outputFoldersInScripts(this.manifest),
    ]
    return (
      OUTPUT_FOLDER.exec(relative(folder, path))?.index === 0 ||
      named.some((output) => isWithin(output, path))
    )
  }

  /** Whether there is more to it than its build, unlike a package that is only copied into the repository. */
  #hasSources(): boolean {
    const { folder } = this.manifest
    const namesIn = (path: string): string[] => [...(this.disk.list(path)?.keys() ?? [])]
    const isTyped = (name: string): boolean => isTypeScriptSource(name) && !name.includes('.config.')
    return [...(this.disk.list(folder)?.values() ?? [])].some(({ name, kind }) => {
      if (kind !== 'folder') return isTyped(name)
      if (name === 'node_modules' || this.#isOutput(child(folder, `${name}/`))) return false
      return SOURCE_FOLDERS.includes(name) || namesIn(child(folder, name)).some(isTyped)
    })
  }

  /** A bundler names its output freely, as in `dist/my-lib.umd.js`. */
  #isMainEntry(path: string): boolean {
    const { json, folder } = this.manifest
    const fields = strings([json.main, json.module, json.types, json.typings])!
    return [...fields, ...candidateTargets(json, '.', this.importer)].some(
      (each) => join(folder, each) === path,
    )
  }
}
