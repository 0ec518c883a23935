import { loadSafely } from 'expect-arch'
import { expect, test } from 'vitest'

import { inFolders } from '../../support/oracles/load-in-node.js'
import { folder, load, violationsOf } from '../../support/project.js'
import { compareWithRunner, testedPrograms } from '../../support/oracles/load-in-runner.js'
import { RUNNERS } from '../../support/runners/consumer.js'

const PROGRAMS = Number(process.env.PROPERTY_RUNS ?? 6)

const blocks = (barrel) => ({
  'index.ts': barrel,
  'editor.ts':
    "import { Block } from './block.js'\nimport { Quote } from './quote.js'\nexport const kinds = [Block, Quote]",
  'block.ts': 'export class Block {}',
  'quote.ts': "import { Block } from './index.js'\nexport class Quote extends Block {}",
})
const LATE = blocks("export * from './editor.js'\nexport * from './block.js'")

/** Each test's name says whether it loads. */
const samples = (mocker) => ({
  late: { ...LATE, 'fails.test.ts': "import './index.js'" },
  lazy: { ...LATE, 'fails.test.ts': "test('imports', async () => { await import('./index.js') })" },
  helped: {
    ...LATE,
    'helper.ts':
      "const path = './block.js', then = './quote.js'\nexport const prepare = () => import(path).then(() => import(then)).catch(() => {})",
    'loads.test.ts':
      "import { prepare } from './helper.js'\ntest('imports', async () => { await prepare(); await import('./index.js') })",
  },
  named: {
    ...blocks("export { kinds } from './editor.js'\nexport { Block } from './block.js'"),
    'fails.test.ts': "import './index.js'",
  },
  early: {
    ...blocks("export * from './block.js'\nexport * from './editor.js'"),
    'loads.test.ts': "import './index.js'",
  },
  copied: {
    'index.ts': "export * from './part.js'",
    'part.ts': "export * from './user.js'\nexport * from './size.js'",
    'user.ts': "import { size } from './index.js'\nafterwards(() => see(size), 'user')\nexport {}",
    'size.ts': 'export const size = 1',
    'fails.test.ts': "import './part.js'\nimport './user.js'",
    'loads.test.ts': "import './index.js'\nimport './user.js'",
    'other-loads.test.ts': "import './part.js'",
  },
  mocked: {
    ...LATE,
    'loads.test.ts': `${mocker}.mock('./quote.js', () => ({ Quote: 1 }))\nimport './index.js'`,
    'fails.test.ts': `${mocker}.mock('./block.js', () => ({ Block: class {} }))\nimport './index.js'`,
  },
})

test.each(RUNNERS)("the verdict on a test file is %s's", (runner) => {
  const seeds = Array.from({ length: PROGRAMS }, (_, at) => 500 + at)

  const { ran, differences, failing, shareThatFails } = compareWithRunner(
    { ...testedPrograms(seeds), ...samples(runner === 'jest' ? 'jest' : 'vi') },
    runner,
  )
  expect({ ran, differences }).toEqual({ ran: true, differences: [] })
  expect(failing.filter((path) => /^\D/.test(path))).toEqual(
    ['copied', 'late', 'lazy', 'mocked', 'named'].map((name) => `${name}/fails.test.ts`),
  )
  expect(shareThatFails).toBeGreaterThan(0.15)
  expect(shareThatFails).toBeLessThan(0.9)
})

test.each([
  ['Vitest', { devDependencies: { vitest: '*' } }, ''],
  ['Jest', { devDependencies: { jest: '*' } }, ''],
  ['Jest', { scripts: { test: 'jest' }, devDependencies: { jest: '*', vitest: '*' } }, ''],
  ['Vitest', { devDependencies: { jest: '*' } }, "import 'vitest'"],
  [undefined, { devDependencies: { vitest: '*' } }, "import 'node:test'"],
  [undefined, { scripts: { test: 'NODE_OPTIONS=--experimental-vm-modules jest' } }, ''],
  [undefined, {}, ''],
])('a test is loaded as %s does it, with %j and %j', (runner, manifest, line) => {
  const files = { ...LATE, 'package.json': manifest, 'a.test.ts': `import './index.js'\n${line}` }
  const read =
    'quote.ts:2:28 reads Block of block.ts before index.ts has re-exported it, which gives undefined'
  expect(
    violationsOf(load(files, { ignoreUnresolved: '*' }).files('a.test.ts').should(loadSafely())),
  ).toEqual(runner ? [`${read}, when ${runner} loads a.test.ts`] : [])
})

test('without a manifest that names it, a runner is known by its config', () => {
  const files = { ...LATE, 'a.test.ts': "import './index.js'" }
  expect(load(files).file('a.test.ts')).toLoadSafely()
  expect(load({ ...files, 'vitest.config.ts': '' }).file('a.test.ts')).not.toLoadSafely()
})

test('a stored verdict follows the manifests', () => {
  const app = folder(
    inFolders({ 'packages/a': { ...LATE, 'package.json': {}, 'a.test.ts': "import './index.js'" } }),
  )
  const loads = () =>
    app.load({ cache: '.cache' }).files('**/a.test.ts').should(loadSafely()).evaluate().passed
  expect([loads(), loads()]).toEqual([true, true])
  app.write({ 'packages/a/package.json': { devDependencies: { vitest: '*' } } })
  expect([loads(), loads()]).toEqual([false, false])
})
