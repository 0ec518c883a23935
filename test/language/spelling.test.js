// Neither a verdict nor a sentence depends on how a path was spelt.
import { describe, expect, test } from 'vitest'
import * as arch from 'expect-arch'
import { fromNative } from '../../src/support/paths'
import { normalizeGlob } from '../../src/support/pattern'
import { folder, violationsOf, warnings } from '../support/project.js'

const app = folder(
  {
    'my shop (2)/src/ui/cart.ts': "import '../data/db'\nexport class Cart {}",
    'my shop (2)/src/data/db.ts': '',
    'my shop (2)/src/jobs/notes.md': '',
    'my shop (2)/d.mmd': 'flowchart TD\n  data --> ui',
    'shared/a.ts': '',
  },
  { linked: 'my shop (2)', above: '.' },
)
const project = app.load({ cache: false }, 'linked')

const RULES = [
  (at) => project.files(at('src/ui')).shouldNot(arch.dependOn([at('src/data'), arch.packages('pg')])),
  (at) =>
    project.files([at('src'), `!${at('src/data')}`]).should(arch.onlyDependOn(['src', `!${at('src/data')}`])),
  (at) =>
    project
      .classes()
      .except(at('src/data'))
      .should(arch.resideIn(at('src/data')).or(arch.beAbstract())),
  (at) => project.slices(at('src/*')).should(arch.beIndependent()),
  (at) => project.file(at('src/ui/cart.ts')).shouldNot(arch.dependOn(at('src/{data,jobs}/**'))),
]

describe.each([
  ['./ and a trailing slash', (path) => `./${path}${path.endsWith('.ts') ? '' : '/'}`],
  ['a detour', (path) => `test/../${path}`],
  ['backslashes', (path) => path.replaceAll('/', '\\')],
  ['the absolute root', (path) => `${project.root}/test/../${path}`],
  ['a link to the root', (path) => app.path(`linked/${path}`)],
  ['a link above the root', (path) => app.path(`above/my shop (2)/${path}`)],
])('a path with %s', (_, spell) => {
  test.each(RULES.map((make) => [make(String).description, make]))('%s', (sentence, make) => {
    expect(make(spell).description).toBe(sentence)
    expect(violationsOf(make(spell))).toEqual(violationsOf(make(String)))
    expect(violationsOf(make(spell))).not.toEqual([])
  })
})

test('the root itself, and a folder beside it, are named from the root', () => {
  const rule = project.files(app.path('linked')).shouldNot(arch.dependOn(app.path('above/shared')))
  expect(rule.description).toBe('files in . should not depend on ../shared')
})

test('options and diagrams may go through a link too', () => {
  const without = app.load({ cache: false, exclude: app.path('linked/src/data') }, 'linked')
  expect([...without.files()].map(({ path }) => path)).toEqual(['src/ui/cart.ts'])
  const drawn = (path) => project.slices('src/*').should(arch.followDiagram(path, { exact: true }))
  expect(violationsOf(drawn(app.path('linked/d.mmd')))).toEqual(violationsOf(drawn('d.mmd')))
})

test('a RegExp and a name are not tidied', () => {
  const rule = project.files(/\/ui\//).should(arch.haveName('./a/'))
  expect(rule.description).toBe('files in /\\/ui\\// should be named ./a/')
})

test.each([
  'c:\\repo\\src\\(shop)',
  'c:/repo/src/(shop)',
  '/C:/repo/src/(shop)',
  'C:\\repo\\src\\(shop)/x/..',
  '\\\\?\\c:\\repo\\src\\(shop)',
])('on Windows, %s lies in the root', (path) => {
  expect(normalizeGlob(path, 'C:/repo')).toBe('src/(shop)')
})

test("on Windows, Vite's form of an alias is a path", () => {
  expect(['/C:/repo/src', '/@fs/c:/repo/src'].map((path) => fromNative(path, '\\'))).toEqual([
    'C:/repo/src',
    'C:/repo/src',
  ])
})

describe('a target that matches only files of the subject', () => {
  const modules = folder({
    'src/billing/index.ts': "import './internal/tax'",
    'src/billing/internal/tax.ts': '',
    'src/orders/index.ts': "import '../billing/index'",
  })
  const billing = (own) => own.layer('billing', 'src/billing')
  const slice = (own) => [...own.slices('src/*')][0]

  test.each([
    ['a glob', billing, () => 'src/*/internal/**'],
    ['braces', billing, () => 'src/{billing,orders}/internal'],
    ['a RegExp', billing, () => /\/internal\//],
    ['a layer', billing, (own) => own.layer('internals', '**/internal/**')],
    ['a filter', billing, (own) => own.files().that(arch.haveName('tax'))],
    ['a folder, for a slice', slice, () => 'src/billing/internal'],
  ])('holds with a notice if it is %s', (_, subject, target) => {
    const own = modules.write({ 'src/fresh.ts': `// ${_}` }).load({ cache: false })
    const printed = warnings()
    expect(subject(own)).not.toDependOn(target(own))
    expect(printed).toEqual([expect.stringContaining('matches only files inside the layer billing')])
  })

  test.each(['src/billing/internal', 'src/billing/**/tax.ts', /^src\/billing\/internal/])(
    'is refused if it can match nothing else: %s',
    (target) => {
      const rule = billing(modules.load({ cache: false })).shouldNot(arch.dependOn(target))
      expect(() => rule.check()).toThrow('lies inside the layer billing')
    },
  )
})
