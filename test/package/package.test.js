import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { expect, inject, test } from 'vitest'
import { CHECKOUT } from '../support/project.js'
import { consumer } from '../support/runners/consumer.js'

test.each([
  ['publint', ['run', '--strict']],
  ['attw', []],
])('%s finds nothing in the packed package', (tool, args) => {
  const { status, stdout } = spawnSync(
    `${CHECKOUT}/node_modules/.bin/${tool}`,
    [...args, inject('tarball')],
    { encoding: 'utf8' },
  )
  expect(status, stdout).toBe(0)
})

test("its declarations compile without skipLibCheck and without Node's types", () => {
  const app = consumer(undefined, {
    'a.mts':
      "import 'expect-arch'\nimport 'expect-arch/matchers'\nimport 'expect-arch/plugin'\nimport 'expect-arch/jest'",
    'tsconfig.json': { compilerOptions: { strict: true, module: 'nodenext', noEmit: true, types: [] } },
  })
  expect(app.node(['node_modules/typescript/bin/tsc']).output).toBe('')
})

test('the lock file names no registry', () => {
  expect(readFileSync(`${CHECKOUT}/package-lock.json`, 'utf8')).not.toContain('"resolved"')
})
