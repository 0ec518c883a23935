// What a change to the code would come to.
import type { DeclarationModel } from '../../declaration'
import type { FileModel } from '../../file'
import { emitOptionsOf } from '../../imports/emit-options'
import { importBindingsOf, declarationsNamed, exportsOf } from '../../names/exports'
import { referencesOfDeclaration, rootNameOf, withHelpers, type Reference } from '../../names/references'
import type { LoadEffect } from '../interpretation/effect'
import type { Realm } from '../linking/realm'
import type { ModuleGraph } from '../linking/module-graph'

/** The files that declare the names of an import, if all are behind a barrel. */
export function sourcesOf(
  file: FileModel,
  link: number,
  realm: Realm,
): { names: string[]; sources: FileModel[] } | undefined {
  const fact = file.imports[link]!
  const barrel = realm.moduleAt(file, link)!
  const names = fact.names.filter(({ typeOnly }) => !typeOnly).map(({ name }) => name)
  const sources = names.map((name) => declarerOf(barrel, name, realm))
  const isBehind =
    fact.kind === 'import' && names.length > 0 && sources.every((each) => each && each !== barrel)
  return isBehind ? { names, sources: [...new Set(sources as FileModel[])] } : undefined
}

export function declarerOf(
  module: FileModel | undefined,
  name: string,
  realm: Realm,
  seen = new Set<object>(),
): FileModel | undefined {
  const found = module && exportsOf(module).names.get(name)
  if (!found || seen.size === seen.add(found.fact).size) return undefined
  const { from, imported, local } = found.fact
  if (from !== undefined) return declarerOf(realm.moduleAt(found.file, from), imported!, realm, seen)
  const importEntry = local === undefined ? undefined : importBindingsOf(found.file).get(local)
  return importEntry
    ? declarerOf(realm.moduleAt(found.file, importEntry.importIndex), importEntry.imported.name, realm, seen)
    : found.file
}

/** Whether one file would no longer lead to another, if an import led to these files instead. */
export function frees(
  tangles: ModuleGraph,
  from: FileModel,
  to: FileModel,
  load: LoadEffect,
  instead: FileModel[],
): boolean {
  if (from === to) return false
  const others = tangles.env
    .linksInto(load.file, (target) => tangles.inSameTangle(target, to))
    .filter(([link]) => link !== load.link)
    .map(([, target]) => target)
  const starts = [from, ...others, ...instead].filter((file) => file !== load.file)
  return !tangles.below(starts, (file) => file !== load.file && tangles.inSameTangle(file, to)).has(to)
}

/** Of a variable, or of an export by its name. */
export function declarationsOf(file: FileModel, name: string): readonly DeclarationModel[] {
  const own = declarationsNamed(file, rootNameOf(name))
  const found = own.length > 0 ? undefined : exportsOf(file).names.get(name)
  if (found?.file !== file) return own
  const { local, declaration = -1 } = found.fact
  return local === undefined ? [file.declarations[declaration] ?? []].flat() : declarationsNamed(file, local)
}

/** The names of what would have to go with them to a new file. Nothing, if that file would be in the tangle too. */
export function companionsOf(
  declarations: readonly DeclarationModel[],
  tangles: ModuleGraph,
): string[] | undefined {
  const all = declarations
    .flatMap(withHelpers)
    .filter(({ kind }) => kind !== 'interface' && kind !== 'typeAlias')
  const leadsBack = ({ file, fact, target, typeOnly }: Reference): boolean => {
    const module = fact && file.codebase.moduleOf(target)
    const runs = !typeOnly || (emitOptionsOf(file).emitDecoratorMetadata && !fact?.typeOnly)
    return runs && module !== undefined && tangles.inSameTangle(file, module)
  }
  if (all.length === 0 || all.flatMap(referencesOfDeclaration).some(leadsBack)) return undefined
  const others = all.filter(({ parent, name }) => !parent && name !== declarations[0]!.name)
  return [...new Set(others.map(({ name }) => name))]
}
