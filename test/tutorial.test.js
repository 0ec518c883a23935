// Follows docs/tutorial.md step by step on the demo's sources, and compares each output that the page quotes.
import { cpSync } from 'node:fs'
import { delimiter } from 'node:path'
import { expect, test } from 'vitest'
import { blocksOf, filesOf } from './support/docs/examples.js'
import { CHECKOUT } from './support/project.js'
import { consumer } from './support/runners/consumer.js'

const PAGE = 'docs/tutorial.md'

test('the tutorial goes from init to a failure, -u and CI', () => {
  const [layers, failure, frozen, removed] = blocksOf(PAGE, 'text').map(({ code }) => code)
  const [init, guard] = blocksOf(PAGE, 'sh').map(({ code }) => code.replace('npx expect-arch ', '').trim())
  const app = consumer(undefined, {
    'package.json': { type: 'module', devDependencies: { 'expect-arch': '*', vitest: '*' } },
  })
  const add = (path) => app.write({ [path]: filesOf(PAGE)[path] })
  for (const path of ['src', 'tsconfig.json'])
    cpSync(`${CHECKOUT}/fixtures/demo/${path}`, app.path(path), { recursive: true })

  const PATH = [process.env.PATH, `${CHECKOUT}/node_modules/.bin`].join(delimiter)
  expect(app.command('expect-arch', `${init} --yes`, { PATH })).toMatchObject({
    status: 0,
    output: expect.stringContaining(layers),
  })
  for (const rule of blocksOf(PAGE, 'tsx')[0].code.trim().split('\n'))
    expect(app.read('test/architecture.test.ts')).toContain(rule)

  add('src/domain/stock.ts')
  expect(app.run()).toMatchObject({ status: 1, output: expect.stringContaining(failure) })
  app.remove('src/domain/stock.ts')

  add('test/queries.test.ts')
  expect(app.run().status).toBe(0)
  expect(app.read('test/__baselines__/queries.test.ts/no-queries.baseline')).toContain(frozen)

  const before = app.read('src/ui/ReportView.ts')
  add('src/ui/ReportView.ts')
  expect(app.run('queries -u')).toMatchObject({ status: 0, output: expect.stringContaining(removed) })

  app.commit().git('update-ref', 'refs/remotes/origin/main', 'HEAD')
  expect(app.command('expect-arch', guard).status).toBe(0)
  app.write({ 'src/ui/ReportView.ts': before }).run('queries -u')
  expect(app.command('expect-arch', guard).status).toBe(1)
})
