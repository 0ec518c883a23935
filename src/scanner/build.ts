// A full scan: lists the files, parses those that are new or changed, and resolves every import.
import { autoImportScopesOf } from '../facts/auto-imports'
import type { ScanJob } from '../facts/request'
import { isMdx, isScanned, type ScannedFile } from '../facts/scanned-file'
import type { ConfigRecord } from '../facts/snapshot'
import { digestOf } from '../facts/stamps'
import { Numbering, TableWriter } from '../facts/tables/table-writer'
import type { Tables, FileTraits } from '../facts/tables/tables'
import { compareText, remember } from '../support/collections'
import { child, isDeclarationFile, isSourceFile, isWithin, storedPath } from '../support/paths'
import { discover } from './discover/discover'
import { findEntries } from './entries/entries'
import { detectFrameworks } from './detect/detect-frameworks'
import { FileList } from './detect/file-list'
import { findAutoImportScopes } from './detect/auto-import-scopes'
import { unreadTypings } from './discover/unread-typings'
import { Linker, type ResolvedImports, type ProjectLookup } from './link/linker'
import type { ParsePool, OnFile } from './parse/pool'
import { heartbeat } from './progress'

export { relink } from './link/relink'

interface ResolvedFile {
  real: string
  path: string
  file: ScannedFile
  resolved: ResolvedImports
}

/**
 * Parses and resolves the seeds, and then every source file that they import, breadth first. The seeds come first in
 * the result. This thread resolves each file while other threads still parse.
 */
async function followImports(
  seeds: string[],
  known: Map<string, ScannedFile>,
  parse: (paths: string[], onFile: OnFile) => Promise<void>,
  resolve: (real: string, file: ScannedFile) => ResolvedFile,
): Promise<ResolvedFile[]> {
  const scanned = new Map<string, ResolvedFile | undefined>(seeds.map((real) => [real, undefined]))
  const onFile = (real: string, file: ScannedFile): unknown => scanned.set(real, resolve(real, file))
  for (let wave = seeds; wave.length > 0;) {
    const unread: string[] = []
    for (const real of wave) {
      if (known.has(real)) onFile(real, known.get(real)!)
      else unread.push(real)
    }
    await parse(unread, onFile)
    const next: string[] = []
    for (const real of wave) {
      for (const { file } of scanned.get(real)!.resolved.resolutions) {
        if (!file || scanned.has(file) || !isScanned(file)) continue
        scanned.set(file, undefined)
        next.push(file)
      }
    }
    wave = next
  }
  return [...scanned.values()] as ResolvedFile[]
}

/** `known` holds the unchanged files of the previous snapshot, by real path. They need no parsing. */
export async function buildTables(
  job: ScanJob,
  known: Map<string, ScannedFile>,
  pool: ParsePool,
): Promise<Tables> {
  const { request, key } = job
  const { root } = request
  const linker = new Linker(request, (real) => isGenerated(real))
  const { disk, configs, resolver } = linker
  const {
    tree,
    seeds: sources,
    mdxPages,
    isInProject,
    excludes,
    isIgnored,
  } = discover(request, disk, configs, (count) => pool.expect(job, count - known.size))
  const nameOf = (real: string): string => storedPath(root, tree.nameOf(real))

  const files = new FileList(tree.files)
  const frameworks = detectFrameworks(disk, root, files)
  const autoImports = findAutoImportScopes(disk, root, frameworks)
  const lists = new Set(autoImports.flatMap((scope) => scope.lists))
  const isGenerated = (real: string): boolean =>
    isIgnored(real) || (lists.size > 0 && lists.has(nameOf(real)))
  // A file's auto-imports are among its facts, so it is read again when its lists change.
  for (const [real, { summary }] of known)
    if (
      JSON.stringify(summary.autoImports) !==
      JSON.stringify(autoImportScopesOf(autoImports, storedPath(root, real)))
    )
      known.delete(real)

  const seeds = [...sources, ...mdxPages]
  const parse = (paths: string[], onFile: OnFile): Promise<void> =>
    pool.parse({ ...job, autoImports }, paths, onFile)
  const scanned = await followImports(seeds, known, parse, (real, file) => {
    heartbeat()
    return { real, path: nameOf(real), file, resolved: linker.resolve(real, file) }
  })
  const ambient = scanned.flatMap(({ file }) => file.summary.ambient ?? [])
  const imported = new Set(scanned.slice(seeds.length))
  scanned.sort((a, b) => compareText(a.path, b.path))

  const indexes = new Map(scanned.map(({ real }, at) => [real, at]))
  const lookup: ProjectLookup = { ambient, nameOf, indexOf: (real) => indexes.get(real) }
  const typings = [...tree.files].filter((real) => isDeclarationFile(real) && !indexes.has(real))
  const configNumbers = new Numbering<ConfigRecord>()
  const records = new Map<object, ConfigRecord>()
  const paths = scanned.map(({ path }) => path)
  const writer = new TableWriter(paths)
  for (const each of scanned) {
    const { real, path } = each
    const config = configs.ownerOf(real)
    const record = (): ConfigRecord => ({
      path: config!.path,
      fault: config!.fault,
      emit: { ...configs.emitOf(config!), ...request.compilerOptions },
      unreadTypings: unreadTypings(config!, disk, typings, tree.ignored).filter((each) => !indexes.has(each)),
    })
    const outside = isMdx(real) || !isInProject(real, !imported.has(each))
    const locationTraits: FileTraits = {
      diskPath: child(root, path) === real ? undefined : real,
      outside: outside || undefined,
      generated: (outside && !isMdx(real) && isWithin(root, real) && isInProject(real, true)) || undefined,
      seenThrough: isGenerated(real) || undefined,
      imported: imported.has(each) || undefined,
      commonJs: (config && resolver.isCommonJs(real, config.options)) || undefined,
      uncovered: (config && !config.covers(real)) || undefined,
      excluded: excludes(path) || undefined,
      config: config && configNumbers.of(config.path, remember(records, config, record)),
    }
    writer.add(each.file, locationTraits, linker.link(each.resolved, lookup))
  }

  const others = new Set([...tree.files].filter((real) => !indexes.has(real)).map(nameOf))
  for (const { file } of writer.richTargets) if (file) others.add(file)
  for (const path of paths) others.delete(path)
  const isExcluded = (folder: string): boolean =>
    folder !== root &&
    excludes(nameOf(folder)) &&
    files.under(folder).every((real) => !isSourceFile(real) || excludes(nameOf(real)))
  const entryPoints = findEntries({ root, disk, resolver, files, isExcluded }, frameworks).map(
    ({ kind, path, missingSource }) => ({
      kind,
      path: path && nameOf(path),
      missingSource: missingSource && { ...missingSource, manifest: nameOf(missingSource.manifest) },
    }),
  )
  const { observations } = disk
  // The id must not depend on the order in which the disk was queried, which varies with the threads.
  const answers = observations.map(([question, path, digest]) => question + path + digest).sort()
  return writer.finish({
    key,
    id: digestOf([key, ...answers, ...scanned.map(({ file }) => file.summary.digest)].join('\0')),
    root,
    observations,
    ambient,
    entries: entryPoints,
    autoImports,
    mounts: tree.mounts,
    others: [...others].sort(),
    unlisted: tree.unlisted.map(nameOf),
    configs: configNumbers.values,
  })
}
