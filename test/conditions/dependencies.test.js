import { describe, expect, test } from 'vitest'
import {
  beFreeOfCycles,
  beIndependent,
  beExported,
  beUsed,
  dependOn,
  haveName,
  layered,
  onion,
  onlyBeUsedBy,
  onlyDependOn,
  packages,
} from 'expect-arch'
import { failure, load, namesOf, violationsOf } from '../support/project.js'

describe('dependencies', () => {
  const project = load({
    'package.json': { dependencies: { pg: '*', '@aws-sdk/s3': '*' } },
    'ui/page.ts':
      "import { find } from '../api'\nimport './plain'\nexport class Page { go() { find() } }\nexport class Footer {}",
    'ui/typed.ts':
      "import type { Row } from '../data/db'\nimport * as api from '../api'\nexport const name = api.version",
    'ui/plain.ts': "import 'fs/promises'\nimport './style.css'",
    'ui/style.css': '',
    'api/index.ts': "export * from './more'\nexport const version = 1",
    'api/more.ts': "export { query as find } from '../data/db'",
    'data/db.ts':
      "import 'pg'\nimport '@aws-sdk/s3/client'\nexport function query() {}\nexport interface Row {}\nexport class Unused {}",
  })
  const [ui, api, data] = ['ui', 'api', 'data'].map((name) => project.layer(name, name))

  test('a layer is one thing, and a selection is each of its elements', () => {
    expect(ui).toDependOn(api)
    expect(violationsOf(ui.files().should(dependOn(api)))).toEqual(['ui/plain.ts:1:1 does not depend on api'])
    expect(violationsOf(ui.files().shouldNot(dependOn(api)))).toHaveLength(2)
    expect(ui).not.toDependOn(ui)
  })

  test('a target is a file, selection, pattern, asset or package', () => {
    for (const target of [
      project.file('data/db.ts'),
      data.files(),
      'data/*',
      /db/,
      [['data'], packages('none')],
    ])
      expect(api).toDependOn(target)
    expect(ui.files('ui/plain.ts')).toDependOn('**/*.css')
    for (const name of ['pg', '@aws-sdk/*', /^@aws/]) expect(data).toDependOn(packages(name))
    for (const name of ['node:*', 'fs', 'node:fs']) expect(ui).toDependOn(packages(name))
    expect(ui).not.toDependOn(packages('nobody-imports-this'))
  })

  test('ignoreTypes, followReexports and transitive', () => {
    expect(violationsOf(ui.shouldNot(dependOn(data)))).toEqual([
      'ui/typed.ts:1:15 imports type Row from data/db.ts',
    ])
    expect(ui).not.toDependOn(data, { ignoreTypes: true })
    expect(violationsOf(ui.shouldNot(dependOn(data, { ignoreTypes: true, followReexports: true })))).toEqual([
      'ui/page.ts:1:10 imports find from data/db.ts, through api/index.ts',
    ])
    expect(
      failure(() => expect(project.file('ui/page.ts')).not.toDependOn(packages('pg'), { transitive: true })),
    ).toBe(
      [
        'ui/page.ts should not depend on package pg (transitively)',
        '1 violation',
        '',
        '  ui/page.ts:1:10  reaches package pg through api/index.ts',
        "  > 1 | import { find } from '../api'",
        '      |          ^',
        '  The shortest chain:',
        '    ui/page.ts:1:10 -> api/index.ts',
        '    api/index.ts:1:1 -> api/more.ts',
        '    api/more.ts:1:1 -> data/db.ts',
        '    data/db.ts:1:1 -> pg',
      ].join('\n'),
    )
  })

  test('onlyDependOn checks packages once it lists any', () => {
    expect(data).toOnlyDependOn(api)
    expect(violationsOf(data.should(onlyDependOn(packages('pg'))))).toEqual([
      'data/db.ts:2:1 imports package @aws-sdk/s3',
    ])
  })

  test('a declaration depends on the names that it uses, and is reached through barrels', () => {
    const query = project.file('data/db.ts').export('query')
    expect(namesOf(project.classes().that(dependOn(api)))).toEqual(['Page'])
    expect(namesOf(project.declarations().that(dependOn(query)))).toEqual(['Page'])
    expect(query).toOnlyBeUsedBy(project.classes().that(haveName('Page')))
    expect(violationsOf(query.should(onlyBeUsedBy(api)))).toEqual([
      'ui/page.ts:1:10 imports find from data/db.ts, through api/index.ts',
    ])
  })

  test('unused files and exports', () => {
    expect(violationsOf(project.files().should(beUsed({ entries: 'ui/page.ts' })))).toEqual([
      'ui/typed.ts:1:1 is not used',
    ])
    expect(
      violationsOf(
        project
          .declarations()
          .that(beExported())
          .should(beUsed({ entries: ui })),
      ),
    ).toEqual(['data/db.ts:5:14 class Unused is not used'])
  })
})

test('an import of a declaration file also depends on the JavaScript beside it', () => {
  const project = load({
    'ui.ts': "import './a'",
    'a.js': "import './b'",
    'a.d.ts': '',
    'b.js': "import './a'\nimport './server'",
    'b.d.ts': '',
    'server.js': '',
  })
  const ui = project.file('ui.ts')
  expect(ui.dependencies[0].file).toBe('a.d.ts')
  expect(ui).toDependOn('a.js')
  expect(ui).toDependOn('server.js', { transitive: true, ignoreTypes: true })
  expect(project.file('a.js')).toBeUsed()
  expect(violationsOf(project.should(beFreeOfCycles()))).toEqual([
    'a.js:1:1 imports b.js, in a cycle',
    'b.js:1:1 imports a.js, in a cycle',
  ])
})

test("a declaration's dependencies include its JSDoc, and transitively the helpers in its file", () => {
  const project = load({
    'db.js': '',
    'a.js': `import { query } from './db'
      const helper = () => query()
      export class Direct { /** @param {import('./db').Row} row */ add(row) {} }
      export class Indirect { run() { helper() } }
      export class Clean {}`,
  })
  expect(namesOf(project.classes().that(dependOn('db.js')))).toEqual(['Direct'])
  expect(namesOf(project.classes().that(dependOn('db.js', { transitive: true })))).toEqual([
    'Direct',
    'Indirect',
  ])
})

describe('cycles', () => {
  const project = load({
    'm/a/1.ts': "import './2'",
    'm/a/2.ts': "import './3'",
    'm/a/3.ts': "import './1'\nimport './2'\nimport '../b/x'",
    'm/b/x.ts': '',
    'm/b/y.ts': "import type {} from '../a/1'",
    'self.ts': "import './self'",
  })

  test('the shortest one is shown first', () => {
    expect(failure(() => expect(project.files('m')).toBeFreeOfCycles())).toMatch(
      /4 violations\n\n {2}m\/a\/2.ts:1:1 .*\n.*\n.*\n {2}The shortest cycle through it:\n {4}m\/a\/2.ts:1:1 -> m\/a\/3.ts\n {4}m\/a\/3.ts:2:1 -> m\/a\/2.ts\n\n/,
    )
    expect(project.file('self.ts')).not.toBeFreeOfCycles()
    expect(project.files()).not.toBeFreeOfCycles()
  })

  test('one slice is checked against the others, and one other layer by its files', () => {
    const one = project.slices('m/*').that(haveName('b'))
    expect(one).not.toBeFreeOfCycles()
    expect(one).not.toBeIndependent()
    expect([project.layer('a', 'm/a')]).not.toBeFreeOfCycles()
  })

  test('between slices, only the imports that cross count', () => {
    expect(violationsOf(project.slices('m/*').should(beFreeOfCycles()))).toEqual([
      'm/a/3.ts:3:1 imports m/b/x.ts, in a cycle (a -> b)',
      'm/b/y.ts:1:1 imports types from m/a/1.ts, in a cycle (b -> a)',
    ])
    expect(project.slices('m/*')).toBeFreeOfCycles({ ignoreTypes: true })
  })
})

describe('layers', () => {
  const project = load({
    'top/a.ts': "import '../low/a'",
    'mid/a.ts': "import '../low/a'",
    'low/a.ts': '',
    'side/a.ts': "import '../top/a'",
  })
  const [top, mid, low, side] = ['top', 'mid', 'low', 'side'].map((name) => project.layer(name, name))

  test('layered', () => {
    expect(layered([top, mid, low])).toHold()
    expect(violationsOf(layered([top, low, mid]))).toEqual([
      'mid/a.ts:1:1 imports low/a.ts (mid uses low, a layer above)',
    ])
    expect(violationsOf(layered([top, mid, low], { strict: true, exhaustive: true }))).toEqual([
      'side/a.ts:1:1 lies in no layer',
      'top/a.ts:1:1 imports low/a.ts (top uses low, more than one level away)',
    ])
  })

  test('onion', () => {
    expect(onion({ domain: low, application: mid, adapters: [top] })).toHold()
    expect(violationsOf(onion({ domain: low, application: mid, adapters: { top, side } }))).toEqual([
      'side/a.ts:1:1 imports top/a.ts (side uses top, on the same level)',
    ])
  })
})

test('a thousand modules use each other only through their entries', () => {
  const files = Array.from({ length: 1000 }, (_, at) => [
    [`m/${at}/index.ts`, "import './inner'"],
    [`m/${at}/inner.ts`, at === 0 ? '' : `import '../${at - 1}${at === 500 ? '/inner' : ''}'`],
  ])
  const modules = load(Object.fromEntries(files.flat())).slices('m/*')
  expect(violationsOf(modules.should(beIndependent({ through: 'index.ts' })))).toEqual([
    'm/500/inner.ts:1:1 imports m/499/inner.ts (500 uses a private file of 499)',
  ])
  expect(modules).toBeFreeOfCycles()
  expect(failure(() => expect(modules).toBeIndependent())).toMatch(/999 violations.*… and 979 more\./s)
})
