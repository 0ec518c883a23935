// Writes one tier of the layer order as `project.…` calls, as briefly as possible. A wildcard such as `apps/*` is
// preferred where it fits, because it also covers applications that are added later.
import type { Layer } from '../../../language/subjects/layer'
import type { Project } from '../../../language/subjects/project'
import type { Selection } from '../../../language/subjects/selection'
import type { LayerModel } from '../../../model/layer'
import { compareText, groupBy, sum } from '../../../support/collections'
import { attempt } from '../../../support/errors'
import { basename } from '../../../support/paths'
import { wrappedList, literal } from '../source-text'
import type { LayerCandidate } from './layers'
import { affixesOf, familiesOf, parentOf } from './roles'

/** One call in the spec, such as `project.workspaces('apps/*')`: its source code, and its value. */
export interface LayerExpression {
  code: string
  subject: Layer | Selection<Layer>
  /** `name` and `pattern` are shown in the printed plan. */
  name: string
  pattern: string
  candidates: LayerCandidate[]
}

/** Above this many candidates a wildcard is better than a list, even if they are not a family (see `familiesOf`). */
const MAX_LISTED = 12
/** Such a wildcard must match more than this many candidates for each one that it has to exclude again. */
const MATCHES_PER_EXCLUSION = 4
const MAX_LIST_LENGTH = 70

export function expressionsFor(
  project: Project,
  level: readonly LayerCandidate[],
  all: readonly LayerCandidate[],
): LayerExpression[] {
  const single = (candidate: LayerCandidate): LayerExpression => ({
    code: `project.layer(${literal(candidate.name)}, ${literal(candidate.pattern)})`,
    subject: project.layer(candidate.name, candidate.pattern),
    name: candidate.name,
    pattern: candidate.pattern,
    candidates: [candidate],
  })
  const methodOf = ({ pattern, isWorkspace }: LayerCandidate): 'workspaces' | 'folders' | undefined =>
    pattern.endsWith('*') ? undefined : isWorkspace ? 'workspaces' : 'folders'
  const sorted = level.toSorted((a, b) => compareText(a.pattern, b.pattern))
  return [...groupBy(sorted, methodOf)].flatMap(([method, candidates]) => {
    if (!method || candidates.length === 1) return candidates.map(single)
    // A pattern for a workspace also matches the workspaces inside it.
    const inner = all.filter(
      (candidate) =>
        !candidates.includes(candidate) &&
        candidates.some(({ pattern }) => candidate.pattern.startsWith(`${pattern}/`)),
    )
    const patterns = [
      ...globsFor(candidates, all),
      ...(inner.length > 0 ? globsFor(inner, inner).map((glob) => `!${glob}`) : []),
    ]
    const pattern = patterns.length > 1 ? patterns : patterns[0]!
    // Check that the pattern selects exactly these candidates, since a folder's name may contain glob syntax.
    const subject = attempt(() => project[method](pattern))
    const selected = attempt(() => subject!.elements() as LayerModel[])?.filter(
      ({ members }) => members.length > 0,
    )
    const folders = new Set(selected?.map((layer) => layer.definition.folder))
    if (
      folders.size !== candidates.length ||
      !candidates.every((candidate) => folders.has(candidate.pattern))
    )
      return candidates.map(single)
    return {
      code:
        patterns.length > 1
          ? wrappedList(`project.${method}(`, patterns.map(literal), ')').join('\n')
          : `project.${method}(${literal(pattern)})`,
      subject: subject!,
      name: `${candidates.length} ${method}`,
      pattern: patterns.join(' '),
      candidates,
    }
  })
}

/**
 * Globs for the candidates: for each parent folder a list of names, or a wildcard if most of its matches are among
 * them.
 */
function globsFor(candidates: readonly LayerCandidate[], all: readonly LayerCandidate[]): string[] {
  const families = familiesOf(all)
  const globs = [...groupBy(candidates, parentOf)].flatMap(([parent, members]) => {
    const inParent = (names: readonly string[]): string[] =>
      listsOf(names).map((list) => [parent, list].filter(Boolean).join('/'))
    const nameOf = ({ pattern }: LayerCandidate): string => basename(pattern)
    const siblings = all.filter((candidate) => parentOf(candidate) === parent && nameOf(candidate) !== '*')
    const choices = [
      ...(parent === '' ? [] : ['*']),
      ...new Set(members.map(nameOf).flatMap(affixesOf)),
    ].flatMap((wildcard) => {
      const matched = siblings.filter(
        (candidate) => wildcard === '*' || affixesOf(nameOf(candidate)).includes(wildcard),
      )
      const outsiders = matched.filter((candidate) => !members.includes(candidate))
      const count = matched.length - outsiders.length
      const prefersWildcard =
        families.has(inParent([wildcard])[0]!) ||
        (outsiders.length === 0 && count > 2 && (wildcard !== '*' || members[0]!.isWorkspace))
      if (
        prefersWildcard
          ? count <= outsiders.length
          : count <= Math.max(MAX_LISTED, MATCHES_PER_EXCLUSION * outsiders.length)
      )
        return []
      const rest = members.filter((candidate) => !matched.includes(candidate)).map(nameOf)
      return [
        [
          ...inParent([wildcard]),
          ...inParent(rest),
          ...inParent(outsiders.map(nameOf)).map((glob) => `!${glob}`),
        ],
      ]
    })
    const lengthOf = (list: string[]): number => sum(list.map(({ length }) => length))
    return choices.sort((a, b) => lengthOf(a) - lengthOf(b))[0] ?? inParent(members.map(nameOf))
  })
  return globs.sort((a, b) => Number(a.startsWith('!')) - Number(b.startsWith('!')))
}

/** Joins names as `{a,b,c}`, in several pieces if one would not fit on a line. */
function listsOf(names: readonly string[]): string[] {
  const pieces: string[][] = []
  for (const name of names) {
    const last = pieces.at(-1)
    if (last && `${last.join()},${name}`.length <= MAX_LIST_LENGTH) last.push(name)
    else pieces.push([name])
  }
  return pieces.map((piece) => (piece.length > 1 ? `{${piece.join()}}` : piece[0]!))
}
