// One spelling for a path that a spec gives, so that neither a verdict nor a rule's sentence depends on the system, on
// the folder of the checkout, or on the link that leads to it.
import { realpathSync } from 'node:fs'
import { posix } from 'node:path'
import { sharedState } from '../collections'
import { attempt } from '../errors'
import { ancestors, toNfc, fromNative, isAbsolute, isWithin, join, relative, storedPath } from '../paths'

const ABSOLUTE_START = /(?<=^|[ !])(?:[A-Z]:)?\//g

/** The absolute patterns that are in some description. A condition is described before it meets a project's root. */
const described = sharedState('absolute patterns', () => new Set<string>())

/** With forward slashes, and a drive as `C:`. */
function slashed(glob: string): string {
  // A glob that has forward slashes uses its backslashes to escape brackets, but not in a Windows path in front of it.
  const native = /^(?:[A-Za-z]:|\\)\\[^/]*|^[^/]*$/.exec(glob)?.[0] ?? ''
  const rest = glob.slice(native.length).replace(/\\(?![[\](){}])/g, '/')
  return (
    fromNative(native, '\\') +
    rest.replace(/^\/?([A-Za-z]):(?=\/)/, (_, drive: string) => `${drive.toUpperCase()}:`)
  )
}

/** An absolute path by the root's own spelling, if it leads into the root through a link, or beside it. */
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

/** Removes what makes no difference: `./`, backslashes, a trailing slash, the root itself. */
export function tidyGlob(glob: string, root: string): string {
  const path = slashed(glob)
  return storedPath(
    root,
    isAbsolute(path) ? resolveLinksToRoot(join(root, path), root) : join(root, toNfc(path)),
  )
}

/** As `tidyGlob`, for a description. An absolute path stays so, until `fromRoot` is given the description. */
export function describeGlob(glob: string): string {
  const path = slashed(glob)
  if (!isAbsolute(path)) return path && toNfc(posix.normalize(path)).replace(/\/$/, '')
  const tidy = join('/', path)
  described.add(tidy)
  return tidy
}

/** A text in which each absolute pattern starts from the root. */
export function relativizePatterns(text: string, root: string): string {
  if (described.size === 0) return text
  let result = ''
  let done = 0
  for (const { index: start } of text.matchAll(ABSOLUTE_START)) {
    // A path may hold spaces and brackets, so only the list of patterns tells where it ends.
    const ends = Array.from(text.slice(start).matchAll(/[ ,;)]|$/g), ({ index }) => start + index)
    const end = start < done ? undefined : ends.findLast((each) => described.has(text.slice(start, each)))
    if (end === undefined) continue
    result += text.slice(done, start) + (tidyGlob(text.slice(start, end), root) || '.')
    done = end
  }
  return result + text.slice(done)
}
