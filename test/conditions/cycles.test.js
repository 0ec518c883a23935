import { beFreeOfCycles, CannotCheckError, haveName } from 'expect-arch'
import { describe, expect, test } from 'vitest'
import { blocksOf } from '../support/docs/examples.js'
import { frozen, PASSES } from '../support/samples/frozen-project.js'
import { failure, folder, load, pathsOf, violationsOf } from '../support/project.js'

const imports = (...names) => names.map((name) => `import './${name}'\n`).join('')
const ruleBy = (by, more) => (project) => project.files().should(beFreeOfCycles({ by, ...more }))
const IGNORED = { '.gitignore': 'node_modules' }
/** The places that a failure names. */
const named = (message) => message.match(/(?<=^ +)\S+:\d+(?=:\d+ {2})/gm)

describe('by file', () => {
  const TANGLE = { 'a.ts': imports('d', 'b', 'c'), 'b.ts': imports('a'), 'c.ts': imports('a'), 'd.ts': '' }

  test("each of the subject's files in a tangle is one violation", () => {
    const project = load(TANGLE)
    const condition = beFreeOfCycles({ by: 'file' })
    expect(violationsOf(project.files().should(condition))).toEqual([
      'a.ts:2:1 imports b.ts, in a cycle',
      'b.ts:1:1 imports a.ts, in a cycle',
      'c.ts:1:1 imports a.ts, in a cycle',
    ])
    expect(violationsOf(project.files(['b.ts', 'd.ts']).should(condition))).toHaveLength(1)
    expect(violationsOf(project.files().should(beFreeOfCycles()))).toHaveLength(4)
    expect(pathsOf(project.files().that(condition))).toEqual(['d.ts'])
    expect(project.files()).not.toBeFreeOfCycles({ by: 'file' })
    expect(project.files().should(condition).description).toBe('files should be free of cycles (by file)')
    expect(beFreeOfCycles({ by: 'import' }).description).toBe('be free of cycles')
    expect(() => beFreeOfCycles({ by: 'files' })).toThrow(CannotCheckError)
  })

  test('one more import inside a tangle is not new, and one more file is', () => {
    const app = frozen(TANGLE, ruleBy('file'))
    expect(app.entries()).toEqual(['a', 'b', 'c'].map((name) => `${name}.ts: is part of a cycle`))
    expect(app.write({ 'b.ts': imports('c', 'a') }).run()).toEqual({ pass: true, says: '' })
    expect(app.write({ 'd.ts': imports('c') }).run().says).toContain('1 new violation (3 frozen)')
  })

  test('among layers, it is each file with an import between them', () => {
    const project = load({
      'm/a/1.ts': imports('../b/1', '../b/2'),
      'm/a/2.ts': imports('1'),
      'm/b/1.ts': '',
      'm/b/2.ts': imports('../a/2'),
    })
    expect(violationsOf(project.slices('m/*').should(beFreeOfCycles({ by: 'file' })))).toEqual([
      'm/a/1.ts:1:1 imports m/b/1.ts, in a cycle (a -> b)',
      'm/b/2.ts:1:1 imports m/a/2.ts, in a cycle (b -> a)',
    ])
  })
})

describe('a failure names the import to change', () => {
  // Without git, any import of a ring is as good a cut as the next.
  const CHAIN = Object.fromEntries(
    Array.from({ length: 50 }, (_, n) => [`f${n}.ts`, n === 25 ? '' : imports(`f${(n + 1) % 50}`)]),
  )
  const CLOSED = { 'f25.ts': `\n${imports('f26')}` }

  test('as the page shows', () => {
    const app = frozen(
      { ...IGNORED, 'src/page.ts': imports('table'), 'src/table.ts': imports('format'), 'src/format.ts': '' },
      ruleBy('file'),
    )
    app.commit().write({ 'src/format.ts': "import { title } from './page'\ntitle()" })
    expect(app.run().says).toContain(blocksOf('docs/guides/cycles.md', 'text')[1].code)
  })

  test.each(['import', 'file'])('by %s: the one that git says is newest, in one screen', (by) => {
    const app = frozen({ ...IGNORED, ...CHAIN }, ruleBy(by)).commit()
    const { says } = app.write(CLOSED).run()
    expect(named(says)).toEqual(['f25.ts:2'])
    expect(says).toContain(
      '… and 49 more violations in the cycles among these 50 files. Removing the import marked with > fixes them all.',
    )
    expect(says.split('\n').length).toBeLessThan(35)

    // Later commits rewrite one import of the ring, and add another inside it.
    const commit = app.commit().git('rev-parse', 'HEAD').slice(0, 9)
    app.write({ 'f3.ts': 'import { x } from "./f4"\n' }).commit()
    const later = app.write({ 'f7.ts': imports('f8', 'f9') }).run().says
    expect(named(later)).toEqual(['f25.ts:2'])
    expect(later).toContain(`This import came with commit ${commit}.`)
  })

  test('the one of a merged branch, without a baseline, from a package inside the repository', () => {
    const inside = (files) =>
      Object.fromEntries(Object.entries(files).map(([path, text]) => [`a b/${path}`, text]))
    const app = folder(inside(CHAIN)).commit()
    app.git('checkout', '-qb', 'feature')
    app.write(inside(CLOSED)).commit().git('checkout', '-q', 'main')
    app.git('merge', '--no-ff', '-m', 'merge', 'feature')
    expect(
      named(failure(() => expect(app.load({ cache: false }, 'a b').files()).toBeFreeOfCycles())),
    ).toEqual(['f25.ts:2'])
  })

  test('the one that lost its `type`, or lies in a file that git does not know', () => {
    const app = frozen(
      { ...IGNORED, ...CHAIN, 'f25.ts': "import type { x } from './f26'" },
      ruleBy('file', { imports: 'eager' }),
    )
    expect(app.commit().run()).toMatchObject(PASSES)
    expect(named(app.write({ 'f25.ts': "import { x } from './f26'\nx()" }).run().says)).toEqual(['f25.ts:1'])
    app.remove('f25.ts')
    expect(named(app.commit().write(CLOSED).run().says)).toEqual(['f25.ts:2'])
  })

  test.each([
    ['gained its first value', "import { Row } from './f26'", "import { Row, save } from './f26'\nsave()"],
    [
      'gained one on its own line',
      "import {\n  Row,\n} from './f26'",
      "import {\n  Row,\n  save,\n} from './f26'\nsave()",
    ],
    [
      'gained one beside a `type`',
      "import { type Row } from './f26'",
      "import { type Row, save } from './f26'\nsave()",
    ],
    [
      'came to be used as a value',
      "import { Row } from './f26'\nlet row: Row",
      "import { Row } from './f26'\nlet row = new Row()",
    ],
  ])('the erased one that %s', (_, before, after) => {
    const ring = (more) => ({
      'f0.ts': `import { a${more} } from './f25'\nexport const z = () => [a${more}]`,
      'f26.ts': `${imports('f0')}export class Row {}\nexport function save() {}`,
    })
    const app = frozen({ ...IGNORED, ...ring(''), 'f25.ts': before }, ruleBy('file', { imports: 'eager' }))
    expect(app.commit().run()).toMatchObject(PASSES)
    expect(named(app.write({ ...ring(', b'), 'f25.ts': after }).run().says)).toEqual(['f25.ts:1'])
  })

  const SPOKES = Array.from({ length: 50 }, (_, n) => `s${n}`)
  const FAN = {
    'old.ts': imports('base'),
    'base.ts': imports('old'),
    'hub.ts': imports(...SPOKES),
    ...Object.fromEntries(SPOKES.map((name) => [`${name}.ts`, imports('old')])),
  }

  test.each(['import', 'file'])(
    'by %s, without git: the one that undoes all that the baseline lacks',
    (by) => {
      const { says } = frozen(FAN, ruleBy(by))
        .write({ 'base.ts': imports('old', 'hub') })
        .run()
      expect(named(says)).toEqual(['base.ts:2'])
      const count = by === 'file' ? 'There are 51 violations' : '… and 100 more violations'
      expect(says).toContain(
        `${count} in the cycles among these 53 files. Removing the import marked with > fixes them all.`,
      )
    },
  )

  test.each(['import', 'file'])('by %s: a file that joins an old tangle, and the old import to cut', (by) => {
    const query = "import { db } from './db'\nexport default db"
    const barrel = (...names) => names.map((name) => `export * from './${name}'\n`).join('')
    const app = frozen(
      {
        'index.ts': barrel('limits', 'users'),
        'users.ts': query,
        'limits.ts': 'export const most = 1',
        'db.ts': "import { most } from './index'\nexport const db = () => most",
      },
      ruleBy(by),
    )
    const { says } = app.write({ 'index.ts': barrel('limits', 'users', 'teams'), 'teams.ts': query }).run()
    expect(named(says)).toEqual(['teams.ts:1'])
    expect(says).toContain(`
  Some of these cycles are older. Removing this import instead also works, and frees 3 more files from cycles:
    db.ts:1:1 -> index.ts
    In place of the barrel, import most from limits.ts.
`)
    // No one cut does once there is a second way back.
    expect(app.write({ 'teams.ts': `${query}\n${imports('index')}` }).run().says).not.toContain('is older')
  })

  test('with neither: the smallest cut, and its fix', () => {
    const project = load({
      'index.ts': "export * from './a'\nexport * from './b'",
      'a.ts': "import { b } from './index'\nexport const a = b",
      'b.ts': 'export const b = 1',
    })
    expect(failure(() => expect(project.files()).toBeFreeOfCycles())).toMatch(
      /2 violations\n\n {2}a.ts:1:1 .*\n\n {2}In place of the barrel, import b from b.ts.\n {2}… and 1 more violation /s,
    )
  })

  test("of equal cuts, the subject's own", () => {
    const project = load({
      'm/a/1.ts': imports('../b/1'),
      'm/b/1.ts': imports('../c/1'),
      'm/c/1.ts': imports('../a/1'),
    })
    for (const name of ['a', 'b', 'c']) {
      const slice = project.slices('m/*').that(haveName(name))
      for (const subject of [project.file(`m/${name}/1.ts`), project.files(`m/${name}`), slice])
        for (const by of ['import', 'file'])
          expect(named(failure(() => expect(subject).toBeFreeOfCycles({ by })))).toEqual([`m/${name}/1.ts:1`])
    }
  })

  test('among layers: the few imports that go against the many', () => {
    const project = load({
      ...Object.fromEntries(SPOKES.map((name) => [`m/app/${name}.ts`, imports('../lib/url')])),
      'm/lib/url.ts': imports('../app/s0', '../app/s1'),
    })
    const message = failure(() => expect(project.slices('m/*')).toBeFreeOfCycles())
    expect(named(message)).toEqual(['m/lib/url.ts:1', 'm/lib/url.ts:2'])
    expect(message).toContain(
      '50 more violations in the cycles among these 2 layers. Removing the 2 imports marked with > fixes them all.',
    )
  })

  test('many tangles fit one screen, with the one being written first', () => {
    const pairs = SPOKES.flatMap((name) => [
      [`${name}/a.ts`, imports('b')],
      [`${name}/b.ts`, name === 's7' ? '' : imports('a')],
    ])
    const app = folder(Object.fromEntries(pairs))
      .commit()
      .write({ 's7/b.ts': imports('a') })
    const message = failure(() =>
      expect(app.load({ cache: false }).files()).toBeFreeOfCycles({ imports: 'eager' }),
    )
    expect(named(message)[0]).toBe('s7/b.ts:1')
    expect(message).toContain(
      '… and 45 more groups of cycles. To list every import to cut: npx expect-arch cycles --imports eager',
    )
    expect(message.split('\n').length).toBeLessThan(35)
  })
})
