import type { SourceFile } from 'ts-morph'
import type { DependencyKind, Facts, ImportFact, Timing } from '../facts/facts'
import { diskPathOf, leadsNowhere, type FileRecord, type ImportTarget } from '../facts/snapshot'
import { remember } from '../support/collections'
import { basename } from '../support/paths'
import { readText } from '../support/text'
import type { Codebase } from './codebase'
import { DeclarationModel } from './declaration'
import { assertReadable } from './readable'

/**
 * One import, re-export or `require`, as written. An unresolved one has neither `file` nor `package`.
 * @example file.dependencies.filter((dependency) => dependency.package === 'zod')
 */
export interface Dependency {
  /** As written. @example dependency.specifier === '@/data/db' */
  specifier: string
  /** How it is written. @example dependency.kind === 'dynamic-import' */
  kind: DependencyKind
  /** Whether it is written as an import of types only. @example file.dependencies.filter((each) => !each.typeOnly) */
  typeOnly: boolean
  /** As the target exports them: `default`, or `*` for the whole module. @example dependency.names.includes('query') */
  names: string[]
  /** Where it is written, from 1. @example `${file.path}:${dependency.line}` */
  line: number
  /** From 1. @example `${file.path}:${dependency.line}:${dependency.column}` */
  column: number
  /** The path of the imported file or asset. @example dependency.file?.startsWith('src/data/') */
  file?: string
  /** `zod`, `@scope/name` or `node:fs`. A workspace also has a `file`. @example dependency.package === 'zod' */
  package?: string
  /**
   * When it runs. It is a getter, so a copy such as `{ ...dependency }` does not have it.
   * @example dependency.timing === 'eager'
   */
  readonly timing: Timing
}

export type WrittenDependency = Omit<Dependency, 'timing'>

/**
 * A source file, with its facts. A link joins one of its imports to a target, and is known by its index. Most imports
 * have one link, with the import's own index. One with several targets, such as a glob, has more links at the end.
 */
export class FileModel {
  readonly path: string
  #declarations: (DeclarationModel | undefined)[] | undefined
  #dependencies: readonly WrittenDependency[] | undefined

  constructor(
    readonly codebase: Codebase,
    readonly record: FileRecord,
    readonly index: number,
  ) {
    this.path = record.path
  }

  get kind(): 'file' {
    return 'file'
  }

  get name(): string {
    return basename(this.path)
  }

  get dependencies(): readonly WrittenDependency[] {
    assertReadable([this])
    return this.writtenDependencies
  }

  /** Loads ts-morph. */
  get node(): SourceFile {
    assertReadable([this])
    return this.codebase.checker.sourceFile(this)
  }

  get fingerprint(): string {
    return this.path
  }

  get label(): string {
    return this.path
  }

  covers(path: string): boolean {
    return path === this.path
  }

  get diskPath(): string {
    return diskPathOf(this.codebase.root, this.record)
  }

  /** For `a.d.ts`, the `a.js` beside it, if that could be read. */
  get implementation(): FileModel | undefined {
    const implementation = this.codebase.implementationOf(this.path)
    return implementation?.fault ? undefined : implementation
  }

  get configPath(): string | undefined {
    return this.codebase.snapshot.index.configs[this.record.config ?? -1]?.path
  }

  /** Why it cannot be checked, such as a syntax error, starting with its path and the position. */
  get fault(): string | undefined {
    const { fault, config, excluded } = this.record
    if (fault) return `${[this.path, fault.line, fault.column].filter(Boolean).join(':')} ${fault.message}`
    // `exclude` is the advice for a broken config, so it must lift this fault. The file's exports can still be read.
    const broken =
      config === undefined || excluded ? undefined : this.codebase.snapshot.index.configs[config]!.fault
    return broken && `${this.path} has a broken config: ${broken}`
  }

  text(): string {
    return this.codebase.snapshot.texts?.[this.diskPath] ?? readText(this.diskPath)
  }

  facts<S extends keyof Facts>(section: S): Facts[S] {
    const { decoded } = this.codebase.snapshot
    const known = decoded.get(this.index)?.[section]
    if (known) return known
    assertReadable([this])
    const sections = remember(decoded, this.index, (): Partial<Facts> => ({}))
    return (sections[section] = this.codebase.factsOf(this, section))
  }

  get imports(): ImportFact[] {
    return this.facts('imports')
  }

  /** Where a link leads. */
  targetOf(index: number): ImportTarget {
    return this.codebase.snapshot.index.targets[this.record.links[index]! >> 1]!
  }

  /** All links of an import: its own index, and then those of its other targets. */
  linksOf(index: number): number[] {
    const { links, repeats = [] } = this.record
    const firstExtra = links.length - repeats.length
    return [index, ...repeats.flatMap((from, at) => (from === index ? firstExtra + at : []))]
  }

  /** The import that a link belongs to. This is the reverse of `linksOf`. */
  importIndexOf(link: number): number {
    const { links, repeats } = this.record
    return repeats?.[link - links.length + repeats.length] ?? link
  }

  /** The links that could not be resolved. */
  get unresolvedLinks(): number[] {
    const { index, tables } = this.codebase.snapshot
    const start = tables.linkStarts[this.index]!
    const found: number[] = []
    for (let at = start; at < tables.linkStarts[this.index + 1]!; at++)
      if (leadsNowhere(index.targets[tables.links[at]! >> 1]!)) found.push(at - start)
    return found
  }

  get unresolvedImports(): ImportFact[] {
    return this.unresolvedLinks.map((at) => this.imports[at]!)
  }

  /** Empty for a file that could not be read. */
  get writtenDependencies(): readonly WrittenDependency[] {
    return (this.#dependencies ??= (this.fault ? [] : this.imports).flatMap(
      (fact, at): WrittenDependency[] => {
        const { specifier, kind, typeOnly, line, column } = fact
        const { file, package: name, empty } = this.targetOf(at)
        const target = { ...(file !== undefined && { file }), ...(name !== undefined && { package: name }) }
        const names = fact.names.flatMap((each) => each.usedNames ?? each.name)
        return empty ? [] : [{ specifier, kind, typeOnly, names, line, column, ...target }]
      },
    ))
  }

  /** Indexed like the declarations' facts. */
  get declarations(): readonly (DeclarationModel | undefined)[] {
    return (this.#declarations ??= DeclarationModel.allOf(this))
  }
}
