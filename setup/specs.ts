// Tells which test files are architecture specs, and which files can change their results.
import { matchers } from '../matchers/all.generated'
import { loadProject } from '../src/language/load-project'
import type { Aliases } from '../src/loader/options'
import { ImportGraph } from '../src/model/imports/import-graph'
import { attempt } from '../src/support/errors'
import { basename, isSourceFile } from '../src/support/paths'
import { readText } from '../src/support/text'

const LIBRARY_USE = new RegExp(String.raw`['"]expect-arch['"/]|\.(?:${Object.keys(matchers).join('|')})\(`)
const CONFIG =
  /\/(?:[jt]sconfig[^/]*\.json|(?:package|lerna|project|nx|angular|turbo|nest-cli|ng-package)\.jsonc?|pnpm-workspace\.yaml|\.(?:git|nx)ignore)$/
/** HTML pages name entry files, and templates use class members. */
const MARKUP = /\.(?:html|mdx)$/
const DIAGRAM = /\.(?:mmd|mermaid|puml|plantuml|pu|iuml|wsd)$/i
const PAGE = /\.(?:md|mdx|markdown)$/i
const CHART = /[`~:]{3}\s*\{?\.?(?:mermaid|mmd|plantuml|puml)/i

export const textOf = (path: string): string => attempt(() => readText(path)) ?? ''
export const mentionsLibrary = (code: string): boolean => LIBRARY_USE.test(code)
export const fileMentionsLibrary = (path: string): boolean => mentionsLibrary(textOf(path))

/** Whether the file's content can affect a loaded project. */
export const isReadByLoader = (path: string): boolean =>
  isSourceFile(path) || CONFIG.test(path) || MARKUP.test(path)

/**
 * Whether `followDiagram` could use this file. A spec may compute the path, so this goes by the file's name and
 * content.
 */
export const holdsDiagram = (path: string): boolean =>
  DIAGRAM.test(path) || (PAGE.test(path) && CHART.test(textOf(path)))

/** Whether a spec's code names this file. That also covers a page whose chart was just deleted, and any file extension. */
export const namesDiagram = (code: string, path: string): boolean =>
  /followDiagram/i.test(code) && code.includes(basename(path))

/** With `haveFile`, adding or deleting a file of any type can change a result. */
export const usesHaveFile = (code: string): boolean => /haveFile\b/i.test(code)

export interface Specs {
  /** The tests that use this library themselves, or import a helper that does. */
  paths: string[]
  /** One of them, or such a helper, uses `haveFile`. */
  needAllFiles: boolean
}

export function specsAmong(tests: readonly string[], root: string, alias: Aliases): Specs {
  const specs = (paths: string[], helpers: string[] = []): Specs => ({
    paths,
    needAllFiles: [...paths, ...helpers].some((path) => usesHaveFile(textOf(path))),
  })
  // A project that cannot be loaded fails in its specs, which say why.
  const codebase = attempt(() => loadProject(root, { alias }).codebase)
  if (!codebase) return specs(tests.filter(fileMentionsLibrary))
  const graph = ImportGraph.of(codebase, { ignoreTypes: true })
  const { targets } = codebase.snapshot.index
  const ours = graph.nodeOfTarget.filter(
    (_, at) => (targets[at]!.package ?? targets[at]!.guess) === 'expect-arch',
  )
  const distances = graph.importers.distancesFrom(ours, codebase.all.length + targets.length)
  return specs(
    tests.filter((path) => distances[codebase.fileAt(path)?.index ?? -1]! > 0 || fileMentionsLibrary(path)),
    codebase.all.filter(({ index }) => distances[index] === 1).map(({ diskPath }) => diskPath),
  )
}
