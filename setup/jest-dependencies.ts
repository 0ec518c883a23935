// A `dependencyExtractor` for Jest. It makes every architecture spec depend on every source file, for `-o`.
import { digestOf } from '../src/facts/stamps'
import { loadProject } from '../src/language/load-project'
import { packageFolderOf } from '../src/loader/options'
import { attempt } from '../src/support/errors'
import { absolute, dirname, fromNative, relative } from '../src/support/paths'
import { usesHaveFile, holdsDiagram, isReadByLoader, mentionsLibrary, namesDiagram } from './specs'

interface ProjectPaths {
  /** Sources, configs and diagrams. */
  read: string[]
  others: string[]
}

let known: ProjectPaths | undefined

function projectFiles(): ProjectPaths {
  // A project that cannot be loaded fails in its specs, which say why.
  known ??= attempt(() => {
    const { codebase } = loadProject(packageFolderOf(absolute('.')))
    const others = codebase.snapshot.index.others.map((path) => `${codebase.root}/${path}`)
    const read = others.filter((path) => isReadByLoader(path) || holdsDiagram(path))
    return { read: [...codebase.all.map((file) => file.diskPath), ...read], others }
  })
  return known ?? { read: [], others: [] }
}

/**
 * Called by Jest for each file.
 * @example module.exports = { dependencyExtractor: 'expect-arch/jest-dependencies' }
 */
export function extract(code: string, path: string, usual: (code: string) => Iterable<string>): Set<string> {
  const folder = dirname(fromNative(path))
  const { read = [], others = [] } = mentionsLibrary(code) ? projectFiles() : {}
  const files = [
    ...read,
    ...(usesHaveFile(code) ? others : others.filter((file) => namesDiagram(code, file))),
  ]
  return new Set([...usual(code), ...files.map((file) => `./${relative(folder, file)}`)])
}

/**
 * Called by Jest at its start. The key changes when a file comes or goes, so that Jest extracts again.
 * @example module.exports = { dependencyExtractor: 'expect-arch/jest-dependencies' }
 */
export function getCacheKey(): string {
  return digestOf(Object.values(projectFiles()).flat().join('\n'))
}
