// Times whole processes, in turn, and samples their memory in a run of its own.
import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'

const LIMIT_MS = 300_000
/** A job is repeated until its timed runs have taken this long, so that a slow one runs once. */
const SECONDS_PER_JOB = 6

// Variables such as NODE_EXTRA_CA_CERTS slow every start of Node, which would flatter the warm ratios.
const optionsOf = ({ cwd, env }) => ({ cwd, env: { PATH: process.env.PATH, HOME: process.env.HOME, ...env } })

export function runOnce(job) {
  job.before?.()
  const start = performance.now()
  const result = spawnSync(job.command ?? process.execPath, job.args, {
    ...optionsOf(job),
    encoding: 'utf8',
    timeout: LIMIT_MS,
    maxBuffer: Infinity,
  })
  const seconds = (performance.now() - start) / 1000
  if (result.error?.code === 'ETIMEDOUT') return { failed: `no answer in ${LIMIT_MS / 1000} s` }
  const hasWorked = job.prints ? job.prints.test(result.stdout + result.stderr) : result.status === 0
  return hasWorked
    ? { seconds, output: result.stdout, errors: result.stderr }
    : { failed: (/^\w*Error\b.*/m.exec(result.stderr)?.[0] ?? result.stderr).slice(0, 100) }
}

function residentMegabytes(pid) {
  try {
    const own = Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024
    const children = readdirSync(`/proc/${pid}/task`).flatMap((task) =>
      readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').split(' '),
    )
    return children.filter(Boolean).reduce((sum, child) => sum + residentMegabytes(child), own)
  } catch {
    return 0
  }
}

/** The highest sum of memory over the process and its children. Linux only; elsewhere it is 0. */
async function peakMegabytes(job) {
  job.before?.()
  const child = spawn(process.execPath, job.args, { ...optionsOf(job), stdio: 'ignore' })
  let peak = 0
  const sampler = setInterval(() => (peak = Math.max(peak, residentMegabytes(child.pid))), 2)
  await once(child, 'exit')
  clearInterval(sampler)
  return peak
}

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0)

/**
 * Medians. A job's first run fills its cache, and is not timed. One that `isCold` has no cache, and the files have
 * been read before, so its first run counts. One that is the `sameAs` another has that one's result.
 */
export async function measure(jobs, rounds) {
  const results = Object.entries(jobs).flatMap(([name, job]) => {
    if (job.sameAs) return []
    const first = runOnce(job)
    return { name, job, ...first, times: job.isCold && !first.failed ? [first.seconds] : [] }
  })
  const working = results.filter(({ failed }) => !failed)
  for (let round = 0; round < rounds; round++) {
    for (const result of working) {
      if (result.times.length >= rounds || sum(result.times) > SECONDS_PER_JOB) continue
      const { seconds, failed } = runOnce(result.job)
      if (failed) throw new Error(`${result.name} failed in round ${round}: ${failed}`)
      result.times.push(seconds)
    }
  }
  for (const result of working) {
    result.job.verify?.()
    result.seconds = result.times.sort((a, b) => a - b)[result.times.length >> 1]
    if (result.job.isWeighed) result.megabytes = await peakMegabytes(result.job)
  }
  const resultOf = (name) => results.find((result) => result.name === (jobs[name].sameAs || name))
  return Object.fromEntries(Object.keys(jobs).map((name) => [name, { ...resultOf(name), name }]))
}
