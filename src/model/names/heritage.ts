import { remember } from '../../support/collections'
import type { Codebase } from '../codebase'
import type { DeclarationModel } from '../declaration'
import { unresolvedOf } from '../imports/unresolved'
import { assertReadable } from '../readable'
import { traceName, type Origin } from './exports'

/** All that a class or an interface inherits from, nearest first. */
export interface Lineage {
  extended: Origin[]
  implemented: Origin[]
}

const lineages = new WeakMap<DeclarationModel, Lineage>()

export function lineageOf(start: DeclarationModel): Lineage {
  return remember(lineages, start, () => {
    const lineage: Lineage = { extended: [], implemented: [] }
    const seen = { extended: new Set([start]), implemented: new Set<DeclarationModel>() }
    const pending: [DeclarationModel, keyof Lineage][] = [[start, 'extended']]

    for (const [declaration, via] of pending) {
      const follow = (names: string[] | undefined, as: keyof Lineage): void => {
        for (const name of names ?? []) {
          const wantsValue = as === 'extended' && start.kind === 'class'
          const origin = preferring(traceName(declaration.file, name, declaration.parent), wantsValue)
          if (origin.target && !origin.target.file && !origin.target.package)
            unresolvedOf(start.codebase).meet(declaration.file)
          lineage[as].push(name.includes('.') ? { ...origin, dotted: name } : origin)
          for (const base of origin.declarations)
            if (seen[as].size < seen[as].add(base).size) pending.push([base, as])
        }
      }
      follow(declaration.fact.extends, via)
      follow(declaration.fact.implements, 'implemented')
    }
    return lineage
  })
}

/** Where a value and a type share a name, a class extends the value and all else means the type. */
function preferring(origin: Origin, value: boolean): Origin {
  const kinds = value ? /^(?:class|variable|function)$/ : /^(?:class|interface|typeAlias)$/
  const fitting = origin.declarations.filter(({ kind }) => kinds.test(kind))
  return fitting.length > 0 ? { ...origin, declarations: fitting } : origin
}

/** For each declaration, one class or interface of the project that extends it. */
export function heirsIn(codebase: Codebase): Map<DeclarationModel, DeclarationModel> {
  return codebase.derive(heirsIn, () => {
    assertReadable(codebase.files)
    const heirs = new Map<DeclarationModel, DeclarationModel>()
    for (const heir of codebase.files.flatMap((file) => file.declarations)) {
      if (!heir?.fact.extends || (heir.kind !== 'class' && heir.kind !== 'interface')) continue
      for (const base of lineageOf(heir).extended.flatMap((origin) => origin.declarations))
        remember(heirs, base, () => heir)
    }
    return heirs
  })
}
