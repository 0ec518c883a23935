// What the spec is to say, wherever it will lie.
import { loadProject } from '../../../language/load-project'
import type { Project } from '../../../language/subjects/project'
import { unresolvedIn, type UnresolvedImport } from '../../../model/imports/unresolved-causes'
import type { Finding } from '../../../report/finding'
import type { Alias } from '../../shared/aliases'
import { assertUsable, findSources } from '../../shared/sources'
import { aliasesOfRunner } from '../runner/aliases'
import type { Toolchain } from '../runner/toolchain'
import { literal } from '../source-text'
import { findLayerCandidates, workspacesOf } from './layers'
import { orderIntoLevels, type LayerOrder } from './levels'
import { expressionsFor, type LayerExpression } from './expressions'
import { starterRules, type StarterRule } from './starter-rules'

export interface SpecOutline {
  /** As the spec will load it. */
  project: Project
  exclude: string[]
  /** Files that cannot be parsed. */
  unreadable: string[]
  alias: Alias[]
  /** From the top down. None, if there are fewer than two parts. */
  levels: LayerExpression[][]
  upward: LayerOrder['upward']
  rules: (StarterRule & { findings: Finding[] })[]
  /** What does not count, for a person. */
  leftOut?: string
  unresolved: UnresolvedImport[]
}

/** `whole` has every file, and `asked` is what the command line asks for. */
export function makeOutline(
  whole: Project,
  toolchain: Toolchain,
  asked: { alias: Alias[]; exclude: string[] },
): SpecOutline {
  const { exclude, tests, unreadable, files, remark } = findSources(whole, asked.exclude)
  assertUsable(files)
  // The spec names the aliases itself, so it sees the same imports with the plugin, without it, and in ESLint.
  const alias = [...asked.alias, ...aliasesOfRunner(files, toolchain)]
  const project = loadProject(whole.root, { exclude: [...exclude, ...unreadable], alias })
  const parts = findLayerCandidates(project)
  const ordered = orderIntoLevels(parts.length > 1 ? parts : [])
  const levels = ordered.levels.map((level) => expressionsFor(project, level, parts))
  // A workspace such as `docs` is left out, but is a program like the others.
  const sites = parts.some(({ isWorkspace }) => isWorkspace)
    ? workspacesOf(whole)
        .map(({ definition: { folder } }) => folder)
        .filter((folder) => exclude.includes(folder) && !tests.includes(folder))
    : []
  const applications = [
    ...expressionsFor(project, ordered.applications, parts),
    ...sites.map((folder) => ({ code: literal(folder), subject: folder })),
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
