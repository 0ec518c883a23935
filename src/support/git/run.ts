// Runs git. Callers use only plumbing commands, because a user's git settings do not change their output.
import type { SpawnSyncReturns } from 'node:child_process'
import { attempt } from '../errors'
import { childProcess } from '../lazy'
import { childEnv } from '../env'
import { Repository } from './repository'

/**
 * Variables to remove: those that git sets in a hook, which hold only at the root of one work tree, and those that
 * change how paths are matched.
 */
const MISLEADING_VARIABLES =
  /^GIT_(?:DIR|(?:IMPLICIT_)?WORK_TREE|COMMON_DIR|INDEX_FILE|PREFIX|OBJECT_DIRECTORY|\w+_PATHSPECS)$/

const SETTINGS = ['core.quotePath=false', 'core.fsmonitor='].flatMap((setting) => ['-c', setting])

function environmentIn(folder: string): NodeJS.ProcessEnv {
  const env = Object.fromEntries(
    Object.entries(childEnv()).filter(([name]) => !MISLEADING_VARIABLES.test(name)),
  )
  const repository = Repository.around(folder)
  return repository?.isDetached
    ? { ...env, GIT_DIR: repository.gitFolder, GIT_WORK_TREE: repository.top }
    : env
}

function run(folder: string, args: readonly string[], input: string): SpawnSyncReturns<string> {
  return childProcess().spawnSync('git', ['--literal-pathspecs', ...SETTINGS, ...args], {
    cwd: folder,
    env: environmentIn(folder),
    input,
    encoding: 'utf8',
    maxBuffer: Infinity,
    windowsHide: true,
  })
}

/** Git's output, or undefined if git is not installed or the command fails. */
export function git(folder: string, args: readonly string[], input: string = ''): string | undefined {
  const result = attempt(() => run(folder, args, input))
  return result?.status === 0 ? result.stdout : undefined
}

/** Why git cannot be used in a folder, as a clause for a message. Undefined if it can. */
export function whyNoGit(folder: string): string | undefined {
  if (!Repository.around(folder)) return 'git cannot be asked, since this is not a git repository'
  const result = attempt(() => run(folder, ['ls-files', '--', '.git'], ''))
  if (result?.status === 0) return undefined
  if ((result?.error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT')
    return 'git is not installed, or not on the PATH'
  if (!result || result.error) return 'git could not be started'
  const firstLine = result.stderr.trim().split(/\r?\n/)[0]
  return `git refuses this repository${firstLine ? ` (${firstLine})` : ''}`
}

/** The NUL-separated output of a command that was given `-z`. */
export function gitFields(folder: string, args: readonly string[], input?: string): string[] | undefined {
  return git(folder, args, input)?.split('\0').filter(Boolean)
}

/** The object id for a revision, such as `main` or `HEAD:src`. */
export function gitObject(folder: string, name: string): string | undefined {
  return git(folder, ['rev-parse', '--verify', '--end-of-options', name])?.trim()
}
