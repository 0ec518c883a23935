// Gives ts-morph nodes for a project's files. ts-morph is loaded on first use, and gets only the files asked for.
import type { Node, Project, ResolutionHostFactory, SourceFile, ts } from 'ts-morph'
import { remember } from '../support/collections'
import { readComponent } from '../support/component'
import { CannotCheckError } from '../support/errors'
import { lazy } from '../support/lazy'
import { ancestors, child, isComponent } from '../support/paths'
import { linesOf, type Compiled, type Question, type Sought } from './question'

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

const PARAMETER = /^Parameter$/
const DECLARATION =
  /(?:Declaration|Signature|Accessor|Assignment)$|^(?:Constructor|EnumMember|Parameter|BindingElement|BinaryExpression|ClassExpression|FunctionExpression)$/

export class Checker {
  /** Files that are about to be asked for. Adding them together builds the program once, not once for each. */
  expected: () => readonly CheckedFile[] = () => []
  readonly #byConfig = new Map<string | undefined, Project>()
  readonly #nodes = new Map<string, SourceFile>()
  readonly #answers = new Map<CheckedFile, Map<string, unknown>>()

  constructor(private readonly project: CheckedProject) {}

  /** One answer for each file. Those that are not known yet come from one program. */
  ask<Answer>(question: Question<Answer>, files: readonly CheckedFile[]): Answer[] {
    const known = (file: CheckedFile): Map<string, unknown> => remember(this.#answers, file, () => new Map())
    const open = files.filter((file) => !known(file).has(question.name))
    for (const file of open) known(file).set(question.name, question.answer(this.#compiled(file, open)))
    return files.map((file) => known(file).get(question.name) as Answer)
  }

  /** Asks with only some of the expected files in the program. */
  among<File extends CheckedFile, T>(test: (file: File) => boolean, action: () => T): T {
    const outer = this.expected
    this.expected = (): CheckedFile[] => (outer() as File[]).filter(test)
    try {
      return action()
    } finally {
      this.expected = outer
    }
  }

  sourceFile(file: CheckedFile): SourceFile {
    return this.project.ownNode?.(file.diskPath) ?? this.#ours(file, [])
  }

  #ours(file: CheckedFile, others: readonly CheckedFile[]): SourceFile {
    if (!this.#nodes.has(file.diskPath))
      for (const each of [file, ...others, ...this.expected()]) this.#add(each)
    return this.#nodes.get(file.diskPath)!
  }

  #compiled(file: CheckedFile, others: readonly CheckedFile[]): Compiled {
    const ours = (): SourceFile => this.#ours(file, others)
    return {
      get ts() {
        return morph().ts
      },
      get checker() {
        return ours().getProject().getTypeChecker().compilerObject
      },
      get source() {
        return ours().compilerNode
      },
      nodeOf: (fact) => this.declaration(file, fact),
    }
  }

  /** For an implicit constructor, this is its class. */
  declaration(file: CheckedFile, fact: Sought): Node {
    const source = this.sourceFile(file)
    const offset = linesOf(source.compilerNode).offsetOf(fact)
    const token = source.getDescendantAtPos(offset)
    const kinds = fact.kind === 'parameter' ? PARAMETER : DECLARATION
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
