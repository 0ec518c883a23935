// Where a check runs (spec, process, repository, pipeline), and which reports the environment variables ask for.
import { realpathSync } from 'node:fs'
import { digestOf } from '../../facts/stamps'
import { attempt } from '../../support/errors'
import { Repository } from '../../support/git/repository'
import { lazy } from '../../support/lazy'
import { absolute, ancestors, dirname, isWithin, relative } from '../../support/paths'
import { envVar } from '../../support/env'
import { RESULTS_FORMAT, type ResultsHeader } from './results'

// Node's real modules, not the copies in Jest's sandbox or a suite's fake timers.
const hostProcess = lazy<NodeJS.Process>('node:process')
const os = lazy<typeof import('node:os')>('node:os')
const clock = lazy<typeof import('node:perf_hooks')>('node:perf_hooks')

interface RunnerGlobals {
  __vitest_worker__?: { filepath?: string; config?: { name?: string } }
  [jest: symbol]: { state?: { testPath?: string; snapshotState?: { _rootDir?: string } } } | undefined
}

export interface RunningSpec {
  path: string
  project: string
}

/** The test file that is running. Without Vitest or Jest it is the process's script, as under `node --test`. */
export function currentSpec(): RunningSpec {
  const runners = globalThis as unknown as RunnerGlobals
  const vitest = runners.__vitest_worker__
  const jest = runners[Symbol.for('$$jest-matchers-object')]?.state
  const path = absolute(vitest?.filepath ?? jest?.testPath ?? hostProcess().argv[1] ?? 'script')
  const root = jest?.snapshotState?._rootDir
  return { path, project: vitest?.config?.name ?? (root ? relative(dirname(path), absolute(root)) : '') }
}

export const resultsFolder = (): string | undefined => envVar('EXPECT_ARCH_REPORT') || undefined

export const wantsAnnotations = (): boolean =>
  envVar('GITHUB_ACTIONS') === 'true' && !/^(?:0|false|off)$/.test(envVar('EXPECT_ARCH_ANNOTATIONS') ?? '')

export const thisMachine = (): string => digestOf(os().hostname())

const realPath = (path: string): string => absolute(attempt(() => realpathSync(path)) ?? path)

/**
 * The folder that GitHub or GitLab resolves paths against. A job may check out into a subfolder of its workspace, and
 * the checkout may have submodules, so this takes the outermost repository inside the workspace.
 */
function repositoryRootOf(folder: string): string {
  const given = envVar('GITHUB_WORKSPACE') || envVar('CI_PROJECT_DIR')
  const workspace = given && [absolute(given), realPath(given)].find((each) => isWithin(each, folder))
  if (!workspace) return Repository.around(folder)?.top ?? realPath('.')
  return ancestors(folder).findLast((each) => isWithin(workspace, each) && Repository.at(each)) ?? workspace
}

export function headerFor({ path, project }: RunningSpec): ResultsHeader {
  const top = repositoryRootOf(dirname(path))
  const { pid, ppid, send } = hostProcess()
  const { performance } = clock()
  return {
    format: RESULTS_FORMAT,
    spec: relative(top, path),
    project,
    // Not the attempt's number: when only the failed jobs run again, the other shards' results still count.
    run: envVar('EXPECT_ARCH_RUN') || envVar('GITHUB_RUN_ID') || envVar('CI_PIPELINE_ID') || undefined,
    process: send ? ppid : pid,
    machine: thisMachine(),
    top,
    started: performance.timeOrigin + performance.now(),
  }
}
