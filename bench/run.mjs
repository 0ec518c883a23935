// npm run bench -- [project…] [--apps <folder of checkouts>] [--part <name>]… [--rounds <count>]
//   [--against <another built checkout>]
// docs/performance.md has the method.
import { cpus } from 'node:os'
import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { measure, runOnce } from './measure.mjs'
import { PARTS } from './parts.mjs'
import { APPLICATIONS, CORPORA, corpus, monorepo } from './real-code.mjs'
import { Subject } from './subject.mjs'

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    against: { type: 'string' },
    apps: { type: 'string' },
    part: { type: 'string', multiple: true, default: Object.keys(PARTS) },
    rounds: { type: 'string', default: '7' },
  },
})

const otherBuild = values.against && resolve(values.against, 'dist/index.cjs')

const projectsOf = (kind, rules, folderOf) =>
  Object.entries(rules).map(([name, rule]) => ({
    name,
    kind,
    open: () => new Subject(name, folderOf(name), rule),
  }))
const PROJECTS = [
  ...projectsOf('library', CORPORA, corpus),
  ...projectsOf('application', values.apps ? APPLICATIONS : {}, (name) => join(resolve(values.apps), name)),
  ...projectsOf('monorepo', { monorepo: { from: 'packages/p9', to: 'packages/p8' } }, () =>
    monorepo(100_000),
  ),
]

function refuseUnknown(what, given, known) {
  const unknown = given.find((name) => !known.includes(name))
  if (unknown === undefined) return
  const hint = unknown in APPLICATIONS ? ' An application needs --apps <folder of checkouts>.' : ''
  console.error(`There is no ${what} ${unknown}, only ${known.join(', ')}.${hint}`)
  process.exit(2)
}

/** A peer that answers otherwise has done other work, so its time is left out of the ratios. */
function compareAnswers(subject, results) {
  const ours = JSON.parse(runOnce(subject.ours('layer and cycles')).output)
  for (const result of Object.values(results)) {
    if (!result.job.compare || result.failed) continue
    const { agrees, isWrong, says } = result.job.compare(result, ours)
    Object.assign(result, { says, isLeftOut: !agrees })
    if (isWrong) process.exitCode = 1
  }
}

function print(results, targets) {
  for (const { name, job, seconds, times, megabytes, failed, says = '' } of Object.values(results)) {
    const memory = megabytes === undefined ? '' : `${megabytes.toFixed(0)} MB`
    const figures =
      failed ?? `${seconds.toFixed(3).padStart(7)} s  of ${String(times.length).padEnd(3)} ${memory}${says}`
    console.log(`  ${name.padEnd(48)}${figures}`)
    if (failed && !job.compare) process.exitCode = 1
  }
  for (const { over, under, words, meets } of targets) {
    const both = [results[over], results[under]]
    if (both.includes(undefined)) continue
    const ratio = both[0].seconds / both[1].seconds
    const verdict = both.some(({ failed, isLeftOut }) => failed || isLeftOut)
      ? 'not compared'
      : `${ratio.toFixed(2).padStart(7)}    ${words.padEnd(12)}${meets(ratio) ? 'met' : 'MISSED'}`
    console.log(`  ${`${over} / ${under}`.padEnd(48)}${verdict}`)
  }
}

refuseUnknown(
  'project',
  positionals,
  PROJECTS.map(({ name }) => name),
)
refuseUnknown('part', values.part, Object.keys(PARTS))
// With a handler, an interrupt ends only the running job, and an edited file is still restored.
process.on('SIGINT', () => process.exit(130))

console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}`)
for (const { name, kind, open } of PROJECTS) {
  const parts = values.part.filter((part) => PARTS[part].on.includes(kind))
  if (parts.length === 0 || (positionals.length > 0 && !positionals.includes(name))) continue
  const subject = open()
  for (const part of parts) {
    console.log(`\n${name}, ${subject.survey.files.length} files: ${part}`)
    const results = {}
    try {
      for (const jobs of PARTS[part].jobs(subject, kind, otherBuild))
        Object.assign(results, await measure(jobs, Number(values.rounds)))
    } finally {
      subject.restore()
    }
    compareAnswers(subject, results)
    print(results, PARTS[part].targets)
  }
}
