import type { SourceFile } from 'ts-morph'
import { CannotCheckError } from '../support/errors'

import type { DependencyKind, Facts, ImportFact } from '../facts/facts'
import { basename } from '../support/paths'
import { diskPathOf, leadsNowhere, type FileRecord, type Target } from '../facts/snapshot'
import { readText } from '../support/text'
import type { Codebase } from './codebase'
import { Declaration } from './declaration'
import { declarationsOfExport, describeExports, exportsOf } from './names/exports'
import { assertReadable } from './readable'
import { Subject } from '../language/subjects/subject'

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
}

/**
 * A source file of a project.
 * @example expect(project.file('src/ui/cart.ts')).toHaveNamedExport('render')
 */
export class ProjectFile extends Subject<ProjectFile> {
  /** From the project's root, with forward slashes. */
  readonly path: string
  readonly #record: FileRecord
  readonly #index: number
  #facts: Partial<Facts> | undefined
  #declarations: (Declaration | undefined)[] | undefined
  #dependencies: readonly Dependency[] | undefined

  /** @internal */
  constructor(codebase: Codebase, record: FileRecord, index: number) {
    super(codebase)
    this.path = record.path
    this.#record = record
    this.#index = index
  }

  /** @example if (element.kind === 'file') console.log(element.path) */
  get kind(): 'file' {
    return 'file'
  }

  /** The last part of its path. @example file.name // 'cart.ts' */
  get name(): string {
    return basename(this.path)
  }

  /** @example file.dependencies.map((dependency) => dependency.specifier) */
  get dependencies(): readonly Dependency[] {
    assertReadable([this])
    return this.writtenDependencies
  }

  /** Its ts-morph node. Asking for it loads ts-morph. @example file.node.getEndLineNumber() */
  get node(): SourceFile {
    assertReadable([this])
    return this.codebase.checker.sourceFile(this)
  }

  /**
   * The declaration behind an export, wherever it is declared. Throws if there is none.
   * @example expect(file.export('render')).toHaveParameterCount(1)
   */
  export(name: string): Declaration {
    if (exportsOf(this).names.has(name)) return declarationsOfExport(this, name)[0]!
    throw new CannotCheckError(`${this.path} does not export ${name}; ${describeExports(this)}.`)
  }

  /** @internal */
  get label(): string {
    return this.path
  }

  /** @internal */
  override covers(path: string): boolean {
    return path === this.path
  }

  /** @internal */
  get record(): FileRecord {
    return this.#record
  }

  /** @internal */
  get index(): number {
    return this.#index
  }

  /** @internal */
  get diskPath(): string {
    return diskPathOf(this.codebase.root, this.#record)
  }

  /** @internal */
  get configPath(): string | undefined {
    return this.codebase.snapshot.index.configs[this.#record.config ?? -1]?.path
  }

  /** @internal Why it cannot be checked, with its path and the place. */
  get fault(): string | undefined {
    const { fault, config } = this.#record
    if (fault) return `${[this.path, fault.line, fault.column].filter(Boolean).join(':')} ${fault.message}`
    const broken = config === undefined ? undefined : this.codebase.snapshot.index.configs[config]!.fault
    return broken && `${this.path} has a broken config: ${broken}`
  }

  /** @internal */
  text(): string {
    return this.codebase.user?.texts[this.diskPath] ?? readText(this.diskPath)
  }

  /** @internal */
  facts<S extends keyof Facts>(section: S): Facts[S] {
    const known = this.#facts?.[section]
    if (known) return known
    assertReadable([this])
    return ((this.#facts ??= {})[section] = this.codebase.factsOf(this, section))
  }

  /** @internal */
  get imports(): ImportFact[] {
    return this.facts('imports')
  }

  /** @internal Where its import with this index leads. */
  targetOf(index: number): Target {
    return this.codebase.snapshot.index.targets[this.#record.links[index]! >> 1]!
  }

  /** @internal An import's own index, and those of its other files. */
  linksOf(index: number): number[] {
    const { links, repeats = [] } = this.#record
    return [
      index,
      ...repeats.flatMap((from, at) => (from === index ? links.length - repeats.length + at : [])),
    ]
  }

  /** @internal The indexes of the imports that lead nowhere. */
  get unresolvedLinks(): number[] {
    const found: number[] = []
    for (let at = 0; at < this.#record.links.length; at++) if (leadsNowhere(this.targetOf(at))) found.push(at)
    return found
  }

  /** @internal */
  get unresolvedImports(): ImportFact[] {
    return this.unresolvedLinks.map((at) => this.imports[at]!)
  }

  /** @internal None, for a file that could not be read. */
  get writtenDependencies(): readonly Dependency[] {
    return (this.#dependencies ??= (this.fault ? [] : this.imports).flatMap((fact, at): Dependency[] => {
      const { specifier, kind, typeOnly, line, column } = fact
      const { file, package: name, empty } = this.targetOf(at)
      const target = { ...(file !== undefined && { file }), ...(name !== undefined && { package: name }) }
      const names = fact.names.flatMap((each) => each.takes ?? each.name)
      return empty ? [] : [{ specifier, kind, typeOnly, names, line, column, ...target }]
    }))
  }

  /** @internal By the index of their facts. */
  get declarations(): readonly (Declaration | undefined)[] {
    return (this.#declarations ??= Declaration.allOf(this))
  }
}
