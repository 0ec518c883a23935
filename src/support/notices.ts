// Prints notices and warnings. They go straight to stderr, because a suite may spy on `console` or fail on its output.
import { sharedState } from './collections'
import { envVar } from './env'

const settings = (): { quiet: boolean } => sharedState('notices', () => ({ quiet: false }))

export function enableNotices(enabled: boolean): void {
  settings().quiet = !enabled
}

export const areNoticesOn = (): boolean => !settings().quiet

/**
 * Prints even if notices are off. Use it for output that a spec asked for, such as the violations of a rule that only
 * warns.
 */
export function print(text: string): void {
  process.stderr.write(`${escapeWorkflowCommands(text)}\n`)
}

/** Prints a GitHub Actions command, such as `::error`. It must start a line, and stdout may hold a reporter's JSON. */
export function printWorkflowCommand(command: string): void {
  process.stderr.write(`\n${command}\n`)
}

/**
 * Keeps GitHub Actions from reading text as a command. It runs any line that starts with `::`, and `##[` anywhere,
 * and a path or a quoted line of code may contain either.
 */
export function escapeWorkflowCommands(text: string): string {
  if (envVar('GITHUB_ACTIONS') !== 'true') return text
  return text.replace(/^([^\S\r\n]*)::/gm, '$1\\::').replaceAll('##[', '##\\[')
}

/** Prints, unless `configure({ notices: false })` has turned notices off. */
export function notify(text: string): void {
  if (areNoticesOn()) print(text)
}
