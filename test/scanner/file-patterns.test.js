// The imports that name their files by a pattern: globs, templates, URLs and platform variants.
import { describe, expect, test } from 'vitest'
import { beFreeOfCycles, beUsed, call, dependOn, onlyBeUsedBy, useGlobal } from 'expect-arch'
import reaches from '../../fixtures/imports/reaches.js'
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

test.each(reaches)('%s', (code, targets) => {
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
    ["const later = import('./charts'); later.then((all) => all.bar())", ['pie']],
    ["const go = () => later.then(({ pie }) => pie); const later = import('./charts')", ['bar']],
    ["const later = import('./charts'); const { bar } = await later; (await later).bar()", ['pie']],
    ["async function go() { const later = import('./charts'); const all = await later; all.pie() }", ['bar']],
    ["const later = import('./charts'); later.then((all) => all.bar()); keep(later)", []],
    ["const later = import('./charts'); later.catch(report).then(draw)", []],
    ["const later = import('./charts'); later.then((all) => all.bar()); export { later }", []],
    ["export const later = import('./charts'); later.then((all) => all.bar())", []],
    ["const { bar } = await import(live ? './main' : './charts')", ['pie']],
  ])('%s leaves %j unused', (code, unused) => {
    const project = load({ 'main.ts': code, 'charts.ts': charts })
    expect(namesOf(project.functions('charts.ts').except(beUsed()))).toEqual(unused)
  })

  test('is a dependency of the function that uses it, on each side of a condition', () => {
    const project = load({
      'main.js': "const { bar } = require(live ? './a' : './charts')\nexport function draw() { bar() }",
      'a.ts': charts,
      'charts.ts': charts,
    })
    for (const file of ['a.ts', 'charts.ts']) expect(project.functions('main.js')).toDependOn(file)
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

  test.each([
    ['A.svelte', '{#await import("$lib/late") then late}{late.a}{/await}', 'src/lib/late.ts lazy'],
    ['A.svelte', '{"{"}{#if a}{/if}<b on:click={() => import(`$lib/${name}.ts`)} />', 'src/lib/late.ts lazy'],
    ['A.svelte', "<p>{'}'} import('./gone') isn't {'import(\"./gone\")'}</p>", ''],
    [
      'A.astro',
      "{rows.map((row) => <p>don't import('./gone') {import(row ? '@/lib/late' : '@/work')}</p>)}",
      'src/lib/late.ts lazy,src/work.ts lazy',
    ],
    [
      'A.vue',
      `<template><B v-bind="{ is: () => import('@/lib/late') }" /></template>`,
      'src/lib/late.ts lazy',
    ],
    [
      'A.vue',
      `<template><img :src="require('@/logo.svg')" title="import('./gone')" /></template>`,
      'src/logo.svg lazy',
    ],
    ['A.vue', `<template lang="pug">\ncomponent(:is="import('@/work')")\n</template>`, 'src/work.ts lazy'],
  ])('of %s loads through any alias: %s', (path, markup, expected) => {
    const { dependencies } = load({ ...FILES, 'src/lib/late.ts': '', [path]: markup }).file(path)
    expect(dependencies.map(({ file, timing }) => `${file} ${timing}`).join()).toBe(expected)
  })

  test('uses no name in its text, its strings or its RegExps', () => {
    const markup =
      "{list.map((x) => <p>open the window, {/[{'] fetch/.test(x) ? `alert ${document}` : x / 2}</p>)}"
    const files = load({ 'A.astro': markup }).files()
    const used = ['window', 'fetch', 'alert', 'document'].filter(
      (name) => !files.shouldNot(useGlobal(name)).evaluate().passed,
    )
    expect(used).toEqual(['document'])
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
