import { ImportGraph } from '../../model/imports/import-graph'
import { unresolvedTracker } from '../../model/imports/unresolved'
import { attempt } from '../../support/errors'
import { absolute, child, relative } from '../../support/paths'
import { describeTangles, countFilesInEagerCycles } from '../cycles/data'
import { tanglesAsText } from '../cycles/text'
import { Exit, HELP_FLAGS, oneOf, parse, UsageError, type CliCommand } from '../shared/command'
import { importFilterOf, openSources, SOURCE_HELP, SOURCE_OPTIONS } from '../shared/open-sources'

const FLAGS = {
  ...SOURCE_OPTIONS,
  format: { type: 'string', default: 'text' },
  limit: { type: 'string', default: '10' },
} as const

export const cycles: CliCommand = {
  help: `Usage: expect-arch cycles [pattern] [options]

Lists the import cycles that pass through the files that match the pattern (default: all files).
They are grouped into tangles: sets of files that all import each other, directly or indirectly.
For each tangle it lists the imports to cut, the most effective first.

Options:
  --format <format>    text (default) or json
  --limit <number>     How many tangles to print, and how many cuts of each: a number (default 10) or all
${SOURCE_HELP}
${HELP_FLAGS}

Example:
  npx expect-arch cycles "src/**" --imports eager`,

  run(args) {
    const { values, positionals } = parse(args, FLAGS, 1)
    const format = oneOf('--format', values.format, ['text', 'json'])
    const filter = importFilterOf(values)
    if (!/^(?:[1-9]\d*|all)$/.test(values.limit))
      throw new UsageError(`--limit must be all, or a whole number of 1 or more, but got '${values.limit}'.`)

    const { codebase, files } = openSources(values, positionals[0])
    const graph = ImportGraph.forCycles(codebase, filter)
    const tangles = describeTangles(graph, files)
    unresolvedTracker(codebase).reportPending()
    if (format === 'json') {
      console.log(JSON.stringify({ root: codebase.root, files: files.length, tangles }, undefined, 2))
      return Exit.done
    }
    const textOptions = {
      limit: values.limit === 'all' ? Infinity : Number(values.limit),
      prefix: codebase.root === absolute('.') ? '' : relative(absolute('.'), child(codebase.root, '')),
    }
    const atLoad = tangles.length === 0 ? 0 : attempt(() => countFilesInEagerCycles(graph, tangles))
    console.log(tanglesAsText({ tangles, checked: files.length, atLoad }, textOptions))
    return Exit.done
  },
}
