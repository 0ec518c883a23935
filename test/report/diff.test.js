// Changes are shown as a diff, and jest-diff is loaded for nothing else.
import { expect, test } from 'vitest'
import { haveDefaultExport, haveNamedExport, onlyExport } from 'expect-arch'
import { frozen, uses } from '../support/samples/frozen-project.js'
import { failure, load } from '../support/project.js'
import { consumer, LAYERS, SHOP } from '../support/runners/consumer.js'

const entry = (name) => `ui/a.ts -> data/db.ts: imports ${name}`
const diffIn = ({ says }) => says.split('\n').filter((line) => line.startsWith('  '))

test('an update shows what it changed, with a neighbour, and so does a fixed violation that fails', () => {
  const app = frozen({ 'ui/a.ts': uses('a, b, c, d, e') }).write({ 'ui/a.ts': uses('a, b, c, e') })
  const removal = [`    ${entry('c')}`, `  - ${entry('d')}`, `    ${entry('e')}`]
  expect(diffIn(app.run('new', { onFixed: 'fail' }))).toEqual(removal)
  expect(diffIn(app.write({ 'ui/a.ts': uses('a, b, c, e, f') }).run('all'))).toEqual([
    ...removal,
    `  + ${entry('f')}`,
  ])
})

test('a first run shows what it froze, within a screen', () => {
  const names = Array.from({ length: 40 }, (_, at) => `n${at + 10}`)
  const app = frozen({ 'ui/a.ts': uses(names.join()) })
  app.remove(app.baseline)
  expect(diffIn(app.run())).toEqual([
    ...names.slice(0, 15).map((name) => `  + ${entry(name)}`),
    '  … and 25 more',
  ])
})

test.each([
  [haveNamedExport('render'), ['- Expected', '+ Exported', '  helper', '- render', '  rendr']],
  [haveDefaultExport(), ['- Expected', '+ Exported', '- default', '  helper']],
  [
    onlyExport('render', 'helper'),
    ['    |              ^', '- Allowed', '+ Exported', '  helper', '- render', '+ rendr'],
  ],
])('a failure about exports shows them against what was expected: $description', (condition, lines) => {
  const file = load({ 'a.ts': 'export const rendr = 1\nexport const helper = 2' }).file('a.ts')
  expect(
    failure(() => file.should(condition).check())
      .split('\n')
      .slice(-lines.length),
  ).toEqual(lines.map((line) => `  ${line}`))
})

test('a pass and a new violation do not load jest-diff', () => {
  const app = consumer(undefined, {
    ...SHOP,
    '__baselines__/a.cjs/clean.baseline':
      'expect-arch baseline 1\nname: clean\nrule: data should not depend on ui\n',
    '__baselines__/a.cjs/debt.baseline':
      'expect-arch baseline 1\nname: debt\nrule: ui should not depend on data\n',
    'a.cjs': `const arch = require('expect-arch'), { toMatchViolationBaseline } = require('expect-arch/matchers')
      const project = arch.loadProject()${LAYERS}
      const run = (rule, name) => console.log(toMatchViolationBaseline.call({}, rule, name).pass, require.resolve('jest-diff') in require.cache)
      run(data.shouldNot(arch.dependOn(ui)), 'clean')
      run(rule, 'debt')
      run(project.files().shouldNot(arch.haveNamedExport('save')), 'first')`,
  })
  expect(app.node(['a.cjs']).stdout).toBe('true false\nfalse false\ntrue true\n')
})
