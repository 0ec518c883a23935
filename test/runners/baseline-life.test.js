import { readdirSync, statSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { sourcesOf } from '../support/samples/real-code.js'
import { consumer, FREEZE, LAYERS, RUNNERS, SHOP } from '../support/runners/consumer.js'

const NAME = 'ui-should-not-depend-on-data.baseline'
const HEAD = 'expect-arch baseline 1\nrule: ui should not depend on data\n'
const QUERY = 'src/ui/cart.ts -> src/data/db.ts: imports query\n'
const SAVE = 'src/ui/pay.ts -> src/data/db.ts: imports save\n'
const PAY = { 'src/ui/pay.ts': "\nimport { save } from '../data/db'\n" }

describe.each(RUNNERS)('in %s', (runner) => {
  test('a baseline lives its whole life', () => {
    const app = consumer(runner, SHOP).spec(FREEZE)
    const step = (args, env, status, ...says) => {
      const result = app.run(args, env)
      for (const text of says) expect(result.output).toMatch(text)
      expect(result.status, result.output).toBe(status)
      return app.baselines()[NAME]
    }
    const inode = () => statSync(app.path(`test/__baselines__/arch.test.js/${NAME}`)).ino

    expect(step('', { CI: 'true' }, 1, 'baselines are not written in CI')).toBeUndefined()
    expect(step('', {}, 0, 'wrote the baseline', /Snapshots:? +1 written/)).toBe(`${HEAD}\n${QUERY}`)

    const written = inode()
    app.write({ 'src/ui/cart.ts': `// moved\n\n${SHOP['src/ui/cart.ts']}` })
    step('-u', {}, 0)
    expect(inode()).toBe(written)

    app.write(PAY)
    const failure = [
      'ui should not depend on data, because queries belong in services',
      '1 new violation (1 frozen)',
      'src/ui/pay.ts:2:10  imports save from src/data/db.ts',
      "> 2 | import { save } from '../data/db'",
      `To accept it: npx ${runner === 'jest' ? 'jest' : 'vitest run'} test/arch.test.js -u`,
      /Snapshots:? +1 failed/,
    ]
    expect(step('', {}, 1, ...failure)).toBe(`${HEAD}\n${QUERY}`)
    expect(step('test/arch.test.js -u', { CI: 'true' }, 0, `+ ${SAVE}`, /Snapshots:? +1 updated/)).toBe(
      `${HEAD}\n${QUERY}${SAVE}`,
    )

    app.write({ 'src/ui/cart.ts': '', 'src/ui/pay.ts': '' })
    expect(step('', { CI: 'true' }, 0, '2 frozen violations fixed')).toBe(`${HEAD}\n${QUERY}${SAVE}`)
    expect(step('-u', {}, 0, '2 removed')).toBe(HEAD)

    app.write(PAY)
    expect(step('', {}, 1, '1 new violation (0 frozen)')).toBe(HEAD)
  })

  test('test.each, retries, concurrent, skipped and filtered tests share baselines by rule', () => {
    const app = consumer(runner, SHOP).spec(`${LAYERS}
      let tries = 0
      ${runner === 'jest' ? 'jest.retryTimes(2)' : ''}
      beforeAll(() => { expect(rule).toMatchViolationBaseline('early') })
      test.each([1, 2, 3])('each %i', () => { expect(rule).toMatchViolationBaseline() })
      test('retried', ${runner === 'jest' ? '' : '{ retry: 2 },'} () => { expect(rule).toMatchViolationBaseline('retried'); expect(++tries).toBe(3) })
      for (const name of ['one', 'two']) test.concurrent(name, async () => { await null; expect(rule.as(name)).toMatchViolationBaseline() })
      ;(process.env.SKIP ? test.skip : test)('skipped', () => { expect(rule).toMatchViolationBaseline('skipped') })`)
    const first = app.run()
    expect(first.status, first.output).toBe(0)
    expect(first.output).toMatch(/Snapshots:? +[56] written/)
    const before = app.baselines()
    expect(Object.keys(before)).toEqual(
      ['early', 'one', 'retried', 'skipped', 'two'].map((name) => `${name}.baseline`).concat(NAME),
    )

    app.write(PAY).run('-t one|skipped -u', { SKIP: '1' })
    expect(app.baselines()).toEqual({
      ...before,
      'one.baseline': before['one.baseline'] + SAVE,
      'early.baseline': before['early.baseline'] + SAVE,
    })
  })

  test('a check that cannot be made says why, and writes nothing under -u', () => {
    const app = consumer(runner, {
      ...SHOP,
      'src/ui/broken.ts': 'import {',
      [`test/__baselines__/arch.test.js/${NAME}`]: `${HEAD}\n${SAVE}`,
    }).spec(`${FREEZE}
      const fine = data.shouldNot(arch.dependOn(ui))
      test('empty', () => { expect(project.files('src/iu').shouldNot(arch.dependOn(data))).toMatchViolationBaseline() })
      test('subject', () => { expect(data).toMatchViolationBaseline() })
      test('negated', () => { expect(fine).not.toMatchViolationBaseline() })
      test('policy', () => { expect(arch.policy('all', [fine, rule])).toMatchViolationBaseline() })
      test('folder', () => { arch.loadProject('gone') })`)
    const { output } = app.run('-u')
    expect(output).toMatch(/Tests:? +6 failed/)
    for (const text of [
      'src/ui/broken.ts:1:9 has a syntax error',
      'The nearest folder is src',
      'needs a rule or a policy',
      'has no meaning',
      'Cannot load gone',
    ]) {
      expect(output).toContain(text)
    }
    expect(app.baselines()).toEqual({ [NAME]: `${HEAD}\n${SAVE}` })
  })

  test('the watch key u accepts a new violation', async () => {
    const app = consumer(runner, { ...SHOP, [`test/__baselines__/arch.test.js/${NAME}`]: HEAD }).spec(FREEZE)
    const watch = app.watch(runner === 'jest' ? ['--watchAll', '--no-watchman'] : ['--watch'])
    await watch.until(/1 new violation.*(?:Ran all test suites|Watching for)/s)
    watch.press('u')
    await watch.until(/Snapshots:? +1 updated/)
    expect(app.baselines()[NAME]).toBe(`${HEAD}\n${QUERY}`)
  })

  test('shards write their own baselines and leave the others alone', () => {
    const app = consumer(runner, SHOP).spec(FREEZE, 'test/a.test.js').spec(FREEZE, 'test/b.test.js')
    for (const shard of [1, 2]) {
      app.run(`--shard=${shard}/2 -u`)
      expect(readdirSync(app.path('test/__baselines__'))).toHaveLength(shard)
    }
  })
})

test("rxjs's real cycles are frozen, and one more fails", () => {
  const app = sourcesOf('rxjs', consumer('vitest')).spec(
    "test('cycles', () => { expect(project.files('src').should(arch.beFreeOfCycles())).toMatchViolationBaseline() })",
  )
  expect(app.run().status).toBe(0)
  expect(Object.values(app.baselines())[0]).toContain(
    'src/internal/Observable.ts -> src/internal/types.ts: is part of a cycle',
  )
  expect(app.run('', { CI: 'true' }).status).toBe(0)

  const path = 'src/internal/util/isDate.ts'
  const { status, output } = app.write({ [path]: `import '../observable/timer'\n${app.read(path)}` }).run()
  expect(status).toBe(1)
  expect(output).toContain('2 new violations')
  expect(output).toContain(`${path}:1:1 -> src/internal/observable/timer.ts`)
})
