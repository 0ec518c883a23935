// How the time of loadSafely() grows with one tangle: node bench/loading.mjs [files ...]
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { loadProject, loadSafely } from '../dist/index.js'

const RUNS = 3

/** Each file imports five others, and calls a function of one. In the tangle that crashes, it reads one's constant too. */
function tangleOf(count, crashes) {
  const root = mkdtempSync(join(tmpdir(), 'tangle-'))
  for (let at = 0; at < count; at++) {
    const others = [1, 7, 31, 101, 211].map((step) => (at + step) % count)
    const lines = [
      ...others.map((other, nth) => `import { name as name${nth}, size as size${nth} } from './${other}.js'`),
      `export const size = ${at}`,
      'export function name(sized) { return sized ? size : 0 }',
      'const own = () => size',
      `export const made = [own(), name0(false), ${crashes ? 'size1' : '() => size1'}]`,
      'export function late() { return own() }\nlate()',
    ]
    writeFileSync(join(root, `${at}.js`), lines.join('\n'))
  }
  return root
}

/** The processor time of the rule in this process, which leaves out the scan. */
function measure(count, crashes) {
  const root = tangleOf(count, crashes)
  const rule = loadProject(root, { cache: false }).files().should(loadSafely())
  const before = process.cpuUsage()
  const { violations } = rule.evaluate()
  const { user, system } = process.cpuUsage(before)
  rmSync(root, { recursive: true })
  return { seconds: (user + system) / 1e6, violations: violations.length }
}

const counts = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [500, 1000, 2000]
for (const crashes of [false, true]) {
  for (const count of counts) {
    const runs = Array.from({ length: RUNS }, () => measure(count, crashes)).sort(
      (a, b) => a.seconds - b.seconds,
    )
    const { seconds, violations } = runs[RUNS >> 1]
    console.log(`${count} files, ${violations} violations: ${seconds.toFixed(2)} s`)
  }
}
