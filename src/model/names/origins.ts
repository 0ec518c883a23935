// All that an imported name stands for, given how the importer uses it.
import type { ImportedName } from '../../facts/facts'
import { Use, type UseFact } from '../../facts/uses'
import type { DeclarationModel } from '../declaration'
import type { FileModel } from '../file'
import { platformVariantsIn } from '../imports/variants'
import { exportsOf, traceExport, traceImport, type Origin } from './exports'

/** A whole module stands for the members that are taken from it, or for all if it is passed around. */
export function originsOf(
  file: FileModel,
  from: number,
  imported: ImportedName,
  uses: () => readonly UseFact[],
): Origin[] {
  const { codebase } = file
  const origins = traceUses(file, from, imported, uses, false)
  // Behind a barrel, a name out of one platform's file stands for that of the others too.
  const elsewhere = origins.filter(({ target }) => target?.file !== file.targetOf(from).file)
  for (const { target, name } of elsewhere)
    for (const variant of platformVariantsIn(codebase).get(target?.file) ?? [])
      origins.push(traceExport(variant, [name]))

  const isTyped = [file.targetOf(from), ...origins.map(({ target }) => target)].some((target) =>
    codebase.implementationOf(target?.file),
  )
  if (!isTyped || file.imports[from]!.typeOnly || imported.typeOnly) return origins
  // A function in `a.js` and its type in `a.d.ts` are one origin with two declarations.
  for (const script of traceUses(file, from, imported, uses, true)) {
    const typed = origins.find(
      ({ target, name }) =>
        name === script.name &&
        [target?.file, codebase.implementationOf(target?.file)?.path].includes(script.target?.file),
    )
    if (typed) typed.declarations = [...new Set([...typed.declarations, ...script.declarations])]
    else if (script.declarations.length > 0) origins.push(script)
  }
  return origins
}

function traceUses(
  file: FileModel,
  from: number,
  { name, local, usedNames }: ImportedName,
  uses: () => readonly UseFact[],
  atRunTime: boolean,
): Origin[] {
  const trace = (path: readonly string[]): Origin => traceImport(file, from, [name, ...path], atRunTime)
  const whole = trace([])
  if (!whole.module && !whole.isNamespace && name !== 'default') return [whole]
  // Without a variable at the top of the file, nothing says how it is used.
  const taken = usedNames ?? (local === undefined ? ['*'] : undefined)
  const traced =
    taken?.map((each) => asUsed(trace(each === '*' ? [] : each.split('.')))) ??
    uses().map(([dotted, flags]) => asUsed(trace(dotted.split('.').slice(1)), flags))
  const origins = traced.length > 0 ? traced : [whole]
  const opened = new Set<FileModel>()
  for (const { module } of origins) {
    if (!module || opened.size === opened.add(module).size) continue
    const names = exportsOf((atRunTime && module.implementation) || module).names
    for (const exported of names.keys()) origins.push(asUsed(traceExport(module, [exported], atRunTime)))
  }
  return origins
}

/** A namespace that is taken whole, as in `Object.values(Routes)`, stands for the values in it too. */
export function asUsed(origin: Origin, flags: number = 0): Origin {
  const { declarations, isNamespace } = origin
  // These name the class, function or interface that the namespace merges with.
  const meansOther = flags & (Use.call | Use.type) && declarations.some(({ kind }) => kind !== 'namespace')
  if (!isNamespace || meansOther) return origin
  return { ...origin, declarations: [...declarations, ...declarations.flatMap(valuesIn)] }
}

function valuesIn({ kind, children }: DeclarationModel): DeclarationModel[] {
  return (kind === 'namespace' ? children : [])
    .filter((each) => each.fact.exported && each.kind !== 'interface' && each.kind !== 'typeAlias')
    .flatMap((each) => [each, ...valuesIn(each)])
}
