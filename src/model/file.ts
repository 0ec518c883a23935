import type { SourceFile } from 'ts-morph'
import type { DeclarationKind } from '../facts/declarations'
import type { DependencyKind, Facts, ImportFact, Timing } from '../facts/facts'
import { diskPathOf, leadsNowhere, type FileRecord, type Target } from '../facts/snapshot'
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
  specifier: string
  kind: DependencyKind
  typeOnly: boolean
  /** As the target exports them: `default`, or `*` for the whole module. */
  names: string[]
  line: number
  column: number
  /** The target's path, an asset's too. */
  file?: string
  /** `zod`, `@scope/name` or `node:fs`. A workspace package has a `file` as well. */
  package?: string
  /** When it runs. It is worked out when read, so a copy such as `{ ...dependency }` does not have it. */
  readonly timing: Timing
}

export type WrittenDependency = Omit<Dependency, 'timing'>

/** A source file, with its facts. */
export class FileModel {
  readonly path: string
  #declarations: (DeclarationModel | undefined)[] | undefined
  #outlined: DeclarationModel[] | undefined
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

  /** Of a declaration file: the JavaScript beside it, if that could be read. */
  get implementation(): FileModel | undefined {
    const twin = this.codebase.implementationOf(this.path)
    return twin?.fault ? undefined : twin
  }

  get configPath(): string | undefined {
    return this.codebase.snapshot.index.configs[this.record.config ?? -1]?.path
  }

  /** Why it cannot be checked, with its path and the place. */
  get fault(): string | undefined {
    const { fault, config, excluded } = this.record
    if (fault) return `${[this.path, fault.line, fault.column].filter(Boolean).join(':')} ${fault.message}`
    // `exclude` is the way out of a broken config, and the file's own text still says what it exports.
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
    return (remember(decoded, this.index, (): Partial<Facts> => ({}))[section] = this.codebase.factsOf(
      this,
      section,
    ))
  }

  get imports(): ImportFact[] {
    return this.facts('imports')
  }

  /** Where its import with this index leads. */
  targetOf(index: number): Target {
    return this.codebase.snapshot.index.targets[this.record.links[index]! >> 1]!
  }

  /** An import's own index, and those of its other files. */
  linksOf(index: number): number[] {
    const { links, repeats = [] } = this.record
    return [
      index,
      ...repeats.flatMap((from, at) => (from === index ? links.length - repeats.length + at : [])),
    ]
  }

  /** The import that a link belongs to. This is the reverse of `linksOf`. */
  importIndexOf(link: number): number {
    const { links, repeats } = this.record
    return repeats?.[link - links.length + repeats.length] ?? link
  }

  /** The indexes of the imports that lead nowhere. */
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

  /** None, for a file that could not be read. */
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

  /** By the index of their facts. */
  get declarations(): readonly (DeclarationModel | undefined)[] {
    return (this.#declarations ??= DeclarationModel.allOf(this, this.#outlined))
  }

  /** One of its declarations, as an index knows it. */
  indexedDeclaration(index: number, kind: DeclarationKind, isExported: boolean): DeclarationModel {
    if (this.#declarations) return this.#declarations[index]!
    return ((this.#outlined ??= [])[index] ??= new DeclarationModel(this, index, kind, isExported))
  }
}
