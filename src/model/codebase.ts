// The model answers questions about the code under test, and knows nothing of rules. Its root is the `Codebase`, which
// wraps the snapshot of one scan and hands out files, layers and declarations (file.ts, layer.ts, declaration.ts).
// Answers are worked out when they are first asked for, and then kept. The folders each take one kind of question:
// - imports/ and cycles/: which files import which, when an import runs, and which import to cut
// - names/ and uses/: what a name refers to, and who uses a declaration; indexes/ caches that between runs
// - layers/ and packages/: groups of files, workspaces and entry points
// - loading/: whether a file loads without reading a binding too early
// - blind-spots/: notices for code that a rule seems to check and does not
import type { SourceFile } from 'ts-morph'
import { Checker } from '../checker/checker'
import { decodeFacts } from '../facts/fact-codec'
import type { Facts, ImportFact } from '../facts/facts'
import { fromPatternData, type LoadRequest } from '../facts/request'
import { leadsNowhere, type ImportTarget } from '../facts/snapshot'
import type { Snapshot } from '../facts/tables/open-tables'
import { factsAt } from '../facts/tables/tables'
import type { CacheFile } from '../loader/cache'
import type { DeferredFacts } from '../loader/deferred-facts'
import type { ProjectOptions } from '../loader/options'
import { Stored } from '../loader/stored'
import { lowerBound, remember } from '../support/collections'
import { CannotCheckError } from '../support/errors'
import { notify } from '../support/notices'
import { join, scriptFor, storedPath } from '../support/paths'
import { compilePattern, splitGlob, normalizeGlob, type PathTest, type Pattern } from '../support/pattern'
import { listed } from '../support/text'
import { notifyIfNotCheckedOut } from './blind-spots/partial-checkout'
import { FileModel } from './file'

/** The files of the user's own ts-morph project, by absolute path. */
export interface UserFiles {
  nodes: ReadonlyMap<string, SourceFile>
}

export type UnresolvedOptions = Pick<ProjectOptions, 'ignoreUnresolved' | 'onUnresolved'>

interface CodebaseOptions extends UnresolvedOptions {
  user?: UserFiles
  cache?: CacheFile
  deferredFacts?: DeferredFacts
  request?: LoadRequest
}

/** One snapshot, and everything that is worked out from it. All subjects of a project share it. */
export class Codebase {
  readonly snapshot: Snapshot
  readonly root: string
  readonly user: UserFiles | undefined
  /** Every file that was read, also those outside the project that it imports. A file's `index` is its position here. */
  readonly all: readonly FileModel[]
  /** The files that belong to the project. */
  readonly files: readonly FileModel[]
  readonly options: UnresolvedOptions
  /** Caches results for later runs. */
  readonly stored: Stored
  readonly #byPath = new Map<string, FileModel>()
  readonly #memoized = new Map<unknown, unknown>()
  #hasUnresolved: boolean | undefined
  /** Parses skimmed files in full when they are needed. Missing where no file is ever skimmed. */
  readonly #deferredFacts: DeferredFacts | undefined
  readonly #request: LoadRequest | undefined

  constructor(snapshot: Snapshot, { user, cache, deferredFacts, request, ...options }: CodebaseOptions) {
    this.snapshot = snapshot
    this.user = user
    this.options = options
    this.stored = new Stored(cache, snapshot.tables.header.id)
    this.#deferredFacts = deferredFacts
    this.#request = request
    this.root = snapshot.index.root
    this.all = snapshot.index.files.map((record, index) => new FileModel(this, record, index))
    this.files = this.all.filter((file) => !file.record.outside)
    for (const file of this.all) this.#byPath.set(file.path, file)
  }

  file(path: string | undefined): FileModel | undefined {
    return path === undefined ? undefined : this.#byPath.get(path)
  }

  /** The file whose code an import runs. Nothing for an asset, a package, or an unreadable file that `exclude` names. */
  moduleOf(target: ImportTarget): FileModel | undefined {
    const file = target.asText ? undefined : this.file(target.file)
    return file?.record.excluded && file.fault ? undefined : file
  }

  /** Parses skimmed files in full, in one batch, ahead of a check that needs more than their imports. */
  readInFull(files: Iterable<FileModel>): void {
    this.#deferredFacts?.read(Array.from(files, ({ index }) => index))
  }

  /** Decodes a section of a file's facts. Use `FileModel.facts`, which keeps the result. */
  factsOf<S extends keyof Facts>({ index, path, record }: FileModel, section: S): Facts[S] {
    const deferredFacts = section === 'places' || section === 'imports' ? undefined : this.#deferredFacts
    const encoded = deferredFacts ? deferredFacts.factsAt(index) : factsAt(this.snapshot.tables, index)
    if (!encoded)
      throw new CannotCheckError(
        `${path} cannot be read in full: it has changed since the project was loaded, or is too deeply nested. Call loadProject again.`,
      )
    const facts = decodeFacts(encoded, section)
    const { repeats } = record
    // An import with several files is stored once. Its extra links get copies, so that facts can be looked up by link.
    repeats?.forEach((from, at) => {
      if (section === 'places') (facts as number[]).push(...(facts as number[]).slice(from * 2, from * 2 + 2))
      if (section !== 'imports') return
      const { links } = record
      const { passes } = this.snapshot.index.targets[links[links.length - repeats.length + at]! >> 1]!
      ;(facts as ImportFact[]).push(narrowToReExported((facts as ImportFact[])[from]!, passes))
    })
    return facts
  }

  /** For `a.d.ts`, the `a.js` beside it. An import of the one depends on both. */
  implementationOf(path: string | undefined): FileModel | undefined {
    if (!path?.endsWith('ts') || !path.includes('.d.')) return undefined
    const script = scriptFor(path)
    return script === path ? undefined : (this.file(script) ?? this.file(`${script}x`))
  }

  fileAt(diskPath: string): FileModel | undefined {
    const byDiskPath = this.memoize(
      'disk paths',
      () => new Map(this.all.map((file) => [file.diskPath, file])),
    )
    return byDiskPath.get(diskPath)
  }

  /** Whether any import is unresolved. If none is, no check needs to look for one. */
  get hasUnresolved(): boolean {
    return (this.#hasUnresolved ??= this.snapshot.index.targets.some(leadsNowhere))
  }

  /** Prints a notice, which does not fail the test. Each text is printed once. */
  notify(text: string): void {
    this.memoize(`notice ${text}`, () => notify(`expect-arch: ${text}`))
  }

  /** Computes a value once for this codebase. The key is often the calling function. */
  memoize<T>(key: unknown, make: () => T): T {
    return remember(this.#memoized, key, make) as T
  }

  /** Every path that was seen, assets and excluded files too. */
  get paths(): readonly string[] {
    return this.memoize('paths', () => [...this.#byPath.keys(), ...this.snapshot.index.others])
  }

  /** Whether a file or a folder of that name was seen. */
  has(path: string): boolean {
    const pathLists = [this.snapshot.tables.paths, this.snapshot.index.others]
    const folder = path === '' ? '' : `${path}/`
    return pathLists.some(
      (sorted) =>
        sorted[lowerBound(sorted, path)] === path ||
        sorted[lowerBound(sorted, folder)]?.startsWith(folder) === true,
    )
  }

  compile(pattern: Pattern): PathTest {
    return compilePattern(pattern, this.root, (path) => this.has(path))
  }

  /** Splits `src/ui/*.ts` into the base `src/ui` and the rest `*.ts`. */
  splitGlob(glob: string): { base: string; rest: string } {
    return splitGlob(normalizeGlob(glob, this.root), (path) => this.has(path))
  }

  /** Whether the options `include` and `exclude` would let a file into the project. */
  isIncluded(path: string): boolean {
    const [included, excluded] = this.memoize('include and exclude', () =>
      [this.#request?.include, this.#request?.exclude].map(
        (data) => data && this.compile(data.map(fromPatternData)),
      ),
    )
    return included?.(path) !== false && excluded?.(path) !== true
  }

  /** The project's files that pass a test. Throws if a matching folder cannot be listed, and notes a partial checkout. */
  filesWhere(test: PathTest): FileModel[] {
    const unlistable = this.snapshot.index.unlisted.filter(
      (folder) => test(`${folder}/any.ts`) || test(`${folder}/any.js`),
    )
    if (unlistable.length > 0)
      throw new CannotCheckError(
        `Cannot list the files in ${listed(unlistable)}, so this rule cannot be checked. Give the user that runs the tests permission to read there.`,
      )
    notifyIfNotCheckedOut(this, test)
    return this.files.filter((file) => test(file.path))
  }

  /** Turns a path from another codebase's root into a path from this one's. */
  translatePath(path: string, from: Codebase): string {
    return from.root === this.root ? path : storedPath(this.root, join(from.root, path))
  }

  get checker(): Checker {
    return this.memoize(Checker, () => new Checker(this))
  }
}

/** Narrows an import of a generated file to the names that it re-exports from one other file. */
function narrowToReExported(fact: ImportFact, passes: ImportTarget['passes']): ImportFact {
  if (!passes) return fact
  const names = fact.names.filter(({ name }) => Object.hasOwn(passes, name))
  return { ...fact, names, typeOnly: fact.typeOnly || names.every(({ typeOnly }) => typeOnly) }
}
