#!/usr/bin/env node
// The `expect-arch` command line. This file picks the command, handles --help and --version, and turns errors into exit
// codes. `init` has a folder of its own, and each other command is one file in commands/.
import { readdirSync } from 'node:fs'
import { CannotCheckError, HintedError } from '../support/errors'
import { withPermissions } from '../support/system/deno'
import { baselines } from './commands/baselines'
import { cycles } from './commands/cycles'
import { graph } from './commands/graph'
import { report } from './commands/report'
import { init } from './init/init'
import { Exit, HELP_FLAGS, ownVersion, UsageError, type CliCommand } from './shared/command'

const COMMANDS = new Map<string | undefined, CliCommand>(
  Object.entries({ init, baselines, cycles, graph, report }),
)

const HELP = `Usage: expect-arch <command> [options]

Helps with architecture tests, which you write with expect and run in Vitest or Jest.

Commands:
  init        Write a first architecture test, and record today's violations so that it passes
  baselines   Count the recorded violations, by rule and by folder
  cycles      List the import cycles, and which imports to cut
  graph       Draw the imports between folders
  report      Turn the results of a test run into SARIF, GitLab's format or Markdown

Options:
${HELP_FLAGS}

Examples:
  npx expect-arch init
  npx expect-arch cycles --help

Exit codes: 0 success; 1 --fail-on-growth found new violations, or init wrote nothing; 2 an error.`

async function main(argv: string[]): Promise<number> {
  const [name, ...args] = argv
  const command = COMMANDS.get(name)
  const hasFlag = (...flags: string[]): boolean => argv.some((arg) => flags.includes(arg))
  if (name === 'help' || hasFlag('-h', '--help'))
    console.log((command ?? COMMANDS.get(args[0]))?.help ?? HELP)
  else if (hasFlag('-v', '--version')) console.log(ownVersion())
  else if (command) {
    // Fails early under Deno without permissions, where an unreadable folder would look empty.
    withPermissions(() => [readdirSync('.'), process.env.CI])
    return command.run(args)
  } else {
    const problem = name === undefined ? 'A command is missing' : `Unknown command '${name}'`
    throw new UsageError(`${problem}. The commands are ${[...COMMANDS.keys()].join(', ')}.`)
  }
  return Exit.done
}

// A program that reads our output, such as `head`, may close the pipe early.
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
