// Works out what the first spec says, regardless of where it will be written.
import { loadProject } from '../../../language/load-project'
import type { Project } from '../../../language/subjects/project'
import type { Alias } from '../../../loader/options'
import { unresolvedIn, type UnresolvedImport } from '../../../model/imports/unresolved-causes'
import type { Finding } from '../../../report/finding'
import { assertUsable, findSources } from '../../shared/sources'
import { aliasesOfRunner } from '../runner/aliases'
import type { Toolchain } from '../runner/toolchain'
import { literal } from '../source-text'
import { findLayerCandidates, workspacesOf } from './layers'
import { orderIntoLevels, type LayerOrder } from './levels'
import { expressionsFor, type LayerExpression } from './expressions'
import { starterRules, type StarterRule } from './starter-rules'

export interface SpecOutline {
  /** The project, loaded with the options that the spec will use. */
  project: Project
  exclude: string[]
  /** Files that cannot be parsed. */
  unreadable: string[]
  alias: Alias[]
  /** From the top down. Empty if there are fewer than two layers. */
  levels: LayerExpression[][]
  upward: LayerOrder['upward']
  rules: (StarterRule & { findings: Finding[] })[]
  /** A sentence about the files that were left out, for the printed plan. */
  leftOut?: string
  unresolved: UnresolvedImport[]
}

/** `whole` is the project with no file excluded. */
export function makeOutline(
  whole: Project,
  toolchain: Toolchain,
  flags: { alias: Alias[]; exclude: string[] },
): SpecOutline {
  const { exclude, tests, unreadable, files, remark } = findSources(whole, flags.exclude)
  assertUsable(files)
  // The aliases are written into the spec, so that it sees the same imports with the plugin, without it, and in ESLint.
  const alias = [...flags.alias, ...aliasesOfRunner(files, toolchain)]
  const project = loadProject(whole.root, { exclude: [...exclude, ...unreadable], alias })
  const candidates = findLayerCandidates(project)
  const ordered = orderIntoLevels(candidates.length > 1 ? candidates : [])
  const levels = ordered.levels.map((level) => expressionsFor(project, level, candidates))
  // A workspace such as `docs` is excluded from the project, but nothing should import it, as with any application.
  const excludedApps = candidates.some(({ isWorkspace }) => isWorkspace)
    ? workspacesOf(whole)
        .map(({ definition: { folder } }) => folder)
        .filter((folder) => exclude.includes(folder) && !tests.includes(folder))
    : []
  const applications = [
    ...expressionsFor(project, ordered.applications, candidates),
    ...excludedApps.map((folder) => ({ code: literal(folder), subject: folder })),
  ]
  const rules = starterRules(project, levels, applications, tests).map((each) => ({
    ...each,
    findings: each.rule.violations().map(({ finding }) => finding),
  }))
  const unresolved = project.codebase.files.flatMap(unresolvedIn)
  return {
    project,
    exclude,
    unreadable,
    alias,
    levels,
    upward: ordered.upward,
    rules,
    leftOut: remark,
    unresolved,
  }
}
