// The manual's examples of a monorepo and of a diagram, which need more files than the shop has.
import { loadProject } from 'expect-arch'
import { expect, test } from 'vitest'
import { shop } from '../../fixtures/shop.js'
import { filesOf, textOf } from '../support/docs/examples.js'
import { consumer } from '../support/runners/consumer.js'

test('the spec for a monorepo holds, and the diagram fits the shop', () => {
  const app = consumer('vitest', {
    ...shop,
    ...filesOf('docs/guides/recipes.md'),
    'shop.md': textOf('docs/reference/imports.md'),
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
  expect(app.run().output).toMatch(/Tests +4 passed \(4\)/)
  expect(loadProject(app.root).slices('src/{ui,services,data,domain}')).toFollowDiagram('shop.md')
})
