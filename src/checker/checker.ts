// Gives ts-morph nodes for a project's files. ts-morph is loaded on first use, and gets only the files asked for.
import type { Node, Project, ResolutionHostFactory, SourceFile, ts } from 'ts-morph'
import type { DeclarationFact } from '../facts/declarations'
import { remember } from '../support/collections'
import { readComponent } from '../support/component'
import { CannotCheckError } from '../support/errors'
import { lazy } from '../support/lazy'
import { ancestors, child, isComponent } from '../support/paths'
import { LineMap } from '../support/text'

const morph = lazy<typeof import('ts-morph')>('ts-morph')

/** What the checker needs to know of a file. */
export interface CheckedFile {
  path: string
  diskPath: string
  configPath: string | undefined
  text(): string
}

export interface CheckedProject {
  root: string
  /** The files that add to the global scope. */
  globalFiles(): CheckedFile[]
  /** The source file that an import leads to, by our own resolution. */
  follow(diskPath: string, specifier: string): string | undefined
  /** The user's own node for a file, if the project came from their ts-morph. */
  ownNode?(diskPath: string): SourceFile | undefined
}

const DECLARES: Record<string, RegExp> = {
  parameter: /^Parameter$/,
  other:
    /(?:Declaration|Signature|Accessor|Assignment)$|^(?:Constructor|EnumMember|Parameter|BindingElement|BinaryExpression|ClassExpression|FunctionExpression)$/,
}

export class Checker {
  /** Files that are about to be asked for. Adding them together builds the program once, not once for each. */
  expected: () => readonly CheckedFile[] = () => []
  readonly #byConfig = new Map<string | undefined, Project>()
  readonly #nodes = new Map<string, SourceFile>()
  readonly #lines = new WeakMap<SourceFile, LineMap>()

  constructor(private readonly project: CheckedProject) {}

  sourceFile(file: CheckedFile): SourceFile {
    const own = this.project.ownNode?.(file.diskPath)
    if (own) return own
    if (!this.#nodes.has(file.diskPath)) for (const each of [file, ...this.expected()]) this.#add(each)
    return this.#nodes.get(file.diskPath)!
  }

  /** For an implicit constructor, this is its class. */
  declaration(file: CheckedFile, fact: DeclarationFact): Node {
    const source = this.sourceFile(file)
    const offset = remember(this.#lines, source, () => new LineMap(source.getFullText())).offsetOf(fact)
    const token = source.getDescendantAtPos(offset)
    const kinds = DECLARES[fact.kind] ?? DECLARES.other!
    const node =
      token?.getStart() === offset
        ? token.getFirstAncestor((each) => kinds.test(each.getKindName()))
        : undefined
    if (node) return node
    throw new CannotCheckError(
      `Cannot find ${fact.name} at ${file.path}:${fact.line}:${fact.column}. Has the file changed since it was loaded?`,
    )
  }

  #add(file: CheckedFile): void {
    remember(this.#nodes, file.diskPath, () => {
      const project = remember(this.#byConfig, file.configPath, () => this.#createProject(file.configPath))
      return addFile(project, file)
    })
  }

  #createProject(configPath: string | undefined): Project {
    const { Project } = morph()
    const project = new Project({
      compilerOptions: compilerOptions(configPath, this.project.root),
      resolutionHost: this.#resolutionHost,
    })
    for (const file of this.project.globalFiles()) if (file.configPath === configPath) addFile(project, file)
    return project
  }

  // Our resolution knows bundler aliases and unbuilt workspaces. The compiler's finds installed packages.
  readonly #resolutionHost: ResolutionHostFactory = (host, getOptions) => {
    const compiler = morph().ts
    const cache = compiler.createModuleResolutionCache('/', (name) => name)
    return {
      resolveModuleNames: (names, from) =>
        names.map((name) => {
          const file = this.project.follow(from, name)
          if (file && !isComponent(file)) return { resolvedFileName: file }
          return compiler.resolveModuleName(name, from, getOptions(), host, cache).resolvedModule
        }),
    }
  }
}

function addFile(project: Project, file: CheckedFile): SourceFile {
  const inComponent = isComponent(file.path)
  const path = inComponent ? `${file.diskPath}.ts` : file.diskPath
  const text = inComponent ? readComponent(file.path, file.text()).code : file.text()
  const known = project.getSourceFile(path)
  return known?.getFullText() === text ? known : project.createSourceFile(path, text, { overwrite: true })
}

function compilerOptions(configPath: string | undefined, root: string): ts.CompilerOptions {
  const { ts: compiler, getCompilerOptionsFromTsConfig } = morph()
  // Without a config, the compiler would look for global types from the working directory.
  const own: ts.CompilerOptions = configPath
    ? getCompilerOptionsFromTsConfig(configPath).options
    : { typeRoots: ancestors(root).map((folder) => child(folder, 'node_modules/@types')) }
  return {
    target: compiler.ScriptTarget.ESNext,
    jsx: compiler.JsxEmit.Preserve,
    types: ['*'],
    ...(own.module === undefined &&
      own.moduleResolution === undefined && { module: compiler.ModuleKind.Preserve }),
    ...own,
    // Without these, `| null` vanishes from every type and JSDoc's `Object` means `any`.
    strictNullChecks: true,
    noImplicitAny: true,
    allowJs: true,
    noEmit: true,
  }
}
