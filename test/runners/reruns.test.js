import { expect, test } from 'vitest'
import { consumer, LAYERS, pluginConfig, SHOP } from '../support/runners/consumer.js'

const CLEAN = { ...SHOP, 'src/ui/cart.ts': 'export const render = () => 1\n' }
const HOLDS = `${LAYERS}test('no shortcuts', () => { expect(rule).toHold() })`
const UNITS = {
  'test/cart.test.js': "import { test } from 'vitest'\nimport '../src/ui/cart'\ntest('cart', () => {})",
  'test/other.test.js': "import { test } from 'vitest'\ntest('other', () => {})",
}
const filesRun = (output) => [...new Set(output.match(/(?<=[✓×] .*)\b\w+(?=\.test\.js)/g))].sort()
const DONE = /Waiting for file changes|Watching for file changes/

test('watch mode reruns the specs on an edit, an addition and a deletion, beside the usual tests', async () => {
  const app = consumer('plugin', { ...CLEAN, ...UNITS }).spec(HOLDS)
  const watch = app.watch(['--watch', '--reporter=verbose', '--no-isolate'])
  expect(filesRun(await watch.until(DONE))).toEqual(['arch', 'cart', 'other'])

  app.write({ 'src/ui/pay.ts': "import '../data/db'" })
  const added = await watch.until(DONE)
  expect(added).toContain('src/ui/pay.ts:1:1  imports src/data/db.ts')
  expect(filesRun(added)).toEqual(['arch'])

  app.remove('src/ui/pay.ts')
  expect(await watch.until(DONE)).toMatch(/✓ test\/arch/)

  app.write(SHOP)
  const edited = await watch.until(/imports query.*for file changes/s)
  expect(filesRun(edited)).toEqual(['arch', 'cart'])
})

test('in watch mode the workers find a saved file already scanned, and still see what the watcher does not', async () => {
  const counting = `import processes from 'node:child_process'
    const { spawn } = processes
    processes.spawn = (...args) => (process.stderr.write('a worker scans\\n'), spawn(...args))`
  const app = consumer('plugin', {
    ...CLEAN,
    'src/ui/unwatched.ts': '',
    'counting.js': counting,
    ...pluginConfig(
      { setupFiles: ['./counting.js'] },
      { server: { watch: { ignored: ['**/unwatched.ts'] } } },
    ),
  }).spec(HOLDS)
  const watch = app.watch(['--watch'])
  expect(await watch.until(DONE)).toContain('a worker scans')

  app.write({ 'src/ui/cart.ts': SHOP['src/ui/cart.ts'] })
  expect(await watch.until(/imports query.*for file changes/s)).not.toContain('a worker scans')

  app.write({ 'src/ui/unwatched.ts': "import '../data/db'", 'src/ui/cart.ts': CLEAN['src/ui/cart.ts'] })
  expect(await watch.until(/unwatched\.ts:1:1.*for file changes/s)).not.toContain('imports query')
})

test('related and --changed include the specs, also one that only a helper makes one', () => {
  const app = consumer('plugin', {
    ...CLEAN,
    ...UNITS,
    'test/helper.js':
      "import { beFreeOfCycles, loadProject } from 'expect-arch'\nexport const check = () => loadProject().should(beFreeOfCycles()).check()",
    'test/indirect.test.js':
      "import { test } from 'vitest'\nimport { check } from './helper'\ntest('cycles', check)",
  })
    .spec(HOLDS)
    .commit()
  expect(filesRun(app.command('vitest', 'related src/ui/cart.ts --run --reporter=verbose').output)).toEqual([
    'arch',
    'cart',
    'indirect',
  ])
  expect(filesRun(app.write({ 'notes.md': '' }).run('--reporter=verbose --changed').output)).toEqual([])
  expect(filesRun(app.write({ 'src/ui/new.ts': '' }).run('--reporter=verbose --changed').output)).toEqual([
    'arch',
    'indirect',
  ])
})

test("projects get the matchers and their own aliases, from the root's plugin or their own", async () => {
  const aliased = (to) => `resolve: { alias: { '@store': '${to}' } }`
  const app = consumer('plugin', {
    ...CLEAN,
    'src/ui/pay.ts': "import '@store/db'",
    'src/cache/db.ts': '',
    'vitest.config.mjs': `import { expectArch } from 'expect-arch/plugin'
      export default { plugins: [expectArch()], test: { projects: [{ ${aliased('/src/data')}, test: { name: 'inline', include: ['test/*.js'] } }, 'web'] } }`,
    'web/vitest.config.mjs': `import { expectArch } from 'expect-arch/plugin'\nexport default { plugins: [expectArch()], ${aliased('../src/cache')} }`,
  })
    .spec(HOLDS)
    .spec(HOLDS, 'web/web.test.js')
  const { output } = app.command('vitest', 'related src/ui/pay.ts --run --reporter=verbose')
  expect(output).toMatch(/× .*inline.* test\/arch.test.js/)
  expect(output).toMatch(/✓ .*web.test.js/)
  expect(output).not.toContain('could not be resolved')

  const watch = app.watch(['--watch', '--reporter=verbose'])
  await watch.until(DONE)
  app.write({ 'src/ui/pay.ts': '' })
  await watch.until(/RERUN(?=.*✓[^\n]*arch.test)(?=.*✓[^\n]*web.test)/s)
})

test("Jest's -o finds the specs for an edited or a new file, with the extractor", () => {
  const app = consumer('jest', {
    ...CLEAN,
    'jest.config.cjs':
      "module.exports = { setupFilesAfterEnv: ['expect-arch/jest'], dependencyExtractor: 'expect-arch/jest-dependencies', transform: {} }",
    'test/other.test.js': "test('other', () => {})",
  })
    .spec(HOLDS)
    .commit()
  expect(app.run('-o').output).toContain('No tests found')
  expect(app.write(SHOP).run('-o').output).toMatch(/imports query.*Test Suites: 1 failed, 1 total/s)
  app.write({ ...CLEAN, 'src/ui/pay.ts': "import '../data/db'" })
  expect(app.run('-o').output).toContain('src/ui/pay.ts:1:1')
})

test("Jest's --watchAll sees each change, in one process", async () => {
  const app = consumer('jest', CLEAN).spec(HOLDS)
  const watch = app.watch(['--watchAll', '--runInBand', '--no-watchman'])
  await watch.until(/1 passed.*Ran all/s)
  app.write(SHOP)
  await watch.until(/imports query/)
})
