import { ImportGraph } from '../../model/imports/import-graph'
import { unresolvedTracker } from '../../model/imports/unresolved'
import { attempt } from '../../support/errors'
import { absolute, child, relative } from '../../support/paths'
import { describeTangles, countFilesInEagerCycles } from '../cycles/data'
import { tanglesAsText } from '../cycles/text'
import { Exit, oneOf, parse, UsageError, type CliCommand } from '../shared/command'
import { openSources, SOURCE_HELP, SOURCE_OPTIONS } from '../shared/open-sources'

export const cycles: CliCommand = {
  help: `Usage: expect-arch cycles ['src/**'] [options]

Lists the tangles of import cycles that pass through the files, and for each the imports to cut, the best first.

  --imports <which>    all (default), runtime (left after compiling) or eager (run at load)
  --ignore-types       Leave out the imports that are written as type-only
  --format <format>    text (default) or json
  --limit <number>     How many tangles the text lists, and how many cuts of each: a number (default 10) or all
${SOURCE_HELP}`,

  run(args) {
    const { values, positionals } = parse(
      args,
      {
        ...SOURCE_OPTIONS,
        imports: { type: 'string', default: 'all' },
        'ignore-types': { type: 'boolean' },
        format: { type: 'string', default: 'text' },
        limit: { type: 'string', default: '10' },
      },
      1,
    )
    const format = oneOf('--format', values.format, ['text', 'json'])
    const imports = oneOf('--imports', values.imports, ['all', 'runtime', 'eager'])
    if (!/^(?:[1-9]\d*|all)$/.test(values.limit))
      throw new UsageError(`--limit takes a number from 1 or all, and not '${values.limit}'.`)

    const { codebase, files } = openSources(values, positionals[0])
    const filter = { ignoreTypes: values['ignore-types'], imports: imports === 'all' ? undefined : imports }
    const graph = ImportGraph.forCycles(codebase, filter)
    const tangles = describeTangles(graph, files)
    unresolvedTracker(codebase).reportPending()
    if (format === 'json') {
      console.log(JSON.stringify({ root: codebase.root, files: files.length, tangles }, undefined, 2))
      return Exit.done
    }
    const layout = {
      limit: values.limit === 'all' ? Infinity : Number(values.limit),
      prefix: codebase.root === absolute('.') ? '' : relative(absolute('.'), child(codebase.root, '')),
    }
    const atLoad = tangles.length === 0 ? 0 : attempt(() => countFilesInEagerCycles(graph, tangles))
    console.log(tanglesAsText({ tangles, checked: files.length, atLoad }, layout))
    return Exit.done
  },
}
