// Makes a snapshot: finds the files, reads those that changed, and follows their imports.
import { autoImportScopesOf } from '../facts/auto-imports'
import type { ScanJob } from '../facts/request'
import { isMdx, isScanned, type ScannedFile } from '../facts/scanned-file'
import type { ConfigRecord } from '../facts/snapshot'
import { digestOf } from '../facts/stamps'
import { Numbering, TableWriter } from '../facts/tables/table-writer'
import type { Tables, Traits } from '../facts/tables/tables'
import { compareText, remember } from '../support/collections'
import { child, isDeclarationFile, isSourceFile, isWithin, storedPath } from '../support/paths'
import { discover } from './discover/discover'
import { findEntries } from './entries/entries'
import { FileList, detectFrameworks } from './detect/detect-frameworks'
import { findAutoImportScopes } from './detect/auto-import-scopes'
import { unreadTypings } from './discover/unread-typings'
import { Linker, type ResolvedImports, type ProjectLookup } from './link/linker'
import type { ParsePool, Take } from './parse/pool'
import { showLife } from './progress'

export { relink } from './link/relink'

interface Entry {
  real: string
  path: string
  file: ScannedFile
  resolved: ResolvedImports
}

/** The seeds and all that they import, in that order. Each file is resolved while other threads still parse. */
async function follow(
  seeds: string[],
  known: Map<string, ScannedFile>,
  parse: (paths: string[], take: Take) => Promise<void>,
  resolve: (real: string, file: ScannedFile) => Entry,
): Promise<Entry[]> {
  const entries = new Map<string, Entry | undefined>(seeds.map((real) => [real, undefined]))
  const take = (real: string, file: ScannedFile): unknown => entries.set(real, resolve(real, file))
  for (let wave = seeds; wave.length > 0;) {
    const unread: string[] = []
    for (const real of wave) {
      if (known.has(real)) take(real, known.get(real)!)
      else unread.push(real)
    }
    await parse(unread, take)
    const next: string[] = []
    for (const real of wave) {
      for (const { file } of entries.get(real)!.resolved.resolutions) {
        if (!file || entries.has(file) || !isScanned(file)) continue
        entries.set(file, undefined)
        next.push(file)
      }
    }
    wave = next
  }
  return [...entries.values()] as Entry[]
}

/** `known` holds the files that need no parsing, by real path. */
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
  const uses = detectFrameworks(disk, root, files)
  const autoImports = findAutoImportScopes(disk, root, uses)
  const lists = new Set(autoImports.flatMap((scope) => scope.lists))
  const isGenerated = (real: string): boolean =>
    isIgnored(real) || (lists.size > 0 && lists.has(nameOf(real)))
  // A file's auto-imports are among its facts, so it is read again when its lists change.
  for (const [real, { reading }] of known)
    if (
      JSON.stringify(reading.autoImports) !==
      JSON.stringify(autoImportScopesOf(autoImports, storedPath(root, real)))
    )
      known.delete(real)

  const seeds = [...sources, ...mdxPages]
  const parse = (paths: string[], take: Take): Promise<void> =>
    pool.parse({ ...job, autoImports }, paths, take)
  const entries = await follow(seeds, known, parse, (real, file) => {
    showLife()
    return { real, path: nameOf(real), file, resolved: linker.resolve(real, file) }
  })
  const ambient = entries.flatMap(({ file }) => file.reading.ambient ?? [])
  const imported = new Set(entries.slice(seeds.length))
  entries.sort((a, b) => compareText(a.path, b.path))

  const indexes = new Map(entries.map(({ real }, at) => [real, at]))
  const whole: ProjectLookup = { ambient, nameOf, indexOf: (real) => indexes.get(real) }
  const typings = [...tree.files].filter((real) => isDeclarationFile(real) && !indexes.has(real))
  const owners = new Numbering<ConfigRecord>()
  const records = new Map<object, ConfigRecord>()
  const paths = entries.map(({ path }) => path)
  const writer = new TableWriter(paths)
  for (const entry of entries) {
    const { real, path } = entry
    const config = configs.ownerOf(real)
    const record = (): ConfigRecord => ({
      path: config!.path,
      fault: config!.fault,
      emit: { ...configs.emitOf(config!), ...request.compilerOptions },
      unreadTypings: unreadTypings(config!, disk, typings, tree.ignored).filter((each) => !indexes.has(each)),
    })
    const outside = isMdx(real) || !isInProject(real, !imported.has(entry))
    const placing: Traits = {
      diskPath: child(root, path) === real ? undefined : real,
      outside: outside || undefined,
      generated: (outside && !isMdx(real) && isWithin(root, real) && isInProject(real, true)) || undefined,
      seenThrough: isGenerated(real) || undefined,
      imported: imported.has(entry) || undefined,
      commonJs: (config && resolver.isCommonJs(real, config.options)) || undefined,
      uncovered: (config && !config.covers(real)) || undefined,
      excluded: excludes(path) || undefined,
      config: config && owners.of(config.path, remember(records, config, record)),
    }
    writer.add(entry.file, placing, linker.link(entry.resolved, whole))
  }

  const others = new Set([...tree.files].filter((real) => !indexes.has(real)).map(nameOf))
  for (const { file } of writer.richTargets) if (file) others.add(file)
  for (const path of paths) others.delete(path)
  const isExcluded = (folder: string): boolean =>
    folder !== root &&
    excludes(nameOf(folder)) &&
    files.under(folder).every((real) => !isSourceFile(real) || excludes(nameOf(real)))
  const entryPoints = findEntries({ root, disk, resolver, files, isExcluded }, uses).map(
    ({ kind, path, missingSource }) => ({
      kind,
      path: path && nameOf(path),
      missingSource: missingSource && { ...missingSource, manifest: nameOf(missingSource.manifest) },
    }),
  )
  const { observations } = disk
  // A snapshot follows from the request and from what the disk answered, in whichever order it was asked.
  const answers = observations.map(([question, path, digest]) => question + path + digest).sort()
  return writer.finish({
    key,
    id: digestOf([key, ...answers, ...entries.map(({ file }) => file.reading.digest)].join('\0')),
    root,
    observations,
    ambient,
    entries: entryPoints,
    autoImports,
    mounts: tree.mounts,
    others: [...others].sort(),
    unlisted: tree.unlisted.map(nameOf),
    configs: owners.values,
  })
}
