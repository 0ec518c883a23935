import { expect, test } from 'vitest'
import { consumer, FREEZE, RUNNERS, SHOP } from '../support/runners/consumer.js'

const OLD = 'test/__baselines__/arch.test.js/old.baseline'
const withOld = (setup) => consumer(setup, { ...SHOP, [OLD]: 'expect-arch baseline 1\nrule: old\n' })

test('after a full, passing run the plugin reports a baseline that nothing claims, and -u removes it', () => {
  const app = withOld('plugin').spec(FREEZE)
  expect(app.run().output).toContain(
    `1 obsolete baseline, which no test uses. To remove it, run the tests with -u:\n  ${OLD}`,
  )
  expect(app.baselines()).toHaveProperty(['old.baseline'])
  expect(app.run('-u').output).toContain('removed 1 obsolete baseline')
  expect(Object.keys(app.baselines())).toEqual(['ui-should-not-depend-on-data.baseline'])
})

test.each([
  ['filtered', '', '-t shortcuts'],
  ['skipped', "test.skip('x', () => {})", ''],
  ['skipped from inside', "test('x', ({ skip }) => skip())", ''],
  ['narrowed by only', "test.only('x', () => {})", ''],
  ['failed', "test('x', () => { throw new Error() })", ''],
  ['failed in a hook', 'afterAll(() => { throw new Error() })', ''],
  ['expected to fail', "test.fails('x', () => { throw new Error() })", ''],
  [
    'not checkable',
    "test('x', () => { try { expect(project.files('gone').should(arch.beUsed())).toMatchViolationBaseline('old') } catch {} })",
    '',
  ],
])('never after a run that was %s', (_, more, args) => {
  const app = withOld('plugin').spec(`${FREEZE}\n${more}`)
  const { output } = app.run(`${args} -u`)
  expect(output).toMatch(/Tests .*passed/)
  expect(output).not.toContain('obsolete')
  expect(app.baselines()).toHaveProperty(['old.baseline'])
})

test.each(RUNNERS)('%s reports a baseline whose test file is gone, and keeps it', (runner) => {
  const app = withOld(runner).spec(FREEZE, 'elsewhere/b.test.js')
  expect(app.run('-u').output).toMatch(new RegExp(`because the test file is gone.*\n +${OLD}`))
  expect(app.baselines()).toHaveProperty(['old.baseline'])
})

test('the plugin reports it when no spec is left', () => {
  const app = withOld('plugin').write({ 'a.test.js': "import { test } from 'vitest'\ntest('a', () => {})" })
  expect(app.run().output).toContain(OLD)
})

test('never after a run in which another file failed', () => {
  const app = withOld('plugin').spec(FREEZE).spec("test('x', () => { throw new Error() })", 'test/b.test.js')
  expect(app.run('-u').output).toMatch(/Tests +1 failed \| 1 passed/)
  expect(app.baselines()).toHaveProperty(['old.baseline'])
})

test('a moved test file takes its baseline along, and does not guess between two', () => {
  const app = consumer('vitest', SHOP).spec(FREEZE)
  app.run()
  app.write({ 'src/ui/pay.ts': "import '../data/db'" }).move('test/arch.test.js', 'specs/layers.test.js')
  expect(app.run().output).toContain('1 new violation (1 frozen)')
  app.run('-u')
  app.move('specs/layers.test.js', 'specs/again.test.js')
  expect(app.run()).toMatchObject({ status: 1, output: expect.stringContaining('could be any of these') })
})
