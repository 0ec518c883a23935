// A `dependencyExtractor` for Jest. It makes every architecture spec depend on every source file, so that `jest
// --onlyChanged` and `--watch` run the specs whenever a source file changes.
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

let cached: ProjectPaths | undefined

function projectFiles(): ProjectPaths {
  // A project that cannot be loaded fails in its specs, which say why.
  cached ??= attempt(() => {
    const { codebase } = loadProject(packageFolderOf(absolute('.')))
    const others = codebase.snapshot.index.others.map((path) => `${codebase.root}/${path}`)
    const read = others.filter((path) => isReadByLoader(path) || holdsDiagram(path))
    return { read: [...codebase.all.map((file) => file.diskPath), ...read], others }
  })
  return cached ?? { read: [], others: [] }
}

/**
 * Jest calls this for each file, to get its dependencies. Do not call it yourself.
 * @example module.exports = { dependencyExtractor: 'expect-arch/jest-dependencies' }
 */
export function extract(
  code: string,
  path: string,
  defaultExtract: (code: string) => Iterable<string>,
): Set<string> {
  const folder = dirname(fromNative(path))
  const { read = [], others = [] } = mentionsLibrary(code) ? projectFiles() : {}
  const files = [
    ...read,
    ...(usesHaveFile(code) ? others : others.filter((file) => namesDiagram(code, file))),
  ]
  return new Set([...defaultExtract(code), ...files.map((file) => `./${relative(folder, file)}`)])
}

/**
 * Jest calls this when it starts. The key changes when a file is added or deleted, so that Jest extracts again.
 * @example module.exports = { dependencyExtractor: 'expect-arch/jest-dependencies' }
 */
export function getCacheKey(): string {
  return digestOf(Object.values(projectFiles()).flat().join('\n'))
}
