// Decides which layer a file belongs to, where a rule is about several layers and more than one of them matches it.
import { groupBy, remember, toArray } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import { isExclusion, type PathTest } from '../../support/pattern'
import type { LayerModel } from '../layer'

/** How specifically a pattern matches a path: the depth of the last segment that it needs, then how many it needs. */
type Specificity = [depth: number, needed: number]

const mostSpecificFirst = (a: Specificity, b: Specificity): number => b[0] - a[0] || b[1] - a[1]

/**
 * Blanks out each segment of the path, from the left, that the pattern can do without. For `**\/web`, the path
 * `src/web/grid/web/cell.ts` ends as `_/_/_/web/_.ts`, so it matches at depth 4. That works for a RegExp as for a glob.
 */
function specificityOf(matches: PathTest, path: string): Specificity {
  const names = path.split('/')
  const last = names.length - 1
  let [depth, needed] = [0, 0]
  for (const [at, name] of names.entries()) {
    names[at] = at === last ? name.replace(/^.*?(?=\.[^.]*$|$)/s, '_') : '_'
    if (matches(names.join('/'))) continue
    names[at] = name
    depth = at + 1
    needed++
  }
  const needsExtension = !matches(names.with(last, '_').join('/'))
  return [depth, needed + Number(needsExtension)]
}

function specificityFinder({ codebase, files, definition }: LayerModel): (path: string) => Specificity {
  const depth = definition.folder === '.' ? 0 : definition.folder.split('/').length
  const wanted = toArray(files.pattern ?? []).filter((part) => !isExclusion(part))
  const tests = wanted.map((part) => codebase.compile(part))
  return (path) => {
    const matches = tests.filter((test) => test(path)).map((test) => specificityOf(test, path))
    return matches.sort(mostSpecificFirst)[0] ?? [depth, depth]
  }
}

/** Returns a function for a path's layer. Where layers overlap, the pattern that matches deepest in the path wins. */
export function assignFiles(layers: readonly LayerModel[]): (path: string) => LayerModel | undefined {
  if (layers.some(({ codebase }) => codebase.root !== layers[0]!.codebase.root))
    throw new CannotCheckError(
      'The layers of this rule come from projects with different roots. Take them all from one loadProject call.',
    )
  const finders = new Map(layers.map((layer) => [layer, specificityFinder(layer)]))
  const contained = new Map<string, boolean>()
  const liesIn = (inner: LayerModel, outer: LayerModel): boolean =>
    remember(contained, `${layers.indexOf(inner)} ${layers.indexOf(outer)}`, () =>
      inner.members.every(({ path }) => outer.covers(path)),
    )
  const innermost = (path: string, candidates: readonly LayerModel[]): LayerModel | undefined => {
    if (candidates.length < 2) return candidates[0]
    const ranked = candidates.map((layer) => ({ layer, fit: finders.get(layer)!(path) }))
    const [{ fit: best }] = ranked.sort((a, b) => mostSpecificFirst(a.fit, b.fit)) as [(typeof ranked)[0]]
    const tied = ranked.filter(({ fit }) => mostSpecificFirst(fit, best) === 0).map(({ layer }) => layer)
    const inner = tied.find((layer) => tied.every((other) => other === layer || liesIn(layer, other)))
    if (!inner) notifyOfTie(tied[0]!, tied[1]!)
    return inner ?? tied[0]
  }

  const candidatesByPath = new Map<string, LayerModel[]>()
  for (const layer of layers)
    for (const { path } of layer.members) remember(candidatesByPath, path, () => []).push(layer)
  const owners = new Map<string, LayerModel | undefined>()
  for (const [path, candidates] of candidatesByPath) owners.set(path, innermost(path, candidates))
  refillEmptied(layers, owners)
  // Any other path is an asset or an excluded file, and is matched against the layers' patterns on demand.
  const covering = (path: string): LayerModel[] => layers.filter((layer) => layer.covers(path))
  return (path) => remember(owners, path, () => innermost(path, covering(path)))
}

function notifyOfTie(first: LayerModel, second: LayerModel): void {
  first.codebase.notify(
    `The layers ${first.name} and ${second.name} match some files equally well. Those count as files of ${first.name}, which is listed first. To say where they belong, take them out of one layer with .except().`,
  )
}

/** A layer that has lost every file would not be checked. It takes them back from larger layers, or is refused. */
function refillEmptied(layers: readonly LayerModel[], owners: Map<string, LayerModel | undefined>): void {
  for (const layer of layers.toSorted((a, b) => a.members.length - b.members.length)) {
    const { name, members, definition, codebase } = layer
    if (definition.isNestingFolder || members.length === 0) continue
    if (members.some(({ path }) => owners.get(path) === layer)) continue
    const byOwner = groupBy(members, ({ path }) => owners.get(path)!)
    const larger = [...byOwner.keys()].filter((owner) => owner.members.length >= members.length)
    const donors = larger.filter((owner) => owner.members.some(({ path }) => !layer.covers(path)))
    const problem = `Every file of ${name} lies in ${(donors[0] ?? owners.get(members[0]!.path)!).name} or another layer too`
    if (donors.length === 0)
      throw new CannotCheckError(
        `${problem}, so it would not be checked. Make the patterns differ, or take its files out of the other layer with .except().`,
      )
    for (const { path } of donors.flatMap((owner) => byOwner.get(owner)!)) owners.set(path, layer)
    codebase.notify(
      `${problem}, whose pattern matches further inside. They count as files of ${name} only until it has one of its own. To say where they belong, take them out of one layer with .except().`,
    )
  }
}
