// Questions about what a proposed fix would achieve, such as whether it would take a file out of the cycle.
import type { DeclarationModel } from '../../declaration'
import type { FileModel } from '../../file'
import { reExportOf } from '../../imports/bindings'
import { emitOptionsOf } from '../../imports/emit-options'
import { declarationsNamed, exportsOf, lastExportOf } from '../../names/exports'
import { referencesOfDeclaration, rootNameOf, withHelpers, type Reference } from '../../names/references'
import type { LoadEffect } from '../interpretation/effect'
import type { Environment } from '../linking/environment'
import type { ModuleGraph } from '../linking/module-graph'

/** The names of an import and the files that declare them, if the imported file only re-exports every one. */
export function sourcesBehindBarrel(
  file: FileModel,
  link: number,
  env: Environment,
): { names: string[]; sources: FileModel[] } | undefined {
  const fact = file.imports[link]!
  const barrel = env.moduleAt(file, link)!
  const names = fact.names.filter(({ typeOnly }) => !typeOnly).map(({ name }) => name)
  const sources = names.map((name) => declaringFileOf(barrel, name, env))
  const isBehind =
    fact.kind === 'import' && names.length > 0 && sources.every((each) => each && each !== barrel)
  return isBehind ? { names, sources: [...new Set(sources as FileModel[])] } : undefined
}

/** The file that declares an export, behind all re-exports. */
export function declaringFileOf(module: FileModel, name: string, env: Environment): FileModel | undefined {
  const last = lastExportOf(module, name, (file, link) => env.moduleAt(file, link))
  return last && !reExportOf(last.file, last.fact) ? last.file : undefined
}

/** Whether `from` would no longer load `to`, if the import `load` were replaced by imports of the files in `instead`. */
export function wouldDisconnect(
  graph: ModuleGraph,
  from: FileModel,
  to: FileModel,
  load: LoadEffect,
  instead: FileModel[],
): boolean {
  if (from === to) return false
  const others = graph.env
    .linksInto(load.file, (target) => graph.inSameTangle(target, to))
    .filter(([link]) => link !== load.link)
    .map(([, target]) => target)
  const starts = [from, ...others, ...instead].filter((file) => file !== load.file)
  return !graph.withDependencies(starts, (file) => file !== load.file && graph.inSameTangle(file, to)).has(to)
}

/** The declarations of a top-level variable, or of the file's own export of that name. */
export function declarationsOf(file: FileModel, name: string): readonly DeclarationModel[] {
  const own = declarationsNamed(file, rootNameOf(name))
  const found = own.length > 0 ? undefined : exportsOf(file).names.get(name)
  if (found?.file !== file) return own
  const { local, declaration = -1 } = found.fact
  return local === undefined ? [file.declarations[declaration] ?? []].flat() : declarationsNamed(file, local)
}

/** The helpers that must move with the declarations. Nothing if they need the tangle, which a new file would then join. */
export function helpersToMove(
  declarations: readonly DeclarationModel[],
  graph: ModuleGraph,
): string[] | undefined {
  const all = declarations
    .flatMap(withHelpers)
    .filter(({ kind }) => kind !== 'interface' && kind !== 'typeAlias')
  const leadsBack = ({ file, fact, target, typeOnly }: Reference): boolean => {
    const module = fact && file.codebase.moduleOf(target)
    const runs = !typeOnly || (emitOptionsOf(file).emitDecoratorMetadata && !fact?.typeOnly)
    return runs && module !== undefined && graph.inSameTangle(file, module)
  }
  if (all.length === 0 || all.flatMap(referencesOfDeclaration).some(leadsBack)) return undefined
  const others = all.filter(({ parent, name }) => !parent && name !== declarations[0]!.name)
  return [...new Set(others.map(({ name }) => name))]
}
