// What the commands share: exit codes, arguments and colours.
import { parseArgs, type ParseArgsConfig } from 'node:util'
import colours from 'picocolors'
import { attempt, messageOf } from '../../support/errors'

export const Exit = { done: 0, refused: 1, error: 2 } as const

export class UsageError extends Error {}

export interface CliCommand {
  help: string
  run(args: string[]): number | Promise<number>
}

type FlagConfig = NonNullable<ParseArgsConfig['options']>
type ParsedArgs<O extends FlagConfig> = ReturnType<typeof parseArgs<{ options: O; allowPositionals: true }>>

/** cmd, which also runs npm's scripts on Windows, passes single quotes on: `'src/*'` and `--exclude='src/old'`. */
const unquoted = (arg: string): string => arg.replace(/^(--[\w-]+=|)'(.*)'$/s, '$1$2')

export function parse<O extends FlagConfig>(
  args: string[],
  options: O,
  mostPositionals: number = 0,
): ParsedArgs<O> {
  try {
    const parsed = parseArgs({ args: args.map(unquoted), options, allowPositionals: true })
    const extra = parsed.positionals[mostPositionals]
    if (extra === undefined) return parsed
    throw new Error(
      `Unexpected argument '${extra}'.${mostPositionals > 0 ? ' Put a pattern in quotes, so that the shell leaves it alone.' : ''}`,
    )
  } catch (error) {
    throw new UsageError(messageOf(error).replace(/\. To specify a positional.*/s, '.'))
  }
}

export function oneOf<T extends string>(flag: string, value: string, allowed: readonly T[]): T {
  if (allowed.includes(value as T)) return value as T
  throw new UsageError(`${flag} takes ${allowed.join(', ')}, and not '${value}'.`)
}

// Deno may refuse to tell.
const { NO_COLOR, FORCE_COLOR, TERM } = attempt(() => ({ ...process.env })) ?? {}

// The library's own choice would colour a pipe whenever CI is set.
export const paint = colours.createColors(
  !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : process.stdout.isTTY === true && TERM !== 'dumb'),
)
