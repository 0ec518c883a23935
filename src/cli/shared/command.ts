// Code that all commands share: exit codes, parsing flags, and colours.
import { readFileSync } from 'node:fs'
import { parseArgs, type ParseArgsConfig } from 'node:util'
import colours from 'picocolors'
import type { Alias } from '../../loader/options'
import { attempt, messageOf } from '../../support/errors'
import { child, ownFolder } from '../../support/paths'

/** `refused` means that the command worked and its answer is no: the baselines grew, or `init` wrote nothing. */
export const Exit = { done: 0, refused: 1, error: 2 } as const

/** The options that every command has, for the end of its help. */
export const HELP_FLAGS = `  -h, --help           Show the help
  -v, --version        Show the version`

export const ownVersion = (): string =>
  (JSON.parse(readFileSync(child(ownFolder(), '../package.json'), 'utf8')) as { version: string }).version

/** A wrong flag or argument. The message is followed by a pointer to --help. */
export class UsageError extends Error {}

export interface CliCommand {
  help: string
  run(args: string[]): number | Promise<number>
}

type FlagConfig = NonNullable<ParseArgsConfig['options']>
type ParsedArgs<O extends FlagConfig> = ReturnType<typeof parseArgs<{ options: O; allowPositionals: true }>>

/**
 * Removes the single quotes that Windows' cmd, which also runs npm scripts, leaves in `'src/*'` and
 * `--exclude='src/old'`.
 */
const unquoted = (arg: string): string => arg.replace(/^(--[\w-]+=|)'(.*)'$/s, '$1$2')

/** Parses the flags, and throws a `UsageError` for an unknown one or for too many arguments. */
export function parse<O extends FlagConfig>(
  args: string[],
  options: O,
  maxPositionals: number = 0,
): ParsedArgs<O> {
  try {
    const parsed = parseArgs({ args: args.map(unquoted), options, allowPositionals: true })
    const extra = parsed.positionals[maxPositionals]
    if (extra === undefined) return parsed
    throw new Error(
      `Unexpected argument '${extra}'.${maxPositionals > 0 ? ' Put a pattern in quotes, so that the shell does not expand it.' : ''}`,
    )
  } catch (error) {
    throw new UsageError(messageOf(error).replace(/\. To specify a positional.*/s, '.'))
  }
}

export function oneOf<T extends string>(flag: string, value: string, allowed: readonly T[]): T {
  if (allowed.includes(value as T)) return value as T
  throw new UsageError(`${flag} must be one of ${allowed.join(', ')}, but got '${value}'.`)
}

export function parseAliases(flags: readonly string[] = []): Alias[] {
  return flags.map((flag) => {
    const [, find, replacement] = /^([^=]+)=(.+)$/.exec(flag) ?? []
    if (find && replacement) return { find, replacement }
    throw new UsageError(`--alias must be a name and a path, such as @=./src, but got '${flag}'.`)
  })
}

// Deno throws here without `--allow-env`.
const { NO_COLOR, FORCE_COLOR, TERM } = attempt(() => ({ ...process.env })) ?? {}

// picocolors' own detection would colour piped output whenever CI is set.
export const paint = colours.createColors(
  !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : process.stdout.isTTY === true && TERM !== 'dumb'),
)
