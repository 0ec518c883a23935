// Finds the `expect-arch-allow` comments, which excuse code from a rule, both on disk and in an earlier commit.
import { ALLOW_MARKER } from '../../facts/allowances'
import { currentSnapshot } from '../../loader/load'
import { parseAllowance } from '../../model/allowances'
import { compareText } from '../../support/collections'
import { attempt } from '../../support/errors'
import { listFolder } from '../../support/files'
import { Repository } from '../../support/git/repository'
import { git, gitFields } from '../../support/git/run'
import { basename, child, isSourceFile, join, relative } from '../../support/paths'
import { readText } from '../../support/text'
import type { Checkout } from '../checkout'

export interface AllowedByComment {
  rule: string
  /** Absolute. */
  path: string
  line: number
  reason: string
  /** A digest of the code that the comment applies to. */
  code: string
}

const isOwnSource = (path: string): boolean => isSourceFile(path) && !/(?:^|\/)node_modules\//.test(path)

/**
 * The comments in these files, without those that are malformed or apply to no code. The texts may come from a
 * commit, so they are scanned in memory.
 */
function allowedIn(
  paths: readonly string[],
  textOf: (path: string) => string | undefined,
): AllowedByComment[] {
  const marked = paths.flatMap((path) => {
    const text = textOf(path)
    return text?.includes(ALLOW_MARKER) ? { path, text } : []
  })
  if (marked.length === 0) return []
  const texts = Object.fromEntries(marked.map(({ path, text }, at) => [`/${at}/${basename(path)}`, text]))
  const { index } = currentSnapshot({
    from: 'texts',
    location: '/',
    root: '/',
    aliases: [],
    texts,
    inMemory: true,
  })
  const allowsIn = new Map(index.files.map(({ path, allows }) => [parseInt(path), allows]))
  return marked.flatMap(({ path }, at) =>
    (allowsIn.get(at) ?? []).flatMap((allowance) => {
      const { line, codeBelow, isAtTopOfFile } = allowance
      const parts = parseAllowance(allowance)
      return parts && (codeBelow || isAtTopOfFile)
        ? { ...parts, path, line, code: codeBelow?.code ?? '' }
        : []
    }),
  )
}

/**
 * The source files that git tracks or does not ignore, in submodules too. Without git, all that are not in a dot
 * folder or node_modules.
 */
function sourcesUnder(folder: string): string[] {
  const listed = gitFields(folder, ['ls-files', '-zco', '--exclude-standard'])
  if (listed)
    return [...new Set(listed)]
      .filter(isOwnSource)
      .map((name) => child(folder, name))
      .concat(submodulesOf(folder, 'ls-files', '-s').flatMap(({ path }) => sourcesUnder(path)))
  const walk = (at: string): string[] =>
    (listFolder(at) ?? []).flatMap((entry) => {
      if (!entry.isDirectory()) return isSourceFile(entry.name) ? child(at, entry.name) : []
      return /^(?:\.|node_modules$)/.test(entry.name) ? [] : walk(child(at, entry.name))
    })
  return walk(folder)
}

/** The submodules that are checked out. `command` lists the index or a commit. */
function submodulesOf(
  folder: string,
  command: string,
  ...args: string[]
): { path: string; commit: string }[] {
  return (gitFields(folder, [command, '-z', ...args]) ?? []).flatMap((row) => {
    const [, commit, name] = /^160000 (?:commit )?(\w+)[^\t]*\t(.*)/s.exec(row) ?? []
    return name && Repository.at(join(folder, name)) ? { path: join(folder, name), commit: commit! } : []
  })
}

/** The comments in a commit, or in the index if `commit` is undefined. */
function allowedInGit(
  folder: string,
  commit: string | undefined,
  wanted: (path: string) => boolean,
): AllowedByComment[] {
  const search = [
    'grep',
    '-lzF',
    '--no-color',
    '--no-full-name',
    '--no-recurse-submodules',
    '-e',
    ALLOW_MARKER,
  ]
  const rows = gitFields(folder, [...search, commit ?? '--cached', '--']) ?? []
  const paths = rows
    .map((row) => (commit ? row.slice(commit.length + 1) : row))
    .filter((name) => isOwnSource(name) && wanted(child(folder, name)))
    .map((name) => child(folder, name))
  return allowedIn(paths, (path) =>
    git(folder, ['cat-file', 'blob', `${commit ?? ':0'}:./${relative(folder, path)}`]),
  )
}

export function allowedNow(checkout: Checkout): AllowedByComment[] {
  const { folder, absent } = checkout
  const onDisk = allowedIn(sourcesUnder(folder), (path) => attempt(() => readText(path)))
  const elsewhere = absent.size > 0 ? allowedInGit(folder, undefined, (path) => absent.has(path)) : []
  return [...onDisk, ...elsewhere].sort((a, b) => compareText(a.path, b.path) || a.line - b.line)
}

export function allowedAt(folder: string, commit: string): AllowedByComment[] {
  const inner = submodulesOf(folder, 'ls-tree', '-r', commit).flatMap((each) =>
    allowedAt(each.path, each.commit),
  )
  return [...allowedInGit(folder, commit, () => true), ...inner]
}

/**
 * The comments that were added and removed. A comment is the same one if it is in the same file with the same reason
 * or the same code, or if it has the same reason and its old file is gone.
 */
export function allowedChanges(
  before: readonly AllowedByComment[],
  now: readonly AllowedByComment[],
  checkout: Checkout,
): { added: AllowedByComment[]; removed: AllowedByComment[] } {
  const matches: ((old: AllowedByComment, current: AllowedByComment) => boolean)[] = [
    (old, { path, reason, code }) => old.path === path && old.reason === reason && old.code === code,
    (old, { path, reason, code }) => old.path === path && (old.reason === reason || old.code === code),
    (old, { reason }) => old.reason === reason && !checkout.has(old.path),
  ]
  const removed = [...before]
  let added = [...now]
  for (const isSame of matches) {
    added = added.filter((current) => {
      const at = removed.findIndex((old) => old.rule === current.rule && isSame(old, current))
      if (at !== -1) removed.splice(at, 1)
      return at === -1
    })
  }
  return { added, removed }
}
