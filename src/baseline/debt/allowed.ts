// The other kind of debt: the comments that excuse code from a rule, now and at an earlier commit.
import { MARKER } from '../../facts/allowances'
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
  /** A digest of what it stands above. */
  code: string
}

const isOwnSource = (path: string): boolean => isSourceFile(path) && !/(?:^|\/)node_modules\//.test(path)

/** One that cannot excuse anything is no debt. The texts may be those of a commit, so the scanner gets them as they are. */
function allowedIn(
  paths: readonly string[],
  textOf: (path: string) => string | undefined,
): AllowedByComment[] {
  const marked = paths.flatMap((path) => {
    const text = textOf(path)
    return text?.includes(MARKER) ? { path, text } : []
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
      const { line, below, isAtHead } = allowance
      const parts = parseAllowance(allowance)
      return parts && (below || isAtHead) ? { ...parts, path, line, code: below?.code ?? '' } : []
    }),
  )
}

/** The source files that git tracks or would add, in submodules too. Without git, all but those in dot folders. */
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

/** Those that are checked out, from a listing of the index or of a commit. */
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

/** The files with the marker in a commit, or else in the index. */
function allowedInGit(
  folder: string,
  commit: string | undefined,
  wanted: (path: string) => boolean,
): AllowedByComment[] {
  const search = ['grep', '-lzF', '--no-color', '--no-full-name', '--no-recurse-submodules', '-e', MARKER]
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

/** A comment stays the same while its file keeps its reason or its code, or while its reason moves with the file. */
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
