// The library inside a suite that mocks modules, the file system, the console or the environment.
import { execFileSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { expect, inject, test } from 'vitest'
import { consumer, FREEZE, LAYERS, pluginConfig, RUNNERS, SHOP } from '../support/runners/consumer.js'

const PATH = 'test/__baselines__/arch.test.js/ui-should-not-depend-on-data.baseline'
const EMPTY = 'expect-arch baseline 1\nrule: ui should not depend on data\n'
const STILL_FAILS = `test('fails', () => {
  expect(() => expect(rule).toMatchViolationBaseline()).toThrow('1 new violation')
})`

test("Jest's automock and resetModules leave the library alone, and the suite's modules mocked", () => {
  const app = consumer('jest', { ...SHOP, [PATH]: EMPTY, 'test/own.js': 'exports.one = () => 1' })
  app.spec(`${LAYERS}${STILL_FAILS}
    test('mocked', () => expect([require('./own').one(), require('picomatch').isMatch('a', 'a')]).toEqual([undefined, undefined]))
    test('types', () => expect(project.functions('src/u*/**')).toHaveReturnType('number'), 60_000)
    test('reloaded', () => expect(require('expect-arch').loadProject().files('src/ui')).toDependOn('src/data'))`)
  expect(app.run('--automock --resetModules').output).toMatch(/Tests: +4 passed/)
})

test.each([
  [
    'jest',
    "jest.mock('fs'); jest.mock('child_process'); jest.resetModules(); require('expect-arch').loadProject()",
  ],
  ['jest', "jest.spyOn(require('fs'), 'existsSync').mockReturnValue(false)"],
  [
    'vitest',
    "import fs from 'node:fs'; import { syncBuiltinESMExports } from 'node:module'; fs.existsSync = () => false; syncBuiltinESMExports()",
  ],
])('%s: a baseline is no first run after %s', (runner, mock) => {
  const restore = runner === 'jest' ? 'afterAll(() => jest.restoreAllMocks())' : ''
  const app = consumer(runner, { ...SHOP, [PATH]: EMPTY }).spec(
    `${mock}\n${LAYERS}${STILL_FAILS}\n${restore}`,
  )
  expect(app.run().output).toMatch(/Tests:? +1 passed/)
  expect(app.read(PATH)).toBe(EMPTY)
})

test('a disk that was mocked before set-up is refused', () => {
  const app = consumer('jest', {
    ...SHOP,
    [PATH]: EMPTY,
    'mock.js':
      "const fs = require('fs'), { existsSync } = fs\nfs.existsSync = (path) => !globalThis.hidden && existsSync(path)",
  }).spec(`globalThis.hidden = true\n${FREEZE}`)
  expect(app.run('--setupFiles=./mock.js').output).toContain('The file system is mocked')
  expect(app.read(PATH)).toBe(EMPTY)
})

test.each([
  ['jest', 'failing'],
  ['vitest', 'fails'],
])('in %s, test.%s compares and writes nothing, also under -u', (runner, modifier) => {
  const app = consumer(runner, { ...SHOP, [PATH]: EMPTY }).spec(`${LAYERS}
    test.${modifier}('known', () => { expect(rule).toMatchViolationBaseline() })
    test('next', () => { expect(rule).toMatchViolationBaseline('next') })`)
  for (const args of ['', '-u']) {
    const { status, output } = app.run(args)
    expect([status, app.read(PATH)], output).toEqual([0, EMPTY])
  }
  expect(app.baselines()).toHaveProperty(['next.baseline'])
})

test.each(RUNNERS)('in %s, notices pass a console that throws, and configure stops them', (runner) => {
  const strict =
    "for (const name of ['log', 'warn', 'error']) console[name] = () => { throw new Error(name) }"
  const app = consumer(runner, SHOP)
    .spec(`${strict}\n${FREEZE}`)
    .spec(`arch.configure({ notices: false })\n${FREEZE}`, 'test/quiet.test.js')
  const { status, output } = app.run('--maxWorkers=2')
  expect([status, output.match(/wrote the baseline \S+js/g)], output).toEqual([
    0,
    ['wrote the baseline test/__baselines__/arch.test.js'],
  ])
})

test.each(RUNNERS)('%s: set-up says that a version of Node is not supported', (runner) => {
  const app = consumer(runner, {
    ...SHOP,
    'node.cjs': "Object.defineProperty(process.versions, 'node', { value: '21.7.3' })",
  }).spec("test('other', () => {})")
  const { status, output } = app.run('', { NODE_OPTIONS: '-r ./node.cjs' })
  expect(output).toContain('expect-arch does not support Node 21.7.3. It needs Node ^20.19 ||')
  expect(status).toBe(0)
})

test("a scan is no leak to Vitest's detectAsyncLeaks", () => {
  const app = consumer('plugin', { ...SHOP, ...pluginConfig({ detectAsyncLeaks: true }) }).spec(
    "test('loads', () => expect(arch.loadProject('src', { cache: false })).toBeFreeOfCycles())",
  )
  const { output } = app.run('--pool=threads')
  expect(output).toMatch(/Tests +1 passed/)
  expect(output).not.toContain('Leaks')
})

const chromium = execFileSync('sh', ['-c', 'command -v chromium || true'], { encoding: 'utf8' }).trim()
const hasProvider = existsSync(join(inject('modules'), '@vitest/browser-playwright'))

test.runIf(chromium && hasProvider)('a browser project runs beside the specs', () => {
  const app = consumer('plugin', {
    ...SHOP,
    'page.test.js':
      "import { expect, test } from 'vitest'\ntest('page', () => expect(document.body).toBeDefined())",
    'vitest.config.mjs': `import { playwright } from '@vitest/browser-playwright'
      import { expectArch } from 'expect-arch/plugin'
      const provider = playwright({ launchOptions: { executablePath: '${chromium}' } })
      const browser = { enabled: true, headless: true, provider, instances: [{ browser: 'chromium' }] }
      export default { plugins: [expectArch()], cacheDir: '.vite', server: { fs: { strict: false } }, test: {
        setupFiles: ['expect-arch/vitest'],
        projects: [
          { test: { name: 'node', include: ['test/*.js'] } },
          { extends: true, test: { name: 'page', include: ['page.test.js'], browser } },
        ],
      } }`,
  }).spec(FREEZE)
  const { status, output } = app.run()
  expect([status, output]).toEqual([0, expect.stringMatching(/Tests +2 passed/)])
})
