// Scanning runs in a process of its own: the native parser can crash, reserves gigabytes of address
// space and is ESM-only, and none of that may reach the test worker.
import type { SpawnSyncReturns } from 'node:child_process'
import { unpackColumns } from '../facts/columns'
import type { Patch } from '../facts/tables/patch'
import { ExitCode, type ScanJob, type ScanTask } from '../facts/request'
import type { Tables } from '../facts/tables/tables'
import { CannotCheckError } from '../support/errors'
import { childProcess } from '../support/lazy'
import { child, ownFolder } from '../support/paths'
import { environment } from '../support/settings'

const TIME_LIMIT_MS = 10 * 60_000
const MOST_CRASHES = 20

export type ScanResult = { tables: Tables; bytes: Buffer } | { patch: Patch }

/** Nothing, unless the scan has ended well. */
export function resultOf(status: number | null, bytes: Buffer): ScanResult | undefined {
  const tables = status === ExitCode.snapshot && unpackColumns<Tables>(bytes)
  const patch = status === ExitCode.patch && unpackColumns<Patch>(bytes)
  return tables ? { tables, bytes } : patch ? { patch } : undefined
}

export function scanInChild(task: ScanTask, earlierBytes?: Buffer): ScanResult {
  const job: ScanJob = { ...task, careful: false, refused: {} }
  for (let crashes = 0; ; crashes++) {
    const result = run(job, earlierBytes)
    const answer = resultOf(result.status, result.stdout)
    if (answer) return answer
    if (result.status === ExitCode.snapshot || result.status === ExitCode.patch)
      throw new CannotCheckError(`Could not read ${job.request.location}: the scan's result is damaged.`)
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
