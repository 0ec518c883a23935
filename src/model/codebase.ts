import type { SourceFile } from 'ts-morph'
import { Checker } from '../checker/checker'
import { decodeFacts } from '../facts/fact-codec'
import type { Facts, ImportFact } from '../facts/facts'
import { fromPatternData, type LoadRequest } from '../facts/request'
import type { Snapshot } from '../facts/tables/open-tables'
import { leadsNowhere, type Target } from '../facts/snapshot'
import { factsAt } from '../facts/tables/tables'
import type { CacheFile } from '../loader/cache'
import type { Details } from '../loader/details'
import type { ProjectOptions } from '../loader/options'
import { Stored } from '../loader/stored'
import { lowerBound, remember } from '../support/collections'
import { CannotCheckError } from '../support/errors'
import { notify } from '../support/notices'
import { join, scriptFor, storedPath } from '../support/paths'
import { compilePattern, splitGlob, normalizeGlob, type PathTest, type Pattern } from '../support/pattern'
import { listed } from '../support/text'
import { FileModel } from './file'
import { notifyIfNotCheckedOut } from './blind-spots/partial-checkout'

/** The files of the user's own ts-morph project, by absolute path. */
export interface UserFiles {
  nodes: ReadonlyMap<string, SourceFile>
}

export type UnresolvedOptions = Pick<ProjectOptions, 'ignoreUnresolved' | 'onUnresolved'>

/** One snapshot, and all that is worked out from it. Every subject of a project shares it. */
export class Codebase {
  readonly snapshot: Snapshot
  readonly root: string
  readonly user: UserFiles | undefined
  /** Every file that was read. Each file's `index` is its place here. */
  readonly all: readonly FileModel[]
  /** Those that belong to the project. */
  readonly files: readonly FileModel[]
  readonly options: UnresolvedOptions
  /** Keeps what is worked out here for later runs. */
  readonly stored: Stored
  readonly #byPath = new Map<string, FileModel>()
  readonly #derived = new Map<unknown, unknown>()
  #hasUnresolved: boolean | undefined
  /** Nothing, where no file is ever skimmed. */
  readonly #details: Details | undefined
  readonly #request: LoadRequest | undefined

  constructor(
    snapshot: Snapshot,
    {
      user,
      cache,
      details,
      request,
      ...options
    }: {
      user?: UserFiles
      cache?: CacheFile
      details?: Details
      request?: LoadRequest
    } & UnresolvedOptions,
  ) {
    this.snapshot = snapshot
    this.user = user
    this.options = options
    this.stored = new Stored(cache, snapshot.tables.header.id)
    this.#details = details
    this.#request = request
    this.root = snapshot.index.root
    this.all = snapshot.index.files.map((record, index) => new FileModel(this, record, index))
    this.files = this.all.filter((file) => !file.record.outside)
    for (const file of this.all) this.#byPath.set(file.path, file)
  }

  file(path: string | undefined): FileModel | undefined {
    return path === undefined ? undefined : this.#byPath.get(path)
  }

  /** The file whose code an import runs. One that cannot be read is passed over once `exclude` names it. */
  moduleOf(target: Target): FileModel | undefined {
    const file = target.asText ? undefined : this.file(target.file)
    return file?.record.excluded && file.fault ? undefined : file
  }

  /** For a check that will ask all of these files for more than their imports: one job is quicker than one for each. */
  readInFull(files: Iterable<FileModel>): void {
    this.#details?.read(Array.from(files, ({ index }) => index))
  }

  /** A section of a file's facts. */
  factsOf<S extends keyof Facts>({ index, path, record }: FileModel, section: S): Facts[S] {
    const details = section === 'places' || section === 'imports' ? undefined : this.#details
    const encoded = details ? details.factsAt(index) : factsAt(this.snapshot.tables, index)
    if (!encoded)
      throw new CannotCheckError(
        `${path} cannot be read in full: it has changed since the project was loaded, or is too deeply nested. Call loadProject again.`,
      )
    const facts = decodeFacts(encoded, section)
    const { repeats } = record
    // Each link has an import and a place.
    repeats?.forEach((from, at) => {
      if (section === 'places') (facts as number[]).push(...(facts as number[]).slice(from * 2, from * 2 + 2))
      if (section !== 'imports') return
      const { links } = record
      const { passes } = this.snapshot.index.targets[links[links.length - repeats.length + at]! >> 1]!
      ;(facts as ImportFact[]).push(narrowed((facts as ImportFact[])[from]!, passes))
    })
    return facts
  }

  /** The JavaScript file that runs where the compiler sees this declaration file. An import depends on both. */
  implementationOf(path: string | undefined): FileModel | undefined {
    if (!path?.endsWith('ts') || !path.includes('.d.')) return undefined
    const script = scriptFor(path)
    return script === path ? undefined : (this.file(script) ?? this.file(`${script}x`))
  }

  fileAt(diskPath: string): FileModel | undefined {
    return this.memoize('by disk path', () => new Map(this.all.map((file) => [file.diskPath, file]))).get(
      diskPath,
    )
  }

  /** Whether any import leads nowhere. If none does, no check needs to look for one. */
  get hasUnresolved(): boolean {
    return (this.#hasUnresolved ??= this.snapshot.index.targets.some(leadsNowhere))
  }

  /** Says something beside a verdict, once. */
  notify(text: string): void {
    this.memoize(`notice ${text}`, () => notify(`expect-arch: ${text}`))
  }

  /** Works something out once. */
  memoize<T>(key: unknown, make: () => T): T {
    return remember(this.#derived, key, make) as T
  }

  /** Every path that was seen, assets and excluded files too. */
  get paths(): readonly string[] {
    return this.memoize('paths', () => [...this.#byPath.keys(), ...this.snapshot.index.others])
  }

  /** Whether a file or a folder of that name was seen. */
  has(path: string): boolean {
    const lists = [this.snapshot.tables.paths, this.snapshot.index.others]
    const folder = path === '' ? '' : `${path}/`
    return lists.some(
      (sorted) =>
        sorted[lowerBound(sorted, path)] === path ||
        sorted[lowerBound(sorted, folder)]?.startsWith(folder) === true,
    )
  }

  compile(pattern: Pattern): PathTest {
    return compilePattern(pattern, this.root, (path) => this.has(path))
  }

  /** A glob's leading plain folders, and the rest. */
  splitGlob(glob: string): { base: string; rest: string } {
    return splitGlob(normalizeGlob(glob, this.root), (path) => this.has(path))
  }

  /** Whether the options `include` and `exclude` would let a file into the project. */
  isIncluded(path: string): boolean {
    const [included, excluded] = this.memoize('admits', () =>
      [this.#request?.include, this.#request?.exclude].map(
        (data) => data && this.compile(data.map(fromPatternData)),
      ),
    )
    return included?.(path) !== false && excluded?.(path) !== true
  }

  /** The project's files that pass a test. Throws if some cannot be listed, and says so if some are not checked out. */
  filesWhere(test: PathTest): FileModel[] {
    const hidden = this.snapshot.index.unlisted.filter(
      (folder) => test(`${folder}/any.ts`) || test(`${folder}/any.js`),
    )
    if (hidden.length > 0) throw new CannotCheckError(`Cannot list the files in ${listed(hidden)}.`)
    notifyIfNotCheckedOut(this, test)
    return this.files.filter((file) => test(file.path))
  }

  /** The name here of a path in another project. */
  translatePath(path: string, from: Codebase): string {
    return from.root === this.root ? path : storedPath(this.root, join(from.root, path))
  }

  get checker(): Checker {
    return this.memoize(Checker, () => new Checker(this))
  }
}

/** An import with only the names that a generated file passes on from one other file. */
function narrowed(fact: ImportFact, passes: Target['passes']): ImportFact {
  if (!passes) return fact
  const names = fact.names.filter(({ name }) => Object.hasOwn(passes, name))
  return { ...fact, names, typeOnly: fact.typeOnly || names.every(({ typeOnly }) => typeOnly) }
}
