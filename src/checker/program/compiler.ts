// The compiler for one tsconfig. Its programs hold only the files that are asked about, what those import, and the
// config's global declarations.
//
// There are two programs, and each is built on first use. Questions about a declaration's type, and `.node`, need
// ts-morph's wrapped nodes. Questions about uses walk whole files, often under many configs, so they use a plain
// TypeScript program, which skips JSDoc comments and shares the parsed typings with the other configs.
import type { Project, SourceFile, ts } from 'ts-morph'
import { remember } from '../../support/collections'
import { isDeclarationFile, storedPath } from '../../support/paths'
import type { CheckedFile } from '../project'
import { compilerPathOf, type CompilerDisk } from './compiler-disk'
import { globalInputsOf } from './global-inputs'
import { findGlobalTypings } from './global-typings'
import { morph } from './morph'
import { compilerOptions, mayLackBasicTypes, unusableConfig } from './options'

/** Where ts-morph's file system keeps `lib.*.d.ts`, in memory. */
const LIB_FOLDER = '/node_modules/typescript/lib'

type BoundSourceFile = ts.SourceFile & { symbol?: ts.Symbol; jsGlobalAugmentations?: unknown }

export class Compiler {
  /** The paths of the installed typings that declare globals. */
  readonly #globalTypings: string[]
  readonly #globalSources: readonly CheckedFile[]
  readonly #options: ts.CompilerOptions
  readonly #resolutionCache: ts.ModuleResolutionCache

  #morphProject: Project | undefined
  readonly #morphRoots = new Map<CheckedFile, SourceFile>()

  #plainProgram: ts.Program | undefined
  readonly #plainRoots = new Set<CheckedFile>()
  readonly #plainFiles = new Map<string, ts.SourceFile | undefined>()

  /** The source files that the compiler has read without being given them as roots. */
  readonly #loaded = new Set<CheckedFile>()
  readonly #resolvedByScanner = new Set<CheckedFile>()
  readonly #resolvedByCompiler = new Set<CheckedFile>()

  /** `firstFile` is any file of the config. */
  constructor(
    private readonly disk: CompilerDisk,
    readonly firstFile: CheckedFile,
  ) {
    const { project, packageJsons } = disk
    this.#options = compilerOptions(firstFile.configPath, project.root, disk.fileSystem(this.#noteLoaded))
    this.#resolutionCache = morph().ts.createModuleResolutionCache(
      '/',
      (name) => name,
      this.#options,
      packageJsons,
    )
    const inputs = globalInputsOf(firstFile, project)
    this.#globalSources = inputs.globals
    this.#globalTypings = findGlobalTypings(inputs, disk, this.#options, this.#resolutionCache)
  }

  /** Whether ts-morph has the file, so that its program need not be built again. */
  hasMorphFile(file: CheckedFile): boolean {
    return this.#morphProject?.getSourceFile(compilerPathOf(file)) !== undefined
  }

  isMorphRoot(file: CheckedFile): boolean {
    return this.#morphRoots.has(file)
  }

  get hasMorphProject(): boolean {
    return this.#morphProject !== undefined
  }

  /** Adds the file to ts-morph's project if need be. */
  morphFile(file: CheckedFile): SourceFile {
    const project = this.#morphProject ?? this.#createMorphProject()
    return remember(this.#morphRoots, file, () => {
      const path = compilerPathOf(file)
      const known = project.getSourceFile(path)
      if (known) return known
      const wasLoaded = this.#loaded.has(file)
      const source = project.createSourceFile(path, this.disk.codeOf(file), { overwrite: true })
      // ts-morph reads the file that it overwrites, which does not mean that an import led to it.
      if (!wasLoaded) this.#loaded.delete(file)
      return source
    })
  }

  /** A plain program that holds the file. If one has to be built, it also gets `others`. */
  plainProgram(file: CheckedFile, others: (isRebuild: boolean) => readonly CheckedFile[]): ts.Program {
    if (this.#plainProgram?.getSourceFile(compilerPathOf(file))) return this.#plainProgram
    const isRebuild = this.#plainProgram !== undefined
    for (const each of [...this.#globalSources, file, ...others(isRebuild)]) this.#plainRoots.add(each)
    const roots = [...this.#globalTypings, ...[...this.#plainRoots].map(compilerPathOf)]
    const program = morph().ts.createProgram(roots, this.#options, this.#plainHost())
    // Creating the checker binds the files, which also gives each node its parent.
    const checker = program.getTypeChecker()
    this.#assertKnowsArray(() => checker)
    return (this.#plainProgram = program)
  }

  /**
   * The source files that can change an answer although the scanner's import graph does not lead to them: those
   * that only the compiler resolves, those behind `/// <reference>`, and those that turn out to declare globals.
   */
  get hiddenInputs(): CheckedFile[] {
    const programs = [this.#morphProject?.getProgram().compilerObject, this.#plainProgram]
    const addsGlobals = ({ diskPath }: CheckedFile): boolean =>
      programs.some((program) => {
        const source: BoundSourceFile | undefined = program?.getSourceFile(diskPath)
        return source?.symbol?.globalExports ?? source?.jsGlobalAugmentations
      })
    return [
      ...this.#resolvedByCompiler,
      ...[...this.#loaded].filter((file) => !this.#resolvedByScanner.has(file)),
      ...[...this.#loaded, ...this.#morphRoots.keys(), ...this.#plainRoots].filter(addsGlobals),
    ]
  }

  readonly #noteLoaded = (file: CheckedFile): void => void this.#loaded.add(file)

  #createMorphProject(): Project {
    const project = (this.#morphProject = new (morph().Project)({
      compilerOptions: this.#options,
      resolutionHost: () => ({ resolveModuleNames: this.#resolveModuleNames }),
      fileSystem: this.disk.fileSystem(this.#noteLoaded),
    }))
    try {
      for (const path of this.#globalTypings) project.addSourceFileAtPath(path)
      for (const file of this.#globalSources) this.morphFile(file)
      this.#assertKnowsArray(() => project.getTypeChecker().compilerObject)
    } catch (error) {
      // The next question must fail in the same way, and not get an answer from half a project.
      this.#morphProject = undefined
      this.#morphRoots.clear()
      throw error
    }
    return project
  }

  #plainHost(): ts.CompilerHost {
    const { disk } = this
    return {
      ...disk.host,
      getSourceFile: (path) =>
        isDeclarationFile(path) && !disk.sourceAt(path)
          ? disk.sharedTypings(path, () => this.#parse(path))
          : remember(this.#plainFiles, path, () => this.#parse(path)),
      resolveModuleNames: this.#resolveModuleNames,
      getModuleResolutionCache: () => this.#resolutionCache,
      getDefaultLibFileName: (options) => `${LIB_FOLDER}/${morph().ts.getDefaultLibFileName(options)}`,
      getCanonicalFileName: (path) => path,
      useCaseSensitiveFileNames: () => true,
      getNewLine: () => '\n',
      writeFile() {},
    }
  }

  #parse(path: string): ts.SourceFile | undefined {
    const { ts } = morph()
    const file = this.disk.sourceAt(path)
    if (file && !this.#plainRoots.has(file)) this.#loaded.add(file)
    const text = file ? this.disk.codeOf(file) : this.disk.host.readFile(path)
    if (text === undefined) return undefined
    // In this mode JSDoc is parsed only in JavaScript, where it gives the types.
    const jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeInfo
    const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode }
    return ts.createSourceFile(path, text.replace(/^\uFEFF/, ''), options)
  }

  /** The scanner's resolution comes first, since it knows bundler aliases and unbuilt workspaces. */
  readonly #resolveModuleNames = (names: string[], from: string): (ts.ResolvedModule | undefined)[] => {
    const { disk } = this
    const dependencies = disk.sourceAt(from)?.writtenDependencies
    return names.map((name) => {
      const known = disk.project.file(dependencies?.find(({ specifier }) => specifier === name)?.file)
      if (known) {
        this.#resolvedByScanner.add(known)
        return { resolvedFileName: compilerPathOf(known) }
      }
      const { resolvedModule } = morph().ts.resolveModuleName(
        name,
        from,
        this.#options,
        disk.host,
        this.#resolutionCache,
      )
      const source = resolvedModule && disk.sourceAt(resolvedModule.resolvedFileName)
      if (source) this.#resolvedByCompiler.add(source)
      return resolvedModule
    })
  }

  /** Without `Array`, every array would have the type `{}`, and rules would pass or fail at random. */
  #assertKnowsArray(checker: () => ts.TypeChecker): void {
    if (!mayLackBasicTypes(this.#options)) return
    if (checker().resolveName('Array', undefined, morph().ts.SymbolFlags.Interface, false)) return
    throw unusableConfig(
      storedPath(this.disk.project.root, this.firstFile.configPath!),
      'Its lib has no edition of JavaScript, such as "es2022", so Array is unknown. Add one to "lib".',
    )
  }
}
