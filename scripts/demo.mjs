// Runs the spec of fixtures/demo in a temporary copy: as it is, and then with a new violation.
import { spawnSync } from 'node:child_process'
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { linkPackage } from './link-package.mjs'

const root = mkdtempSync(join(tmpdir(), 'expect-arch-demo-'))
process.on('exit', () => rmSync(root, { recursive: true }))
cpSync('fixtures/demo', root, { recursive: true })
linkPackage(root)

function step(title, args, expectedStatus) {
  console.log(`\n=== ${title}\n`)
  const { status } = spawnSync(process.execPath, args, { cwd: root, stdio: ['ignore', 1, 1] })
  if (status !== expectedStatus)
    throw new Error(`This step should have ended with ${expectedStatus}, and ended with ${status}.`)
}

const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--reporter=verbose']
step(
  '1. The shop in fixtures/demo has old shortcuts from its ui to its database. They are frozen.',
  ['node_modules/expect-arch/dist/cli.js', 'baselines'],
  0,
)
step('2. Its spec passes: two rules hold, and the third has nothing but frozen violations.', vitest, 0)
writeFileSync(join(root, 'src/ui/cart.ts'), "import { query } from '@/data/db'\n")
step('3. Someone adds src/ui/cart.ts, with one more shortcut. The spec fails, as it should.', vitest, 1)
console.log('The demo is over: the new violation was caught.')
