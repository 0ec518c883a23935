import { pathToFileURL } from 'node:url'
import { followDiagram, loadProject } from 'expect-arch'
import { JSDOM } from 'jsdom'
import { expect, test } from 'vitest'
import { hasBrowser, openPage } from '../support/runners/browser.js'
import { consumer } from '../support/runners/consumer.js'

const ODD = '<img src=x onerror="alert(1)">&amp;`]'
const app = consumer(undefined, {
  'src/ui/a.ts': "import '../data/db'\nimport '../data/pool'",
  'src/ui/b.ts': '',
  'src/data/db.ts': "import type {} from '../ui/b'",
  'src/data/pool.ts': `import ${JSON.stringify(`../${ODD}/x`)}`,
  [`src/${ODD}/x.ts`]: '',
  'test/__baselines__/a.test.js/layers.baseline':
    'expect-arch baseline 1\nrule: layers\n\nsrc/data/db.ts -> src/ui/b.ts: imports [type]\n',
})
const graph = (args) => app.command('expect-arch', `graph src/* ${args}`).stdout

test('Mermaid', () => {
  expect(graph('').split('\n')).toEqual([
    'flowchart TD',
    '  g0["ui"]',
    '  g1["data"]',
    '  g2["#60;img src#61;x onerror#61;#34;alert#40;1#41;#34;#62;#38;amp#59;#96;#93;"]',
    '  g0 -->|"2, cycle"| g1',
    '  g1 -.->|"1, cycle, 1 frozen"| g0',
    '  g1 -->|"1"| g2',
    '  linkStyle 0 stroke:#d97706',
    '  linkStyle 1 stroke:#dc2626',
    '',
  ])
  expect(graph('--ignore-types')).not.toContain('cycle')
})

test('it counts the files that init counts, unless the pattern or --all asks for the others', () => {
  const shop = consumer(undefined, {
    'src/ui/cart.ts': "import '../data/db'",
    'src/data/db.ts': '',
    'src/data/db.test.ts': "import '../ui/cart'",
    'src/data/fixtures/rows.ts': "import '../../ui/cart'",
    'examples/a/main.ts': "import '../b/main'",
    'examples/b/main.ts': '',
    'tools/tsconfig.json': { extends: './gone.json' },
    'tools/main.ts': '',
  })
  const ask = (args) => shop.command('expect-arch', args)
  const remark = 'files: test files, examples, **/fixtures'
  expect(ask('init --exclude tools').stdout).toContain(remark)
  expect(ask('graph').output).toContain(remark)
  expect(ask('graph').stdout).not.toMatch(/cycle|Left out/)
  expect(ask('graph --all').stdout).toContain('2, cycle')
  expect(ask('graph *').output).toMatch(/broken config.*\n +--exclude tools/)
  expect(ask('graph examples/*').stdout).toContain('g0 -->|"1"| g1')
})

test('--imports draws what is left after compiling, or what runs at load', () => {
  const timed = consumer(undefined, {
    'src/ui/a.ts': [
      "import { Row } from '../data/row'",
      "import { open } from '../data/db'",
      "export const rows = (): Row[] => [open, import('../data/pool')]",
    ].join('\n'),
    'src/data/row.ts': 'export interface Row {}',
    'src/data/db.ts': 'export const open = 1',
    'src/data/pool.ts': '',
  })
  const ask = (args) => timed.command('expect-arch', `graph ${args}`)
  const counts = ['--ignore-types', '--imports runtime', '--imports eager'].map(
    (args) => /"(\d+)"/.exec(ask(args).stdout)[1],
  )
  expect(counts).toEqual(['3', '2', '1'])
  expect(ask('--imports lazy')).toMatchObject({
    status: 2,
    output: expect.stringContaining("--imports must be one of all, runtime, eager, but got 'lazy'."),
  })
})

test.each(['chart.mmd', 'chart.md'])('%s is a rule that holds, until an import has no arrow', (chart) => {
  const names = [
    '(main)',
    '__x__',
    '@ui',
    'end',
    'a b',
    '1. first',
    '- x',
    '#35;',
    'fa:fa-car',
    '注文',
    'g0',
    ODD,
  ]
  const fileOf = (name) => `src/${name}/x.ts`
  const importOf = (name) => `import ${JSON.stringify(`../${name}/x`)}\n`
  const ring = consumer(undefined, {
    ...Object.fromEntries(names.map((name, at) => [fileOf(name), importOf(names.at(at - 1))])),
    'src/alone/x.ts': '',
    '__baselines__/a.test.js/a.baseline':
      'expect-arch baseline 1\nrule: a\n\nsrc/end/x.ts -> src/@ui/x.ts: imports\n',
  })
  ring.command('expect-arch', `graph -o ${chart}`)
  expect(ring.read(chart)).toContain('-.->')
  const offenders = () =>
    loadProject(ring.root)
      .slices('src/*')
      .should(followDiagram(chart, { exact: true }))
      .evaluate()
      .violations.map(({ file }) => file)
  expect(offenders()).toEqual([])
  ring.write({ 'src/alone/x.ts': importOf('end') })
  expect(offenders()).toEqual(['src/alone/x.ts'])
})

test('DOT', () => {
  const dot = graph('--format dot')
  expect(dot).toContain('g2 [label="<img src=x onerror=\\"alert(1)\\">&amp;amp;`]"]')
  expect(dot).toContain('g1 -> g0 [label="1, cycle, 1 frozen", color="#dc2626", style=dashed')
})

test('SVG is well-formed, with names as text', () => {
  const { document } = new JSDOM(graph('--format svg'), { contentType: 'image/svg+xml' }).window
  const titles = [...document.querySelectorAll('title')].map((each) => each.textContent)
  expect(titles).toEqual([
    'ui → data: 2, cycle',
    'data → ui: 1, cycle, 1 frozen',
    `data → ${ODD}: 1`,
    'ui',
    'data',
    ODD,
  ])
})

test.runIf(hasBrowser)(
  'in a browser, the page works offline, and choosing an arrow lists its imports',
  async () => {
    graph('-o page.html')
    const page = await openPage()
    const requests = []
    page.on('request', (request) => requests.push(request.url()))
    await page.goto(pathToFileURL(app.path('page.html')).href)
    const panel = () => page.locator('aside').innerText()
    expect(await panel()).not.toContain('src/data/db.ts')

    await page.locator('.arrow.upward text').click()
    expect(await panel()).toContain('src/data/db.ts:1:1\n→ src/ui/b.ts type frozen: layers')
    await page.locator('.group').last().click()
    expect(await panel()).toContain(`data → ${ODD}`)
    await page.getByLabel('As a matrix').check()
    await page.locator('td.cycle a').click()
    expect(await panel()).toContain('src/ui/a.ts:2:1\n→ src/data/pool.ts')
    expect([requests.length, await page.locator('img, script').count()]).toEqual([1, 0])
  },
)

test('more groups than it can draw are refused, with the limit and a way out', () => {
  const flat = consumer(
    undefined,
    Object.fromEntries(Array.from({ length: 501 }, (_, at) => [`src/f${at}.ts`, ''])),
  )
  expect(flat.command('expect-arch', 'graph src/*')).toMatchObject({
    status: 2,
    output: expect.stringContaining(
      'src/* makes 501 groups, and graph draws at most 500. Put the * at a level of folders',
    ),
  })
})
