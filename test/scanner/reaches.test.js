// The ways in which a file reaches another without importing it by name.
import { describe, expect, test } from 'vitest'
import { beFreeOfCycles, beUsed, call, dependOn, onlyBeUsedBy, useGlobal } from 'expect-arch'
import { edgesOf, folder, load, namesOf, pathsOf, violationsOf } from '../support/project.js'

const FILES = {
  'package.json': { dependencies: { dayjs: '1' } },
  'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
  'src/work.ts': '',
  'src/logo.svg': '',
  'src/pages/a.ts': '',
  'src/pages/a.test.ts': '',
  'src/pages/b.vue': '',
  'src/pages/notes.md': '',
  'src/pages/deep/index.ts': '',
}
const targetsOf = (code, more) =>
  edgesOf(load({ ...FILES, 'src/main.js': code, ...more }))
    .map((edge) => edge.replace(/^src\/main.js -> (src\/)?/, ''))
    .join(' ')

test.each([
  ["new Worker(new URL('./work.ts', import.meta.url))", 'work.ts'],
  ["new SharedWorker(new URL('work.js', import.meta.url))", 'work.ts'],
  ["new Worker(new URL('@/work', import.meta.url))", 'work.ts'],
  ["new Worker(new URL('./gone.ts', import.meta.url))", 'unresolved:./gone.ts'],
  ["fork(new URL('./work.js', import.meta.url))", 'work.ts'],
  ["new Worker(require.resolve('./work'))", 'work.ts'],
  ["new Worker(import.meta.resolve('./work.js'))", 'work.ts'],
  ["new threads.Worker(path.join(__dirname, 'pages', 'a.js'))", 'pages/a.ts'],
  ['fork(`${import.meta.dirname}/work.js`)', 'work.ts'],
  ["new Worker('./work.js')", 'work.ts'],
  ["new Worker('./built.js'); new Worker('work'); fork(join(cwd, 'work.js')); require.resolve('./work')", ''],
  ["require(resolve(__dirname, '../src/work'))", 'work.ts'],
  ["require(join(__dirname, 'pages', name + '.vue'))", 'pages/b.vue'],
  ["require(__dirname + '/gone')", "unresolved:__dirname + '/gone'"],
  ['require(join(__dirname, name))', 'unresolved:join(__dirname, name)'],
  ['new URL(`./pages/${name}.vue`, import.meta.url)', 'pages/b.vue'],
  ["new URL('./logo.svg', import.meta.url); new URL('./out.js', import.meta.url)", ''],
  ["new URL('./pages/deep', import.meta.url); new URL('.', import.meta.url)", ''],
  ["new URL('./work.ts', location.href); new URL(name, import.meta.url)", ''],
  ["import.meta.glob('./pages/*.ts')", 'pages/a.test.ts pages/a.ts'],
  [
    "import.meta.glob(['./pages/**/*.{ts,vue}', '!**/*.test.ts', '!./pages/deep/*'])",
    'pages/a.ts pages/b.vue',
  ],
  ["import.meta.glob('@/pages/*.vue'); import.meta.glob('/src/pages/*.md')", 'pages/b.vue pages/notes.md'],
  ["import.meta.glob('./*.vue', { base: './pages' }); import.meta.glob('./work.ts')", 'pages/b.vue work.ts'],
  ["import.meta.glob('./*.js')", ''],
  ["import.meta.glob('./gone/*')", "unresolved:import.meta.glob('./gone/*')"],
  ['import.meta.glob(all)', 'unresolved:import.meta.glob(all)'],
  ["require.context('./pages', true, /(?<!test)\\.ts$/)", 'pages/a.ts pages/deep/index.ts'],
  ["require.context('@/pages', false, /^\\.\\/[bi]/)", 'pages/b.vue'],
  ["import.meta.webpackContext('./pages', { regExp: /vue$/ })", 'pages/b.vue'],
  ['import(`./pages/${name}.vue`)', 'pages/b.vue'],
  ['import(`@/pages/${name}/index.js`)', 'pages/deep/index.ts'],
  ["require('./pages/' + name)", 'pages/a.test.ts pages/a.ts pages/b.vue pages/deep/index.ts'],
  ['import(`./${name}.ts`)', 'work.ts'],
  ['import(`./pages/${name}.css`)', 'unresolved:`./pages/${name}.css`'],
  ['import(`dayjs/locale/${name}`)', 'pkg:dayjs'],
  ["define(['exports', './work'], () => {})", 'work.ts'],
  ["jest.requireActual('./work')", 'work.ts'],
  ['// top\n/// <reference path="work.ts" />\ncode\n/// <reference path="gone.ts" />', 'work.ts [type]'],
])('%s', (code, targets) => {
  expect(targetsOf(code)).toBe(targets)
})

test('a file that comes into a glob, or a glob that is edited, outdates the cache', () => {
  const app = folder({ 'main.ts': "import.meta.glob('./a/*')", 'a/one.ts': '', 'b/two.ts': '' })
  app.load()
  expect(edgesOf(app.write({ 'a/new.ts': '' }).load())).toEqual([
    'main.ts -> a/new.ts',
    'main.ts -> a/one.ts',
  ])
  const { dependencies } = app.write({ 'main.ts': "\nimport.meta.glob('./b/*')" }).load().file('main.ts')
  expect(dependencies).toMatchObject([{ file: 'b/two.ts', line: 2 }])
})

describe('platform variants', () => {
  const HAPTICS = { 'src/tap.ios.ts': '', 'src/tap.android.tsx': '', 'src/tap.ts': '', 'src/tip.ios.ts': '' }

  test('an import counts against each, unless it names one', () => {
    expect(targetsOf("import './tap'", HAPTICS)).toBe('tap.android.tsx tap.ios.ts tap.ts')
    expect(targetsOf("import './tap.ios'", HAPTICS)).toBe('tap.ios.ts')
    expect(targetsOf("import './pages/deep'", { 'src/pages/deep/index.native.ts': '' })).toBe(
      'pages/deep/index.native.ts pages/deep/index.ts',
    )
  })

  test('.web alone is one only in React Native', () => {
    const web = { 'src/work.web.ts': '' }
    expect(targetsOf("import './work'", web)).toBe('work.ts')
    expect(targetsOf("import './work'", { ...web, 'package.json': { dependencies: { expo: '*' } } })).toBe(
      'work.ts work.web.ts',
    )
  })

  test('a name is used in each, also through a barrel, and a declaration depends on each', () => {
    const both = 'export function tap() {}\nexport function spare() {}'
    const project = load({
      'main.ts': "import { tap } from './index'\nexport const run = () => tap()",
      'direct.ts': "import { tap } from './tap'\nexport class Direct { go = tap }",
      'index.ts': "export * from './tap'",
      'tap.ios.ts': both,
      'tap.android.ts': both,
    })
    expect(namesOf(project.functions('tap.*').except(beUsed()))).toEqual(['spare', 'spare'])
    for (const file of ['tap.ios.ts', 'tap.android.ts']) {
      expect(project.classes()).toDependOn(file)
      expect(project.file('main.ts')).toDependOn(file, { followReexports: true })
    }
  })
})

test.each(["import text from './sample.ts?raw'", "import.meta.glob('./s*.ts', { query: '?url' })"])(
  '%s is a dependency that uses no export, and no cycle or chain goes on',
  (code) => {
    const project = load({
      'viewer.ts': code,
      'sample.ts': "import './viewer'\nimport './db'\nexport default function sample() {}",
      'db.ts': '',
    })
    const viewer = project.file('viewer.ts')
    expect(viewer).toDependOn('sample.ts')
    expect(viewer).not.toDependOn('db.ts', { transitive: true })
    expect(project).toBeFreeOfCycles()
    expect(project.functions()).not.toBeUsed()
  },
)

test('a cycle through a glob names its line', () => {
  const project = load({ 'all.ts': "\nimport.meta.glob('./p/*')", 'p/a.ts': '', 'p/b.ts': "import '../all'" })
  expect(violationsOf(project.should(beFreeOfCycles()))).toContain('all.ts:2:1 imports p/b.ts, in a cycle')
})

describe('a module that is loaded later', () => {
  const charts = 'export function bar() {}\nexport function pie() {}'

  test.each([
    ["import('./charts').then(({ bar }) => bar())", ['pie']],
    ["import('./charts').then((all) => ({ default: all.pie }))", ['bar']],
    ["async function go() { const all = await import('./charts'); all.bar() }", ['pie']],
    ["function go() { const all = require('./charts'); const { pie } = all }", ['bar']],
    ["import('./charts').then((all) => draw(all, all.bar))", []],
    ["import('./charts').then(({ bar, ...rest }) => rest)", []],
    ["function go() { const later = import('./charts'); later.then(draw) }", []],
  ])('%s leaves %j unused', (code, unused) => {
    const project = load({ 'main.ts': code, 'charts.ts': charts })
    expect(namesOf(project.functions('charts.ts').except(beUsed()))).toEqual(unused)
  })

  test('is still known to a baseline as the whole module', () => {
    const main = load({ 'main.ts': "import('./charts').then(({ bar }) => bar())", 'charts.ts': charts }).file(
      'main.ts',
    )
    expect(violationsOf(main.shouldNot(dependOn('charts.ts')))).toEqual([
      'main.ts:1:1 imports * from charts.ts',
    ])
  })
})

describe("a component's markup", () => {
  const declaring = (names) => names.map((name) => `const ${name} = 1`).join('\n')

  test.each([
    [
      'A.vue',
      ['a', 'b', 'c', 'd', 'MyRow', 'vFocus', 'id', 'field', 'tint', 'list'],
      '<template><my-row v-focus :id @click="a()" :x="{ spare: b }" ref="field" v-for="x in list" class="spare">spare {{ c.spare + `${d}` + "spare" }}<!-- {{ spare }} --></my-row></template><style>a { color: v-bind(tint) }</style>',
    ],
    [
      'A.svelte',
      ['a', 'count', 'Row', 'fade', 'value', 'list'],
      '<Row on:click={() => { a() }} transition:fade bind:value title="spare">spare {$count}</Row>{#each list as x}{x.spare}{/each}',
    ],
  ])('of %s uses what it names in its expressions and tags', (path, names, markup) => {
    const project = load({
      [path]: `<script setup>\n${declaring([...names, 'spare'])}\n</script>\n${markup}`,
    })
    expect(namesOf(project.variables().except(beUsed()))).toEqual(['spare'])
  })

  test('takes members of a module, calls, and uses globals', () => {
    const project = load({
      'A.vue':
        '<script setup>import * as all from "./all"</script>\n<template><a @click="console.log(all.a)">{{ location }}</a></template>',
      'all.ts': 'export const a = 1, b = 2',
    })
    expect(namesOf(project.variables().except(beUsed()))).toEqual(['b'])
    expect(violationsOf(project.shouldNot(call('console.log')))).toEqual(['A.vue:2:22 calls console.log'])
    expect(project.files().shouldNot(useGlobal('location'))).toHold()
  })
})

test('the imports of a generated file that git ignores count', () => {
  const project = folder({
    '.gitignore': '*.gen.ts',
    'ui/main.ts': "import './routes.gen'",
    'ui/routes.gen.ts': "import { start } from '../pages/start'",
    'pages/start.ts': 'export const start = 1',
    'pages/retired.ts': 'export const retired = 1',
  })
    .commit()
    .load({ cache: false })
  expect(pathsOf(project.files('pages').except(beUsed()))).toEqual(['pages/retired.ts'])
  expect(namesOf(project.variables().except(beUsed()))).toEqual(['retired'])
  expect(project.files('pages').should(onlyBeUsedBy('pages'))).not.toHold()
  expect(project.layer('ui', 'ui')).toDependOn('pages', { transitive: true })
})
