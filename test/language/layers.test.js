// Selections of layers: `layers`, `folders` and `slices`, and which of several layers has a file.
import { beforeEach, describe, expect, test } from 'vitest'
import * as arch from 'expect-arch'
import { failure, load, namesOf, pathsOf, violationsOf, warnings } from '../support/project.js'

let notices
beforeEach(() => void (notices = warnings()))

const empty = (...paths) => Object.fromEntries(paths.map((path) => [path, '']))

describe('layers', () => {
  const project = load({
    'web/page.ts': "import '../server/db/table'",
    'server/db/table.ts': '',
    'server/db/seed.ts': "import '../../web/page'",
    'tools/run.ts': "import '../web/page'",
  })
  const layers = project.layers({ web: '**/web', data: '**/db', tools: 'tools' })

  test('make one rule, in the order given', () => {
    const rule = layers.should(arch.beFreeOfCycles())
    expect(namesOf(layers)).toEqual(['web', 'data', 'tools'])
    expect(rule.description).toBe('web, data and tools should be free of cycles')
    expect(rule.evaluate().violations.map(({ file }) => file)).toEqual(['server/db/seed.ts', 'web/page.ts'])
    expect(pathsOf(layers.except('data').files())).toEqual(['web/page.ts', 'tools/run.ts'])
  })

  test('one of them is checked against the others, though their patterns start in one folder', () => {
    const [web, , tools] = layers
    expect([web]).not.toBeFreeOfCycles()
    expect([tools]).toBeFreeOfCycles()
    expect(violationsOf(web.as('site').should(arch.beIndependent()))).toEqual([
      'web/page.ts:1:1 imports server/db/table.ts (site uses data)',
    ])
  })

  test('one without files fails as a subject, as a target and after iterating, unless that is allowed', () => {
    const misspelt = project.layers({ web: 'web', data: 'sever/db' })
    for (const rule of [
      misspelt.should(arch.beIndependent()),
      misspelt.files().should(arch.haveResolvableImports()),
      project.files('tools').shouldNot(arch.dependOn(misspelt)),
      [...misspelt][1].shouldNot(arch.dependOn('web')),
    ])
      expect(failure(() => rule.check())).toContain('The pattern sever/db matches no source file')
    expect(misspelt.as('tiers').except('tools').allowEmpty()).toDependOn('server')
    expect(namesOf(misspelt.allowEmpty())).toEqual(['web'])
  })

  test.each([[{}], [['web']], ['web'], [undefined], [layers]])('%o is refused', (given) => {
    expect(failure(() => project.layers(given))).toContain('layers() needs a pattern for each name')
  })
})

describe('folders', () => {
  const project = load({
    'src/main.ts': '',
    'src/order-list/head.ts': "import './LineItem/row'",
    'src/order-list/LineItem/row.ts': "import '../../app/(shop)/[id]/parts/box'",
    'src/app/(shop)/[id]/parts/box.ts': '',
    'src/parts/deep/nut.ts': '',
    'src/images/logo.svg': '',
  })

  test.each([
    ['src/**', ['app', '(shop)', '[id]', 'parts', 'order-list', 'LineItem', 'parts', 'deep']],
    ['src/*', ['app', 'order-list', 'parts']],
    ['./src/*/', ['app', 'order-list', 'parts']],
    ['src', ['src']],
    ['**/parts', ['parts', 'parts']],
    ['**/parts/**', ['deep']],
    ['src/{app,parts}', ['app', 'parts']],
    ['src/app/(shop)/*', ['[id]']],
    ['**/[id]', ['[id]']],
    [/Item$/, ['LineItem']],
    [
      ['src/**', '!src/app', '!**/deep'],
      ['order-list', 'LineItem'],
    ],
  ])('%s', (pattern, names) => expect(namesOf(project.folders(pattern))).toEqual(names))

  test('a finding stands at its folder', () => {
    expect(
      violationsOf(project.folders('src/order-list/**').should(arch.haveName(arch.inCase('kebab')))),
    ).toEqual(['src/order-list/LineItem:1:1 LineItem does not have a name in kebab case'])
  })

  test('between folders that nest, each file counts once, for the innermost', () => {
    const folders = project.folders('src/**')
    expect(folders).toBeFreeOfCycles()
    expect(violationsOf(folders.should(arch.beIndependent()))).toEqual([
      'src/order-list/LineItem/row.ts:1:1 imports src/app/(shop)/[id]/parts/box.ts (LineItem uses parts)',
      'src/order-list/head.ts:1:1 imports src/order-list/LineItem/row.ts (order-list uses LineItem)',
    ])
    expect(notices).toEqual([])
  })

  test('a cycle runs between two folders, whichever of their subfolders have the imports', () => {
    const cousins = (more) =>
      load({ 'src/a/p/x.ts': "import '../../b/q/x'", ...empty('src/b/q/x.ts', 'src/a/s/x.ts'), ...more })
        .folders('src/**')
        .should(arch.beFreeOfCycles())
    expect(violationsOf(cousins({ 'src/a/index.ts': "import './p/x'" }))).toEqual([])
    expect(violationsOf(cousins({ 'src/b/r/x.ts': "import '../../a/s/x'" })).sort()).toEqual([
      'src/a/p/x.ts:1:1 imports src/b/q/x.ts, in a cycle (a -> b)',
      'src/b/r/x.ts:1:1 imports src/a/s/x.ts, in a cycle (b -> a)',
    ])
    expect(
      violationsOf(cousins({ 'src/a/index.ts': "import './s/x'", 'src/a/s/y.ts': "import '..'" })),
    ).toHaveLength(2)
  })

  test.each([
    ['src/images', 'matches no source file'],
    ['src/**/*.ts', 'matches files, and no folder'],
    [['src/*', 'lib/*'], 'A part of "folders in src/*, lib/*" selects nothing'],
  ])('%s is refused', (pattern, why) => {
    expect(failure(() => expect(project.folders(pattern)).toBeFreeOfCycles())).toContain(why)
  })
})

describe('files that are slices', () => {
  const actions = { 'actions/open.ts': "import './save'", 'actions/save.ts': '' }
  const check = (files, pattern = 'actions/*') =>
    load(files).slices(pattern).should(arch.beIndependent()).evaluate().passed

  test('do not leave the check without a word when a folder comes', () => {
    expect([check(actions), notices]).toEqual([false, []])
    expect(check({ ...actions, 'actions/helpers/text.ts': '' })).toBe(true)
    expect(notices).toEqual([
      'expect-arch: The slices of actions/* are its folders (actions/helpers), so the files beside them are not checked: actions/open.ts, actions/save.ts.\n' +
        "For the files, write project.files('actions/*'). For the folders alone, write project.folders('actions/*').",
    ])
  })

  test('nothing is said of a barrel, of one file among folders, or where the pattern asks for folders', () => {
    check(empty('actions/a/x.ts', 'actions/index.ts', 'actions/env.d.ts'))
    check(empty('actions/a/x.ts', 'actions/b/x.ts', 'actions/types.ts'))
    check({ ...actions, 'actions/helpers/text.ts': '' }, 'actions/*/**')
    expect(notices).toEqual([])
  })
})

describe('of layers that overlap, the innermost match has a file', () => {
  /** The layer that `path` counts for, as the failure of a rule names it. */
  function ownerOf(path, patterns, others) {
    const project = load({ ...empty(path, ...others), 'probe.ts': `import './${path}'` })
    const layers = project.layers({ ...patterns, probe: 'probe.ts' })
    return /probe uses (\w+)/.exec(violationsOf(layers.should(arch.beIndependent()))[0])[1]
  }
  const [web, neutral] = ['**/web', '**/neutral']

  test.each([
    ['src/web/grid/neutral/cell.ts', neutral, 'src/neutral/#.ts', web, 'src/web/#.ts'],
    ['src/web/neutral/web/cell.ts', web, 'src/web/#.ts', neutral, 'src/neutral/#.ts'],
    ['src/web/neutral/cell.ts', /\/neutral\//, 'src/neutral/#.ts', /^src\/web/, 'src/web/#.ts'],
    ['src/ui/a.test.ts', '**/*.test.ts', 'src/#.test.ts', 'src/ui', 'src/ui/#.ts'],
    ['src/ui/grid/a.ts', '**/grid', 'grid/#.ts', 'src/ui/**/*.ts', 'src/ui/#.ts'],
    ['src/ui/a.tsx', 'src/{ui,app}/**/*.tsx', 'src/app/#.tsx', 'src/ui', 'src/ui/#.ts'],
    ['a/b/c/x.ts', ['a', 'a/b/c'], 'a/#.ts', '*/b', 'z/b/#.ts'],
  ])('%s belongs to %s, whatever their sizes and order', (path, inner, inInner, outer, inOuter) => {
    const files = (template, count) =>
      Array.from({ length: count }, (_, at) => template.replace('#', `f${at}`))
    expect(ownerOf(path, { inner, outer }, [...files(inInner, 4), ...files(inOuter, 1)])).toBe('inner')
    expect(ownerOf(path, { outer, inner }, [...files(inInner, 1), ...files(inOuter, 4)])).toBe('inner')
    expect(notices).toEqual([])
  })

  test('a tie goes to the layer that lies in the other, and else to the first, with a notice', () => {
    expect(ownerOf('both/x.ts', { wide: ['a', 'both'], part: 'both' }, ['a/x.ts'])).toBe('part')
    expect(notices).toEqual([])
    expect(ownerOf('both/x.ts', { a: ['a', 'both'], b: ['b', 'both'] }, ['a/x.ts', 'a/y.ts', 'b/x.ts'])).toBe(
      'a',
    )
    expect(notices).toEqual([expect.stringContaining('The layers a and b match some files equally well.')])
  })

  test('a layer that would have no file keeps its own, with a notice, unless the other has no more', () => {
    expect(ownerOf('src/a.vue', { views: '**/*.vue', rest: 'src' }, ['src/b.ts'])).toBe('views')
    expect(notices).toEqual([expect.stringContaining('They count as files of views only until')])
    expect(failure(() => ownerOf('src/a.ts', { one: 'src', other: 'src/**' }, []))).toBe(
      'Every file of other lies in one or another layer too, so it would not be checked. Make the patterns differ, or take its files out of the other layer with .except().',
    )
  })
})
