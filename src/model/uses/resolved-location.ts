// From the places that the checker names to the model's declarations, files and packages.
import { isBuiltin } from 'node:module'
import { declarationSiteOf } from '../../checker/question'
import { isStandard, type NameRange, type NodeLocation } from '../../checker/uses/locations'
import type { Target } from '../../facts/snapshot'
import { firstOf, groupBy, remember } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import { ancestors, packageNameOf, storedPath } from '../../support/paths'
import type { Position } from '../../support/text'
import type { Codebase } from '../codebase'
import type { DeclarationModel } from '../declaration'
import type { FileModel } from '../file'

/** What the compiler found declared at a place. There is one for each place, so they can be compared. */
export interface ResolvedLocation {
  location: NodeLocation
  /** Its file or package. Nothing, for a package's global. */
  target?: Target
  /** The declaration that it is, or else lies in. In a declaration file, that of the JavaScript follows. */
  declarations: DeclarationModel[]
  /** It is that declaration itself. */
  isExact: boolean
}

const byLine = new WeakMap<FileModel, Map<number, DeclarationModel[]>>()

function holds([line, column, endLine, endColumn]: NameRange, at: Position): boolean {
  return (at.line - line || at.column - column) >= 0 && (at.line - endLine || at.column - endColumn) <= 0
}

function declarationIn(file: FileModel, heading: NameRange): DeclarationModel | undefined {
  const lines = remember(byLine, file, () => {
    const written = file.declarations.flatMap((each) => (each?.kind === 'parameter' ? [] : (each ?? [])))
    return groupBy(written, ({ line }) => line)
  })
  for (let line = heading[0]; line <= heading[2]; line++) {
    const found = lines.get(line)?.find((each) => !each.fact.implicit && holds(heading, each))
    if (found) return found
  }
  return undefined
}

/** The compiler knows `App.vue` as `App.vue.ts`. */
export function fileAtCompilerPath(codebase: Codebase, path: string): FileModel | undefined {
  return codebase.fileAt(path) ?? codebase.fileAt(path.replace(/\.ts$/, ''))
}

export function resolveLocation(codebase: Codebase, place: NodeLocation): ResolvedLocation {
  const known = codebase.memoize(resolveLocation, () => new Map<string, ResolvedLocation>())
  return remember(known, `${place.path} ${place.module} ${place.ownCount} ${place.nameRanges.join()}`, () => {
    const file = fileAtCompilerPath(codebase, place.path)
    if (!file)
      return { location: place, target: targetOutside(codebase, place), declarations: [], isExact: false }
    const found = firstOf(file.fault ? [] : place.nameRanges.entries(), ([at, heading]) => {
      const declaration = declarationIn(file, heading)
      return declaration && { declaration, isExact: at < place.ownCount }
    })
    const twin = codebase.implementationOf(file.path)
    const label = found?.declaration.label
    const twins =
      found && twin && !twin.fault ? twin.declarations.filter((each) => each?.label === label) : []
    return {
      location: place,
      target: { file: file.path },
      declarations: found ? [found.declaration, ...(twins as DeclarationModel[])] : [],
      isExact: found?.isExact ?? false,
    }
  })
}

function targetOutside(codebase: Codebase, { path, module }: NodeLocation): Target | undefined {
  const installed = /^.*\/node_modules\/(.*)/.exec(path)?.[1]
  if (installed === undefined) return { file: storedPath(codebase.root, path) }
  if (module === 'global') return undefined
  if (module && isBuiltin(module)) return { package: `node:${packageNameOf(module.replace('node:', ''))}` }
  const name = packageNameOf(module && /^[@\w]/.test(module) ? module : installed)
  return { package: name.replace(/^@types\/(.+)__/, '@$1/').replace(/^@types\//, '') }
}

/** The name by which a file would import another, if that lies in another workspace. */
export function workspaceOf(path: string, from: FileModel): string | undefined {
  const { codebase } = from
  const homeOf = (file: string): string | undefined =>
    ancestors(`/${file}`).find((folder) => codebase.has(`${folder}/package.json`.slice(1)))
  const names = codebase.memoize(workspaceOf, () => {
    const imported = codebase.snapshot.index.targets.filter((each) => each.file && each.package)
    return new Map(imported.map((each) => [homeOf(each.file!), each.package]))
  })
  const home = homeOf(path)
  return home === undefined || home === homeOf(from.path) ? undefined : names.get(home)
}

/** To call a class is to run its constructor. */
export function constructorsRunBy({ declarations, isExact }: ResolvedLocation): DeclarationModel[] {
  return (isExact ? declarations : []).flatMap((each) =>
    (each.kind === 'class' ? each.members : [each]).filter(({ kind }) => kind === 'constructor'),
  )
}

/** Members, to be recognized among what the checker finds. */
export class MemberSet {
  readonly #written: Map<string, DeclarationModel[]>
  /** Those that only a type shows, by the file that really declares them. */
  readonly #shown: Map<string, { member: DeclarationModel; at: Position }[]>

  constructor(readonly members: readonly DeclarationModel[]) {
    const written = members.filter(({ index }) => index >= 0)
    this.#written = groupBy(written, ({ fingerprint }) => fingerprint)
    const shown = members.flatMap((member) => (member.index < 0 ? locate(member) : []))
    this.#shown = groupBy(shown, ({ path }) => path)
  }

  find({ location: place, declarations, isExact }: ResolvedLocation): DeclarationModel[] {
    const own = place.nameRanges.slice(0, place.ownCount)
    const shown = this.#shown.get(place.path)?.filter(({ at }) => own.some((each) => holds(each, at))) ?? []
    const written = isExact ? declarations.flatMap((each) => this.#written.get(each.fingerprint) ?? []) : []
    return [...written, ...shown.map(({ member }) => member)]
  }
}

function locate(member: DeclarationModel): { member: DeclarationModel; path: string; at: Position } {
  const node = member.node.compilerNode
  const [path, line, column, name] = declarationSiteOf(node)
  if (!isStandard(node) && name.replace(/^['"]|['"]$/g, '') === member.name)
    return { member, path, at: { line, column } }
  throw new CannotCheckError(
    `${member.labelWithPosition} is declared neither in the project nor in a package, so its uses cannot be told apart.`,
  )
}
