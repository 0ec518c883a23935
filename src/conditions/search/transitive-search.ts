// Indirect dependencies: for each file of an element, what it reaches through other files only.
import type { Codebase } from '../../model/codebase'
import type { DeclarationModel } from '../../model/declaration'
import type { ElementModel } from '../../model/element'
import type { FileModel } from '../../model/file'
import { ImportGraph } from '../../model/imports/import-graph'
import { isMember } from '../../model/kinds'
import type { Reference } from '../../model/names/references'
import type { Finding } from '../../report/finding'
import { ChainSearch } from './chain-search'
import { isOwn, type DependencySearch } from './dependency-search'
import { formerKeysOf } from './reference-findings'
import { nameOf } from './use-filter'
import type { ValueSearch } from './value-search'

/** An element, as its direct search left it. */
interface Start {
  element: ElementModel
  /** Its files, or it and its helpers. */
  holders: readonly (FileModel | DeclarationModel)[]
  references: Reference[]
  found: readonly Finding[]
}

/** Finds, for each file of an element, each thing that it reaches through other files only. */
export function indirectFinder(
  codebase: Codebase,
  search: DependencySearch,
  values: ValueSearch | undefined,
): (start: Start) => Finding[] {
  // Without members in the target, imports lead to all that values could.
  const ofMembers = !search.inverted && search.target.declarations.some(isMember) ? values : undefined
  const { ignoreTypes, imports } = search.options
  const running = imports ? { ignoreTypes, imports } : { ignoreTypes: true }
  const atRunTime = new ChainSearch(ImportGraph.of(codebase, running), search, ofMembers)
  const withTypes =
    ignoreTypes || imports ? undefined : new ChainSearch(ImportGraph.of(codebase), search, ofMembers)

  return ({ element, holders, references, found }) => {
    const label = element.kind === 'file' || element.kind === 'layer' ? '' : `${element.label} `
    const exits = references.flatMap((reference) => {
      const imported = reference.fact && codebase.moduleOf(reference.target)
      // A generated file is no member of the layer that it lies in, so its imports are judged nowhere else.
      const next =
        imported && (imported.record.generated || !isOwn(element, imported.path)) ? imported : undefined
      const twin = next && !reference.typeOnly ? codebase.implementationOf(next.path) : undefined
      return [next, twin].flatMap((file) => (file ? { reference, node: file.index } : []))
    })
    const widest = withTypes ?? atRunTime
    const starts = exits.map(({ node }) => node)
    widest.traverse(starts)
    if (ofMembers) for (const file of widest.newlyReached(starts)) ofMembers.reportUnknownReceivers(file)

    const findings = new Map<string, Finding>()
    for (const chains of withTypes ? [atRunTime, withTypes] : [atRunTime]) {
      const typeOnly = chains === withTypes
      const isCounted = (each: { typeOnly?: boolean }): boolean => typeOnly || !each.typeOnly
      const reported = new Set(found.filter(isCounted).map(({ file, target }) => `${file}\0${target}`))
      // To import another name from a declaration's file is no direct dependency on the declaration.
      const direct = new Set(
        references
          .filter(isCounted)
          .map(({ file, target }) => ({
            target,
            id: `${file.path}\0${target.file ?? `package ${target.package ?? target.guess}`}`,
          }))
          .flatMap(({ target, id }) => (search.isHit(target) || reported.has(id) ? id : [])),
      )
      if (ofMembers) for (const id of reported) direct.add(id)
      const usable = exits.filter(
        ({ reference, node }) => (typeOnly || !reference.typeOnly) && chains.leadsOn(node),
      )
      for (const goal of usable.length > 0 ? chains.goals.filter((each) => !isOwn(element, each.file)) : []) {
        const reaching = usable.filter(({ node }) => chains.distance(node, goal) !== -1)
        for (const { reference, node } of reaching.sort(
          (a, b) => chains.distance(a.node, goal) - chains.distance(b.node, goal),
        )) {
          const { file, line, column } = reference
          const id = `${file.path}\0${goal.name}`
          if (findings.has(id) || direct.has(id)) continue
          const key = `${label}reaches${goal.file ? '' : ` ${goal.name}`}`
          findings.set(id, {
            file: file.path,
            line,
            column,
            typeOnly,
            target: goal.file,
            key,
            formerKeys: goal.target && formerKeysOf(key, goal.target),
            message: `${label}reaches ${goal.name} through ${reference.target.file}${typeOnly ? ', by types only' : ''}`,
            chain: () => [
              { file: file.path, line, column, target: reference.target.file! },
              ...chains.chain(node, goal),
            ],
          })
        }
      }
      for (const { file, line, column, carrier, listed } of chains.carriers?.usedBy(holders, references) ??
        []) {
        const target = listed.file.path
        const id = `${file.path}\0${target}`
        if (findings.has(id) || reported.has(id) || isOwn(element, target)) continue
        const message = `${label}reaches ${nameOf(listed)} in ${target} through ${carrier.label}${typeOnly ? ', by types only' : ''}`
        findings.set(id, { file: file.path, line, column, typeOnly, target, key: `${label}reaches`, message })
      }
    }
    return [...findings.values()]
  }
}
