import { debtUnder, frozenImports } from '../../baseline/debt/debt'
import type { Project } from '../../language/subjects/project'
import { groupGraph } from '../../model/imports/group-graph'
import { unresolvedTracker } from '../../model/imports/unresolved'
import type { LayerModel } from '../../model/layer'
import { slicesOf } from '../../model/layers/slices'
import { listOrThrow } from '../../model/selector'
import { asDot, asMermaid } from '../../report/picture/mermaid-and-dot'
import { asPage } from '../../report/picture/page'
import { toPicture, type Picture } from '../../report/picture/picture'
import { asSvg } from '../../report/picture/svg'
import { writeAtomically } from '../../support/atomic-write'
import { CannotCheckError } from '../../support/errors'
import { absolute, isWithin } from '../../support/paths'
import { plural } from '../../support/text'
import { Exit, HELP_FLAGS, oneOf, parse, UsageError, type CliCommand } from '../shared/command'
import { importFilterOf, loadSources, SOURCE_HELP, SOURCE_OPTIONS } from '../shared/open-sources'
import { assertUsable } from '../shared/sources'

const FORMATS = {
  mermaid: asMermaid,
  dot: asDot,
  svg: asSvg,
  html: asPage,
} satisfies Record<string, (picture: Picture) => string | Promise<string>>

const MAX_GROUPS = 500

const FLAGS = {
  ...SOURCE_OPTIONS,
  format: { type: 'string' },
  output: { type: 'string', short: 'o' },
} as const

const TITLES = { all: 'Imports', runtime: 'Imports at run time', eager: 'Imports at load' }

function formatFor(flag: string | undefined, extension: string): keyof typeof FORMATS {
  const formats = Object.keys(FORMATS) as (keyof typeof FORMATS)[]
  const implied = /^(?:mmd|md|txt)$/.test(extension) ? 'mermaid' : extension === 'gv' ? 'dot' : extension
  if (flag === undefined && !Object.hasOwn(FORMATS, implied))
    throw new UsageError(
      `graph cannot write a .${extension} file. Use .svg, .html, .dot, .mmd or .md, or pass --format.`,
    )
  return oneOf('--format', flag ?? implied, formats)
}

const defaultPattern = ({ codebase }: Project): string => (codebase.has('src') ? 'src/*' : '*')

const groupsIn = ({ codebase }: Project, pattern: string): readonly LayerModel[] =>
  listOrThrow(slicesOf(codebase, pattern, { quiet: true }))

/** Ordering more groups would need a large matrix of all pairs, and nobody could read the picture. */
function refuseIfTooMany(groups: number, pattern: string): void {
  if (groups <= MAX_GROUPS) return
  throw new CannotCheckError(
    `${pattern} makes ${groups} groups, and graph draws at most ${MAX_GROUPS}. Put the * at a level of folders, as in 'src/*' or 'packages/*', or leave some out with --exclude. To see the cycles among files, run: expect-arch cycles`,
  )
}

export const graph: CliCommand = {
  help: `Usage: expect-arch graph [pattern] [options]

Draws the imports between groups of files. Each folder that the * in the pattern matches is one group.
The default pattern is "src/*", and at most ${MAX_GROUPS} groups can be drawn.

Options:
  --format <format>    mermaid (default), dot, svg or html
  -o, --output <file>  Write to a file, whose extension sets the format
${SOURCE_HELP}
${HELP_FLAGS}

Example:
  npx expect-arch graph "packages/*" -o graph.svg`,

  async run(args) {
    const { values, positionals } = parse(args, FLAGS, 1)
    const { output } = values
    const extension = /\.(\w+)$/.exec(output ?? '')?.[1] ?? 'mmd'
    const format = formatFor(values.format, extension)
    const filter = importFilterOf(values)
    let [pattern] = positionals
    const project = loadSources(values, (whole) =>
      groupsIn(whole, (pattern ??= defaultPattern(whole))).flatMap(({ members }) => members),
    )
    pattern ??= defaultPattern(project)
    const slices = groupsIn(project, pattern)
    refuseIfTooMany(slices.length, pattern)
    assertUsable(slices.flatMap(({ members }) => members))
    const groups = groupGraph(slices, filter)
    unresolvedTracker(project.codebase).reportPending()

    const debts = debtUnder(isWithin(absolute('.'), project.root) ? absolute('.') : project.root)
    const text = await FORMATS[format](
      toPicture(
        `${TITLES[filter.imports ?? 'all']} between ${pattern}`,
        groups,
        frozenImports(debts, project.root),
      ),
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
