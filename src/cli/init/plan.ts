// Works out all that init would write, and writes nothing.
import { formatBaseline } from '../../baseline/format'
import { fileNamesFor, folderFor } from '../../baseline/store'
import { beFreeOfCycles, layered, loadProject, loadSafely } from '../../index'
import type { Rule } from '../../language/rules/contracts'
import { layerSubject } from '../../language/subjects/layer'
import { groupGraph } from '../../model/imports/group-graph'
import { unresolvedIn, type Unresolved } from '../../model/imports/unresolved-causes'
import { child, join, relative } from '../../support/paths'
import { plural } from '../../support/text'
import { aliasesOfRunner, type Alias } from '../shared/aliases'
import { assertUsable, findSources } from '../shared/sources'
import { chooseSpecPath, type Toolchain } from '../shared/toolchain'
import { findLayers } from './layers'
import { SET_UP, specText, type Outline } from './templates'

export interface Plan {
  spec: string
  layers: { name: string; pattern: string; files: number; upward: number }[]
  /** What does not count, for a person. */
  leftOut?: string
  unresolved: Unresolved[]
  /** By paths from the root. */
  files: { path: string; text: string; remark: string }[]
}

/** What the command line asks for. */
interface Asked {
  spec?: string
  alias: Alias[]
  exclude: string[]
}

const RUNTIME = { imports: 'runtime' } as const

export function makePlan(root: string, toolchain: Toolchain, asked: Asked): Plan {
  const whole = loadProject(root, { alias: asked.alias })
  const all = whole.codebase.files.map(({ path }) => path)
  const spec =
    asked.spec === undefined ? chooseSpecPath(root, toolchain, all) : relative(root, join(root, asked.spec))
  const { exclude, unreadable, files: sources, remark } = findSources(whole, asked.exclude)
  assertUsable(sources)

  // The spec names the aliases itself, so it sees the same imports with the plugin and without.
  const alias = [...asked.alias, ...aliasesOfRunner(root, sources, toolchain)]
  const project = loadProject(root, { exclude: [...exclude, ...unreadable], alias })
  const patterns = new Map(
    findLayers(project, toolchain.hasWorkspaces).map(({ name, pattern }) => [
      project.layer(name, pattern).model,
      pattern,
    ]),
  )
  const { groups, arrows } = groupGraph(patterns.size > 1 ? [...patterns.keys()] : [], RUNTIME)
  const layers = groups.map((layer, at) => ({
    name: layer.name,
    pattern: patterns.get(layer)!,
    files: layer.members.length,
    upward: arrows
      .filter(({ from, to }) => from === at && to < at)
      .reduce((sum, { imports }) => sum + imports.length, 0),
  }))
  const outline: Outline = { exclude, unreadable, alias, layers }

  const freeze = (key: string, rule: Rule, unit: string): Plan['files'][number] => {
    const entries = rule.breaches().map(({ finding }) => finding)
    const path = relative(root, child(folderFor(join(root, spec)), fileNamesFor(key)[0]!))
    return {
      path,
      text: formatBaseline({ key, sentence: rule.sentence, entries }),
      remark: `${plural(entries.length, 'violation')} frozen${entries.length > 0 ? `, one for each ${unit}` : ''}`,
    }
  }
  const { path, text } = SET_UP[toolchain.runner]
  const without =
    unreadable.length > 0 ? `, without ${plural(unreadable.length, 'file')} that cannot be parsed` : ''
  const files = [
    { path: spec, text: specText(toolchain, spec, outline), remark: `the spec${without}` },
    ...(toolchain.config ? [] : [{ path, text, remark: "the runner's set-up" }]),
    ...(groups.length > 0
      ? [freeze('layers', layered(groups.map(layerSubject), RUNTIME), 'name imported upward')]
      : []),
    freeze('loading', project.files().should(loadSafely()), 'early read'),
    freeze(
      'cycles',
      project.files().should(beFreeOfCycles({ imports: 'eager', by: 'file' })),
      'file in a cycle',
    ),
  ]
  return { spec, layers, files, leftOut: remark, unresolved: project.codebase.files.flatMap(unresolvedIn) }
}
