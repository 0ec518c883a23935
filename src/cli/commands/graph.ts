import { debtUnder, frozenImports } from '../../baseline/debt/debt'
import { loadProject } from '../../language/load-project'
import type { Project } from '../../language/subjects/project'
import { groupGraph } from '../../model/imports/group-graph'
import { unresolvedTracker } from '../../model/imports/unresolved'
import type { LayerModel } from '../../model/layer'
import { slicesOf } from '../../model/layers/slices'
import { nonEmpty } from '../../model/recipe'
import { asDot, asMermaid } from '../../report/picture/mermaid-and-dot'
import { asPage } from '../../report/picture/page'
import { toPicture, type Picture } from '../../report/picture/picture'
import { asSvg } from '../../report/picture/svg'
import { writeAtomically } from '../../support/atomic-write'
import { CannotCheckError } from '../../support/errors'
import { absolute, isWithin } from '../../support/paths'
import { plural, printable } from '../../support/text'
import { parseAliases } from '../shared/aliases'
import { Exit, oneOf, parse, type CliCommand } from '../shared/command'
import { SOURCE_HELP, SOURCE_OPTIONS } from '../shared/open-sources'
import { assertUsable, findSources, nonSourcePatterns } from '../shared/sources'

const FORMATS = {
  mermaid: asMermaid,
  dot: asDot,
  svg: asSvg,
  html: asPage,
} satisfies Record<string, (picture: Picture) => string | Promise<string>>

const MOST_GROUPS = 500

const TITLES = { all: 'Imports', runtime: 'Imports at run time', eager: 'Imports at load' }

const groupsIn = ({ codebase }: Project, pattern: string): readonly LayerModel[] =>
  nonEmpty(slicesOf(codebase, pattern, { quiet: true }))

/** What `init` leaves out, unless the pattern asks for nothing else, as `examples/*` does. */
function leftOut(whole: Project, pattern: string, asked: string[]): string[] {
  const isLeftOut = whole.codebase.compile(nonSourcePatterns(whole))
  if (groupsIn(whole, pattern).every(({ members }) => members.every(({ path }) => isLeftOut(path))))
    return asked
  const { exclude, unreadable, remark } = findSources(whole, asked)
  if (remark) console.error(`${printable(remark)}. To count them, pass --all.`)
  return [...exclude, ...unreadable]
}

/** Ordering the groups takes a matrix of all pairs, and nobody could read the picture. */
function refuseIfTooMany(groups: number, pattern: string): void {
  if (groups <= MOST_GROUPS) return
  throw new CannotCheckError(
    `${pattern} makes ${groups} groups, and graph draws at most ${MOST_GROUPS}. Put the * at a level of folders, as in 'src/*' or 'packages/*', or leave some out with --exclude. To see the cycles among files, run: expect-arch cycles`,
  )
}

export const graph: CliCommand = {
  help: `Usage: expect-arch graph ["src/*"] [options]

Draws a group for each folder that the * matches, and the imports between the groups.

  --format <format>    mermaid (default), dot, svg or html
  -o, --output <file>  Write to a file, whose extension sets the format
  --imports <which>    all (default), runtime (left after compiling) or eager (run at load)
  --ignore-types       Leave out the imports that are written as type-only
${SOURCE_HELP}`,

  async run(args) {
    const { values, positionals } = parse(
      args,
      {
        format: { type: 'string' },
        output: { type: 'string', short: 'o' },
        ...SOURCE_OPTIONS,
        'ignore-types': { type: 'boolean' },
        imports: { type: 'string', default: 'all' },
      },
      1,
    )
    const { output, exclude = [] } = values
    const extension = /\.(\w+)$/.exec(output ?? '')?.[1] ?? 'mmd'
    const implied = /^(?:mmd|md|txt)$/.test(extension) ? 'mermaid' : extension === 'gv' ? 'dot' : extension
    const format = oneOf(
      '--format',
      values.format ?? implied,
      Object.keys(FORMATS) as (keyof typeof FORMATS)[],
    )
    const imports = oneOf('--imports', values.imports, ['all', 'runtime', 'eager'])
    const load = (patterns: string[]): Project =>
      loadProject(values.project, { exclude: patterns, alias: parseAliases(values.alias) })
    const whole = load(values.all ? exclude : [])
    const [pattern = whole.codebase.has('src') ? 'src/*' : '*'] = positionals
    const project = values.all ? whole : load(leftOut(whole, pattern, exclude))
    const slices = groupsIn(project, pattern)
    refuseIfTooMany(slices.length, pattern)
    assertUsable(slices.flatMap(({ members }) => members))
    const groups = groupGraph(slices, {
      ignoreTypes: values['ignore-types'],
      imports: imports === 'all' ? undefined : imports,
    })
    unresolvedTracker(project.codebase).reportPending()

    const debts = debtUnder(isWithin(absolute('.'), project.root) ? absolute('.') : project.root)
    const text = await FORMATS[format](
      toPicture(`${TITLES[imports]} between ${pattern}`, groups, frozenImports(debts, project.root)),
    )
    if (output === undefined) console.log(text)
    else {
      const isFenced = format === 'mermaid' && extension === 'md'
      writeAtomically(
        absolute(output),
        isFenced ? `\`\`\`mermaid\n${text}\n\`\`\`\n` : `${text}\n`,
        true,
        output,
      )
      console.log(
        `Wrote ${output}: ${plural(groups.groups.length, 'group')}, ${plural(groups.arrows.length, 'arrow')}.`,
      )
    }
    return Exit.done
  },
}
