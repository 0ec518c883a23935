import { dependOn, packages } from 'expect-arch'
import { expect, test } from 'vitest'
import { edgesOf, failure, folder, load, warnings } from '../support/project.js'

/** One file for each specifier, and which of them a target finds. */
function importing(specifiers, files, options) {
  const sources = specifiers.map((specifier, n) => [`app/${n}.ts`, `import '${specifier}'`])
  const project = load({ ...Object.fromEntries(sources), ...files }, options)
  return (...names) => {
    warnings()
    const { violations } = project
      .files('app')
      .shouldNot(dependOn(packages(...names)))
      .evaluate()
    return specifiers.filter((_, n) => violations.some(({ file }) => file === `app/${n}.ts`))
  }
}

test('a name covers a whole package, and a subpath only itself', () => {
  const lodash = ['lodash', 'lodash/fp', 'lodash/fp.js', 'lodash/fp/map']
  const matches = importing(
    [...lodash, '@mui/material', '@mui/material/Button', 'fs', 'fs/promises', 'next/x-loader'],
    {
      'package.json': { dependencies: { lodash: '4', '@mui/material': '6' } },
    },
  )
  expect(matches('lodash')).toEqual(lodash)
  expect(matches('lodash/fp')).toEqual(['lodash/fp', 'lodash/fp.js'])
  expect(matches('@mui/material/*')).toEqual(['@mui/material/Button'])
  expect(matches('fs/promises')).toEqual(['fs/promises'])
  expect(matches('node:fs')).toEqual(['fs', 'fs/promises'])
  expect(matches(/^lodash$/)).toEqual(lodash)
  expect(matches(/\/Button$/)).toEqual(['@mui/material/Button'])
  expect(matches('*-loader')).toEqual([])
  expect(failure(() => packages('lodash/'))).toBe(
    'packages() needs package names, and "lodash/" is not one. Write lodash, which covers all its paths.',
  )
})

test('a package under another name matches by both', () => {
  const matches = importing(
    ['belt/fp', 'listed', 'copied', 'npm:pg@8.1/pool', 'npm:pg-format', 'jsr:@std/path@1', 'sql', '#db'],
    {
      'package.json': {
        dependencies: { belt: 'npm:lodash@4', listed: 'catalog:' },
        imports: { '#db': 'pg/pool' },
      },
      'pnpm-workspace.yaml': 'catalog:\n  listed: npm:lodash@4\n',
      'node_modules/copied/package.json': { name: 'lodash' },
      'deno.json': { imports: { sql: 'npm:pg@8' } },
    },
  )
  expect(matches('lodash')).toEqual(['belt/fp', 'listed', 'copied'])
  expect(matches('belt')).toEqual(['belt/fp'])
  expect(matches('lodash/fp')).toEqual(['belt/fp'])
  expect(matches('pg')).toEqual(['npm:pg@8.1/pool', 'sql', '#db'])
  expect(matches('pg/pool')).toEqual(['npm:pg@8.1/pool', '#db'])
  expect(matches('npm:pg')).toEqual(['npm:pg@8.1/pool'])
  expect(matches('@std/path')).toEqual(['jsr:@std/path@1'])
  expect(matches('jsr:@std')).toEqual(['jsr:@std/path@1'])
})

test.each(['alias', 'paths'])("only a package's name keeps its package through %s", (way) => {
  const places = {
    '@shop/db': './db/src',
    driver: './src/x.ts',
    view: './node_modules/@types/view',
    react: './node_modules/preact',
    '@/*': './src/*',
    '~/*': './src/*',
    'src/*': './src/*',
    'utils/*': './src/*',
  }
  const paths = Object.fromEntries(Object.entries(places).map(([key, place]) => [key, [place]]))
  const named = ['@shop/db', 'driver', 'view', 'react']
  const matches = importing(
    [...named, '@/x', '~/x', 'src/x', 'utils/x', 'redux/store'],
    {
      'package.json': { workspaces: ['db'], dependencies: { driver: '1', redux: '5' } },
      'tsconfig.json': { compilerOptions: { baseUrl: '.', paths: way === 'paths' ? paths : {} } },
      'db/package.json': { name: '@shop/db' },
      'db/src/index.ts': '',
      'src/x.ts': '',
      'redux/store.ts': '',
      'node_modules/@types/view/index.d.ts': '',
      'node_modules/preact/index.js': '',
      'node_modules/utils/index.js': '',
    },
    { alias: way === 'alias' ? places : {} },
  )
  expect(matches(named)).toEqual(named)
  expect(matches('*')).toEqual(named)
  expect(matches('preact')).toEqual(['react'])
})

test('a subpath that an installed package does not offer is unresolved, and still matches by name', () => {
  const files = { 'node_modules/driver/package.json': { exports: { './pool': { svelte: './pool.js' } } } }
  expect(edgesOf(load({ ...files, 'a.ts': "import 'driver/pool'\nimport 'driver/secret'" }))).toEqual([
    'a.ts -> pkg:driver',
    'a.ts -> unresolved:driver/secret',
  ])
  expect(importing(['driver/secret'], files)('driver')).toEqual(['driver/secret'])
})

test("a change in an installed package's exports outdates the cache", () => {
  const offering = (subpath) => ({ 'node_modules/driver/package.json': { exports: { [subpath]: './a.js' } } })
  const app = folder({ ...offering('./a'), 'a.ts': "import 'driver/a'" })
  expect(edgesOf(app.load())).toEqual(['a.ts -> pkg:driver'])
  expect(edgesOf(app.write(offering('./b')).load())).toEqual(['a.ts -> unresolved:driver/a'])
})

test('a path that an installed package does not offer is named as the cause', () => {
  const printed = warnings()
  const project = load({
    'node_modules/kit/package.json': { name: 'kit', exports: { '.': './index.js' } },
    'a.ts': "import 'kit/hidden'",
    'b.ts': '',
  })
  expect(project.file('a.ts')).not.toDependOn('b.ts')
  expect(printed.join()).toContain('1 import of a path that its package does not offer')
})
