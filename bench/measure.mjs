// Times whole processes, in turn, and samples their memory in a run of its own.
import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'

const LIMIT_MS = 120_000

// Variables such as NODE_EXTRA_CA_CERTS slow every start of Node, which would flatter the warm ratios.
const optionsOf = ({ cwd, env }) => ({ cwd, env: { PATH: process.env.PATH, HOME: process.env.HOME, ...env } })

function runOnce(job) {
  job.before?.()
  const start = performance.now()
  const result = spawnSync(process.execPath, job.args, {
    ...optionsOf(job),
    encoding: 'utf8',
    timeout: LIMIT_MS,
    maxBuffer: Infinity,
  })
  const seconds = (performance.now() - start) / 1000
  if (result.error?.code === 'ETIMEDOUT') return { failed: `no answer in ${LIMIT_MS / 1000} s` }
  const hasWorked = job.prints ? job.prints.test(result.stdout + result.stderr) : result.status === 0
  return hasWorked
    ? { seconds, output: result.stdout }
    : { failed: (/.*Error.*/.exec(result.stderr)?.[0] ?? result.stderr).slice(0, 100) }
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

/** The highest sum over the process and its children. Linux only; elsewhere it is 0. */
async function peakMegabytes(job) {
  job.before?.()
  const child = spawn(process.execPath, job.args, { ...optionsOf(job), stdio: 'ignore' })
  let peak = 0
  const sampler = setInterval(() => (peak = Math.max(peak, residentMegabytes(child.pid))), 2)
  await once(child, 'exit')
  clearInterval(sampler)
  return peak
}

/** The first run of each job is not timed. A job that takes over two seconds joins only every fifth round. */
export async function measure(jobs, rounds) {
  const results = Object.entries(jobs).map(([name, job]) => ({ name, job, times: [], ...runOnce(job) }))
  const working = results.filter(({ failed }) => !failed)
  for (let round = 0; round < rounds; round++) {
    for (const result of working.filter(({ seconds }) => seconds < 2 || round % 5 === 0)) {
      const { seconds, failed } = runOnce(result.job)
      if (failed) throw new Error(`${result.name} failed in round ${round}: ${failed}`)
      result.times.push(seconds)
    }
  }
  for (const result of working) {
    result.job.verify?.()
    result.seconds = result.times.sort((a, b) => a - b)[result.times.length >> 1]
    result.megabytes = await peakMegabytes(result.job)
  }
  return Object.fromEntries(results.map((result) => [result.name, result]))
}
