// An old entry never covers a new violation.
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import * as arch from 'expect-arch'
import { frozen, PASSES, uses } from '../support/samples/frozen-project.js'
import { load } from '../support/project.js'

describe('an import', () => {
  test.each([
    ['moves and is renamed locally', uses('a'), `\n\n${uses('a as b', '../data/db.js')}`, true],
    ['is split in two', uses('a, b'), uses('b') + uses('a'), true],
    ['becomes type-only', uses('a'), uses('type a'), true],
    ['takes one more name', uses('a'), uses('a, b'), false],
    ['swaps its name', uses('a'), uses('b'), false],
    ['becomes a value import', uses('type a'), uses('a'), false],
    ['is repeated', uses('a'), uses('a') + uses('a as again'), false],
  ])('that %s', (_, before, after, pass) => {
    expect(frozen({ 'ui/a.ts': before }).write({ 'ui/a.ts': after }).run('none').pass).toBe(pass)
  })
})

test('a cycle is its edges, in whatever order they are imported', () => {
  const app = frozen(
    { 'a.ts': "import './b'\nimport './c'", 'b.ts': "import './a'", 'c.ts': "import './a'" },
    (project) => project.should(arch.beFreeOfCycles()),
  )
  expect(app.entries()).toHaveLength(4)
  expect(app.write({ 'a.ts': "import './c'\nimport './b'" }).run()).toEqual({ pass: true, says: '' })
  expect(app.write({ 'b.ts': "import './a'\nimport './c'" }).run().says).toContain(
    'b.ts:2:1  imports c.ts, in a cycle',
  )
})

test('a count is a ceiling that may only fall, and a declaration is its qualified name', () => {
  const taking = (parameters, name = 'A') => ({
    'a.ts': `${'\n'.repeat(parameters.length)}class ${name} { constructor(${[...parameters]}) {} }`,
  })
  const app = frozen(taking('abc'), (project) =>
    project
      .classes()
      .constructors()
      .should(arch.haveParameterCount(arch.atMost(1))),
  )
  expect(app.entries()).toEqual(['a.ts: constructor of A does not have at most 1 parameter [at most 3]'])
  expect(app.write(taking('abcd')).run().pass).toBe(false)
  expect(app.write(taking('abc', 'B')).run().pass).toBe(false)
  expect(app.write(taking('ab')).run().says).toContain('1 frozen violation moved or reduced')
  app.run('all')
  expect(app.write(taking('abc')).run().pass).toBe(false)
})

test('a policy has a baseline for each rule', () => {
  const app = frozen({ 'ui/a.ts': uses('a') }, (project) =>
    arch.policy('all', [
      project.files('ui').shouldNot(arch.dependOn('data')),
      project.files('ui').shouldNot(arch.haveDefaultExport()),
    ]),
  )
  expect(app.write({ 'ui/b.ts': 'export default 1' }).run().says).toContain(
    'all: 1 of 2 rules broken\n\nfiles in ui should not have a default export\n1 new violation (0 frozen)',
  )
})

test('two different rules cannot claim one key', () => {
  const app = frozen({}, (project) => project.should(arch.beUsed()))
  const both = (first, second) => () =>
    frozen({}, (project) => arch.policy('both', [first(project), second(project)]))
  expect(
    both(
      (project) => project.should(arch.beUsed()).as('x'),
      (project) => project.shouldNot(arch.beUsed()).as('x'),
    ),
  ).toThrow('Two different rules would share the baseline "x"')
  const [one, other] = ['ui', 'data'].map(
    (path) => (project) => project.layer('core', path).should(arch.beUsed()),
  )
  expect(both(one, other)).toThrow('Two different rules')
  expect(app.run('none', 'Other name').says).toContain('This rule has no baseline')
})

test('sentences, which are the keys of released baselines, stay as they are', async () => {
  const project = load({ 'src/a/x.ts': 'class A {}', 'src/b/x.ts': '' })
  const [a, b] = project.slices('src/*')
  const conditions = [
    arch.dependOn([b, 'src/a', arch.packages('pg', 'node:*')], {
      ignoreTypes: true,
      transitive: true,
      followReexports: true,
    }),
    ...['onlyDependOn', 'onlyBeUsedBy', 'resideIn'].map((name) => arch[name](b)),
    arch.beUsed({ entries: 'src/a', elsewhere: true }),
    arch.beIndependent({ through: 'x.ts', ignoreTypes: true }),
    arch.beFreeOfCycles({ ignoreTypes: true }),
    ...[
      'haveNamedExport',
      'onlyExport',
      'haveName',
      'extend',
      'implement',
      'haveDecorator',
      'haveMember',
      'haveType',
      'haveReturnType',
      'haveElementType',
      'call',
      'useGlobal',
    ].flatMap((name) => [arch[name]('X'), arch[name](/X/), arch[name](arch.endingWith('X'))]),
    ...[
      'haveResolvableImports',
      'haveDefaultExport',
      'beExported',
      'beNamedAfterFile',
      'beAbstract',
      'beStatic',
      'beAsync',
      'beGeneric',
      'beOptional',
      'beNested',
      'beReadonly',
      'beFinal',
      'haveInitializer',
      'beNullable',
    ].map((name) => arch[name]()),
    arch.beKind('typeAlias').or(arch.haveVisibility('private').and(arch.haveParameterCount(arch.atMost(2)))),
    arch.haveParameter(0, arch.not(arch.haveType('object'))),
    arch.have('a size', () => 1, arch.atLeast(1)),
  ]
  const rules = [
    ...conditions.map((condition) => a.classes().that(condition).shouldNot(condition)),
    project.files(['src', '!src/b']).except(b).interfaces().methods().should(conditions[0]),
    project.slices('src/*').should(arch.beIndependent()),
    arch.layered([a, [b]], { strict: true, exhaustive: 'src', ignoreTypes: true }),
    arch.onion({ domain: a, adapters: [b] }),
  ]
  await expect(`${rules.map((rule) => rule.description).join('\n')}\n`).toMatchFileSnapshot(
    '../../fixtures/format-1/sentences.txt',
  )
})

test('edits that add no violation never fail, and an added violation always does', () => {
  const anImport = fc.record({
    file: fc.constantFrom('a', 'b', 'c'),
    name: fc.constantFrom('x', 'y', 'z'),
    isType: fc.boolean(),
  })
  const sources = (imports, padding) =>
    Object.fromEntries(
      ['a', 'b', 'c'].map((file) => [
        `ui/${file}.ts`,
        imports
          .filter((each) => each.file === file)
          .map(({ name, isType }, at) => padding + uses(`${isType ? 'type ' : ''}${name} as n${at}`))
          .join(''),
      ]),
    )
  const property = fc.property(
    fc.array(anImport, { maxLength: 8 }),
    anImport,
    fc.gen(),
    (imports, added, draw) => {
      const app = frozen(sources(imports, ''))
      const eased = draw(fc.shuffledSubarray, imports).map((each) => ({
        ...each,
        isType: each.isType || draw(fc.boolean),
      }))
      expect(app.write(sources(eased, '// moved\r\n')).run('none')).toMatchObject(PASSES)
      expect(app.write(sources([added, ...imports], '\n')).run('none').says).toContain('1 new violation')
    },
  )
  fc.assert(property, { seed: 20_261_221, numRuns: 12, endOnFailure: true })
})
