import { expect, test } from 'vitest'
import { consumer, FREEZE, LAYERS, RUNNERS, SHOP } from '../support/runners/consumer.js'

const EVERYTHING = `${FREEZE}
  test.each([...project.files('src/ui')])('$path renders', (view) => { expect(view).toHaveNamedExport('render', arch.haveReturnType('number')) }, 60_000)
  test('fails', () => { expect(() => expect(ui).not.toDependOn(/data/)).toThrow('imports query') })
  test('asymmetric', () => { expect(project.functions('src/ui')).toHaveName(expect.stringMatching(/^ren/)) })`

test.each([
  ['vitest', '--environment=jsdom'],
  ['vitest', '--environment=jsdom --pool=vmThreads'],
  ['vitest', '--pool=threads --no-isolate'],
  ['jest', '--env=jsdom'],
  ['jest', '--runInBand'],
])('%s %s', (runner, args) => {
  const { status, output } = consumer(runner, SHOP).spec(EVERYTHING).run(args)
  expect(output).toMatch(/Tests:? +4 passed/)
  expect(output).toContain('wrote the baseline')
  expect(status).toBe(0)
})

test.each([
  ['vitest', "import { archTest } from 'expect-arch/vitest'", '--reporter=verbose'],
  ['jest', "const { archTest } = require('expect-arch/jest')", '--verbose --injectGlobals=false'],
])('in %s, archTest names a test by its rule', (runner, head, args) => {
  const { output } = consumer(runner, SHOP)
    .spec(`${head}\n${LAYERS}archTest(rule); archTest(data.shouldNot(arch.dependOn(ui)))`)
    .run(args)
  expect(output).toMatch(/[×✕] .*ui should not depend on data, because queries belong in services/)
  expect(output).toMatch(/✓ .*data should not depend on ui/)
})

test('Jest runs it as an ES module too', () => {
  const app = consumer('jest', {
    ...SHOP,
    'jest.config.cjs': "module.exports = { testRegex: 'test.mjs', transform: {} }",
  })
  app.write({
    'a.test.mjs': `import 'expect-arch/jest'\nimport * as arch from 'expect-arch'\nconst project = arch.loadProject()\n${EVERYTHING}`,
  })
  expect(app.run('', { NODE_OPTIONS: '--experimental-vm-modules' }).output).toMatch(/Tests: +4 passed/)
})

test.each(RUNNERS)('%s never prints a whole project', (runner) => {
  const { output } = consumer(runner, SHOP)
    .spec(
      `${LAYERS}for (const subject of [project, ui, rule, project.files(), project.file('src/ui/cart.ts').export('render')]) test('x', () => expect(subject).toBe(1))`,
    )
    .run()
  expect(output).toMatch(/Tests:? +5 failed/)
  expect(output).not.toContain('src/data/db.ts')
})

test.each([
  [
    'a.mjs',
    "import { expect } from 'expect'; import * as matchers from 'expect-arch/matchers'; import * as arch from 'expect-arch'",
  ],
  [
    'a.mjs',
    "import { expect } from 'expect'; import matchers from 'expect-arch/matchers'; import * as arch from 'expect-arch'",
  ],
  [
    'a.cjs',
    "const { expect } = require('expect'), matchers = require('expect-arch/matchers'), arch = require('expect-arch')",
  ],
])('standalone expect in %s: %s', (file, head) => {
  const app = consumer(undefined, {
    ...SHOP,
    [file]: `${head}\nexpect.extend(matchers)\nconst project = arch.loadProject()\n${LAYERS}expect(rule).toMatchViolationBaseline()`,
  })
  expect(app.node([file], { CI: 'true' }).output).toContain('baselines are not written in CI')
  expect(app.node([file]).output).toContain(`wrote the baseline __baselines__/${file}/`)
  app.write({ 'src/ui/pay.ts': "import '../data/db'" })
  expect(app.node([file]).output).toContain('To accept it: run the test with EXPECT_ARCH_UPDATE=all')
  expect(app.node([file], { EXPECT_ARCH_UPDATE: 'all' })).toMatchObject({
    status: 0,
    output: expect.stringContaining('1 added'),
  })
})

test('rule.check() works under node:test, and loads no runner and no ts-morph', () => {
  const app = consumer(undefined, {
    ...SHOP,
    'src/data/Row.ts': 'class Base {}\nexport class Row extends Base { private id = 1; constructor(a) {} }',
    'a.test.cjs': `const { test } = require('node:test'), assert = require('node:assert'), arch = require('expect-arch')
      const project = arch.loadProject()${LAYERS}
      const loaded = (name) => Object.keys(require.cache).some((path) => path.includes('/node_modules/' + name + '/'))
      test('broken', () => rule.check())
      test('holds', () => project.classes().that(arch.extend('Base')).should(arch.allOf(arch.beExported(), arch.beFinal(), arch.haveMember('id', arch.haveVisibility('private')), arch.haveParameterCount(1), arch.not(arch.call('fetch')))).check())
      test('light', () => assert.deepEqual(['ts-morph', 'oxc-parser', 'typescript', 'vitest', 'expect'].filter(loaded), []))
      test('types', () => { project.functions('src').should(arch.haveReturnType('number')).check(); assert(loaded('ts-morph')) })`,
  })
  const { output } = app.node(['--test', '--test-reporter=tap', 'a.test.cjs'])
  expect(output.match(/(?:not )?ok \d - \w+/g)).toEqual([
    'not ok 1 - broken',
    'ok 2 - holds',
    'ok 3 - light',
    'ok 4 - types',
  ])
  expect(output).toContain('src/ui/cart.ts:1:10  imports query')
})

test.each([
  ['vitest', (name) => `await import('${name}')`],
  ['jest', (name) => `require('${name}')`],
])('no name is taken twice beside %s, jest-dom, jest-extended and jest-axe', (runner, load) => {
  const app = consumer(runner, {
    ...SHOP,
    [`${runner}.config.${runner === 'jest' ? 'cjs' : 'mjs'}`]:
      runner === 'jest' ? 'module.exports = { transform: {} }' : 'export default {}',
  }).spec(`${LAYERS}
    test('names', async () => {
      const others = [${load('@testing-library/jest-dom/matchers')}, ${load('jest-extended')}, (${load('jest-axe')}).toHaveNoViolations]
      for (const each of others) expect.extend(Object.fromEntries(Object.entries(each).filter(([name]) => name.startsWith('to'))))
      const ours = Object.keys(${load('expect-arch/matchers')}).filter((name) => name.startsWith('to'))
      const isTaken = (name) => name in expect(1)
      expect(['toBe', 'toBeVisible', 'toBeArray', 'toHaveNoViolations'].every(isTaken)).toBe(true)
      expect([ours.length, ours.filter(isTaken)]).toEqual([49, []])
      ;${load(`expect-arch/${runner}`)}
      expect(ui).toDependOn(data)
      expect([]).toBeArray()
    })`)
  const { status, output } = app.run(runner === 'jest' ? '--env=jsdom' : '--environment=jsdom')
  expect(status, output).toBe(0)
})

test("under Vitest a spec gets more than the default time, and other tests and a team's own limit stay", () => {
  const report = (name) => `test('time', ({ task }) => console.log('${name}', task.timeout))`
  const app = consumer('vitest', {
    ...SHOP,
    'test/other.test.js': `import { test } from 'vitest'\n${report('other')}`,
    'test/rules.js': "import { loadProject } from 'expect-arch'\nexport const project = loadProject()",
    'test/helped.test.js': `import { test } from 'vitest'\nimport './rules.js'\n${report('helped')}`,
  })
  const limits = (args) =>
    app
      .spec(report('spec'))
      .run(args)
      .output.match(/^(?:spec|other|helped) \d+/gm)
      .sort()
  expect(limits('--no-isolate --maxWorkers=1')).toEqual(['helped 120000', 'other 5000', 'spec 120000'])
  expect(limits('--testTimeout=7000')).toEqual(['helped 7000', 'other 7000', 'spec 7000'])
})

test('under Jest a spec gets more than the default time, and other tests do not', () => {
  const report = (name) => `test('time', () => {
    const state = Object.getOwnPropertySymbols(globalThis).find((key) => key.description === 'JEST_STATE_SYMBOL')
    process.stdout.write('${name} ' + globalThis[state].testTimeout + '\\n')
  })`
  const app = consumer('jest', { ...SHOP, 'test/other.test.js': report('other') })
    .spec(report('spec'))
    .spec(`jest.setTimeout(7000)\n${report('own')}`, 'test/own.test.js')
  expect(app.run('--runInBand').stdout.trim().split('\n').sort()).toEqual([
    'other 5000',
    'own 7000',
    'spec 120000',
  ])
})
