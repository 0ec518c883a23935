import { describe, expect, test } from 'vitest'
import reported from '../../fixtures/imports/reported.js'
import resolution from '../../fixtures/imports/resolution.js'
import syntax from '../../fixtures/imports/syntax.js'
import { edgesOf, folder, load } from '../support/project.js'

describe.each(Object.entries({ reported, syntax, resolution }))('%s', (_, cases) => {
  test.each(cases)('$name', ({ files, links, edges }) => {
    expect(edgesOf(folder(files, links).load({ cache: false }))).toEqual(edges.toSorted())
  })
})

test("a test that its package's config leaves out keeps that config's paths, under a config that covers all", () => {
  const project = load({
    'jsconfig.json': { compilerOptions: { paths: { '~/*': ['./*'], 'top/*': ['./*'] } } },
    'shared.ts': '',
    'app/tsconfig.json': { compilerOptions: { paths: { '~/*': ['./src/*'] } }, include: ['src'] },
    'app/src/a.ts': '',
    'app/test/a.test.ts': "import '~/a'\nimport 'top/shared'\nimport '~/gone'",
  })
  expect(edgesOf(project)).toEqual([
    'app/test/a.test.ts -> app/src/a.ts',
    'app/test/a.test.ts -> shared.ts',
    'app/test/a.test.ts -> unresolved:~/gone',
  ])
})

test("a file that no config covers has the paths of Nx's tsconfig.base.json", () => {
  const code = "import '@acme/db'\nimport '@acme/gone'"
  const workspace = folder({
    'tsconfig.base.json': { compilerOptions: { paths: { '@acme/db': ['./libs/db/index.ts'] } } },
    'libs/db/index.ts': '',
    'libs/bare/a.ts': code,
    'libs/bare/b.js': code,
    'libs/own/tsconfig.json': { include: ['src'] },
    'libs/own/src/covered.ts': code,
    'libs/own/uncovered.ts': code,
  })
  const resolved = () => edgesOf(workspace.load()).filter((edge) => !edge.includes('unresolved:'))
  expect(resolved()).toEqual([])
  workspace.write({ 'nx.json': {} })
  expect(resolved()).toEqual([
    'libs/bare/a.ts -> libs/db/index.ts',
    'libs/bare/b.js -> libs/db/index.ts',
    'libs/own/uncovered.ts -> libs/db/index.ts',
  ])
})

test('a dependency is the import as written', () => {
  const project = load({
    'package.json': { workspaces: ['db'], dependencies: { zod: '*' } },
    'db/package.json': { name: 'db' },
    'db/index.ts': '',
    'main.ts':
      "import d, { a as b } from 'db'\n/* é😀 */ export type { Z } from 'zod'\nconst { x } = require('./gone')",
  })
  expect(project.file('main.ts').dependencies).toEqual([
    {
      specifier: 'db',
      kind: 'import',
      typeOnly: false,
      names: ['default', 'a'],
      line: 1,
      column: 1,
      file: 'db/index.ts',
      package: 'db',
    },
    {
      specifier: 'zod',
      kind: 're-export',
      typeOnly: true,
      names: ['Z'],
      line: 2,
      column: 11,
      package: 'zod',
    },
    { specifier: './gone', kind: 'require', typeOnly: false, names: ['x'], line: 3, column: 15 },
  ])
})

test.each([
  ['X.vue', '<template>\r\n  <p>é</p>\r\n</template>\r\n<script setup>\r\n  import "./a"\r\n</script>', 5],
  ['X.svelte', '<p>😀</p>\n\n<script>\n  import "./a"\n</script>', 4],
  ['X.astro', '---\n\n  import "./a"\n---\n', 3],
])('%s keeps its line numbers', (path, text, line) => {
  expect(load({ [path]: text, 'a.ts': '' }).file(path).dependencies).toMatchObject([{ line, column: 3 }])
})

test.each([
  [{ '@': './src' }, '@/a'],
  [{ '@/*': 'src/*' }, '@/a'],
  [{ a$: '/src/a.ts' }, 'a'],
  [{ '~': ['./gone', './src'] }, '~/a'],
  [[{ find: /^lib-(.*)/, replacement: './src/$1' }], 'lib-a'],
])('the alias option %o', (alias, specifier) => {
  expect(edgesOf(load({ 'src/a.ts': '', 'app/main.ts': `import '${specifier}'` }, { alias }))).toEqual([
    'app/main.ts -> src/a.ts',
  ])
})
