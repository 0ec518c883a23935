// Resolves the entries of a package that lives in the repository. Its package.json usually names build output, such as
// `dist/index.js`. Rules are about sources, so each entry is traced back to one, whether the package is built or not.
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

/** The leading folders of a path that may be build output, as in `dist/esm/a.js`. */
const BUILD_FOLDERS = /^(?:(?:dist(?:-\w+)?|build|out|lib|_?(?:esm?|cjs|types))\/)+/
/** Unlike `lib` or `types`, these hold nothing but output. */
export const OUTPUT_FOLDER = /(?:^|\/)(?:dist(?:-\w+)?|build|out)\//
const RELATIVE_IMPORT = /(?:\bfrom|\brequire\()\s*['"](\.\.?\/[^'"]*)/g
const ENTRY_FIELDS = ['main', 'module', 'types', 'typings', 'exports', 'typesVersions']
const MAX_STUB_LENGTH = 1000
const SOURCE_FOLDERS = ['src', 'source', 'sources', 'lib']

const isTypeScriptSource = (path: string): boolean => /\.[cm]?tsx?$/.test(path) && !isDeclarationFile(path)

export class LocalPackage {
  constructor(
    readonly manifest: Manifest,
    private readonly disk: Disk,
    private readonly configs: TsConfigs,
    readonly importer: Importer,
  ) {}

  /** The source behind an entry. `subpath` is `.` or starts with `./`. */
  entry(subpath: string): string | undefined {
    const { json, folder } = this.manifest
    const byExports = (): string | undefined => this.#bestOf(candidateTargets(json, subpath, this.importer))
    if (json.exports && !usesNode10(this.importer.options)) return byExports()

    const mainFields = strings([json.typings, json.types, json.main])!
    const paths =
      subpath === '.' ? [...mainFields, ...strings([json.module, json.source])!, 'index'] : [subpath]
    const versioned = versionedTargets(json, subpath === '.' ? (mainFields[0] ?? 'index') : subpath)
    const { isPlainJavaScript, lookup } = this.importer
    const fromMain = isPlainJavaScript && subpath === '.' ? strings([json.main])! : []
    return (
      this.#bestOf(isPlainJavaScript ? [...fromMain, ...paths, ...versioned] : [...versioned, ...paths]) ??
      byExports() ??
      lookup.at(join(folder, `src/${subpath}`))
    )
  }

  /** The first target that leads to a source, or else the first that leads anywhere. */
  #bestOf(targets: readonly string[]): string | undefined {
    const files = targets.flatMap((target) => this.sourceOf(target) ?? [])
    return files.find((file) => !this.#isInOutputFolder(file)) ?? files[0]
  }

  /**
   * The source behind a path in the package, which may name build output. Output that cannot be traced gives
   * `undefined`, so the import is unresolved. If it led to the output, a rule about the sources would pass without
   * seeing it.
   */
  sourceOf(target: string): string | undefined {
    const { folder } = this.manifest
    const path = join(folder, target)
    this.importer.expected.push(path)
    const existing = this.importer.lookup.at(path)
    if (existing && isTypeScriptSource(existing)) return existing

    const byTsConfig = sourceOfOutput(this.configs.allIn(folder), existing ?? path, this.importer.lookup)
    if (byTsConfig) return byTsConfig
    const source = this.#trace(path, existing)
    if (source) return source
    const isUntracedOutput =
      existing && isSourceFile(existing) && this.isBuildOutput(existing) && this.#hasSources()
    return isUntracedOutput ? undefined : existing
  }

  /** `build` and `out` count as output only if an entry lies there, since `build` may also hold build scripts. */
  isBuildOutput(path: string): boolean {
    const { json, folder } = this.manifest
    const top = /^(?:build|out)\//.exec(relative(folder, path))?.[0]
    const entries = JSON.stringify(ENTRY_FIELDS.map((field) => json[field]))
    return this.#isInOutputFolder(path) && (!top || entries.includes(top))
  }

  /**
   * Guesses the source where no tsconfig tells. `existing` is the file at the path, if there is one. The guesses that
   * need no build come first, so that a checkout gives the same answer before and after a build.
   */
  #trace(path: string, existing: string | undefined): string | undefined {
    const { folder } = this.manifest
    const { lookup } = this.importer
    const sourceUnder = (base: string, inside: string): string | undefined => {
      const found = sourceIn(join(folder, base), inside, lookup)
      return found === existing ? undefined : found
    }
    const bySourceMap = (): string | undefined =>
      existing && isSourceFile(existing) ? sourceFromSourceMap(this.disk, folder, existing) : undefined

    const inside = relative(folder, existing ?? path)
    const stripped = inside.replace(BUILD_FOLDERS, '')
    const isOutput = this.#isInOutputFolder(existing ?? path)
    if (stripped === inside && !isOutput) return bySourceMap() ?? (existing && this.#behindStub(existing))
    // `lib` holds sources in some packages, and output in others. It is output if `src` has the same file in TypeScript.
    const inSrc = sourceUnder('src', stripped)
    if (existing && inside.startsWith('lib/') && !isOutput && !(inSrc && /tsx?$/.test(inSrc)))
      return bySourceMap()

    const isScript = isSourceFile(existing ?? path) || !/\.\w+$/.test(path)
    const isMain = isScript && this.#isMainEntry(path)
    return (
      inSrc ??
      firstOf(['.', 'src/lib', ...SOURCE_FOLDERS], (base) => sourceUnder(base, stripped)) ??
      (isScript ? sourceFromBuildConfig(this.disk, this.manifest, path, isMain) : undefined) ??
      (isMain ? sourceUnder('src', 'index') : undefined) ??
      bySourceMap() ??
      (isMain
        ? firstOf(SOURCE_FOLDERS, (base) => sourceUnder(base, 'index') ?? sourceUnder(base, 'main'))
        : undefined) ??
      // Last, drop one more folder, as from `dist/node/a.js`.
      (existing && !(isOutput && isScript) ? undefined : sourceUnder('src', stripped.replace(/^[^/]+\//, '')))
    )
  }

  /** A stub is a short file such as `web.d.ts` that only re-exports `./dist/web`. This gives the source behind it. */
  #behindStub(file: string): string | undefined {
    const text = isSourceFile(file) ? (this.disk.text(file) ?? '') : ''
    const paths = [...text.matchAll(RELATIVE_IMPORT)].map(([, specifier]) => join(dirname(file), specifier!))
    const isStub = text.length < MAX_STUB_LENGTH && paths.every((path) => this.isBuildOutput(child(path, '')))
    return isStub ? this.#bestOf(paths) : undefined
  }

  /** Whether a path lies in a folder that is named like output, or to which a tsconfig or a build script writes. */
  #isInOutputFolder(path: string): boolean {
    const { folder } = this.manifest
    const outputs = [
      ...this.configs.allIn(folder).flatMap(({ outputs }) => outputs),
      ...outputFoldersInScripts(this.manifest),
    ]
    return (
      OUTPUT_FOLDER.exec(relative(folder, path))?.index === 0 ||
      outputs.some((output) => isWithin(output, path))
    )
  }

  /** Whether the package has sources. One that was only copied into the repository has nothing but its build. */
  #hasSources(): boolean {
    const { folder } = this.manifest
    const isSource = (name: string): boolean => isTypeScriptSource(name) && !name.includes('.config.')
    return this.disk.entriesIn(folder).some(({ name, kind }) => {
      if (kind !== 'folder') return isSource(name)
      if (name === 'node_modules' || this.#isInOutputFolder(child(folder, `${name}/`))) return false
      return SOURCE_FOLDERS.includes(name) || this.disk.namesIn(child(folder, name)).some(isSource)
    })
  }

  /** The main entry's source is likely `src/index`, even if a bundler calls its output `dist/my-lib.umd.js`. */
  #isMainEntry(path: string): boolean {
    const { json, folder } = this.manifest
    const fields = strings([json.main, json.module, json.types, json.typings])!
    return [...fields, ...candidateTargets(json, '.', this.importer)].some(
      (each) => join(folder, each) === path,
    )
  }
}
