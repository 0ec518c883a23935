// Commands that are printed for a person to run.
import { envVar } from '../env'

/** Git Bash and its like set `MSYSTEM`. */
const isWindowsShell = (): boolean => process.platform === 'win32' && !envVar('MSYSTEM')

/** A path as one argument. Double quotes are the only ones that sh, cmd and PowerShell share. */
export const asArgument = (path: string): string => (/^[\w@/.-]+$/.test(path) ? path : `"${path}"`)

/** The command with a variable that is set for that one run. cmd and PowerShell have no `NAME=value command`. */
export function withVariable(name: string, value: string, command: string): string {
  if (!isWindowsShell()) return `${name}=${value} ${command}`
  // The two disagree on quotes inside quotes.
  return command.includes('"')
    ? `set the environment variable ${name} to ${value} for one run of ${command}`
    : `cmd /c "set ${name}=${value}&& ${command}"`
}
