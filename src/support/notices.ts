// What is said beside a verdict. None of it goes through `console`, where a suite's spies would catch it.
import { sharedState } from './collections'
import { envVar } from './env'

const settings = (): { quiet: boolean } => sharedState('notices', () => ({ quiet: false }))

export function enableNotices(enabled: boolean): void {
  settings().quiet = !enabled
}

export const areNoticesOn = (): boolean => !settings().quiet

/** For what a spec has asked to have printed, such as the violations of a rule that only warns. */
export function print(text: string): void {
  process.stderr.write(`${escapeWorkflowCommands(text)}\n`)
}

/** A workflow command counts only at the start of a line. Standard output may be a reporter's JSON. */
export function printWorkflowCommand(command: string): void {
  process.stderr.write(`\n${command}\n`)
}

/** GitHub Actions obeys a line that starts with `::`, and `##[` anywhere. A path or a line of code may have either. */
export function escapeWorkflowCommands(text: string): string {
  if (envVar('GITHUB_ACTIONS') !== 'true') return text
  return text.replace(/^([^\S\r\n]*)::/gm, '$1\\::').replaceAll('##[', '##\\[')
}

export function notify(text: string): void {
  if (areNoticesOn()) print(text)
}
