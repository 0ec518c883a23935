// A `dependencyExtractor` for Jest. It makes every architecture spec depend on every source file, for `-o`.
import { digestOf } from '../src/facts/stamps'
import { loadProject } from '../src/language/load-project'
import { packageFolderOf } from '../src/loader/options'
import { attempt } from '../src/support/errors'
import { absolute, dirname, fromNative, relative } from '../src/support/paths'
import { isRead, mentionsUs } from './specs'

let known: string[] | undefined

function filesRead(): string[] {
  // A project that cannot be loaded fails in its specs, which say why.
  known ??= attempt(() => {
    const { codebase } = loadProject(packageFolderOf(absolute('.')))
    const configs = codebase.snapshot.index.others.map((path) => `${codebase.root}/${path}`).filter(isRead)
    return [...codebase.all.map((file) => file.diskPath), ...configs]
  })
  return known ?? []
}

/**
 * Called by Jest for each file.
 * @example module.exports = { dependencyExtractor: 'expect-arch/jest-dependencies' }
 */
export function extract(code: string, path: string, usual: (code: string) => Iterable<string>): Set<string> {
  const folder = dirname(fromNative(path))
  const sources = mentionsUs(code) ? filesRead().map((file) => `./${relative(folder, file)}`) : []
  return new Set([...usual(code), ...sources])
}

/**
 * Called by Jest at its start. The key changes when a file comes or goes, so that Jest extracts again.
 * @example module.exports = { dependencyExtractor: 'expect-arch/jest-dependencies' }
 */
export function getCacheKey(): string {
  return digestOf(filesRead().join('\n'))
}
