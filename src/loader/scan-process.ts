// Scanning runs in a process of its own: the native parser can crash, reserves gigabytes of address
// space and is ESM-only, and none of that may reach the test worker.
import type { SpawnSyncReturns } from 'node:child_process'
import type { Patch } from '../facts/patch'
import { ExitCode, type ScanJob } from '../facts/request'
import { CannotCheckError } from '../support/errors'
import { childProcess } from '../support/lazy'
import { child, ownFolder } from '../support/paths'
import { environment } from '../support/settings'

const TIME_LIMIT_MS = 10 * 60_000
const MOST_CRASHES = 20

/** `bytes` are an encoded snapshot. */
export function scanInChild(
  task: Omit<ScanJob, 'careful' | 'refused'>,
  earlierBytes?: Buffer,
): { bytes: Buffer } | { patch: Patch } {
  const job: ScanJob = { ...task, careful: false, refused: {} }
  for (let crashes = 0; ; crashes++) {
    const result = run(job, earlierBytes)
    if (result.status === ExitCode.snapshot) return { bytes: result.stdout }
    if (result.status === ExitCode.patch) return { patch: JSON.parse(result.stdout.toString()) as Patch }
    if (result.status === ExitCode.refusal) throw new CannotCheckError(result.stdout.toString())

    const culprit = result.output?.[3]?.toString().split('\0').at(-1)
    const crashed = !result.error && result.signal !== 'SIGKILL' && result.status !== 1
    if (!crashed || crashes > MOST_CRASHES || (job.careful && !culprit)) {
      const reason = result.error?.message ?? result.signal ?? (result.stdout.toString() || result.status)
      throw new CannotCheckError(
        `Could not read ${job.request.location}: the scanning process failed (${reason}).`,
      )
    }
    if (culprit) job.refused[culprit] = 'is too deeply nested for the parser'
    job.careful = true
  }
}

function run(job: ScanJob, earlier: Buffer | undefined): SpawnSyncReturns<Buffer> {
  const script = child(ownFolder(), 'scan.js')
  // Flow's parser is WebAssembly, which otherwise reserves 10 GB of address space.
  const flags = process.versions.bun || process.versions.deno ? [] : ['--disable-wasm-trap-handler']
  return childProcess().spawnSync(process.execPath, [...flags, script], {
    input: Buffer.concat([Buffer.from(`${JSON.stringify(job)}\n`), ...(earlier ? [earlier] : [])]),
    stdio: ['pipe', 'pipe', 'inherit', 'pipe'],
    env: scannerEnvironment(),
    maxBuffer: Infinity,
    timeout: TIME_LIMIT_MS,
    windowsHide: true,
  })
}

/** Without what slows a start or waits for a debugger. Yarn's Plug'n'Play lives in `NODE_OPTIONS`. */
function scannerEnvironment(): NodeJS.ProcessEnv {
  const {
    NODE_OPTIONS,
    NODE_EXTRA_CA_CERTS: _certificates,
    NODE_V8_COVERAGE: _coverage,
    ...rest
  } = environment()
  return { ...rest, ELECTRON_RUN_AS_NODE: '1', ...(process.versions.pnp ? { NODE_OPTIONS } : {}) }
}
