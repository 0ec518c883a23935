import { atMost, beExported, haveParameterCount } from 'expect-arch'
import { describe, expect, test } from 'vitest'
import { frozen, uses } from '../support/samples/frozen-project.js'
import { failure, load } from '../support/project.js'

const many = (count, make) => Object.fromEntries(Array.from({ length: count }, (_, n) => make(n)))
const titlesOf = (message) => message.match(/(?<=^ {2})\S.*: \d+ violation.*/gm)
const withoutRoot = (message) => message.replace(/\n\n {2}Paths start from .*/, '')

describe('a baseline failure', () => {
  test('says a violation once', () => {
    const { says } = frozen({ 'ui/a.ts': uses('x') })
      .write({ 'ui/b.ts': uses('y') })
      .run()
    expect(withoutRoot(says).split('\n').slice(1, -1)).toEqual([
      '1 new violation (1 frozen)',
      '',
      '  ui/b.ts:1:10  imports y from data/db.ts',
      "  > 1 | import { y } from '../data/db'",
      '      |          ^',
      '',
    ])
  })

  test('shows the entry that a violation has outgrown, and those that are gone', () => {
    const app = frozen({ 'a.ts': 'function f(a, b) {}\nfunction g(a, b) {}' }, (project) =>
      project.functions().should(haveParameterCount(atMost(1))),
    )
    expect(app.write({ 'a.ts': 'function f(a, b, c) {}' }).run().says).toContain(
      [
        '  Worse than before. The baseline allows only:',
        '  - a.ts: function f does not have at most 1 parameter [at most 2]',
        '  In the baseline, and no longer found:',
        '  - a.ts: function g does not have at most 1 parameter [at most 2]',
      ].join('\n'),
    )
  })

  test('of 200 violations is one screen, grouped by what they depend on', () => {
    const targetOf = (n) => (n < 120 ? 'db' : n < 180 ? 'cache' : `rare${n}`)
    const app = frozen({
      ...many(200, (n) => [`data/${targetOf(n)}.ts`, '']),
      ...many(50, (n) => [`ui/old${n}.ts`, uses('old')]),
    })
    app.write(many(50, (n) => [`ui/old${n}.ts`, '']))
    const { says } = app.write(many(200, (n) => [`ui/f${n}.ts`, uses('x', `../data/${targetOf(n)}`)])).run()
    expect(titlesOf(says)).toEqual([
      'Depending on data/db.ts: 120 violations',
      'Depending on data/cache.ts: 60 violations',
      ...[180, 181, 182].map((n) => `Depending on data/rare${n}.ts: 1 violation`),
      '17 other groups: 17 violations',
    ])
    expect(says).toContain('… and 180 more.')
    expect(withoutRoot(says).split('\n').length).toBeLessThanOrEqual(42)
    expect(app.run('all').says.split('\n').length).toBeLessThanOrEqual(42)
  })
})

test('violations with no target in common are grouped by their file, their fault or their folder', () => {
  const project = load({
    ...many(30, (n) => [`data/t${n}.ts`, '']),
    'ui/all.ts': Object.values(many(30, (n) => [n, `import '../data/t${n}'`])).join('\n'),
    ...many(30, (n) => [
      `${n < 20 ? 'big' : 'small'}/f${n}.ts`,
      `${n % 2 ? 'export ' : ''}function f(${n % 2 ? 'a' : ''}) {}`,
    ]),
  })
  const titles = (rule) => titlesOf(failure(() => rule.check()))
  expect(titlesOf(failure(() => expect(project.files('ui')).not.toDependOn('data')))).toEqual([
    'In ui/all.ts: 30 violations',
  ])
  expect(titles(project.functions().should(beExported().and(haveParameterCount(0))))).toEqual([
    '"is not exported": 15 violations',
    '"does not have 0 parameters": 15 violations',
  ])
  expect(titles(project.functions().should(beExported()))).toEqual([
    'In big/: 10 violations',
    'In small/: 5 violations',
  ])
})
