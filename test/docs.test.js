// Runs the examples of the manual.
import { execFileSync } from 'node:child_process'
import { cpSync } from 'node:fs'
import { expect, test } from 'vitest'
import { mistakes, shop } from '../fixtures/shop.js'
import { asSpec, blocksOf, filesOf, PAGES, textOf } from './support/docs/examples.js'
import { CHECKOUT } from './support/project.js'
import { consumer } from './support/runners/consumer.js'

const resultsOf = (app) => {
  app.run('--reporter=json --outputFile=results.json')
  const files = JSON.parse(app.read('results.json')).testResults
  for (const file of files) expect(file.assertionResults, file.message).not.toEqual([])
  const results = files.flatMap((file) => file.assertionResults)
  expect(results.length).toBeGreaterThan(40)
  return results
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
    'examples/ported.test.ts': filesOf('docs/guides/migrating.md')['test/ported.test.ts'],
  })
  expect(resultsOf(app).filter(({ status }) => status !== 'passed')).toEqual([])
  expect(app.node(['node_modules/typescript/bin/tsc', '--noEmit']).output).toBe('')
})

test('every recipe, and every example about declarations, is broken by the mistakes and says so', async () => {
  const spec = asSpec(['docs/guides/recipes.md', 'docs/reference/declarations.md'])
  const results = resultsOf(consumer('vitest', { ...shop, ...mistakes, 'examples/recipes.test.ts': spec }))
  expect(results.filter(({ status }) => status === 'passed').map(({ title }) => title)).toEqual([])
  const messages = results.flatMap(({ failureMessages }) =>
    failureMessages.map((message) => message.replace(/\n +at .*/gs, '')),
  )
  expect(messages.filter((message) => message.startsWith('CannotCheckError'))).toEqual([])
  await expect(`${messages.join('\n\n=====\n\n')}\n`).toMatchFileSnapshot('../fixtures/shop-failures.txt')
})

test("the README's spec gives its failure on the demo with no config, and the manual has the demo's picture", () => {
  const app = demo(filesOf('README.md'))
  app.remove('vitest.config.ts')
  expect(app.command('expect-arch', 'graph src/* --format svg').stdout).toBe(textOf('docs/graph.svg'))
  const { output } = app.write({ 'src/ui/cart.ts': "import { query } from '@/data/db'\n" }).run()
  expect(output).toContain(blocksOf('README.md', 'text')[0].code)
  expect(output).toMatch(/Tests +1 failed \(1\)/)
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
  const app = demo({ ...filesOf('docs/guides/setup.md'), 'package.json': {} })
  expect(app.run('architecture').output).toMatch(/Tests +4 passed/)
  expect(app.command('jest', 'layers').output).toMatch(/Tests: +1 passed/)
  expect(app.node(['--test', '--test-reporter=tap', 'test/node.test.mjs']).output).toContain('# pass 1')
  expect(app.node(['test/standalone.mjs'])).toMatchObject({ status: 0, output: '' })
})

test('the baseline on its page can be read', () => {
  const app = consumer(undefined, {
    '__baselines__/a.test.js/a.baseline': blocksOf('docs/reference/baselines.md', 'text')[0].code,
  })
  expect(app.command('expect-arch', 'baselines').stdout).toContain('3 frozen violations in 1 baseline')
})
