// The search behind `transitive: true`: what each file of an element reaches indirectly, and does not import itself.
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

/** An element, with the result of the search for its direct dependencies. */
interface DirectResult {
  element: ElementModel
  /** The code that was searched: the element's files, or a declaration and the helpers that it uses. */
  containers: readonly (FileModel | DeclarationModel)[]
  references: Reference[]
  found: readonly Finding[]
}

/** Searches without type-only imports first, so that a finding is type-only only if no runtime chain exists. */
export function indirectFinder(
  codebase: Codebase,
  search: DependencySearch,
  values: ValueSearch | undefined,
): (start: DirectResult) => Finding[] {
  // Uses on values matter only if the target has members. Otherwise the imports lead to everything that values could.
  const memberSearch = !search.inverted && search.target.declarations.some(isMember) ? values : undefined
  const { ignoreTypes, imports } = search.options
  const runtimeFilter = imports ? { ignoreTypes, imports } : { ignoreTypes: true }
  const atRunTime = new ChainSearch(ImportGraph.of(codebase, runtimeFilter), search, memberSearch)
  const withTypes =
    ignoreTypes || imports ? undefined : new ChainSearch(ImportGraph.of(codebase), search, memberSearch)

  return ({ element, containers, references, found }) => {
    const label = element.kind === 'file' || element.kind === 'layer' ? '' : `${element.label} `
    // The imports that leave the element. Chains start at the files that they lead to.
    const exits = references.flatMap((reference) => {
      const imported = reference.fact && codebase.moduleOf(reference.target)
      // A generated file is not a member of the layer that it lies in, so its imports are followed here or nowhere.
      const next =
        imported && (imported.record.generated || !isOwn(element, imported.path)) ? imported : undefined
      const implementation = next && !reference.typeOnly ? codebase.implementationOf(next.path) : undefined
      return [next, implementation].flatMap((file) => (file ? { reference, node: file.index } : []))
    })
    const widest = withTypes ?? atRunTime
    const starts = exits.map(({ node }) => node)
    widest.traverse(starts)
    if (memberSearch)
      for (const file of widest.newlyReached(starts)) memberSearch.reportUnknownReceivers(file)

    // One finding for each pair of a file and a goal, at the import with the shortest chain.
    const findings = new Map<string, Finding>()
    for (const chains of withTypes ? [atRunTime, withTypes] : [atRunTime]) {
      const typeOnly = chains === withTypes
      const isCounted = (each: { typeOnly?: boolean }): boolean => typeOnly || !each.typeOnly
      const reported = new Set(found.filter(isCounted).map(({ file, target }) => `${file}\0${target}`))
      // Direct dependencies are not reported again. Importing some other name from a declaration's file is not one.
      const direct = new Set(
        references
          .filter(isCounted)
          .map(({ file, target }) => ({
            target,
            id: `${file.path}\0${target.file ?? `package ${target.package ?? target.guess}`}`,
          }))
          .flatMap(({ target, id }) => (search.isHit(target) || reported.has(id) ? id : [])),
      )
      if (memberSearch) for (const id of reported) direct.add(id)
      const usable = exits.filter(
        ({ reference, node }) => (typeOnly || !reference.typeOnly) && chains.reachesAnyGoal(node),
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
      for (const { file, line, column, wrapper, listed } of chains.wrappers?.usedBy(containers, references) ??
        []) {
        const target = listed.file.path
        const id = `${file.path}\0${target}`
        if (findings.has(id) || reported.has(id) || isOwn(element, target)) continue
        const message = `${label}reaches ${nameOf(listed)} in ${target} through ${wrapper.label}${typeOnly ? ', by types only' : ''}`
        findings.set(id, { file: file.path, line, column, typeOnly, target, key: `${label}reaches`, message })
      }
    }
    return [...findings.values()]
  }
}
