// Finds the declarations behind an imported name, by how it is used: after `import * as api`, `api.save()` uses `save`.
import type { ImportedName } from '../../facts/facts'
import { UseFlag, type UseFact } from '../../facts/uses'
import { addIfNew } from '../../support/collections'
import type { DeclarationModel } from '../declaration'
import type { FileModel } from '../file'
import { platformVariantsIn } from '../imports/variants'
import { exportsOf, traceExport, traceImport, type Origin } from './exports'

/** A whole module stands for the members that are read from it, or for all its exports if it is passed around. */
export function originsOf(
  file: FileModel,
  link: number,
  imported: ImportedName,
  uses: () => readonly UseFact[],
): Origin[] {
  const { codebase } = file
  const origins = traceUses(file, link, imported, uses, false)
  // Behind a barrel, a name out of one platform's file stands for that of the others too.
  const elsewhere = origins.filter(({ target }) => target?.file !== file.targetOf(link).file)
  for (const { target, name } of elsewhere)
    for (const variant of platformVariantsIn(codebase).get(target?.file) ?? [])
      origins.push(traceExport(variant, [name]))

  const isTyped = [file.targetOf(link), ...origins.map(({ target }) => target)].some((target) =>
    codebase.implementationOf(target?.file),
  )
  if (!isTyped || file.imports[link]!.typeOnly || imported.typeOnly) return origins
  // A function in `a.js` and its type in `a.d.ts` are one origin with two declarations.
  for (const implementation of traceUses(file, link, imported, uses, true)) {
    const typed = origins.find(
      ({ target, name }) =>
        name === implementation.name &&
        [target?.file, codebase.implementationOf(target?.file)?.path].includes(implementation.target?.file),
    )
    if (typed) typed.declarations = [...new Set([...typed.declarations, ...implementation.declarations])]
    else if (implementation.declarations.length > 0) origins.push(implementation)
  }
  return origins
}

function traceUses(
  file: FileModel,
  link: number,
  { name, local, usedNames }: ImportedName,
  uses: () => readonly UseFact[],
  atRunTime: boolean,
): Origin[] {
  const trace = (path: readonly string[]): Origin => traceImport(file, link, [name, ...path], atRunTime)
  const whole = trace([])
  if (!whole.module && !whole.isNamespace && name !== 'default') return [whole]
  // Uses are recorded only for top-level variables. Without one, the module counts as used whole.
  const taken = usedNames ?? (local === undefined ? ['*'] : undefined)
  const traced =
    taken?.map((each) => withNamespaceValues(trace(each === '*' ? [] : each.split('.')))) ??
    uses().map(([dotted, flags]) => withNamespaceValues(trace(dotted.split('.').slice(1)), flags))
  const origins = traced.length > 0 ? traced : [whole]
  const expanded = new Set<FileModel>()
  for (const { module } of origins) {
    if (!module || !addIfNew(expanded, module)) continue
    const names = exportsOf((atRunTime && module.implementation) || module).names
    for (const exported of names.keys())
      origins.push(withNamespaceValues(traceExport(module, [exported], atRunTime)))
  }
  return origins
}

/** A namespace that is taken whole, as in `Object.values(Routes)`, stands for the values in it too. */
export function withNamespaceValues(origin: Origin, flags: number = 0): Origin {
  const { declarations, isNamespace } = origin
  // A call or a type means the class, function or interface that the namespace merges with.
  const meansOther =
    flags & (UseFlag.call | UseFlag.type) && declarations.some(({ kind }) => kind !== 'namespace')
  if (!isNamespace || meansOther) return origin
  return { ...origin, declarations: [...declarations, ...declarations.flatMap(valuesIn)] }
}

function valuesIn({ kind, children }: DeclarationModel): DeclarationModel[] {
  return (kind === 'namespace' ? children : [])
    .filter((each) => each.fact.exported && each.kind !== 'interface' && each.kind !== 'typeAlias')
    .flatMap((each) => [each, ...valuesIn(each)])
}
