import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { toAnnotations } from '../../report/ci/formats/github'
import { toGitLab } from '../../report/ci/formats/gitlab'
import { toMarkdown } from '../../report/ci/formats/markdown'
import { describeOmitted, toSarif } from '../../report/ci/formats/sarif'
import { latestRun, readResults, type SpecRun } from '../../report/ci/read-results'
import { headlineOf, summarize, type RunSummary } from '../../report/ci/summary'
import { resultsFolder } from '../../report/ci/environment'
import { CannotCheckError } from '../../support/errors'
import { escapeWorkflowCommands, print } from '../../support/notices'
import { absolute, child, dirname, ownFolder } from '../../support/paths'
import { withWriteErrors } from '../../support/system/write-errors'
import { listed } from '../../support/text'
import { Exit, oneOf, parse, UsageError, type CliCommand } from '../shared/command'

const version = (): string =>
  (JSON.parse(readFileSync(child(ownFolder(), '../package.json'), 'utf8')) as { version: string }).version

/** GitHub Actions takes `##[` anywhere in a log for a command. */
const json = (value: unknown): string => JSON.stringify(value, null, 2).replaceAll('##[', '##\\u005b')

const FORMATS = {
  markdown: toMarkdown,
  sarif: (summary) => json(toSarif(summary, version())),
  gitlab: (summary) => json(toGitLab(summary)),
  github: (summary) => toAnnotations(summary).join('\n'),
} satisfies Record<string, (summary: RunSummary, outdated: number) => string>

type ReportFormat = keyof typeof FORMATS

export const report: CliCommand = {
  help: `Usage: expect-arch report [folder…] [options]

Joins the results that the tests left when they ran with EXPECT_ARCH_REPORT=<folder>.
Without a folder, it reads that variable too.

  --format <format>    markdown, sarif, gitlab (code quality) or github (annotations).
                       The default is sarif for a .sarif file, else markdown
  -o, --output <file>  Write to this file`,

  run(args) {
    const { values, positionals } = parse(
      args,
      { format: { type: 'string' }, output: { type: 'string', short: 'o' } },
      Infinity,
    )
    const { output } = values
    const format = oneOf(
      '--format',
      values.format ?? formatOf(output),
      Object.keys(FORMATS) as ReportFormat[],
    )
    const folders = positionals.length > 0 ? positionals : [resultsFolder() ?? []].flat()
    if (folders.length === 0) throw new UsageError('The folder is missing: the one in EXPECT_ARCH_REPORT.')

    const { current, outdated } = latestRun(folders.flatMap(resultsIn))
    if (outdated.length > 0)
      print(
        `expect-arch: left out the results of an earlier run: ${listed(outdated.map(({ spec }) => spec))}`,
      )
    const summary = summarize(current)
    if (summary.rules.length + summary.problems.length === 0)
      throw new CannotCheckError(`The specs whose results are in ${listed(folders)} checked no rule.`)

    const text = FORMATS[format](summary, outdated.length)
    const surplus = format === 'sarif' && describeOmitted(summary)
    if (surplus) print(`expect-arch: ${surplus}`)
    if (output === undefined) console.log(format === 'markdown' ? escapeWorkflowCommands(text) : text)
    else {
      // Not atomically, since the file may be a device such as /dev/stdout.
      withWriteErrors(output, () => {
        mkdirSync(dirname(absolute(output)), { recursive: true })
        writeFileSync(output, `${text}\n`)
      })
      print(`expect-arch: wrote ${output}: ${headlineOf(summary)}.`)
    }
    return Exit.done
  },
}

function formatOf(output: string = ''): ReportFormat {
  if (/\.sarif(?:\.json)?$/.test(output)) return 'sarif'
  if (output.endsWith('.json'))
    throw new UsageError(`Say what ${output} is to hold: --format sarif or gitlab.`)
  return 'markdown'
}

function resultsIn(folder: string): SpecRun[] {
  const runs = readResults(absolute(folder))
  if (runs.length > 0) return runs
  throw new CannotCheckError(
    `There are no results in ${folder}, so nothing was checked. Run the specs with EXPECT_ARCH_REPORT=${absolute(folder)} first.`,
  )
}
