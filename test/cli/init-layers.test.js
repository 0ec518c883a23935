// The layers and rules that init writes. The spec runs in this process: init-runs.test.js starts real runners.
import * as arch from 'expect-arch'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { levelsOf } from '../../src/graph/levels'
import { consumer } from '../support/runners/consumer.js'

const value = 'export const one = 1'
const takes = (...specifiers) => `${specifiers.map((each) => `import '${each}'`).join('\n')}\n${value}`
const workspace = (folder, imports = [], more) => ({
  [`${folder}/package.json`]: { name: folder.split('/').at(-1), main: 'src/index.ts', ...more },
  [`${folder}/src/index.ts`]: takes(...imports),
})
const monorepo = (globs, ...packages) => Object.assign({ 'package.json': { workspaces: globs } }, ...packages)

/** Runs init. `levels` are the lines of the spec's layers, and `newIn` gives the rules that more files break. */
function init(files) {
  const app = consumer(undefined, files)
  const { status, output } = app.command('expect-arch', 'init -y --no-run --spec arch.test.mjs')
  expect(status, output).toBe(0)
  const spec = app.read('arch.test.mjs')
  const body = spec.replace(/^import .*/gm, '').replace(/^for \(.*/ms, 'return rules')
  const violations = () => {
    const scope = { ...arch, loadProject: (_, options) => app.load(options) }
    const rules = new Function(...Object.keys(scope), body)(...Object.values(scope))
    return rules.flatMap((rule) =>
      rule.evaluate().violations.map(({ file }) => `${rule.description}: ${file}`),
    )
  }
  const frozen = violations()
  return {
    output,
    spec,
    frozen,
    levels: /^const layers = \[\n(.*?),\n\]/ms
      .exec(spec)?.[1]
      .split(',\n')
      .map((line) =>
        line
          .trim()
          .replace(/\bapps(?=,|]|$)/, /^const apps = (.*)/m.exec(spec)?.[1])
          .replaceAll('project.', ''),
      ),
    newIn: (more) => (
      app.write(more),
      violations()
        .filter((each) => !frozen.includes(each))
        .sort()
    ),
  }
}

test('applications share the top level, whose pattern also covers the next one', () => {
  const { levels, frozen, newIn } = init(
    monorepo(
      ['apps/*', 'packages/*'],
      workspace('apps/admin', ['widgets']),
      workspace('apps/server', ['kit']),
      // One that imports another today stays on their level, with its debt frozen.
      workspace('apps/worker', ['server']),
      workspace('packages/widgets', ['kit']),
      workspace('packages/kit'),
      workspace('packages/dates'),
    ),
  )
  expect(levels).toEqual([
    "workspaces('apps/*')",
    "layer('widgets', 'packages/widgets')",
    "workspaces('packages/{dates,kit}')",
  ])
  expect(frozen).toEqual(['layers: apps/worker/src/index.ts', 'applications: apps/worker/src/index.ts'])
  expect(
    newIn({
      'apps/admin/src/a.ts': takes('server'),
      'apps/server/src/a.ts': takes('admin'),
      'apps/server/src/fine.ts': takes('dates'),
      ...workspace('apps/next', ['admin']),
      // These two are outside the layers' reach: a new package, and a type.
      ...workspace('packages/mail', ['admin']),
      'packages/kit/src/a.ts': "export type { one } from 'admin'",
    }),
  ).toEqual([
    ...[
      'apps/admin/src/a.ts',
      'apps/next/src/index.ts',
      'apps/server/src/a.ts',
      'packages/kit/src/a.ts',
      'packages/mail/src/index.ts',
    ].map((path) => `applications: ${path}`),
    'layers: apps/admin/src/a.ts',
    'layers: apps/next/src/index.ts',
    'layers: apps/server/src/a.ts',
  ])
})

test('an application is known by its start, wherever it lies, and Nx says which are', () => {
  const started = monorepo(
    ['*'],
    workspace('site', ['kit'], { scripts: { start: 'node src/index.ts' } }),
    workspace('tool', [], { bin: 'src/index.ts' }),
    workspace('admin', ['kit'], { private: true }),
    {
      'admin/src/api.ts': "import type { one } from 'site'",
      'admin/src/version.ts': takes('../../server/package.json'),
    },
    // One stray import does not make a library of it.
    workspace('server', [], { private: true, scripts: { start: 'node .' } }),
    Object.fromEntries(Array.from({ length: 20 }, (_, at) => [`server/src/${at}.ts`, value])),
    workspace('kit', [], { scripts: { build: 'node src/index.ts' } }),
  )
  expect(init(started).levels).toEqual(["workspaces('{admin,server,site,tool}')", "layer('kit', 'kit')"])
  const project = (folder, projectType, text) => ({
    [`${folder}/project.json`]: { projectType },
    [`${folder}/src/index.ts`]: text,
  })
  const nx = {
    'nx.json': {},
    ...project('shop/web', 'application', takes('../../view/src')),
    ...project('shop/jobs', 'application', value),
    ...project('shop/view', 'library', takes('../../model/src')),
    ...project('shop/model', 'library', value),
  }
  expect(init(nx).levels).toEqual([
    "workspaces('shop/{jobs,web}')",
    "layer('view', 'shop/view')",
    "layer('model', 'shop/model')",
  ])
})

test('applications without a library must still not import each other', () => {
  const { levels, newIn } = init(monorepo(['apps/*'], workspace('apps/a'), workspace('apps/b')))
  expect(levels).toBeUndefined()
  expect(newIn({ 'apps/a/src/x.ts': takes('b'), 'apps/b/src/x.ts': takes('../../a/src/x') })).toEqual(
    ['applications', 'layers'].flatMap((rule) => [`${rule}: apps/a/src/x.ts`, `${rule}: apps/b/src/x.ts`]),
  )
})

test('sibling plugins are one pattern, without the one that they build on', () => {
  const names = Array.from({ length: 30 }, (_, at) => `packages/connector-${at}`)
  const { levels, spec, newIn } = init(
    monorepo(
      ['packages/*'],
      ...names.map((name, at) => workspace(name, [at < 2 ? 'connector-base' : 'kit'])),
      workspace('packages/connector-base', ['kit']),
      workspace('packages/core', ['kit']),
      workspace('packages/kit'),
    ),
  )
  expect(levels).toEqual([
    "workspaces(['packages/connector-*', '!packages/connector-base'])",
    "workspaces('packages/{connector-base,core}')",
    "layer('kit', 'packages/kit')",
  ])
  expect(spec.split('\n').length).toBeLessThan(40)
  const planted = { 'connector-0': 'connector-9', 'connector-9': 'connector-0', core: 'connector-5' }
  const files = Object.entries(planted).map(([from, to]) => [`packages/${from}/src/a.ts`, takes(to)])
  expect(newIn(Object.fromEntries(files))).toEqual(files.map(([path]) => `layers: ${path}`))
})

test('workspaces in a folder of their own kind share a level, however deep their imports go', () => {
  const { levels } = init(
    monorepo(
      ['packages/*', 'transports/*'],
      workspace('packages/host', ['mail', 'sms']),
      workspace('transports/mail', ['text']),
      workspace('transports/sms'),
      workspace('packages/text'),
    ),
  )
  expect(levels).toEqual([
    "layer('host', 'packages/host')",
    "workspaces('transports/*')",
    "layer('text', 'packages/text')",
  ])
})

test('plugins in the folders of one package share a level below the code that loads them', () => {
  const { levels, newIn } = init({
    'src/host/load.ts': takes('../plugins'),
    'src/plugins/index.ts': takes('./csv/a', './pdf/a', './xml/a'),
    'src/plugins/csv/a.ts': value,
    'src/plugins/pdf/a.ts': takes('../../fonts/a'),
    'src/plugins/xml/a.ts': takes('../../text/a'),
    'src/fonts/a.ts': takes('../text/a'),
    'src/text/a.ts': value,
  })
  expect(levels.slice(0, 3)).toEqual([
    "layer('host', 'src/host')",
    "layer('plugins', 'src/plugins/*')",
    "folders('src/plugins/*')",
  ])
  expect(
    newIn({ 'src/plugins/pdf/b.ts': takes('../csv/a'), 'src/plugins/csv/b.ts': takes('../../fonts/a') }),
  ).toEqual(['layers: src/plugins/pdf/b.ts'])
})

test('folders that import each other equally, or not at all, get no order from their names', () => {
  const { levels } = init({
    'src/top/a.ts': takes('../aa/a', '../zz/a', '../mm/a'),
    'src/aa/a.ts': takes('../zz/b'),
    'src/aa/b.ts': value,
    'src/zz/a.ts': takes('../aa/b'),
    'src/zz/b.ts': value,
    'src/mm/a.ts': value,
  })
  expect(levels).toEqual(["layer('top', 'src/top')", "folders('src/{aa,mm,zz}')"])
})

test('a name that a glob would misread is written out, and a workspace inside another is its own layer', () => {
  const odd = init({
    'src/top/a.ts': takes('../a,b/a', '../c/a'),
    'src/a,b/a.ts': value,
    'src/c/a.ts': value,
  })
  expect(odd.levels[1]).toBe("[layer('a,b', 'src/a,b'), layer('c', 'src/c')]")
  const nested = init(
    monorepo(
      ['a', 'b', 'a/inner'],
      workspace('a', ['inner']),
      workspace('b', ['inner']),
      workspace('a/inner'),
    ),
  )
  expect(nested.levels[0]).toBe("workspaces(['{a,b}', '!a/inner'])")
  expect(nested.newIn({ 'a/inner/src/x.ts': takes('b'), 'b/src/x.ts': takes('a') })).toEqual([
    'layers: a/inner/src/x.ts',
    'layers: b/src/x.ts',
  ])
})

test("one-file tooling folders are no layers, and a root's sources beside its workspaces are", () => {
  const { levels } = init({
    ...monorepo(['packages/*'], workspace('packages/kit')),
    'src/pages/a.ts': takes('../data/a', '../../settings/a'),
    'src/data/a.ts': takes('kit'),
    'settings/a.ts': value,
    'prisma/seed.ts': takes('../src/data/a'),
    'docker/proxy.ts': value,
    'types/a.d.ts': '',
    'types/b.d.ts': '',
  })
  expect(levels).toEqual([
    "layer('pages', 'src/pages')",
    "layer('data', 'src/data')",
    "[layer('kit', 'packages/kit'), layer('settings', 'settings')]",
  ])
})

test('a route or an application named examples counts, and an example of a framework does not', () => {
  const next = { dependencies: { next: '*' } }
  const { output } = init({
    ...monorepo(
      ['apps/*', 'packages/*'],
      workspace('apps/examples'),
      workspace('apps/web', [], next),
      workspace('packages/kit'),
    ),
    'apps/web/app/examples/page.tsx': value,
    'packages/kit/examples/next/package.json': next,
    'packages/kit/examples/next/app/page.tsx': value,
  })
  expect(output).toContain('Left out 1 file: packages/kit/examples\n')
})

test('a workspace that is left out, such as docs, may not be imported either', () => {
  const { newIn } = init(
    monorepo(
      ['docs', 'packages/*'],
      workspace('docs', ['kit']),
      workspace('packages/kit'),
      workspace('packages/ui', ['kit']),
    ),
  )
  expect(newIn({ 'packages/kit/src/a.ts': takes('../../../docs/src') })).toEqual([
    'applications: packages/kit/src/a.ts',
  ])
})

test('sources under public count, and what is only served from there does not', () => {
  const SERVED = {
    'src/a.js': '',
    'public/sw.js': '',
    'public/vendor/a.js': "require('./b')",
    'public/vendor/b.js': '',
  }
  expect(init(SERVED).output).toContain('Left out 3 files: public\n')
  const { output, frozen } = init({
    ...SERVED,
    'public/js/app.js': "require('./menu')",
    'public/js/menu.js': "require('./app')",
  })
  expect(output).toContain('Left out 3 files: public/sw.js, public/vendor\n')
  expect(frozen).toEqual(['cycles: public/js/app.js', 'cycles: public/js/menu.js'])
})

test('browser code may not import server code, nor production code the test helpers', () => {
  const { newIn } = init({
    'app/routes/a.ts': takes('../components/a', '../utils/db.server'),
    'app/components/a.ts': takes('../utils/text'),
    'app/utils/text.ts': value,
    'app/utils/db.server.ts': value,
    'tests/helper.ts': value,
  })
  expect(
    newIn({
      'app/components/b.ts': takes('../utils/db.server'),
      'app/components/fine.ts': "import type { one } from '../utils/db.server'",
      'app/routes/b.ts': takes('../../tests/helper'),
      'playwright.config.ts': takes('./tests/helper'),
    }),
  ).toEqual(['server code: app/components/b.ts', 'test code: app/routes/b.ts'])
})

test('a read that was frozen as harmless is new once an entry point triggers it', () => {
  const shapes = {
    'src/main.js': "import './circle.js'\nimport './shape.js'",
    'src/shape.js':
      "import { Circle } from './circle.js'\nexport class Shape { round() { return new Circle() } }",
    'src/circle.js': "import { Shape } from './shape.js'\nexport class Circle extends Shape {}",
  }
  expect(init(shapes).spec).not.toContain('entries')
  const { frozen, newIn } = init({ ...shapes, 'package.json': { type: 'module', main: 'src/main.js' } })
  expect(frozen).toContain('loading: src/circle.js')
  expect(newIn({ 'src/main.js': "import './shape.js'\nimport './circle.js'" })).toEqual([
    'entries: src/main.js',
  ])
})

describe('levels', () => {
  const NODES = [0, 1, 2, 3, 4, 5, 6]
  const pair = fc.tuple(fc.constantFrom(...NODES), fc.constantFrom(...NODES))
  const graph = fc
    .array(pair, { maxLength: 10 })
    .map((edges) =>
      NODES.map((node) => edges.filter(([from, to]) => from === node && to > from).map(([, to]) => to)),
    )
  const wishes = fc.record({
    top: fc.subarray(NODES, { maxLength: 2 }),
    together: fc.array(fc.shuffledSubarray(NODES), { maxLength: 3 }),
    hints: fc.array(pair),
  })

  test('hold every node once, every edge leads down, and numbering the nodes anew changes nothing', () => {
    const property = fc.property(
      graph,
      wishes,
      fc.shuffledSubarray(NODES, { minLength: NODES.length }),
      (edges, asked, renamed) => {
        const levels = levelsOf(edges, asked)
        const depthOf = (node) => levels.findIndex((level) => level.includes(node))
        expect(levels.flat().sort()).toEqual(NODES)
        for (const from of NODES)
          for (const to of edges[from].filter((each) => !asked.top.includes(each)))
            expect(depthOf(to)).toBeGreaterThan(depthOf(from))
        const rename = (nodes) => nodes.map((node) => renamed[node])
        const again = levelsOf(
          NODES.map((node) => rename(edges[renamed.indexOf(node)])),
          { top: rename(asked.top), together: asked.together.map(rename), hints: asked.hints.map(rename) },
        )
        expect(again.map((level) => level.toSorted())).toEqual(levels.map((level) => rename(level).sort()))
      },
    )
    fc.assert(property, { seed: 20_261_224, numRuns: 200 })
  })
})
