// A user can pass nodes of their own ts-morph project to `expect`. This module turns such a node into a request to
// load its project, and into a position at which the model can find the declaration.
import type { Node, Project, SourceFile } from 'ts-morph'
import type { LoadRequest, ResolutionOptions } from '../facts/request'
import { packageFolderOf, realPath } from '../loader/options'
import { runnerAliases } from '../loader/runner-aliases'
import { absolute, dirname, isWithin, join } from '../support/paths'
import { LineMap, type Position } from '../support/text'

/**
 * A ts-morph `SourceFile` or declaration, from any version of ts-morph.
 * @example expect(morphProject.getSourceFileOrThrow('view.ts')).toHaveNamedExport('render')
 */
export interface MorphNode {
  getKindName(): string
  getSourceFile(): unknown
  wasForgotten(): boolean
}

const DECLARATION =
  /^(?!Import|ExportDecl).*(?:Declaration|Signature|Accessor)$|^(?:Constructor|EnumMember|Parameter|VariableStatement|ExportAssignment|ClassExpression)$/

export function isMorphNode(value: unknown): value is MorphNode {
  const node = value as Partial<MorphNode> | null | undefined
  return typeof node?.getKindName === 'function' && typeof node.wasForgotten === 'function'
}

export function sourceFileOf(node: MorphNode): SourceFile {
  return node.getSourceFile() as SourceFile
}

function isInMemory(project: Project): boolean {
  return project.getFileSystem().constructor.name === 'InMemoryFileSystemHost'
}

const diskPaths = new WeakMap<SourceFile, [written: string, real: string]>()

export function diskPathOfNode(file: SourceFile): string {
  const written = file.getFilePath()
  let known = diskPaths.get(file)
  if (known?.[0] !== written)
    diskPaths.set(file, (known = [written, isInMemory(file.getProject()) ? written : realPath(written)]))
  return known[1]
}

/**
 * The project's root: the tsconfig's folder. Without a tsconfig, the package that holds the files, or their common
 * folder.
 */
export function rootOfNode(file: SourceFile): string {
  const project = file.getProject()
  const { configFilePath } = project.getCompilerOptions()
  const config = typeof configFilePath === 'string' ? dirname(configFilePath) : undefined
  if (isInMemory(project)) return config ?? '/'
  if (config) return realPath(config)
  let common = dirname(diskPathOfNode(file))
  for (const other of project.getSourceFiles().filter((each) => !each.isInNodeModules())) {
    while (!isWithin(common, diskPathOfNode(other)) && dirname(common) !== common) common = dirname(common)
  }
  return packageFolderOf(common)
}

/** A request to load the file's project as it is in memory, with its unsaved edits. */
export function requestForNode(file: SourceFile): { request: LoadRequest; nodes: Map<string, SourceFile> } {
  const project = file.getProject()
  const inMemory = isInMemory(project)
  const root = rootOfNode(file)
  const nodes = new Map([...project.getSourceFiles(), file].map((each) => [diskPathOfNode(each), each]))
  const texts: Record<string, string> = {}
  const memory = project.getFileSystem()
  for (const path of inMemory ? memory.globSync(['/**/*']) : []) texts[path] = memory.readFileSync(path)
  for (const [path, node] of nodes) texts[path] = node.getFullText()

  const { baseUrl, paths, pathsBasePath, rootDirs, customConditions } = project.getCompilerOptions()
  const toRealPath = (path: string): string => (inMemory ? join(root, path) : realPath(absolute(path)))
  const options: ResolutionOptions = {
    baseUrl: baseUrl && toRealPath(baseUrl),
    paths,
    pathsBasePath: typeof pathsBasePath === 'string' ? toRealPath(pathsBasePath) : root,
    rootDirs: rootDirs?.map(toRealPath),
    customConditions,
  }
  const request: LoadRequest = {
    from: 'texts',
    location: root,
    root,
    aliases: inMemory ? [] : runnerAliases(),
    texts,
    inMemory,
  }
  return { request: (baseUrl ?? paths ?? rootDirs) ? { ...request, options } : request, nodes }
}

/** A range that contains the declaration's name. Returns nothing if the node is no declaration. */
export function nameRangeOfNode(given: MorphNode): { from: Position; to: Position } | undefined {
  let node = given as Node & { getNameNode?(): Node | undefined; getOverloads?(): Node[] }
  if (/^(?:ArrowFunction|FunctionExpression)$/.test(node.getKindName())) node = node.getParentOrThrow()
  if (!DECLARATION.test(node.getKindName())) return undefined
  // Overloads are one declaration in the model, at the position of the first.
  const first: typeof node = node.getOverloads?.()[0] ?? node
  const lines = new LineMap(node.getSourceFile().getFullText())
  const named =
    first.getNameNode?.() ?? (node.getKindName() === 'ClassExpression' ? node.getParentOrThrow() : first)
  return { from: lines.at(named.getStart()), to: lines.at(node.getEnd()) }
}
