import { childProcess } from './lazy'

/** What git prints, or nothing if it is not installed or refuses. */
export function git(folder: string, args: readonly string[]): string | undefined {
  const result = childProcess().spawnSync('git', ['-c', 'core.quotepath=false', ...args], {
    cwd: folder,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'ignore'],
    maxBuffer: Infinity,
    windowsHide: true,
  })
  return result.status === 0 ? result.stdout : undefined
}

/** The fields of a command that was given `-z`. */
export function gitFields(folder: string, args: readonly string[]): string[] {
  return git(folder, args)?.split('\0').filter(Boolean) ?? []
}
