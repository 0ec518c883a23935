import { mkdirSync, writeFileSync } from 'node:fs'
import { toAnnotations } from '../../report/ci/formats/github'
import { toGitLab } from '../../report/ci/formats/gitlab'
import { toMarkdown } from '../../report/ci/formats/markdown'
import { describeOmitted, toSarif } from '../../report/ci/formats/sarif'
import { latestRun, readResults, type SpecRun } from '../../report/ci/read-results'
import { headlineOf, summarize, type RunSummary } from '../../report/ci/summary'
import { resultsFolder } from '../../report/ci/environment'
import { CannotCheckError } from '../../support/errors'
import { escapeWorkflowCommands, print } from '../../support/notices'
import { absolute, dirname } from '../../support/paths'
import { withWriteErrors } from '../../support/system/write-errors'
import { listed } from '../../support/text'
import { Exit, HELP_FLAGS, oneOf, ownVersion, parse, UsageError, type CliCommand } from '../shared/command'

/** Escapes `##[`, which GitHub Actions would run as a command wherever it appears in a log. */
const json = (value: unknown): string => JSON.stringify(value, null, 2).replaceAll('##[', '##\\u005b')

const FORMATS = {
  markdown: toMarkdown,
  sarif: (summary) => json(toSarif(summary, ownVersion())),
  gitlab: (summary) => json(toGitLab(summary)),
  github: (summary) => toAnnotations(summary).join('\n'),
} satisfies Record<string, (summary: RunSummary, outdated: number) => string>

type ReportFormat = keyof typeof FORMATS

export const report: CliCommand = {
  help: `Usage: expect-arch report [folder…] [options]

Turns the results of a test run into one report for CI. First run the tests with the environment
variable EXPECT_ARCH_REPORT set to a folder. Then pass that folder, or leave the variable set.

Options:
  --format <format>    markdown, sarif, gitlab (code quality) or github (annotations).
                       The default is sarif for a .sarif file, and otherwise markdown
  -o, --output <file>  Write to this file
${HELP_FLAGS}

Example:
  EXPECT_ARCH_REPORT=arch-results npx vitest run
  npx expect-arch report arch-results -o architecture.sarif`,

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
    if (folders.length === 0)
      throw new UsageError(
        'No folder was given. Pass the folder that EXPECT_ARCH_REPORT was set to when the tests ran.',
      )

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
      // Not `writeAtomically`, because the file may be a device such as /dev/stdout.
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
    throw new UsageError(
      `${output} could be in either of two formats. Pass --format sarif or --format gitlab.`,
    )
  return 'markdown'
}

function resultsIn(folder: string): SpecRun[] {
  const runs = readResults(absolute(folder))
  if (runs.length > 0) return runs
  throw new CannotCheckError(
    `There are no results in ${folder}, so nothing was checked. Run the specs with EXPECT_ARCH_REPORT=${absolute(folder)} first.`,
  )
}
