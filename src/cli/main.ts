#!/usr/bin/env node
import { readdirSync, readFileSync } from 'node:fs'
import { CannotCheckError, HintedError } from '../support/errors'
import { withPermissions } from '../support/system/deno'
import { baselines } from './commands/baselines'
import { cycles } from './commands/cycles'
import { graph } from './commands/graph'
import { report } from './commands/report'
import { init } from './init/init'
import { Exit, UsageError, type CliCommand } from './shared/command'

const COMMANDS = new Map<string | undefined, CliCommand>(
  Object.entries({ init, baselines, cycles, graph, report }),
)

const HELP = `Usage: expect-arch <command> [options]

  init        Write a first spec, and freeze today's violations
  baselines   Show the frozen violations by rule and by folder
  cycles      List the import cycles, and the imports to cut
  graph       Draw groups of files and the imports between them
  report      Join the results of a run into SARIF, GitLab's format or Markdown

  -h, --help     Show this, or after a command its options
  -v, --version  Show the version

Exit codes: 0 done; 1 the debt grew, or init changed nothing; 2 an error.`

async function main([name, ...args]: string[]): Promise<number> {
  const command = COMMANDS.get(name)
  if (name === '-v' || name === '--version') {
    console.log(
      (JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')) as { version: string })
        .version,
    )
  } else if (name === 'help' || [name, ...args].some((each) => each === '-h' || each === '--help')) {
    console.log((command ?? COMMANDS.get(args[0]))?.help ?? HELP)
  } else if (command) {
    // A folder that may not be read would look empty.
    withPermissions(() => [readdirSync('.'), process.env.CI])
    return command.run(args)
  } else
    throw new UsageError(
      name === undefined
        ? 'A command is missing: init, baselines, cycles, graph or report.'
        : `There is no command '${name}', only init, baselines, cycles, graph and report.`,
    )
  return Exit.done
}

// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? undefined : Exit.error),
)

process.exitCode = await main(process.argv.slice(2)).catch((error: Error) => {
  const isExpected = error instanceof UsageError || error instanceof CannotCheckError || 'syscall' in error
  const reason = error instanceof HintedError ? error.reason : error.message
  console.error(`expect-arch: ${isExpected ? reason : error.stack}`)
  if (error instanceof UsageError)
    console.error(`See expect-arch ${COMMANDS.has(process.argv[2]) ? `${process.argv[2]} ` : ''}--help.`)
  return Exit.error
})
