// What a node from the user's own ts-morph project says about itself and its project.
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

/** The config's folder. Without one, the package that holds the files, or else their common folder. */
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

/** The project as it is now, unsaved edits included. */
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
  const place = (path: string): string => (inMemory ? join(root, path) : realPath(absolute(path)))
  const options: ResolutionOptions = {
    baseUrl: baseUrl && place(baseUrl),
    paths,
    pathsBasePath: typeof pathsBasePath === 'string' ? place(pathsBasePath) : root,
    rootDirs: rootDirs?.map(place),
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

/** The stretch in which a declaration's name is to be found, or nothing if the node declares nothing. */
export function nameRangeOfNode(given: MorphNode): { from: Position; to: Position } | undefined {
  let node = given as Node & { getNameNode?(): Node | undefined; getOverloads?(): Node[] }
  if (/^(?:ArrowFunction|FunctionExpression)$/.test(node.getKindName())) node = node.getParentOrThrow()
  if (!DECLARATION.test(node.getKindName())) return undefined
  // Overloads are one declaration, which stands where the first of them does.
  const first: typeof node = node.getOverloads?.()[0] ?? node
  const lines = new LineMap(node.getSourceFile().getFullText())
  const named =
    first.getNameNode?.() ?? (node.getKindName() === 'ClassExpression' ? node.getParentOrThrow() : first)
  return { from: lines.at(named.getStart()), to: lines.at(node.getEnd()) }
}
