// The whole specs on the pages about diagrams and workspaces, which need more files than the shop has.
import { loadProject } from 'expect-arch'
import { expect, test } from 'vitest'
import { shop } from '../../fixtures/shop.js'
import { blocksOf, textOf } from '../support/docs/examples.js'
import { consumer } from '../support/runners/consumer.js'

test('the specs hold, and both diagrams fit the shop', () => {
  const [diagram, workspaces] = ['diagram', 'workspaces'].map((name) => `docs/conditions/${name}.md`)
  const app = consumer('vitest', {
    ...shop,
    ...Object.fromEntries(
      [diagram, workspaces].flatMap((page) => blocksOf(page).map(({ path, code }) => [path, code])),
    ),
    'README.md': textOf(diagram),
    'shop.puml': blocksOf(diagram, 'plantuml')[0].code,
    'package.json': {
      ...shop['package.json'],
      workspaces: ['{apps,packages}/*'],
      devDependencies: { 'expect-arch': '*', vitest: '*' },
    },
    'apps/web/package.json': { name: 'web', private: true, dependencies: { api: '*' } },
    'apps/web/index.ts': "import 'api'",
    'packages/api/package.json': { name: 'api', main: 'src/index.ts' },
    'packages/api/src/index.ts': '',
  })
  expect(app.run('diagram workspaces --no-isolate --maxWorkers=1').output).toMatch(/Tests +5 passed \(5\)/)
  expect(loadProject(app.root).slices('src/{ui,services,data,domain,shared}')).toFollowDiagram('shop.puml')
})
