// Writes a plan's files and runs the spec, with the same command that the user will be given.
import { spawnSync } from 'node:child_process'
import { existsSync, rmdirSync, rmSync } from 'node:fs'
import { stripVTControlCharacters } from 'node:util'
import { writeAtomically } from '../../support/atomic-write'
import { attempt } from '../../support/errors'
import { ancestors, dirname } from '../../support/paths'
import type { InitPlan } from './plan'
import { commandLine } from './runner/package-manager'

export type TrialRun =
  | { outcome: 'passed' }
  | { outcome: 'failed'; output: string }
  /** `reason` follows "because". */
  | { outcome: 'not run'; reason: string }

const TIMEOUT_MINUTES = 10
const MAX_LINES = 30

/** Returns a function that removes the files again, and any folders that were created for them. */
export function writeFiles({ files }: InitPlan): () => void {
  const folders = new Set(
    files.flatMap(({ path }) => ancestors(dirname(path))).filter((folder) => !existsSync(folder)),
  )
  // The spec is written last: if it existed without its baselines, its first run would freeze whatever it found then.
  for (const { path, text } of files.toReversed()) writeAtomically(path, text, true)
  return () => {
    for (const { path } of files) rmSync(path, { force: true })
    for (const folder of [...folders].sort((a, b) => b.length - a.length)) attempt(() => rmdirSync(folder))
  }
}

export function runCommand(root: string, words: readonly string[]): TrialRun {
  // pnpm put its store on NODE_PATH to start this process. The user's own shell has no such variable.
  const { NODE_PATH, FORCE_COLOR: _colour, ...inherited } = process.env
  const nodePath = NODE_PATH?.includes('.pnpm') ? {} : { NODE_PATH }
  // Without these settings, npx would download a missing program, and pnpm would run an install first.
  const noInstall =
    words[0] === 'pnpm'
      ? { npm_config_verify_deps_before_run: 'false', pnpm_config_verify_deps_before_run: 'false' }
      : { npm_config_yes: 'false' }
  const env = { NX_DAEMON: 'false', ...inherited, ...nodePath, ...noInstall, NO_COLOR: '1' }
  const options = {
    cwd: root,
    env,
    encoding: 'utf8',
    input: '',
    timeout: TIMEOUT_MINUTES * 60_000,
    maxBuffer: Infinity,
  } as const
  // On Windows a package manager is a batch file, which only a shell starts.
  const { status, error, stdout, stderr } =
    process.platform === 'win32'
      ? spawnSync(commandLine(words), { ...options, shell: true })
      : spawnSync(words[0]!, words.slice(1), options)
  const code = (error as NodeJS.ErrnoException | undefined)?.code
  if (code === 'ENOENT') return { outcome: 'not run', reason: `${words[0]} is not on the PATH` }
  if (code === 'ETIMEDOUT')
    return { outcome: 'failed', output: `It did not end within ${TIMEOUT_MINUTES} minutes.` }
  const output = stripVTControlCharacters(`${stdout ?? ''}\n${stderr ?? ''}\n${error?.message ?? ''}`)
  // With `passWithNoTests`, a runner that found nothing exits with 0.
  return status === 0 && !/^No test(?:s| files) found/m.test(output)
    ? { outcome: 'passed' }
    : { outcome: 'failed', output: excerpt(output) }
}

/** The runner's output from the first error on, without stack frames. */
function excerpt(output: string): string {
  const lines = output
    .split(/\r?\n/)
    .filter((line) => line.trim() !== '' && !/^\s+at .*:\d+\)?$|^[\s⎯]*\[\d+\/\d+\]/.test(line))
  const start = Math.max(
    0,
    lines.findIndex((line) => /FAIL|●|Error\b|\berror\b|No test/.test(line)),
  )
  return lines.slice(start, start + MAX_LINES).join('\n')
}
