import {
  beFreeOfCycles,
  beIndependent,
  CannotCheckError,
  condition,
  dependOn,
  useDeclaredPackages,
} from 'expect-arch'
import { describe, expect, test } from 'vitest'
import { frozen } from '../support/samples/frozen-project.js'
import { failure, folder, load, namesOf, pathsOf, violationsOf, warnings } from '../support/project.js'

const MEMBERS = {
  'apps/web/package.json': { name: 'web', private: true, dependencies: { '@shop/api': '*' } },
  'apps/web/index.ts': "import '@shop/api'",
  'packages/api/package.json': { name: '@shop/api', main: 'index.ts' },
  'packages/api/index.ts': '',
  'packages/api/fixture/package.json': { name: 'fixture' },
  'packages/api/fixture/index.ts': '',
  'packages/config/package.json': { name: '@shop/config' },
  'packages/old/package.json': { name: '@shop/old' },
  'packages/old/index.ts': '',
  'packages/notes/index.ts': '',
}
const GLOBS = ['apps/*', './packages/*/', '!packages/old']
const ALL = ['web', '@shop/api', '@shop/config']

describe('workspaces', () => {
  const app = folder({ ...MEMBERS, 'package.json': { workspaces: GLOBS } })
  const project = app.load({ cache: false })

  test.each([
    { 'package.json': { workspaces: { packages: GLOBS } } },
    { 'pnpm-workspace.yaml': `# all\r\npackages:\r\n${GLOBS.map((glob) => `  - '${glob}'\r\n`).join('')}` },
    { 'lerna.json': { packages: GLOBS } },
    { 'deno.jsonc': `// all\n${JSON.stringify({ workspace: GLOBS })}` },
  ])('are those that are declared: %#', (declaration) => {
    expect(namesOf(load({ ...MEMBERS, ...declaration }).workspaces())).toEqual(ALL)
  })

  test.each([
    [undefined, ALL],
    ['packages/*', ['@shop/api', '@shop/config']],
    ['apps', ['web']],
    ['@shop/*', ['@shop/api', '@shop/config']],
    [
      ['@shop/*', '!packages/config', 'web'],
      ['web', '@shop/api'],
    ],
    ['!@shop/*', ['web']],
    [/api$/, ['@shop/api']],
  ])('%s selects by folder or by name', (pattern, names) => {
    expect(namesOf(project.workspaces(pattern))).toEqual(names)
  })

  test('are layers', () => {
    const [web, api] = project.workspaces()
    expect(pathsOf(api.files())).toEqual(['packages/api/fixture/index.ts', 'packages/api/index.ts'])
    expect(project.workspaces()).toMeet(beFreeOfCycles())
    expect(project.workspaces('packages/*')).not.toDependOn(project.workspaces('apps/*'))
    expect(namesOf(project.workspaces().that(dependOn(api)))).toEqual(['web'])
    expect(violationsOf(web.should(beIndependent()))).toEqual([
      'apps/web/index.ts:1:1 imports packages/api/index.ts (web uses @shop/api)',
    ])
  })

  test('each has its manifest, which is checked even where there is no code', () => {
    const bePrivate = condition('be private', ({ manifest }) => manifest.private === true)
    const [web, , config] = project.workspaces()
    expect(web.as('site').manifest).toEqual(MEMBERS['apps/web/package.json'])
    expect(config.should(bePrivate).evaluate().passed).toBe(false)
    expect(namesOf(project.workspaces().except('apps'))).toEqual(ALL.slice(1))
    expect(namesOf(project.workspaces().except(config))).toEqual(ALL.slice(0, 2))
    expect(config).not.toResideIn('apps')
    expect(project.layer('apps', 'apps').manifest).toBeUndefined()
  })

  test('the innermost has a file; one may declare more, be the root, or have no name', () => {
    const nested = load({
      'package.json': { name: 'top', workspaces: ['.', 'a'] },
      'a/package.json': { workspaces: ['b'] },
      'a/b/package.json': { name: 'b' },
      ...Object.fromEntries(['x.ts', 'a/x.ts', 'a/b/x.ts'].map((path) => [path, ''])),
    })
    expect([...nested.workspaces()].map((each) => [each.name, ...pathsOf(each.files())])).toEqual([
      ['top', 'x.ts'],
      ['a', 'a/x.ts'],
      ['b', 'a/b/x.ts'],
    ])
  })

  test('only those of the project count', () => {
    expect(namesOf(app.load({ cache: false }, 'packages').workspaces())).toEqual(ALL.slice(1))
    const part = app.load({ cache: false, exclude: 'apps' })
    expect(namesOf(part.workspaces())).toEqual(ALL.slice(1))
    expect(() => [...part.workspaces('web')]).toThrow('all lie outside the project')
  })

  test('selecting none, a misspelt part and a broken manifest are refused', () => {
    expect(() => [...load(MEMBERS).workspaces()]).toThrow('declares a workspace')
    expect(() => [...project.workspaces('libs/*')]).toThrow(
      'There are web (apps/web), @shop/api (packages/api)',
    )
    expect(() => expect(project.workspaces(['web', '@shop/apy'])).toBeFreeOfCycles()).toThrow(
      'matches @shop/apy',
    )
    expect(() => project.workspaces(3)).toThrow(CannotCheckError)
    const broken = load({
      ...MEMBERS,
      'package.json': { workspaces: GLOBS },
      'apps/web/package.json': '{ "name": }',
    })
    expect(() => [...broken.workspaces()]).toThrow('apps/web/package.json:1:11 is not valid JSON')
  })
})

describe('useDeclaredPackages', () => {
  const MANIFEST = {
    name: '@shop/api',
    exports: './index.ts',
    imports: { '#schema': 'zod', '#own': './index.ts' },
    dependencies: { pg: '*', old: 'npm:pg@7', '@scope/kit': '*' },
    peerDependencies: { react: '*' },
    optionalDependencies: { fsevents: '*' },
    devDependencies: { msw: '*', '@types/express': '*', '@types/babel__core': '*' },
  }
  const repository = (more) => ({
    'package.json': { workspaces: ['*'], dependencies: { zod: '*' } },
    'api/package.json': MANIFEST,
    'api/index.ts': '',
    'web/package.json': { name: '@shop/web', main: 'index.ts' },
    'web/index.ts': '',
    ...more,
  })
  const project = load(
    repository({
      'api/fine.ts': `import 'pg/lib/x'; import 'old'; import '@scope/kit'; import 'react'; import 'fsevents'
        import 'fs'; import 'node:test'; import 'bun:test'; import 'virtual:pwa'; import 'https://example.invalid/a.js'
        import '@shop/api'; import '#own'; import '../web/index'; import 'db'`,
      'api/types.ts': `import type { A } from 'msw'; import { B } from 'express'; export type C = A | B | import('@babel/core').C`,
      'api/esm/package.json': { type: 'module' },
      'api/esm/fine.js': "import 'pg'",
      'api/dev.ts': "import type { A } from 'msw'\nimport 'msw/node'\nimport 'msw'",
      'api/hoisted.js': "import('#schema')",
      'api/missing.ts': "import type { A } from 'left-pad'",
      'api/sibling.ts': "export * from '@shop/web'",
      'api/typed.cjs': "require('express')",
    }),
    { alias: { db: 'pg' } },
  )
  const files = project.files()

  test('each kind of finding says what the manifest has', () => {
    expect(violationsOf(files.should(useDeclaredPackages()))).toEqual([
      'api/dev.ts:2:1 imports msw, which api/package.json lists only in devDependencies',
      'api/hoisted.js:1:1 imports zod, which api/package.json does not list (only package.json does)',
      'api/missing.ts:1:1 imports left-pad, which api/package.json does not list',
      'api/sibling.ts:1:1 imports @shop/web, which api/package.json does not list',
      'api/typed.cjs:1:1 imports express, of which api/package.json lists only the types',
    ])
  })

  test('with options, negated, and as a filter', () => {
    const lenient = useDeclaredPackages({ dev: true, ignore: ['@shop/*', /^left/] })
    expect(pathsOf(files.except(lenient))).toEqual(['api/hoisted.js', 'api/typed.cjs'])
    expect(namesOf(project.workspaces().that(useDeclaredPackages()))).toEqual(['@shop/web'])
    expect(project.file('api/dev.ts')).not.toUseDeclaredPackages()
    expect(project.file('api/dev.ts')).toUseDeclaredPackages({ dev: true })
    expect(() => useDeclaredPackages({ ignore: true })).toThrow(CannotCheckError)
  })

  test('an unresolved import that is no package by the look of it is noticed, unless it is known not to resolve', () => {
    const printed = warnings()
    const odd = repository({
      'api/tsconfig.json': { compilerOptions: { baseUrl: '.', paths: { '@app/*': ['src/*'] } } },
      'api/src/helpers/dates.ts': '',
      'api/src/a.ts':
        "import 'host'; import(name); import 'src/generated/db'; import '@app/gone'; import '@helpers/dates'",
    })
    expect(load(odd, { ignoreUnresolved: 'host' }).files()).toUseDeclaredPackages()
    expect(printed.join()).toContain('4 imports could not be resolved')
  })

  test('a manifest that is missing or broken is refused', () => {
    expect(failure(() => expect(load({ 'a.ts': "import 'pg'" })).not.toUseDeclaredPackages())).toContain(
      'no package.json in its folder or above',
    )
    const broken = load({ 'a.ts': "import 'pg'", 'package.json': '{ "dependencies": { "pg": "*" }' })
    expect(() => expect(broken).toUseDeclaredPackages()).toThrow(CannotCheckError)
  })

  test('a frozen import of types does not cover one that runs', () => {
    const legacy = frozen({ 'package.json': {}, 'ui/a.ts': "import type { A } from 'zod'" }, (loaded) =>
      loaded.files().should(useDeclaredPackages()),
    )
    expect(legacy.entries()).toEqual(['ui/a.ts: imports the undeclared package zod [type]'])
    expect(legacy.write({ 'ui/a.ts': "import 'zod'" }).run('none').pass).toBe(false)
  })

  test('an edit to a manifest shows at once, with the cache on', () => {
    const app = folder(repository({ 'web/a.ts': "import 'zod'", 'web/sub/b.ts': "import 'zod'" }))
    const answer = () => [
      namesOf(app.load().workspaces()),
      pathsOf(app.load().files().except(useDeclaredPackages())),
    ]
    expect(answer()).toEqual([
      ['@shop/api', '@shop/web'],
      ['web/a.ts', 'web/sub/b.ts'],
    ])
    app.write({ 'web/package.json': { name: 'site', dependencies: { zod: '*' } } })
    expect(answer()).toEqual([['@shop/api', 'site'], []])
    app.write({ 'web/sub/package.json': { name: 'sub' }, 'package.json': { workspaces: ['web/*'] } })
    expect(answer()).toEqual([['sub'], ['web/sub/b.ts']])
  })
})
