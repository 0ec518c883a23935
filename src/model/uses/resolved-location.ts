// Turns the positions in the checker's answers into the model's declarations, files and packages.
import { isBuiltin } from 'node:module'
import { declarationSiteOf } from '../../checker/question'
import { isStandard, type NameRange, type NodeLocation } from '../../checker/uses/locations'
import type { ImportTarget } from '../../facts/snapshot'
import { firstOf, groupBy, remember } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import { ancestors, packageNameOf, storedPath } from '../../support/paths'
import type { Position } from '../../support/text'
import type { Codebase } from '../codebase'
import type { DeclarationModel } from '../declaration'
import type { FileModel } from '../file'

/**
 * What the model has at a `NodeLocation`. There is only one object for each location, so they can be compared with
 * `===`.
 */
export interface ResolvedLocation {
  location: NodeLocation
  /** The file or package that it is in. A global that a package declares has none. */
  target?: ImportTarget
  /** The declaration at the location, or else the one around it. For `a.d.ts`, the matching one in `a.js` follows. */
  declarations: DeclarationModel[]
  /** Whether the location is that declaration itself, and not something inside it. */
  isExact: boolean
}

const byLine = new WeakMap<FileModel, Map<number, DeclarationModel[]>>()

function contains([line, column, endLine, endColumn]: NameRange, at: Position): boolean {
  return (at.line - line || at.column - column) >= 0 && (at.line - endLine || at.column - endColumn) <= 0
}

function declarationIn(file: FileModel, range: NameRange): DeclarationModel | undefined {
  const lines = remember(byLine, file, () => {
    const written = file.declarations.flatMap((each) => (each?.kind === 'parameter' ? [] : (each ?? [])))
    return groupBy(written, ({ line }) => line)
  })
  for (let line = range[0]; line <= range[2]; line++) {
    const found = lines.get(line)?.find((each) => !each.fact.implicit && contains(range, each))
    if (found) return found
  }
  return undefined
}

/** The compiler knows `App.vue` as `App.vue.ts`. */
export function fileAtCompilerPath(codebase: Codebase, path: string): FileModel | undefined {
  return codebase.fileAt(path) ?? codebase.fileAt(path.replace(/\.ts$/, ''))
}

export function resolveLocation(codebase: Codebase, location: NodeLocation): ResolvedLocation {
  const known = codebase.memoize(resolveLocation, () => new Map<string, ResolvedLocation>())
  return remember(
    known,
    `${location.path} ${location.module} ${location.ownCount} ${location.nameRanges.join()}`,
    () => {
      const file = fileAtCompilerPath(codebase, location.path)
      if (!file)
        return { location, target: targetOutside(codebase, location), declarations: [], isExact: false }
      const found = firstOf(file.fault ? [] : location.nameRanges.entries(), ([at, range]) => {
        const declaration = declarationIn(file, range)
        return declaration && { declaration, isExact: at < location.ownCount }
      })
      const script = codebase.implementationOf(file.path)
      const label = found?.declaration.label
      const inScript =
        found && script && !script.fault ? script.declarations.filter((each) => each?.label === label) : []
      return {
        location,
        target: { file: file.path },
        declarations: found ? [found.declaration, ...(inScript as DeclarationModel[])] : [],
        isExact: found?.isExact ?? false,
      }
    },
  )
}

/** The target for a location that is in none of the project's files. `@types/a__b` counts as the package `@a/b`. */
function targetOutside(codebase: Codebase, { path, module }: NodeLocation): ImportTarget | undefined {
  const installed = /^.*\/node_modules\/(.*)/.exec(path)?.[1]
  if (installed === undefined) return { file: storedPath(codebase.root, path) }
  if (module === 'global') return undefined
  if (module && isBuiltin(module)) return { package: `node:${packageNameOf(module.replace('node:', ''))}` }
  const name = packageNameOf(module && /^[@\w]/.test(module) ? module : installed)
  return { package: name.replace(/^@types\/(.+)__/, '@$1/').replace(/^@types\//, '') }
}

/** The package name of the workspace that holds `path`, if `from` is in another workspace. */
export function workspaceOf(path: string, from: FileModel): string | undefined {
  const { codebase } = from
  const packageFolderOf = (file: string): string | undefined =>
    ancestors(`/${file}`).find((folder) => codebase.has(`${folder}/package.json`.slice(1)))
  const names = codebase.memoize(workspaceOf, () => {
    const imported = codebase.snapshot.index.targets.filter((each) => each.file && each.package)
    return new Map(imported.map((each) => [packageFolderOf(each.file!), each.package]))
  })
  const folder = packageFolderOf(path)
  return folder === undefined || folder === packageFolderOf(from.path) ? undefined : names.get(folder)
}

/** The constructors that run when the declaration at a location is called with `new`. */
export function constructorsRunBy({ declarations, isExact }: ResolvedLocation): DeclarationModel[] {
  return (isExact ? declarations : []).flatMap((each) =>
    (each.kind === 'class' ? each.members : [each]).filter(({ kind }) => kind === 'constructor'),
  )
}

/** A set of members that can tell which of them is declared at a location. */
export class MemberSet {
  /** The members that the scanner found, by fingerprint. */
  readonly #written: Map<string, DeclarationModel[]>
  /**
   * The members that only the checker found, such as `id` of `Partial<User>`, by the file that originally declares
   * them.
   */
  readonly #inferred: Map<string, { member: DeclarationModel; at: Position }[]>

  constructor(readonly members: readonly DeclarationModel[]) {
    const written = members.filter(({ index }) => index >= 0)
    this.#written = groupBy(written, ({ fingerprint }) => fingerprint)
    const inferred = members.flatMap((member) => (member.index < 0 ? originalPositionOf(member) : []))
    this.#inferred = groupBy(inferred, ({ path }) => path)
  }

  find({ location, declarations, isExact }: ResolvedLocation): DeclarationModel[] {
    const own = location.nameRanges.slice(0, location.ownCount)
    const inferred =
      this.#inferred.get(location.path)?.filter(({ at }) => own.some((each) => contains(each, at))) ?? []
    const written = isExact ? declarations.flatMap((each) => this.#written.get(each.fingerprint) ?? []) : []
    return [...written, ...inferred.map(({ member }) => member)]
  }
}

function originalPositionOf(member: DeclarationModel): {
  member: DeclarationModel
  path: string
  at: Position
} {
  const node = member.node.compilerNode
  const [path, line, column, name] = declarationSiteOf(node)
  if (!isStandard(node) && name.replace(/^['"]|['"]$/g, '') === member.name)
    return { member, path, at: { line, column } }
  throw new CannotCheckError(
    `${member.labelWithPosition} has no declaration of its own in the project or in a package, so its uses cannot be found. Select the member of the type that declares it.`,
  )
}
