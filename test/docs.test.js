import { execFileSync } from 'node:child_process'
import { cpSync, existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import * as arch from 'expect-arch'
import { mistakes, shop } from '../fixtures/shop.js'
import { asSpec, blocksOf, filesOf, PAGES, textOf } from './support/docs/examples.js'
import { CHECKOUT } from './support/project.js'
import { consumer } from './support/runners/consumer.js'

const resultsOf = (app, env) => {
  app.run('--reporter=json --outputFile=results.json', env)
  const [file] = JSON.parse(app.read('results.json')).testResults
  expect(file.assertionResults.length, file.message).toBeGreaterThan(40)
  return file.assertionResults
}

function demo(files) {
  const app = consumer()
  cpSync(`${CHECKOUT}/fixtures/demo`, app.root, { recursive: true })
  return app.write(files)
}

test('every example holds for the shop, and compiles', () => {
  const app = consumer('vitest', {
    ...shop,
    'README.md': textOf('README.md'),
    'examples/all.test.ts': asSpec(PAGES),
  })
  expect(resultsOf(app).filter(({ status }) => status !== 'passed')).toEqual([])
  expect(app.node(['node_modules/typescript/bin/tsc', '--noEmit']).output).toBe('')
})

test('every recipe is broken by the mistakes, and says so', async () => {
  const app = consumer('vitest', { ...shop, 'examples/recipes.test.ts': asSpec(['docs/recipes.md']) })
  resultsOf(app)
  const results = resultsOf(app.write(mistakes), { CI: 'true' })
  expect(results.filter(({ status }) => status === 'passed').map(({ title }) => title)).toEqual([
    expect.stringContaining("severity('warn')"),
  ])
  const messages = results.flatMap(({ failureMessages }) =>
    failureMessages.map((message) => message.replace(/\n +at .*/gs, '')),
  )
  expect(messages.filter((message) => message.startsWith('CannotCheckError'))).toEqual([])
  await expect(`${messages.join('\n\n=====\n\n')}\n`).toMatchFileSnapshot('../fixtures/shop-failures.txt')
})

test('the recipes for classes are broken by a controller that goes through a value', () => {
  const page = 'docs/recipes/classes.md'
  const app = consumer('vitest', {
    ...shop,
    'examples/classes.test.ts': asSpec([page]),
    'src/ui/StockController.ts': `import type { Stock } from '../admin/Stock'
export class StockController { constructor(private stock: Stock) {} clear() { this.stock.items.deleteAll() } }`,
  })
  const { output } = app.run()
  expect(output).toMatch(/Tests +3 failed \(3\)/)
  expect(output).toContain(blocksOf(page, 'text')[0].code)
  expect(output).toContain('StockController.ts:2:96  uses ItemRepository.deleteAll')
  expect(output).toContain('StockController.ts:2:96  calls ItemRepository.deleteAll')
})

test('the recipes for signatures are broken by an open handler that returns an entity', () => {
  const page = 'docs/recipes/signatures.md'
  const app = consumer('vitest', {
    ...shop,
    'examples/signatures.test.ts': asSpec([page]),
    'src/ui/DraftController.ts': `import * as nest from '@nestjs/common'
import type { OrderService } from '../services/OrderService'
@nest.Controller() export class DraftController {
  constructor(private orders: OrderService) {}
  @nest.Get() find(id: string) { return this.orders.findAsync(id) }
  @nest.Post() @nest.UseGuards(Object) save() {}
}`,
  })
  const { output } = app.run()
  expect(output).toMatch(/Tests +2 failed \(2\)/)
  for (const { code } of blocksOf(page, 'text')) expect(output).toContain(code)
  expect(output).not.toMatch(/DraftController\.save|OrderController/)
})

test("the README has the demo's spec, its failure and its picture", () => {
  const app = demo(filesOf('README.md'))
  expect(app.read('test/architecture.test.ts')).toContain(
    readFileSync(`${CHECKOUT}/fixtures/demo/test/architecture.test.ts`, 'utf8'),
  )
  expect(app.command('expect-arch', 'graph src/* --format svg').stdout).toBe(textOf('docs/graph.svg'))
  const { output } = app.write({ 'src/ui/cart.ts': "import { query } from '@/data/db'\n" }).run()
  expect(output).toContain(blocksOf('README.md', 'text')[0].code)
  expect(output).toMatch(/Tests +1 failed \| 3 passed/)
})

test("the picture of this project has today's arrows", () => {
  const arrowsIn = (svg) => svg.match(/(?<=<title>)\w+ → \w+/g).sort()
  const drawn = execFileSync(process.execPath, ['dist/cli.js', 'graph', 'src/*', '--format', 'svg'], {
    encoding: 'utf8',
    stdio: 'pipe',
  })
  expect(arrowsIn(textOf('docs/layout.svg'))).toEqual(arrowsIn(drawn))
})

test('the files on the set-up page work', () => {
  const app = demo({ ...filesOf('docs/setup.md'), 'package.json': {} })
  expect(app.run('architecture').output).toMatch(/Tests +4 passed/)
  expect(app.command('jest', 'layers').output).toMatch(/Tests: +1 passed/)
  expect(app.node(['--test', '--test-reporter=tap', 'test/node.test.mjs']).output).toContain('# pass 1')
  expect(app.node(['test/standalone.mjs'])).toMatchObject({ status: 0, output: '' })
})

test('the baseline on its page can be read', () => {
  const app = consumer(undefined, {
    '__baselines__/a.test.js/a.baseline': blocksOf('docs/baselines.md', 'text')[0].code,
  })
  expect(app.command('expect-arch', 'baselines').stdout).toContain('3 frozen violations in 1 baseline')
})

test('every link leads somewhere, and every export is in the manual', () => {
  for (const page of PAGES) {
    for (const [, path, anchor] of textOf(page).matchAll(/\]\(([^)#]+)(?:#([^)]+))?\)/g)) {
      const target = join(dirname(page), path)
      expect(existsSync(join(CHECKOUT, target)), `${page} -> ${path}`).toBe(true)
      if (anchor) expect(textOf(target).toLowerCase()).toContain(`# ${anchor.replaceAll('-', ' ')}\n`)
    }
  }
  const manual = PAGES.map(textOf).join()
  expect(Object.keys(arch).filter((name) => !manual.includes(`\`${name}`))).toEqual([])
})
