// Formats the commands that messages tell a user to run, so that they work in that user's shell.
import { envVar } from '../env'

/** Whether the shell is cmd or PowerShell. Git Bash and similar shells on Windows set `MSYSTEM`. */
const isWindowsShell = (): boolean => process.platform === 'win32' && !envVar('MSYSTEM')

/** Quotes a path if it needs it. Double quotes are the only ones that sh, cmd and PowerShell all accept. */
export const asArgument = (path: string): string => (/^[\w@/.-]+$/.test(path) ? path : `"${path}"`)

/** The command with a variable that is set for that one run. cmd and PowerShell have no `NAME=value command`. */
export function withVariable(name: string, value: string, command: string): string {
  if (!isWindowsShell()) return `${name}=${value} ${command}`
  // cmd and PowerShell escape nested quotes differently, so such a command is described in words.
  return command.includes('"')
    ? `set the environment variable ${name} to ${value} for one run of ${command}`
    : `cmd /c "set ${name}=${value}&& ${command}"`
}
