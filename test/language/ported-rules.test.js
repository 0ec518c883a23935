// Rules that read right as they come from another tool, and would pass while the code breaks them.
import { beforeEach, describe, expect, test } from 'vitest'
import { beFreeOfCycles, dependOn, layered, onlyDependOn, packages } from 'expect-arch'
import { importing, installed, TSCONFIG } from '../../fixtures/migrating/parts.js'
import { failure, load, warnings } from '../support/project.js'

let notices
beforeEach(() => void (notices = warnings()))

describe('a pattern of paths that is meant for a package', () => {
  const shop = () =>
    load({
      'package.json': { dependencies: { sqlkit: '1', '@cloud/queue': '1', metadata: '1' } },
      ...installed('sqlkit', 'metadata'),
      'src/core/order.ts': importing('sqlkit', '@cloud/queue/client', 'fs'),
      'src/main.ts': importing('metadata'),
      'src/storage/data.ts': '',
    })

  test.each([
    [/^src\/storage|node_modules\/sqlkit\//, 'sqlkit'],
    [/^src\/storage|node_modules\/not-used-yet/, 'not-used-yet'],
    [/^src\/storage|^sqlkit$/, 'sqlkit'],
    [/storage|@cloud\//, '@cloud/queue'],
    [/^(?:src\/storage|fs$)/, 'node:fs'],
    [/^(?!src\/core)/, 'sqlkit'],
    ['{src/storage,node_modules/sqlkit}', 'sqlkit'],
  ])('%s gets a notice, as a pattern, a selection and a layer', (pattern, name) => {
    for (const toTarget of [
      () => pattern,
      (each) => each.files(pattern),
      (each) => each.layer('db', pattern),
    ]) {
      const project = shop()
      expect(project.files('src/core')).not.toDependOn(toTarget(project))
      expect(notices.splice(0).join()).toContain(`packages('${name}')`)
    }
  })

  test('the notice says what to write, and ends once that is written', () => {
    const core = () => shop().files('src/core')
    expect(core()).not.toDependOn(/storage|sqlkit/)
    expect(notices.splice(0)).toEqual([
      "expect-arch: /storage|sqlkit/ is matched only against the project's files, so it misses the imports of the package sqlkit.\n" +
        "To count them, add packages('sqlkit') to the target. If only files are meant, start the RegExp at a folder, as in /^src\\//.",
    ])
    expect(core()).toDependOn([/storage|sqlkit/, packages('sqlkit')])
    expect(notices).toEqual([])
  })

  test('so does one that allows a package, and one among layers', () => {
    const project = shop()
    expect(project.files('src/core')).toOnlyDependOn(/^src\/storage|^sqlkit/)
    expect(notices.splice(0).join()).toContain("packages('sqlkit')")
    expect(layered([...project.layers({ db: /storage|node_modules\/sqlkit/, core: 'src/core' })])).toHold()
    expect(notices.join()).toContain("packages('sqlkit')")
  })

  test('nothing is said where node_modules is left out, or the subject does not import the package', () => {
    const project = shop()
    const core = project.files('src/core').except(/node_modules/)
    for (const target of [
      /data/,
      /^(?!.*node_modules).*storage/,
      ['src/storage', '!**/node_modules'],
      /\.ts$/,
    ])
      expect(core).not.toDependOn(target)
    expect(notices).toEqual([])
  })

  test.each([
    [/node_modules\/@cloud\//, "For a package, write packages('@cloud')"],
    ['node_modules/sqlkit/**', "For a package, write packages('sqlkit')"],
    [/^(?:pg|mysql)$/, 'For packages, write packages(/^(?:pg|mysql)$/)'],
    ['@/storage/**', 'A string is a path from the root of the project, not an alias.'],
  ])('%s alone is refused, with what to write', (pattern, advice) => {
    expect(failure(() => expect(shop().files()).not.toDependOn(pattern))).toContain(advice)
  })
})

describe('packages() with a name that a config maps to sources', () => {
  const shop = () =>
    load(
      {
        'tsconfig.json': TSCONFIG({
          '@shop/storage': ['./libs/storage/src/index.ts'],
          '@parts/*': ['./libs/parts/*'],
          '@/*': ['./libs/*'],
        }),
        'libs/views/cart.ts': importing(
          '@shop/storage',
          '@parts/row/cell',
          'settings',
          'theme',
          '@/parts/row/cell',
        ),
        ...Object.fromEntries(
          [
            'libs/storage/src/index.ts',
            'libs/parts/row/cell.ts',
            'settings/index.ts',
            'libs/theme/index.ts',
          ].map((path) => [path, '']),
        ),
      },
      { alias: { theme: './libs/theme' } },
    ).files('libs/views')

  test('gets a notice with the folder to write', () => {
    expect(shop()).not.toDependOn(packages('@shop/storage'))
    expect(notices).toEqual([
      'expect-arch: @shop/storage is not a package: a config maps it to libs/storage/src/index.ts, so "package @shop/storage" does not cover its imports.\n' +
        "Make its folder the target, as in 'libs/storage', or write haveImport('@shop/storage').",
    ])
  })

  test.each(['@shop', '@shop/*', /^@shop\//, '@parts/row', 'settings', 'theme', '@/parts/*'])(
    'so does %s',
    (name) => {
      expect(shop()).not.toDependOn(packages('pg', name))
      expect(notices).toEqual([expect.stringMatching(/is not a package|is an alias/)])
    },
  )

  test('nothing is said of all packages, or where the target has the folder too', () => {
    expect(shop()).not.toDependOn(packages('*', '@*', /^(?!zod)/, '@other/*'))
    expect(shop()).toDependOn(['libs/storage', packages('@shop/*')])
    expect(shop().should(onlyDependOn(['**', packages('zod')]))).toHold()
    expect(notices).toEqual([])
  })
})

test("Nx's projects are checked, whether or not they have a package.json", () => {
  const project = load({
    'package.json': { workspaces: ['libs/*'] },
    'nx.json': {},
    'tsconfig.json': TSCONFIG({ '@shop/*': ['./libs/*/index.ts'] }),
    ...Object.fromEntries(['cart', 'stock', 'sdk'].map((name) => [`libs/${name}/project.json`, { name }])),
    'libs/cart/index.ts': importing('@shop/stock'),
    'libs/stock/index.ts': importing('@shop/cart'),
    'libs/sdk/package.json': { name: '@shop/sdk' },
    'libs/sdk/index.ts': '',
  })
  expect(project.workspaces().should(beFreeOfCycles()).evaluate().passed).toBe(false)
})

test('a target that selects nothing says how to ban what does not exist yet, and that ban works', () => {
  const sources = { 'src/a.ts': '' }
  expect(
    failure(() => expect(load(sources)).not.toDependOn(/\.test\./))
      .split('\n')
      .at(-1),
  ).toBe('For files that do not exist yet, write project.files(/\\.test\\./).allowEmpty() in its place.')
  const holds = (project) =>
    project.shouldNot(dependOn(project.files(/\.test\./).allowEmpty())).evaluate().passed
  expect(holds(load(sources))).toBe(true)
  expect(holds(load({ 'src/a.ts': "import './a.test'", 'src/a.test.ts': '' }))).toBe(false)
})
