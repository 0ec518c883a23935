// Works out all that init would write, and writes nothing.
import { formatBaseline } from '../../baseline/format'
import { fileNamesFor, folderFor } from '../../baseline/store'
import { beFreeOfCycles, layered, loadProject } from '../../index'
import type { Rule } from '../../model/contracts'
import { groupGraph } from '../../model/group-graph'
import { assertReadable } from '../../model/readable'
import { CannotCheckError } from '../../source/errors'
import { child, join, relative } from '../../source/paths'
import { plural } from '../../source/text'
import { aliasesOfRunner, possibleAliases, type Alias } from '../aliases'
import { findLayers, foldersBesideSources } from './layers'
import { SET_UP, specText, type Outline } from './templates'
import { chooseSpecPath, type Toolchain } from './toolchain'

export interface Plan {
  spec: string
  layers: { name: string; pattern: string; files: number; upward: number }[]
  /** How many of the layers' imports may be aliases that nobody has named. */
  unresolved: number
  /** By paths from the root. */
  files: { path: string; text: string; remark: string }[]
}

/** More unreadable files than this are a problem to mend first, not a list to put in a spec. */
const MOST_LEFT_OUT = 20
const TESTS = ['**/*.{test,spec,test-d,stories}.*', '**/__{tests,mocks,fixtures}__']

export function makePlan(
  root: string,
  toolchain: Toolchain,
  askedSpec: string | undefined,
  askedAliases: Alias[],
): Plan {
  const whole = loadProject(root)
  const all = whole.codebase.files.map(({ path }) => path)
  const spec =
    askedSpec === undefined ? chooseSpecPath(root, toolchain, all) : relative(root, join(root, askedSpec))
  const isTest = whole.codebase.compile(TESTS)
  const exclude = [...TESTS, ...foldersBesideSources(all.filter((path) => !isTest(path)))]
  const isExcluded = whole.codebase.compile(exclude)
  const sources = whole.codebase.files.filter(({ path }) => !isExcluded(path))
  if (sources.length === 0) throw new CannotCheckError(`There are no source files under ${root}.`)
  const faulty = sources.filter((file) => file.fault)
  if (faulty.length > MOST_LEFT_OUT || faulty.some((file) => !file.record.fault)) assertReadable(faulty)
  const unreadable = faulty.map(({ path }) => path)

  // The spec names the aliases itself, so it sees the same imports with the plugin and without.
  const alias = [...askedAliases, ...aliasesOfRunner(whole, toolchain)]
  const project = loadProject(root, { exclude: [...exclude, ...unreadable], alias })
  const patterns = new Map(
    findLayers(project, toolchain.hasWorkspaces).map(({ name, pattern }) => [
      project.layer(name, pattern),
      pattern,
    ]),
  )
  const { groups, arrows } = groupGraph(patterns.size > 1 ? [...patterns.keys()] : [])
  const layers = groups.map((layer, at) => ({
    name: layer.name,
    pattern: patterns.get(layer)!,
    files: layer.members.length,
    upward: arrows
      .filter(({ from, to }) => from === at && to < at)
      .reduce((sum, { imports }) => sum + imports.length, 0),
  }))
  const outline: Outline = { exclude, unreadable, alias, layers }

  const freeze = (key: string, rule: Rule): Plan['files'][number] => {
    const entries = rule.breaches().map(({ finding }) => finding)
    const path = relative(root, child(folderFor(join(root, spec)), fileNamesFor(key)[0]!))
    return {
      path,
      text: formatBaseline({ key, sentence: rule.sentence, entries }),
      remark: `${plural(entries.length, 'violation')} frozen`,
    }
  }
  const { path, text } = SET_UP[toolchain.runner]
  const leftOut =
    unreadable.length > 0 ? `, without ${plural(unreadable.length, 'file')} that cannot be parsed` : ''
  const files = [
    { path: spec, text: specText(toolchain, spec, outline), remark: `the spec${leftOut}` },
    ...(toolchain.config ? [] : [{ path, text, remark: "the runner's set-up" }]),
    ...(groups.length > 0 ? [freeze('layers', layered(groups))] : []),
    freeze('cycles', project.files().should(beFreeOfCycles())),
  ]
  return { spec, layers, files, unresolved: possibleAliases(groups.flatMap(({ members }) => members)).length }
}
