// Makes a snapshot: finds the files, reads those that changed, and follows their imports.
import type { ScanJob } from '../facts/request'
import { packFacts, readingOf, requestsOf, type ScannedFile } from '../facts/scanned-file'
import { diskPathOf, type ConfigRecord, type FileRecord, type Snapshot, type Target } from '../facts/snapshot'
import { compareText, remember } from '../support/collections'
import { child, isSourceFile, isWithin, storedPath } from '../support/paths'
import { discover } from './discover/discover'
import { Disk } from './disk/disk'
import type { ParsePool } from './parse/pool'
import { Configs } from './resolve/configs/configs'
import { Reacher } from './resolve/reach'
import { Resolver, type Resolution } from './resolve/resolver'

/** Gives each distinct value a number. */
class Table<T> {
  readonly values: T[] = []
  readonly #indexes = new Map<string, number>()

  indexOf(key: string, make: () => T): number {
    return remember(this.#indexes, key, () => this.values.push(make()) - 1)
  }
}

/** `known` holds the files that need no parsing, by real path. */
export async function buildSnapshot(
  { request, key }: ScanJob,
  known: Map<string, ScannedFile>,
  pool: ParsePool,
): Promise<Snapshot> {
  const { root } = request
  const disk = new Disk(root, request.texts, request.inMemory)
  const configs = new Configs(disk, root, request.from === 'config' ? request.location : undefined)
  const { tree, seeds, admits, excludes } = discover(request, disk, configs)
  const resolver = new Resolver(disk, configs, request)

  const reacher = new Reacher(disk, resolver)

  const resolutions = new Map<string, Resolution[][]>()
  const reached = new Set(seeds)
  for (let wave = seeds; wave.length > 0;) {
    const unread = wave.filter((path) => !known.has(path))
    for (const [path, file] of await pool.parse(unread)) known.set(path, file)
    const next: string[] = []
    for (const path of wave) {
      const resolved = reacher.resolveAll(path, requestsOf(known.get(path)!))
      resolutions.set(path, resolved)
      for (const { file } of resolved.flat()) {
        if (!file || reached.has(file) || !isSourceFile(file)) continue
        reached.add(file)
        next.push(file)
      }
    }
    wave = next
  }

  const names = new Map<string, string>()
  const nameOf = (real: string): string => remember(names, real, () => storedPath(root, tree.nameOf(real)))
  const ambient = [...reached].flatMap((path) => known.get(path)!.reading.ambient ?? [])
  const targets = new Table<Target>()
  const owners = new Table<ConfigRecord>()
  const seeded = new Set(seeds)

  const targetIndex = (resolution: Resolution): number => {
    const { file, package: name, guess, subpath, realName, expected } = resolver.settle(resolution, ambient)
    const { asText, empty } = resolution
    return targets.indexOf(
      [file, name, guess, subpath, realName, expected, asText, empty].join('\0'),
      () => ({
        file: file && nameOf(file),
        package: name,
        guess,
        subpath,
        realName,
        expected: expected && nameOf(expected),
        asText,
        empty,
      }),
    )
  }
  const paths = [...reached].sort((a, b) => compareText(nameOf(a), nameOf(b)))
  const files = paths.map((real): FileRecord => {
    const file = known.get(real)!
    const path = nameOf(real)
    const config = configs.ownerOf(real)
    const requests = requestsOf(file)
    const resolved = resolutions.get(real)!
    const linkOf = (resolution: Resolution, at: number): number =>
      targetIndex(resolution) * 2 + Number(requests[at]!.typeOnly)
    const links = resolved.map(([first], at) => linkOf(first!, at))
    let repeats: number[] | undefined
    resolved.forEach((all, at) => {
      for (let next = 1; next < all.length; next++) {
        links.push(linkOf(all[next]!, at))
        ;(repeats ??= []).push(at)
      }
    })
    const outside = !admits(real, seeded.has(real))
    return {
      path,
      ...readingOf(file.reading),
      diskPath: child(root, path) === real ? undefined : real,
      outside: outside || undefined,
      generated: (outside && isWithin(root, real) && admits(real, true)) || undefined,
      commonJs: resolver.isCommonJs(real, config?.options ?? {}) || undefined,
      excluded: excludes(path) || undefined,
      config:
        config &&
        owners.indexOf(config.path, () => ({
          path: config.path,
          fault: config.fault,
          emit: configs.emitOf(config),
        })),
      links,
      repeats,
      start: 0,
      end: 0,
    }
  })

  const others = new Set([...tree.files].map(nameOf))
  for (const { file } of targets.values) if (file) others.add(file)
  for (const { path } of files) others.delete(path)
  return {
    facts: packFacts(files, (record) => known.get(diskPathOf(root, record))!.facts),
    index: {
      key,
      root,
      observations: disk.observations,
      files,
      others: [...others].sort(),
      unlisted: tree.unlisted.map(nameOf),
      targets: targets.values,
      configs: owners.values,
    },
  }
}
