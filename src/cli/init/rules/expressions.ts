// Names the parts of one level in as few words as it can: `apps/*` for all applications, so that the next one is covered too.
import type { Layer } from '../../../language/subjects/layer'
import type { Project } from '../../../language/subjects/project'
import type { Selection } from '../../../language/subjects/selection'
import type { LayerModel } from '../../../model/layer'
import { compareText, groupBy, sum } from '../../../support/collections'
import { attempt } from '../../../support/errors'
import { basename } from '../../../support/paths'
import { filledList, literal } from '../source-text'
import type { LayerCandidate } from './layers'
import { affixesOf, familiesOf, parentOf } from './roles'

/** One call in the spec, and what it gives. */
export interface LayerExpression {
  code: string
  subject: Layer | Selection<Layer>
  /** For the plan. */
  name: string
  pattern: string
  parts: LayerCandidate[]
}

/** From so many parts on, a wildcard is better than their names, even where they are no family. */
const MOST_NAMED = 12
const LONGEST_LIST = 70

export function expressionsFor(
  project: Project,
  level: readonly LayerCandidate[],
  all: readonly LayerCandidate[],
): LayerExpression[] {
  const single = (part: LayerCandidate): LayerExpression => ({
    code: `project.layer(${literal(part.name)}, ${literal(part.pattern)})`,
    subject: project.layer(part.name, part.pattern),
    name: part.name,
    pattern: part.pattern,
    parts: [part],
  })
  const methodOf = ({ pattern, isWorkspace }: LayerCandidate): 'workspaces' | 'folders' | undefined =>
    pattern.endsWith('*') ? undefined : isWorkspace ? 'workspaces' : 'folders'
  const sorted = level.toSorted((a, b) => compareText(a.pattern, b.pattern))
  return [...groupBy(sorted, methodOf)].flatMap(([method, parts]) => {
    if (!method || parts.length === 1) return parts.map(single)
    // A pattern for a workspace also matches the workspaces inside it.
    const inner = all.filter(
      (part) => !parts.includes(part) && parts.some(({ pattern }) => part.pattern.startsWith(`${pattern}/`)),
    )
    const patterns = [
      ...globsFor(parts, all),
      ...(inner.length > 0 ? globsFor(inner, inner).map((glob) => `!${glob}`) : []),
    ]
    const pattern = patterns.length > 1 ? patterns : patterns[0]!
    // A name may hold a glob's special characters.
    const subject = attempt(() => project[method](pattern))
    const selected = attempt(() => subject!.elements() as LayerModel[])?.filter(
      ({ members }) => members.length > 0,
    )
    const folders = new Set(selected?.map((layer) => layer.definition.folder))
    if (folders.size !== parts.length || !parts.every((part) => folders.has(part.pattern)))
      return parts.map(single)
    return {
      code:
        patterns.length > 1
          ? filledList(`project.${method}(`, patterns.map(literal), ')').join('\n')
          : `project.${method}(${literal(pattern)})`,
      subject: subject!,
      name: `${parts.length} ${method}`,
      pattern: patterns.join(' '),
      parts,
    }
  })
}

/** A list of names for each parent folder, with a wildcard where most of what it matches is on this level. */
function globsFor(parts: readonly LayerCandidate[], all: readonly LayerCandidate[]): string[] {
  const families = familiesOf(all)
  const globs = [...groupBy(parts, parentOf)].flatMap(([parent, members]) => {
    const inParent = (names: readonly string[]): string[] =>
      listsOf(names).map((list) => [parent, list].filter(Boolean).join('/'))
    const nameOf = ({ pattern }: LayerCandidate): string => basename(pattern)
    const siblings = all.filter((part) => parentOf(part) === parent && nameOf(part) !== '*')
    const choices = [
      ...(parent === '' ? [] : ['*']),
      ...new Set(members.map(nameOf).flatMap(affixesOf)),
    ].flatMap((wildcard) => {
      const matched = siblings.filter(
        (part) => wildcard === '*' || affixesOf(nameOf(part)).includes(wildcard),
      )
      const strangers = matched.filter((part) => !members.includes(part))
      const count = matched.length - strangers.length
      const isFamily =
        families.has(inParent([wildcard])[0]!) ||
        (strangers.length === 0 && count > 2 && (wildcard !== '*' || members[0]!.isWorkspace))
      if (isFamily ? count <= strangers.length : count <= Math.max(MOST_NAMED, 4 * strangers.length))
        return []
      const rest = members.filter((part) => !matched.includes(part)).map(nameOf)
      return [
        [
          ...inParent([wildcard]),
          ...inParent(rest),
          ...inParent(strangers.map(nameOf)).map((glob) => `!${glob}`),
        ],
      ]
    })
    const lengthOf = (list: string[]): number => sum(list.map(({ length }) => length))
    return choices.sort((a, b) => lengthOf(a) - lengthOf(b))[0] ?? inParent(members.map(nameOf))
  })
  return globs.sort((a, b) => Number(a.startsWith('!')) - Number(b.startsWith('!')))
}

/** `{a,b,c}`, in several pieces where one would not fit on a line. */
function listsOf(names: readonly string[]): string[] {
  const pieces: string[][] = []
  for (const name of names) {
    const last = pieces.at(-1)
    if (last && `${last.join()},${name}`.length <= LONGEST_LIST) last.push(name)
    else pieces.push([name])
  }
  return pieces.map((piece) => (piece.length > 1 ? `{${piece.join()}}` : piece[0]!))
}
