import { beFreeOfCycles } from 'expect-arch'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { blocksOf } from '../support/docs/examples.js'
import { consumer } from '../support/runners/consumer.js'

const ask = (app, args = '') => app.command('expect-arch', `cycles ${args}`)
const tanglesOf = (app, args = '') => JSON.parse(ask(app, `--format json ${args}`).stdout).tangles
const cutsOf = (app, args) => tanglesOf(app, args).flatMap(({ cuts }) => cuts)

test('it prints what the guide shows', () => {
  const app = consumer(undefined, {
    'src/index.ts': "export * from './theme'\nexport * from './button'",
    'src/theme.ts': "import { Page } from './page'\nexport const theme = (page: Page) => 1",
    'src/button.ts': "import { theme } from './index'\nexport const button = () => theme",
    'src/form.ts':
      "import { button } from './button'\nimport { theme } from './theme'\nexport const form = [button, theme]",
    'src/page.ts': "import { form } from './form'\nexport class Page { form = form }",
  })
  expect(ask(app)).toMatchObject({ status: 0, output: blocksOf('docs/guides/cycles.md', 'text')[0].code })
})

describe('in generated projects', () => {
  /** Each is a folder of files that import each other by number. The last ones are past the exact search. */
  const graphsOf = (least, most, numRuns) =>
    fc.sample(
      fc.integer({ min: least, max: most }).chain((size) => {
        const targets = fc.array(fc.nat(size - 1), { maxLength: size > 6 ? 4 : 3 })
        return fc.array(targets, { minLength: size, maxLength: size })
      }),
      { seed: 11, numRuns },
    )
  const graphs = [...graphsOf(1, 6, 40), ...graphsOf(15, 70, 12)]
  const files = graphs.flatMap((graph, at) =>
    graph.map((targets, node) => [
      `g${at}/${node}.js`,
      targets.map((to) => `import './${to}.js'`).join('\n'),
    ]),
  )
  const app = consumer(undefined, Object.fromEntries(files))
  const tangles = tanglesOf(app)
  const cuts = tangles.flatMap((tangle) => tangle.cuts)

  /** By brute force: the nodes that reach themselves. */
  function tangled(graph, isCut) {
    const next = (from) => graph[from].filter((to) => !isCut(from, to))
    return [...graph.keys()].filter((start) => {
      const reached = new Set(next(start))
      for (const node of reached) for (const to of next(node)) reached.add(to)
      return reached.has(start)
    })
  }
  const numbersOf = (path) => path.match(/\d+/g).map(Number)
  const without = (some) => (from, to) =>
    some.some(({ file, target }) => numbersOf(file)[1] === from && numbersOf(target)[1] === to)
  const cutsIn = (at) => cuts.filter(({ file }) => numbersOf(file)[0] === at)

  test('removing the listed lines leaves no cycle', () => {
    expect(Math.max(...tangles.map((tangle) => tangle.files.length))).toBeGreaterThan(30)
    expect(app.load().files()).not.toBeFreeOfCycles()
    for (const { file, imports } of cuts) {
      const lines = app.read(file).split('\n')
      for (const { line } of imports) lines[line - 1] = ''
      app.write({ [file]: lines.join('\n') })
    }
    expect(app.load().files()).toBeFreeOfCycles()
    expect(ask(app).stdout).toBe(`No import cycles in ${files.length} files.\n`)
  })

  test('no cut is unnecessary, and each frees the files that it says, the most that any could', () => {
    graphs.forEach((graph, at) => {
      const all = cutsIn(at)
      for (const cut of all)
        expect(tangled(graph, without(all.filter((each) => each !== cut)))).not.toEqual([])
    })
    for (const {
      files: [first],
      cuts: own,
    } of tangles) {
      const graph = graphs[numbersOf(first)[0]]
      own.forEach(({ frees }, turn) => {
        const before = tangled(graph, without(own.slice(0, turn)))
        const freedBy = (cut) => {
          const after = tangled(graph, without([...own.slice(0, turn), cut]))
          return before.filter((node) => !after.includes(node))
        }
        expect(frees.map((path) => numbersOf(path)[1]).sort((a, b) => a - b)).toEqual(freedBy(own[turn]))
        if (turn === 0) expect(frees).toHaveLength(Math.max(...own.map((cut) => freedBy(cut).length)))
      })
    }
  })

  test('in a small tangle, no fewer statements would do', () => {
    const orders = (nodes) =>
      nodes.length === 0
        ? [[]]
        : nodes.flatMap((first) =>
            orders(nodes.filter((each) => each !== first)).map((rest) => [first, ...rest]),
          )
    graphs.slice(0, 40).forEach((graph, at) => {
      const backwards = (place) =>
        graph.flatMap((targets, from) => targets.filter((to) => place[to] <= place[from]))
      const fewest = Math.min(...orders([...graph.keys()]).map((place) => backwards(place).length))
      expect(cutsIn(at).flatMap(({ imports }) => imports)).toHaveLength(fewest)
    })
  })
})

test('a barrel is skipped only where that breaks the cycle', () => {
  const app = consumer(undefined, {
    'src/index.ts':
      "export * from './inner'\nexport * from './a'\nexport * from './b'\nexport * from './c'\nexport * from './d'\nexport const own = 1",
    'src/inner/index.ts': "import leaf from './leaf'\nexport { leaf as renamed }",
    'src/inner/leaf.ts': 'export default 1',
    'src/a.ts': "import { renamed } from './index'\nexport const a = () => renamed",
    'src/b.ts': "import { c } from './index'\nexport const b = () => c",
    'src/c.ts': "import { b } from './index'\nexport const c = () => b",
    'src/d.ts': "import { own, a } from './index'\nexport const d = () => own + a",
  })
  const fixes = Object.fromEntries(cutsOf(app).map(({ file, cure }) => [file, cure]))
  expect(fixes['src/a.ts']).toEqual({
    kind: 'skip-barrel',
    advice: 'In place of the barrel, import default as renamed from src/inner/leaf.ts.',
    sources: [{ name: 'renamed', file: 'src/inner/leaf.ts', exported: 'default' }],
  })
  expect([fixes['src/b.ts'], fixes['src/c.ts']].filter(Boolean)).toHaveLength(1)
  expect(fixes).toHaveProperty(['src/d.ts'], undefined)
})

test('`import type` is advised where it would stop an import from running', () => {
  const pair = (name, text) => ({
    [`${name}/high.ts`]:
      "import { low } from './low'\nexport class High { low = low }\nexport interface Row {}",
    [`${name}/low.ts`]: `${text}\nexport const low = 1`,
  })
  const app = consumer(undefined, {
    'tsconfig.json': { compilerOptions: { verbatimModuleSyntax: true } },
    ...pair('inline', "import { type Row } from './high'"),
    ...pair('klass', "import { High } from './high'\nlet high: High"),
    ...pair('lazy', "export const later = () => import('./high')"),
    ...pair('value', "import { High } from './high'\nexport const make = () => new High()"),
    ...pair('whole', "import type { Row } from './high'"),
  })
  const fixes = (args) => cutsOf(app, args).map(({ file, cure }) => `${file.split('/')[0]} ${cure?.kind}`)
  expect(fixes('--imports eager')).toEqual(['inline import-type', 'klass import-type', 'value undefined'])
  expect(fixes('--ignore-types')).toEqual(['klass import-type', 'lazy undefined', 'value undefined'])
  expect(fixes('whole')).toEqual(['whole undefined'])
  expect(ask(app, 'whole').stdout).toContain('None of these cycles runs at load')
  app.write(pair('klass', "import type { High } from './high'\nlet high: High"))
  expect(
    app
      .load()
      .files('klass')
      .should(beFreeOfCycles({ imports: 'runtime' })),
  ).toHold()
})

test('a long list is cut, and what cannot be checked is an error', () => {
  const app = consumer(undefined, {
    'src/hub.js': [1, 2, 3].map((n) => `export * from './${n}.js'`).join('\n'),
    ...Object.fromEntries([1, 2, 3].map((n) => [`src/${n}.js`, "import './hub.js'"])),
    'src/self.js': "import './self.js'",
    'src/self.test.js': "import './self.test.js'",
  })
  expect(ask(app, '--limit 1').stdout.split('\n').slice(3)).toEqual([
    '4 files in src/: 1.js, 2.js, 3.js and 1 more',
    '  frees 1  src/1.js:1:1 -> src/hub.js',
    '  … and 2 more cuts, to free the other 3 files',
    '',
    '… and 1 more tangle of 1 file.',
    '',
    'To list every cut, pass --limit all.',
    '',
  ])
  expect(tanglesOf(app, '--all')).toHaveLength(3)
  expect(ask(app, '--limit 0')).toMatchObject({
    status: 2,
    output: expect.stringContaining('--limit must be'),
  })
  expect(ask(app, 'scr')).toMatchObject({ status: 2, stdout: '' })
  app.write({ 'src/2.js': 'import {' })
  expect(ask(app, '--all')).toMatchObject({ status: 2, output: expect.stringContaining('src/2.js') })
})

test('in a cycle too large to try every cut, each still frees the files that it says', () => {
  const count = 400
  const numbers = [...Array(count).keys()]
  const app = consumer(undefined, {
    'index.ts': numbers.map((at) => `export * from './f${at}'`).join('\n'),
    ...Object.fromEntries(
      numbers.map((at) => [
        `f${at}.ts`,
        `import { f${(at + 1) % count} } from './index'\nimport './f${(at * 31 + 7) % count}'\nexport const f${at} = 1`,
      ]),
    ),
  })
  const edges = new Map(
    [...app.load().files()].map((each) => [each.path, new Set(each.dependencies.map(({ file }) => file))]),
  )
  const isInCycle = (path) => {
    const reached = new Set(edges.get(path))
    for (const each of reached) for (const next of edges.get(each)) reached.add(next)
    return reached.has(path)
  }
  const cuts = cutsOf(app)
  for (const { file, target, frees } of cuts) {
    expect(frees.filter(isInCycle)).toEqual(frees)
    edges.get(file).delete(target)
    expect(frees.filter(isInCycle)).toEqual([])
  }
  expect(cuts.flatMap(({ frees }) => frees).sort()).toEqual([...edges.keys()].sort())
})
