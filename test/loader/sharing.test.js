// Real processes that use one cache at once, and are killed while they do.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, writeFileSync } from 'node:fs'
import { text } from 'node:stream/consumers'
import { expect, test } from 'vitest'
import { CHECKOUT, folder } from '../support/project.js'

const CACHE = 'node_modules/.cache/expect-arch'
const classesIn = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`f${at}.ts`, `export class C${at} {}`]))

/** `before` runs first, and may replace `scan` or a function of `fs`. */
function start(app, before = '') {
  const script = `const fs = require('fs'), processes = require('child_process')
    const { spawn } = processes, { writeFileSync } = fs
    const halt = () => (fs.writeSync(1, 'halted'), Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0))
    let scans = 0, scan = spawn
    processes.spawn = (...args) => (scans++, scan(...args))
    ${before}
    const classes = [...require(${JSON.stringify(`${CHECKOUT}dist/index.cjs`)}).loadProject().classes()].length
    console.log(JSON.stringify({ classes, scans }))`
  return spawn(process.execPath, ['-e', script], { cwd: app.root, stdio: ['ignore', 'pipe', 'inherit'] })
}
const answerOf = async (worker) => JSON.parse(await text(worker.stdout))
const kindsIn = (app) =>
  [...new Set(readdirSync(app.path(CACHE)).map((name) => name.split('.').at(-1)))].sort()
/** Indexes lie beside it. */
const snapshotIn = (app) =>
  readdirSync(app.path(CACHE))
    .map((name) => `${CACHE}/${name}`)
    .find((path) => app.read(path).includes('"observations"'))

async function killWhenHalted(worker) {
  await once(worker.stdout, 'data')
  worker.kill('SIGKILL')
  await once(worker, 'exit')
}

test('workers that start at once share the skim, the full reading and the scan after an edit', async () => {
  const app = folder({ 'package.json': {}, ...classesIn(300) })
  const together = async () => {
    const answers = await Promise.all(Array.from({ length: 6 }, () => answerOf(start(app))))
    return [
      new Set(answers.map(({ classes }) => classes)),
      answers.reduce((sum, { scans }) => sum + scans, 0),
    ]
  }
  const [counts, scans] = await together()
  expect(counts).toEqual(new Set([300]))
  // The full reading falls to the worker that has skimmed, or to one other.
  expect([1, 2]).toContain(scans)
  app.write({ 'f0.ts': '' })
  expect(await together()).toEqual([new Set([299]), 1])
  expect(kindsIn(app)).toEqual(['cache'])
})

test('when the worker that scans is killed, one of those that wait takes over', async () => {
  const app = folder({ 'package.json': {}, ...classesIn(2) })
  const holder = start(app, 'scan = halt')
  await once(holder.stdout, 'data')
  // Says when it first sleeps, and fails if it is left to wait for the holder's silence.
  const waiter = start(
    app,
    `const { wait } = Atomics
    let sleeps = 0
    Atomics.wait = (...args) => (sleeps++ || fs.writeSync(1, ' '), sleeps > 900 && process.exit(1), wait(...args))`,
  )
  await once(waiter.stdout, 'readable')
  holder.kill('SIGKILL')
  expect(await answerOf(waiter)).toEqual({ classes: 2, scans: 1 })
  expect(kindsIn(app)).toEqual(['cache'])
})

test('a lock whose holder lives on in silence is given up', async () => {
  const app = folder({ 'package.json': {}, ...classesIn(2) })
  await answerOf(start(app))
  writeFileSync(app.path(`${snapshotIn(app)}.lock`), `${process.pid} 0`)
  app.write(classesIn(3))
  expect(await answerOf(start(app, 'Atomics.wait = () => {}'))).toEqual({ classes: 3, scans: 1 })
})

test('a kill in the middle of a write leaves the earlier snapshot, which the next worker brings up to date', async () => {
  const app = folder({ 'package.json': {}, ...classesIn(2) })
  await answerOf(start(app))
  const path = snapshotIn(app)
  const earlier = app.read(path)
  app.write({ 'f0.ts': '' })
  const halfway = `fs.writeFileSync = (to, bytes, ...rest) =>
    scans ? (writeFileSync(to, bytes.subarray(0, bytes.length / 2)), halt()) : writeFileSync(to, bytes, ...rest)`
  await killWhenHalted(start(app, halfway))
  expect([kindsIn(app), app.read(path)]).toEqual([['cache', 'lock', 'tmp'], earlier])
  expect(await answerOf(start(app))).toEqual({ classes: 1, scans: 1 })
  expect(await answerOf(start(app))).toEqual({ classes: 1, scans: 0 })
})
