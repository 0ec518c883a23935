// Runs git. Callers keep to its plumbing commands, whose output no setting changes.
import type { SpawnSyncReturns } from 'node:child_process'
import { attempt } from '../errors'
import { childProcess } from '../lazy'
import { childEnv } from '../env'
import { Repository } from './repository'

/** What git sets in a hook for the top of one work tree, and what changes the meaning of a path. */
const MISLEADING =
  /^GIT_(?:DIR|(?:IMPLICIT_)?WORK_TREE|COMMON_DIR|INDEX_FILE|PREFIX|OBJECT_DIRECTORY|\w+_PATHSPECS)$/

const SETTINGS = ['core.quotePath=false', 'core.fsmonitor='].flatMap((setting) => ['-c', setting])

function environmentIn(folder: string): NodeJS.ProcessEnv {
  const env = Object.fromEntries(Object.entries(childEnv()).filter(([name]) => !MISLEADING.test(name)))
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

/** What git prints, or nothing if it is not installed or refuses. */
export function git(folder: string, args: readonly string[], input: string = ''): string | undefined {
  const result = attempt(() => run(folder, args, input))
  return result?.status === 0 ? result.stdout : undefined
}

/** Why git gives no answers about a folder, as a clause. Nothing if it does. */
export function whyNoGit(folder: string): string | undefined {
  if (!Repository.around(folder)) return 'git cannot be asked, since this is no git repository'
  const result = attempt(() => run(folder, ['ls-files', '--', '.git'], ''))
  if (result?.status === 0) return undefined
  if ((result?.error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT')
    return 'git is not installed, or not on the PATH'
  if (!result || result.error) return 'git could not be started'
  const said = result.stderr.trim().split(/\r?\n/)[0]
  return `git refuses this repository${said ? ` (${said})` : ''}`
}

/** The fields of a command that was given `-z`. */
export function gitFields(folder: string, args: readonly string[], input?: string): string[] | undefined {
  return git(folder, args, input)?.split('\0').filter(Boolean)
}

/** The id of the object that a name stands for. */
export function gitObject(folder: string, name: string): string | undefined {
  return git(folder, ['rev-parse', '--verify', '--end-of-options', name])?.trim()
}
