// What a part's name and manifest say of it: whether it is one of several peers, and whether it is a program.
import { entryPointsOf } from '../../../model/packages/entries'
import { groupBy } from '../../../support/collections'
import { isObject } from '../../../support/json'
import { basename, dirname } from '../../../support/paths'
import { PEERS, type LayerCandidate } from './layers'

/** Where a monorepo keeps anything. Any other plural, such as `transports`, names what its workspaces have in common. */
const GENERAL = /^(?:packages|pkgs|libs|libraries|projects|workspaces|utils|helpers|tools|js|ts)$/

export const parentOf = ({ pattern }: LayerCandidate): string => dirname(`/${pattern}`).slice(1)

/** `plugin-*` for `plugin-eslint`, and `*-adapter` for `redis-adapter`. */
export function affixesOf(name: string): string[] {
  return name.includes('-') ? [name.replace(/-.*/s, '-*'), name.replace(/.*-/s, '*-')] : []
}

/** Parts that are peers by the name of their folder, or by a word in their own names, with the glob for them. */
export function familiesOf(parts: readonly LayerCandidate[]): Map<string, LayerCandidate[]> {
  const globOf = (part: LayerCandidate): string | undefined => {
    const parent = parentOf(part)
    if (part.pattern.endsWith('*')) return undefined
    const affix = affixesOf(basename(part.pattern)).find((each) =>
      PEERS.test(`${each.replace(/-?\*-?/, '')}s`),
    )
    const name = basename(parent)
    const holdsPeers = !GENERAL.test(name) && (PEERS.test(name) || (part.isWorkspace && name.endsWith('s')))
    const glob = affix ?? (holdsPeers ? '*' : undefined)
    return glob && [parent, glob].filter(Boolean).join('/')
  }
  const groups = [...groupBy(parts, globOf)].filter(
    ([glob, members]) => glob !== undefined && members.length > 1,
  )
  return new Map(groups as [string, LayerCandidate[]][])
}

export function isDeclaredApplication(part: LayerCandidate): boolean {
  const { projectType } = part.model.definition
  return projectType
    ? projectType === 'application'
    : /^(?:apps|applications)$/.test(basename(parentOf(part)))
}

/** A library has scripts and a bundler too, so those count only in a package that exports nothing, or has a `start` script. */
export function startsProgram({ model }: LayerCandidate): boolean {
  const kinds = new Set(model.members.flatMap(entryPointsOf).map(({ kind }) => kind))
  if (model.definition.projectType === 'library') return kinds.has('bin')
  const { scripts } = model.definition.manifest ?? {}
  const hasStart = isObject(scripts) && 'start' in scripts
  return (
    hasStart ||
    [...kinds].some((by) => by !== 'export' && (!kinds.has('export') || (by !== 'script' && by !== 'bundle')))
  )
}
