// Name resolution without the type checker. This file finds what a file exports, and traces a name to its declaration
// through any number of re-exports. The rest of the folder builds on that: references.ts lists what code uses, users.ts
// turns that around, reachability.ts finds the dead code, and supertypes.ts and members.ts follow inheritance.
import type { ExportFact } from '../../facts/facts'
import type { ImportTarget } from '../../facts/snapshot'
import { groupBy, remember, addIfNew } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import { listed, type Position } from '../../support/text'
import type { DeclarationModel } from '../declaration'
import type { FileModel } from '../file'
import { importBindingsOf, reExportOf } from '../imports/bindings'
import { isMember } from '../kinds'

export interface ExportEntry {
  /** The file whose statement names it. Behind an `export *`, that is another file. */
  file: FileModel
  fact: ExportFact
  /** Where the file that was asked exports it: the statement, or the `export *` that leads to it. */
  at: Position
}

export interface ModuleExports {
  names: Map<string, ExportEntry>
  /** Why the file may export more names than these. */
  whyIncomplete?: string
}

/** Where a name comes from, behind all imports and re-exports. */
export interface Origin {
  /** As declared, or as its package exports it. */
  name: string
  /** The file or package that it is declared in. Nothing for a global. */
  target?: ImportTarget
  /** Several, where a type and a value share the name. */
  declarations: readonly DeclarationModel[]
  /** As a heritage clause writes it, where that has a dot: `React.Component`. */
  dotted?: string
  /** Set if the name stands for this whole module, as after `import * as a`. */
  module?: FileModel
  /** The name ends at a namespace, and takes no member of it. */
  isNamespace?: boolean
}

const exportsByFile = new WeakMap<FileModel, ModuleExports>()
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
        result.whyIncomplete ??= `${file.path}:${dynamicExportAt.line}:${dynamicExportAt.column} exports names that are computed at run time`
      for (const fact of named) {
        const earlier = result.names.get(fact.name)
        const replaces = !earlier || (earlier.file === file && isOpaqueExport(earlier.fact))
        if (replaces && !(star && fact.name === 'default'))
          result.names.set(fact.name, { file, fact, at: star ?? fact })
      }
      for (const index of stars.toReversed()) {
        const source = file.codebase.moduleOf(file.targetOf(index))
        const { line, column, specifier } = file.imports[index]!
        if (!source)
          result.whyIncomplete ??= `${file.path}:${line}:${column} re-exports everything from ${specifier}, which is not a source file of the project`
        else if (addIfNew(seen, source)) pending.push([source, star ?? { line, column }])
      }
    }
    return result
  })
}

/** An export whose value cannot be followed, such as `exports.a = void 0`. A later one of the same name replaces it. */
function isOpaqueExport({ declaration, local, from }: ExportFact): boolean {
  return declaration === undefined && local === undefined && from === undefined
}

/** Follows an export through re-exports for as long as `moduleAt` gives a file. Nothing, if a file on the way lacks it. */
export function lastExportOf(
  barrel: FileModel,
  name: string,
  moduleAt: (file: FileModel, importIndex: number) => FileModel | undefined,
): ExportEntry | undefined {
  const seen = new Set<ExportFact>()
  for (let entry = exportsOf(barrel).names.get(name); entry && addIfNew(seen, entry.fact);) {
    const next = reExportOf(entry.file, entry.fact)
    const module = next && next.name !== '*' ? moduleAt(entry.file, next.importIndex) : undefined
    if (!module) return entry
    entry = exportsOf(module).names.get(next!.name)
  }
  return undefined
}

export function describeExports(file: FileModel): string {
  const names = [...exportsOf(file).names.keys()].sort()
  return `it exports ${names.length > 0 ? listed(names) : 'nothing'}`
}

/** Throws if the export has no declaration in the project, so the result is never empty. */
export function declarationsOfExport(file: FileModel, name: string): readonly DeclarationModel[] {
  const { declarations, target, module } = traceExport(file, [name])
  if (declarations.length > 0) return declarations
  const what = module
    ? `the whole of ${module.path}`
    : target?.package && !target.file
      ? `a part of the package ${target.package}`
      : 'no declaration that can be followed'
  throw new CannotCheckError(
    `The export ${name} of ${file.path} stands for ${what}, so it cannot be checked as a declaration. To check only that it exists, use haveNamedExport.`,
  )
}

/** The declarations that a name means inside `scope`, or at the top of the file. */
export function declarationsNamed(
  file: FileModel,
  name: string,
  scope?: DeclarationModel,
): readonly DeclarationModel[] {
  for (let enclosing = scope; enclosing; enclosing = enclosing.parent) {
    const found = enclosing.children.filter(
      (each) => each.name === name && each.kind !== 'parameter' && !isMember(each),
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

/** The result, or the next name to look up: among a file's exports, or else in its scope. */
type TraceState = Origin | { file: FileModel; path: string[]; exported: boolean; scope?: DeclarationModel }

/** Traces a name in a file's code, such as `Base` or `models.User`. */
export function traceName(file: FileModel, dotted: string, scope?: DeclarationModel): Origin {
  return follow({ file, path: dotted.split('.'), exported: false, scope })
}

/** Traces an export, or a member of it if the path goes on. `atRunTime` follows `a.js` in place of `a.d.ts`. */
export function traceExport(file: FileModel, path: string[], atRunTime?: boolean): Origin {
  return follow({ file, path, exported: true }, atRunTime)
}

/** Traces a name that one of a file's imports takes. */
export function traceImport(file: FileModel, link: number, path: string[], atRunTime?: boolean): Origin {
  return follow(throughImport(file, link, path, path[0]!), atRunTime)
}

function follow(first: TraceState, atRunTime?: boolean): Origin {
  const seen = new Set<string>()
  let state = first
  while ('path' in state) {
    const { file, path, exported, scope } = state
    const name = path[0]!
    const here = (declarations: readonly DeclarationModel[]): Origin => withMembers(file, declarations, path)
    if (!addIfNew(seen, `${file.index} ${exported} ${name}`)) return here([])
    if (!exported) {
      const declarations = declarationsNamed(file, name, scope)
      const binding = importBindingsOf(file).get(name)
      if (declarations.length > 0) return here(declarations)
      if (!binding) return { name: path.join('.'), declarations: [] }
      state = throughImport(file, binding.importIndex, [binding.imported.name, ...path.slice(1)], name)
      continue
    }
    const entry = exportsOf(file).names.get(name)
    const implementation = atRunTime ? (file.implementation ?? entry?.file.implementation) : undefined
    if (implementation) state = { file: implementation, path, exported }
    // The default import of a CommonJS module is its `exports` object.
    else if (name === 'default' && path.length > 1 && (!entry || entry.fact.implied))
      state = { file, path: path.slice(1), exported }
    else state = entry ? fromExport(entry, path) : here([])
  }
  return state
}

function fromExport({ file, fact }: ExportEntry, path: string[]): TraceState {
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
function throughImport(
  importer: FileModel,
  link: number,
  [written, ...rest]: string[],
  alias: string,
): TraceState {
  const target = importer.targetOf(link)
  const file = importer.codebase.moduleOf(target)
  const name = target.passes?.[written!] ?? written!
  const path = [name, ...rest]
  const exportedAs = name === 'default' || name === '*' ? alias : name
  if (!file) return { name: rest.at(-1) ?? exportedAs, target, declarations: [] }
  if (name !== '*') return { file, path, exported: true }
  const { names } = exportsOf(file)
  // `require` gives whatever was assigned to `module.exports`.
  const isAssigned = names.has('default') && !names.get('default')!.fact.implied
  if (isAssigned && importer.imports[link]!.kind === 'require' && !names.has(rest[0] ?? ''))
    return { file, path: ['default', ...rest], exported: true }
  return rest.length > 0
    ? { file, path: rest, exported: true }
    : { name: alias, target, declarations: [], module: file }
}

/** Follows the rest of the path into namespaces. A member of anything else counts as the thing that it belongs to. */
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
