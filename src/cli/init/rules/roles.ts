// Guesses from a layer candidate's name and package.json whether it is one of several peers, and whether it is a program.
import { entryPointsOf } from '../../../model/packages/entries'
import { groupBy } from '../../../support/collections'
import { isObject } from '../../../support/json'
import { basename, dirname } from '../../../support/paths'
import { PEERS, type LayerCandidate } from './layers'

/**
 * Folder names that say nothing about the workspaces inside. Any other plural, such as `transports`, marks them as
 * peers.
 */
const GENERIC_FOLDER = /^(?:packages|pkgs|libs|libraries|projects|workspaces|utils|helpers|tools|js|ts)$/

export const parentOf = ({ pattern }: LayerCandidate): string => dirname(`/${pattern}`).slice(1)

/** `plugin-*` for `plugin-eslint`, and `*-adapter` for `redis-adapter`. */
export function affixesOf(name: string): string[] {
  return name.includes('-') ? [name.replace(/-.*/s, '-*'), name.replace(/.*-/s, '*-')] : []
}

/**
 * Groups the candidates that are peers by their folder (`plugins/*`) or their names (`packages/plugin-*`), keyed by
 * that glob.
 */
export function familiesOf(candidates: readonly LayerCandidate[]): Map<string, LayerCandidate[]> {
  const globOf = (candidate: LayerCandidate): string | undefined => {
    const parent = parentOf(candidate)
    if (candidate.pattern.endsWith('*')) return undefined
    const affix = affixesOf(basename(candidate.pattern)).find((each) =>
      PEERS.test(`${each.replace(/-?\*-?/, '')}s`),
    )
    const name = basename(parent)
    const holdsPeers =
      !GENERIC_FOLDER.test(name) && (PEERS.test(name) || (candidate.isWorkspace && name.endsWith('s')))
    const glob = affix ?? (holdsPeers ? '*' : undefined)
    return glob && [parent, glob].filter(Boolean).join('/')
  }
  const groups = [...groupBy(candidates, globOf)].filter(
    ([glob, members]) => glob !== undefined && members.length > 1,
  )
  return new Map(groups as [string, LayerCandidate[]][])
}

export function isDeclaredApplication(candidate: LayerCandidate): boolean {
  const { projectType } = candidate.model.definition
  return projectType
    ? projectType === 'application'
    : /^(?:apps|applications)$/.test(basename(parentOf(candidate)))
}

/**
 * Whether the workspace has an entry that starts a program. Libraries have scripts and bundler entries too, so those
 * count only in a package that exports nothing or has a `start` script.
 */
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
