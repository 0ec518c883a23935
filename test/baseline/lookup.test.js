// Finding a rule's baseline without knowing its test file.
import { expect, test } from 'vitest'
import { dependOn, resideIn } from 'expect-arch'
import { findNewViolations } from '../../src/baseline/follow/lookup'
import { uses } from '../support/samples/frozen-project.js'
import { folder } from '../support/project.js'

const SENTENCE = 'files in ui should not depend on data'
const CODE = { 'package.json': {}, 'data/db.ts': '', 'ui/old.ts': uses('x'), 'ui/new.ts': uses('x') }
const OLD = 'ui/old.ts -> data/db.ts: imports x'
const text = (name, sentence = SENTENCE, entry = OLD) =>
  `expect-arch baseline 1\n${name ? `name: ${name}\n` : ''}rule: ${sentence}\n\n${entry}\n`
const under = (prefix, files) =>
  Object.fromEntries(Object.entries(files).map(([path, body]) => [`${prefix}/${path}`, body]))
const ruleOf = (project) => project.files('ui').shouldNot(dependOn('data'))
const filesOf = (rule) => findNewViolations(rule).violations.map(({ finding }) => finding.file)

test.each([
  ['its sentence', undefined, text()],
  ['its name', 'debt', text('debt', 'an earlier sentence')],
  ['the name that a spec gave it', undefined, text('debt')],
  ['the name that a spec gave its policy', 'debt', text('all: debt', 'an earlier sentence')],
  [
    'its sentence in an old spelling',
    undefined,
    text('', 'files in ./ui/ should not depend on C:\\my shop\\data'),
  ],
])('a baseline is found by %s', (_, name, baseline) => {
  const rule = ruleOf(folder({ ...CODE, 'a/b/__baselines__/x.test.js/any.baseline': baseline }).load())
  expect(filesOf(name ? rule.as(name) : rule)).toEqual(['ui/new.ts'])
})

test.each([
  ['another rule', { '__baselines__/x.test.js/a.baseline': text('', 'files should not depend on data') }],
  [
    'a folder with the same last name',
    { 'old/ui/a.ts': '', '__baselines__/x.js/a.baseline': text('', SENTENCE.replace('ui', '/shop/old/ui')) },
  ],
  ['another package', under('other', { ...CODE, 'x.js': '', '__baselines__/x.js/a.baseline': text() })],
])('that of %s covers nothing', (_, files) => {
  expect(filesOf(ruleOf(folder({ ...CODE, ...files }).load()))).toEqual(['ui/new.ts', 'ui/old.ts'])
})

test('a copy that a moved rule left behind excuses nothing that the newer one has dropped', () => {
  const specs = {
    'a.js': '',
    '__baselines__/a.js/a.baseline': text(),
    'b.js': '',
    '__baselines__/b.js/a.baseline': text('', SENTENCE, ''),
  }
  expect(filesOf(ruleOf(folder({ ...CODE, ...specs }).load()))).toEqual(['ui/new.ts', 'ui/old.ts'])
})

test('it may lie outside the root: in the package, or where git tracks it', () => {
  const baseline = { 'test/x.js': '', 'test/__baselines__/x.js/a.baseline': text() }
  const { 'package.json': manifest, ...sources } = CODE
  const inPackage = folder({ 'package.json': manifest, ...under('src', sources), ...baseline })
  const inMonorepo = folder({ 'package.json': manifest, ...under('src', CODE), ...baseline }).commit()
  for (const app of [inPackage, inMonorepo])
    expect(filesOf(ruleOf(app.load({ cache: false }, 'src')))).toEqual(['ui/new.ts'])
})

test('allow comments know the rule by the name that its spec gave it', () => {
  const app = folder({
    ...CODE,
    'ui/new.ts': `// expect-arch-allow debt: for now\n${uses('x')}`,
    '__baselines__/x.js/debt.baseline': text('debt'),
  })
  expect(findNewViolations(ruleOf(app.load()))).toEqual({
    baseline: app.path('__baselines__/x.js/debt.baseline'),
    name: 'debt',
    violations: [],
  })
})

test('entries that quote a path in its old spelling still cover', () => {
  const baseline = text('', 'classes should reside in ./ui/', 'a.ts: class A does not reside in ./ui/')
  const app = folder({
    ...CODE,
    'a.ts': 'class A {}',
    'b.ts': 'class B {}',
    '__baselines__/x.js/a.baseline': baseline,
  })
  expect(filesOf(app.load().classes().should(resideIn('ui')))).toEqual(['b.ts'])
})

test("a damaged baseline is refused if it is the rule's own", () => {
  const rule = ruleOf(folder({ ...CODE, '__baselines__/x.js/debt.baseline': 'nonsense' }).load())
  expect(filesOf(rule)).toHaveLength(2)
  expect(() => findNewViolations(rule.as('debt'))).toThrow('debt.baseline is damaged at line 1')
})
