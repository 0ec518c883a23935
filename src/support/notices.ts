// What is said beside a verdict. None of it goes through `console`, where a suite's spies would catch it.
import { shared } from './collections'

const settings = (): { quiet: boolean } => shared('notices', () => ({ quiet: false }))

export function enableNotices(enabled: boolean): void {
  settings().quiet = !enabled
}

/** For what a spec has asked to have printed, such as the violations of a rule that only warns. */
export function print(text: string): void {
  process.stderr.write(`${text}\n`)
}

export function notify(text: string): void {
  if (!settings().quiet) print(text)
}
