// Normalises the paths and globs in a spec, so that neither a verdict nor a rule's sentence depends on the operating
// system, on where the checkout is, or on a symlink that leads to it.
import { realpathSync } from 'node:fs'
import { posix } from 'node:path'
import { sharedState } from '../collections'
import { attempt } from '../errors'
import { ancestors, toNfc, fromNative, isAbsolute, isWithin, join, relative, storedPath } from '../paths'

const ABSOLUTE_START = /(?<=^|[ !])(?:[A-Z]:)?\//g

/**
 * Every absolute pattern that has been put into a description. A condition is described before the project's root is
 * known, so `relativizePatterns` finds them in the text later.
 */
const describedPatterns = sharedState('absolute patterns', () => new Set<string>())

/** Converts to forward slashes and an upper-case drive letter. */
function withForwardSlashes(glob: string): string {
  // In a glob with forward slashes, a backslash escapes a bracket. In a Windows path before the glob, it is a separator.
  const native = /^(?:[A-Za-z]:|\\)\\[^/]*|^[^/]*$/.exec(glob)?.[0] ?? ''
  const rest = glob.slice(native.length).replace(/\\(?![[\](){}])/g, '/')
  return (
    fromNative(native, '\\') +
    rest.replace(/^\/?([A-Za-z]):(?=\/)/, (_, drive: string) => `${drive.toUpperCase()}:`)
  )
}

/**
 * Resolves the symlinks in an absolute path until it is inside the root, so that `/link-to-repo/src` becomes
 * `/repo/src`.
 */
export function resolveLinksToRoot(path: string, root: string): string {
  if (isWithin(root, path)) return path
  let found = path
  for (const folder of ancestors(path).reverse()) {
    const real = attempt(() => fromNative(realpathSync.native(folder)))
    if (real === undefined) break
    found = join(real, relative(folder, path))
    // A link inside the project keeps its name.
    if (isWithin(root, real)) break
  }
  return found
}

/** Makes a glob relative to the root, without `./`, backslashes or a trailing slash. */
export function normalizeGlob(glob: string, root: string): string {
  const path = withForwardSlashes(glob)
  return storedPath(
    root,
    isAbsolute(path) ? resolveLinksToRoot(join(root, path), root) : join(root, toNfc(path)),
  )
}

/** Normalises a glob for a description. An absolute glob stays absolute until `relativizePatterns` is given the root. */
export function describeGlob(glob: string): string {
  const path = withForwardSlashes(glob)
  if (!isAbsolute(path)) return path && toNfc(posix.normalize(path)).replace(/\/$/, '')
  const normalized = join('/', path)
  describedPatterns.add(normalized)
  return normalized
}

/** Rewrites each absolute pattern in a description to be relative to the root. */
export function relativizePatterns(text: string, root: string): string {
  if (describedPatterns.size === 0) return text
  let result = ''
  let cursor = 0
  for (const { index: start } of text.matchAll(ABSOLUTE_START)) {
    // A path may hold spaces and brackets, so only the list of patterns tells where it ends.
    const ends = Array.from(text.slice(start).matchAll(/[ ,;)]|$/g), ({ index }) => start + index)
    const end =
      start < cursor ? undefined : ends.findLast((each) => describedPatterns.has(text.slice(start, each)))
    if (end === undefined) continue
    result += text.slice(cursor, start) + (normalizeGlob(text.slice(start, end), root) || '.')
    cursor = end
  }
  return result + text.slice(cursor)
}
