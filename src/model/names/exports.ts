// What a file exports, and what a name stands for, however many re-exports lie between.
import type { ExportFact, ImportedName } from '../../facts/facts'
import type { Target } from '../../facts/snapshot'
import { groupBy, remember } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import { listed, type Position } from '../../support/text'
import type { DeclarationModel } from '../declaration'
import type { FileModel } from '../file'

export interface ExportEntry {
  /** The file whose statement names it. Behind an `export *`, that is another file. */
  file: FileModel
  fact: ExportFact
  /** Where the file that was asked exports it. */
  at: Position
}

export interface ModuleExports {
  names: Map<string, ExportEntry>
  /** Why it may export more than these. */
  whyIncomplete?: string
}

/** Where a name comes from. */
export interface Origin {
  /** As declared, or as its package exports it. */
  name: string
  /** The file or package that it is declared in. Nothing for a global. */
  target?: Target
  /** Several, where a type and a value share the name. */
  declarations: readonly DeclarationModel[]
  /** As a heritage clause writes it, where that has a dot: `React.Component`. */
  dotted?: string
  /** It stands for this whole module. */
  module?: FileModel
  /** The name ends at a namespace, and takes no member of it. */
  isNamespace?: boolean
}

export interface ImportBinding {
  /** Index of the import. */
  importIndex: number
  imported: ImportedName
}

const exportsByFile = new WeakMap<FileModel, ModuleExports>()
const bindingsByFile = new WeakMap<FileModel, Map<string, ImportBinding>>()
const topLevelByFile = new WeakMap<FileModel, Map<string, DeclarationModel[]>>()

export function exportsOf(start: FileModel): ModuleExports {
  return remember(exportsByFile, start, () => {
    const result: ModuleExports = { names: new Map() }
    const seen = new Set([start])
    const pending: [FileModel, Position | undefined][] = [[start, undefined]]
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [file, star] = next
      const { named, stars, dynamicExportAt } = file.facts('exports')
      if (dynamicExportAt)
        result.whyIncomplete ??= `${file.path}:${dynamicExportAt.line}:${dynamicExportAt.column} exports names that only running it would tell`
      for (const fact of named) {
        const earlier = result.names.get(fact.name)
        const replaces = !earlier || (earlier.file === file && isBlank(earlier.fact))
        if (replaces && !(star && fact.name === 'default'))
          result.names.set(fact.name, { file, fact, at: star ?? fact })
      }
      for (const index of stars.toReversed()) {
        const source = file.codebase.moduleOf(file.targetOf(index))
        const { line, column, specifier } = file.imports[index]!
        if (!source)
          result.whyIncomplete ??= `${file.path}:${line}:${column} passes on the exports of ${specifier}, which is not a source file of the project`
        else if (seen.size < seen.add(source).size) pending.push([source, star ?? { line, column }])
      }
    }
    return result
  })
}

function isBlank({ declaration, local, from }: ExportFact): boolean {
  return declaration === undefined && local === undefined && from === undefined
}

export function describeExports(file: FileModel): string {
  const names = [...exportsOf(file).names.keys()].sort()
  return `it exports ${names.length > 0 ? listed(names) : 'nothing'}`
}

/** Never none: it throws if the export has no declaration in the project. */
export function declarationsOfExport(file: FileModel, name: string): readonly DeclarationModel[] {
  const { declarations, target, module } = traceExport(file, [name])
  if (declarations.length > 0) return declarations
  const what = module
    ? `the whole of ${module.path}`
    : target?.package && !target.file
      ? `a part of the package ${target.package}`
      : 'no declaration that can be followed'
  throw new CannotCheckError(
    `The export ${name} of ${file.path} stands for ${what}, so it cannot be judged as a declaration.`,
  )
}

/** The file's imports, by the variable that holds each. */
export function importBindingsOf(file: FileModel): Map<string, ImportBinding> {
  return remember(bindingsByFile, file, () => {
    const bindings = new Map<string, ImportBinding>()
    file.imports.forEach(({ names }, from) => {
      for (const name of names)
        if (name.local !== undefined && !bindings.has(name.local))
          bindings.set(name.local, { importIndex: from, imported: name })
    })
    return bindings
  })
}

/** The declarations that a name means inside `scope`, or at the top of the file. */
export function declarationsNamed(
  file: FileModel,
  name: string,
  scope?: DeclarationModel,
): readonly DeclarationModel[] {
  for (let around = scope; around; around = around.parent) {
    const found = around.children.filter(
      (each) => each.name === name && !/^(?:parameter|method|property|constructor)$/.test(each.kind),
    )
    if (found.length > 0) return found
  }
  const topLevel = remember(topLevelByFile, file, () => {
    const bound = file.declarations.filter(
      (each) => each && !each.parent && !each.fact.unbound,
    ) as DeclarationModel[]
    return groupBy(bound, (each) => each.name)
  })
  return topLevel.get(name) ?? []
}

type Step = Origin | { file: FileModel; path: string[]; exported: boolean; scope?: DeclarationModel }

/** What a dotted name in a file's code stands for. */
export function traceName(file: FileModel, dotted: string, scope?: DeclarationModel): Origin {
  return follow({ file, path: dotted.split('.'), exported: false, scope })
}

/**
 * What an export stands for, or a member of it if the path goes on. `atRunTime` follows the JavaScript beside a
 * declaration file in its place.
 */
export function traceExport(file: FileModel, path: string[], atRunTime?: boolean): Origin {
  return follow({ file, path, exported: true }, atRunTime)
}

/** What a name out of one of a file's imports stands for. */
export function traceImport(file: FileModel, from: number, path: string[], atRunTime?: boolean): Origin {
  return follow(throughImport(file, from, path, path[0]!), atRunTime)
}

function follow(first: Step, atRunTime?: boolean): Origin {
  const seen = new Set<string>()
  let step = first
  while ('path' in step) {
    const { file, path, exported, scope } = step
    const name = path[0]!
    const here = (declarations: readonly DeclarationModel[]): Origin => withMembers(file, declarations, path)
    if (seen.size === seen.add(`${file.index} ${exported} ${name}`).size) return here([])
    if (!exported) {
      const declarations = declarationsNamed(file, name, scope)
      const binding = importBindingsOf(file).get(name)
      if (declarations.length > 0) return here(declarations)
      if (!binding) return { name: path.join('.'), declarations: [] }
      step = throughImport(file, binding.importIndex, [binding.imported.name, ...path.slice(1)], name)
      continue
    }
    const found = exportsOf(file).names.get(name)
    const script = atRunTime ? (file.implementation ?? found?.file.implementation) : undefined
    if (script) step = { file: script, path, exported }
    // The default import of a CommonJS module is its `exports` object.
    else if (name === 'default' && path.length > 1 && (!found || found.fact.implied))
      step = { file, path: path.slice(1), exported }
    else step = found ? fromExport(found, path) : here([])
  }
  return step
}

function fromExport({ file, fact }: ExportEntry, path: string[]): Step {
  const rest = path.slice(1)
  if (fact.from !== undefined) return throughImport(file, fact.from, [fact.imported!, ...rest], fact.name)
  if (fact.local !== undefined) return { file, path: [...fact.local.split('.'), ...rest], exported: false }
  const declaration = file.declarations[fact.declaration ?? -1]
  if (!declaration) return withMembers(file, [], path)
  const merged =
    declaration.fact.unbound || declaration.parent ? [declaration] : declarationsNamed(file, declaration.name)
  return withMembers(file, merged, path)
}

/** `alias` is what the importer calls it, which is the only name that a package's default export has. */
function throughImport(importer: FileModel, from: number, [written, ...rest]: string[], alias: string): Step {
  const target = importer.targetOf(from)
  const file = importer.codebase.moduleOf(target)
  const name = target.passes?.[written!] ?? written!
  const path = [name, ...rest]
  if (!file)
    return {
      name: rest.at(-1) ?? (name === 'default' || name === '*' ? alias : name),
      target,
      declarations: [],
    }
  if (name !== '*') return { file, path, exported: true }
  const { names } = exportsOf(file)
  // `require` gives whatever was assigned to `module.exports`.
  const isAssigned =
    importer.imports[from]!.kind === 'require' &&
    names.get('default')?.fact.implied !== true &&
    names.has('default')
  if (isAssigned && !names.has(rest[0] ?? '')) return { file, path: ['default', ...rest], exported: true }
  return rest.length > 0
    ? { file, path: rest, exported: true }
    : { name: alias, target, declarations: [], module: file }
}

/** Goes on into namespaces. A member of anything else counts as that thing. */
function withMembers(file: FileModel, start: readonly DeclarationModel[], path: string[]): Origin {
  let declarations = start
  let isNamespace = start.some(({ kind }) => kind === 'namespace')
  for (const name of path.slice(1)) {
    const inner = declarations.flatMap((each) =>
      (each.kind === 'namespace' ? each.children : []).filter((child) => child.name === name),
    )
    isNamespace = inner.some(({ kind }) => kind === 'namespace')
    if (inner.length === 0) break
    declarations = inner
  }
  return { name: declarations[0]?.name ?? path[0]!, target: { file: file.path }, declarations, isNamespace }
}

const exportedByFile = new WeakMap<FileModel, Set<DeclarationModel>>()

/** Whether its own file exports it, under whatever name. */
export function isExported(declaration: DeclarationModel): boolean {
  if (declaration.isKnownExported !== undefined) return declaration.isKnownExported
  const { file, parent, fact } = declaration
  if (parent) return fact.exported === true && isExported(parent)
  const exported = remember(exportedByFile, file, () => {
    const own = file
      .facts('exports')
      .named.flatMap(({ declaration: index, local }) =>
        local === undefined ? (file.declarations[index ?? -1] ?? []) : declarationsNamed(file, local),
      )
    return new Set(own)
  })
  return exported.has(declaration)
}
