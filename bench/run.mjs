// npm run bench -- [viem] [effect] [three]. docs/performance.md has the method.
import { cpus } from 'node:os'
import { measure } from './measure.mjs'
import { CORPORA } from './real-code.mjs'
import { jobsFor } from './scenarios.mjs'

const ROUNDS = Number(process.env.ROUNDS ?? 15)
const PEERS = ['dependency-cruiser', 'ArchUnitTS', 'ts-arch']

function targetsOf(results) {
  const ratio = (a, b) => results[a].seconds / results[b].seconds
  const atLeast = (what, value, limit) => [what, value, `at least ${limit}`, value >= limit]
  const atMost = (what, value, limit) => [what, value, `at most ${limit}`, value <= limit]
  return [
    ...[8, 4, 2].map((limit, at) => atLeast(`${PEERS[at]} / cold`, ratio(PEERS[at], 'cold'), limit)),
    atMost('cold, MB', results.cold.megabytes, 250),
    atMost('warm / list and stat', ratio('warm', 'list and stat'), 1.75),
    atLeast('rev-dep / warm', ratio('rev-dep', 'warm'), 1),
    atMost('one file edited / list and stat', ratio('one file edited', 'list and stat'), 3),
    atMost('50 rules / 1 rule', ratio('50 rules', '1 rule'), 1.5),
    atMost(
      'seconds more for each spec',
      (results['10 specs'].seconds - results['10 empty test files'].seconds) / 10,
      0.2,
    ),
    ...['cold', 'warm'].map((run) =>
      atMost(`ten copies / one, ${run}`, ratio(`ten copies, ${run}`, run), 11),
    ),
    atMost('ten copies, MB', results['ten copies, cold'].megabytes, 1024),
    atMost('baseline of 20,000 / warm', ratio('baseline of 20,000', 'warm'), 2),
  ]
}

/** Whether a peer found the same pairs of files as we did, and at least one. */
function agrees(name, results) {
  const [ours, theirs] = ['cold', name].map((tool) => JSON.parse(results[tool].output))
  const [a, b] = [ours, theirs].map(({ pairs }) => new Set(pairs))
  const differing = [...a, ...b].filter((pair) => !a.has(pair) || !b.has(pair))
  const verdict =
    differing.length === 0
      ? `agrees on ${a.size} pairs of files`
      : `differs on ${differing.length} pairs, such as ${differing[0]}`
  console.log(`${name} ${verdict}${theirs.cycles === null ? '; its cycle check overflowed the stack' : ''}`)
  return a.size > 0 && differing.length === 0
}

const names = process.argv.length > 2 ? process.argv.slice(2) : ['viem']
const unknown = names.find((name) => !(name in CORPORA))
if (unknown) throw new Error(`There is no corpus ${unknown}, only ${Object.keys(CORPORA).join(', ')}.`)

console.log(
  `${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}, medians of up to ${ROUNDS} runs`,
)
for (const name of names) {
  console.log(`\n${name} ${CORPORA[name].version}\n`)
  const results = await measure(jobsFor(name), ROUNDS)
  for (const peer of PEERS.map((each) => results[each])) {
    // ts-arch reads no JavaScript.
    if (!peer.failed && JSON.parse(peer.output).pairs.length === 0)
      Object.assign(peer, { seconds: NaN, failed: 'finds none of the imports, so its time says nothing' })
  }
  for (const { name: job, seconds, megabytes, failed } of Object.values(results)) {
    console.log(
      job.padEnd(34) +
        (failed ?? `${seconds.toFixed(3).padStart(7)} s ${megabytes.toFixed(0).padStart(5)} MB`),
    )
    if (failed && ![...PEERS, 'rev-dep'].includes(job)) process.exitCode = 1
  }
  console.log()
  for (const [what, value, target, isMet] of targetsOf(results)) {
    console.log(
      `${what.padEnd(34)}${value.toFixed(2).padStart(7)}   ${target.padEnd(14)}${Number.isNaN(value) ? 'not measured' : isMet ? 'met' : 'MISSED'}`,
    )
  }
  console.log()
  const verdicts = PEERS.filter((peer) => !results[peer].failed).map((peer) => agrees(peer, results))
  if (verdicts.length === 0) console.log('No peer confirms our answer.')
  if (verdicts.length === 0 || verdicts.includes(false)) process.exitCode = 1
}
