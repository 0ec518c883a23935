// A large project is first skimmed for its imports. That must never show, except in time.
import { describe, expect, test } from 'vitest'
import reaches from '../../fixtures/imports/reaches.js'
import reported from '../../fixtures/imports/reported.js'
import resolution from '../../fixtures/imports/resolution.js'
import syntax from '../../fixtures/imports/syntax.js'
import { extractFacts } from '../../src/scanner/parse/extract'
import { skimImports } from '../../src/scanner/parse/skim/skim'
import { useRawTransfer } from '../../src/scanner/parse/syntax'
import { readFileSync, readdirSync } from 'node:fs'
import { CHECKOUT, folder } from '../support/project.js'

useRawTransfer()

/** Compares wherever a skim gives an answer, and says how often it did. */
function compare(sources) {
  const skimmed = sources.filter(([path, text]) => {
    const skim = skimImports(path, text)
    const full = skim && extractFacts(path, text)
    if (skim) expect([skim, undefined, undefined], path).toEqual([full.imports, full.global, full.ambient])
    return skim
  })
  return skimmed.length
}

describe('a skim finds what a full reading does', () => {
  test('in the cases', () => {
    const files = [...reported, ...resolution, ...syntax]
      .flatMap((each) => Object.entries(each.files))
      .filter(([path, text]) => /\.(?:[cm]?[jt]sx?|vue|svelte|astro)$/.test(path) && typeof text === 'string')
      .concat(reaches.flatMap(([code]) => ['a.js', 'a.ts'].map((path) => [path, code])))
    // Only a module is skimmed.
    const modules = files.map(([path, text]) => [path, `${text}\nexport {}`])
    expect(compare([...files, ...modules])).toBeGreaterThan(100)
  })

  test('however a call that loads a file is spelt', () => {
    const CALLS = [
      'require',
      'module.require',
      'require.main.require',
      'require.context',
      'jest.requireActual',
    ]
      .concat('vi.importActual', 'import.meta.glob', 'new Worker', 'new SharedWorker', 'new threads.Worker')
      .concat('fork', 'child.fork', 'navigator.serviceWorker.register', 'audio.audioWorklet.addModule')
    const MEMBERS = ['.$1', '?.$1', '!.$1', '\n  .$1', ' /* why */ .$1', '. /* why */ $1', "['$1']", '[`$1`]']
    const CALLEES = [
      '$&',
      '($&)',
      '($& as any)',
      '($& satisfies F)',
      '$&!',
      '$&?.',
      '$&<T>',
      '$& ',
      '$&/**/',
      '$&\n',
    ]
    const ARGUMENTS = [
      "'./a'",
      "\n'./a'\n",
      "/* why */ './a'",
      "('./a')",
      "<string>'./a'",
      "join(__dirname, 'a')",
      "b ? './a' : './c'",
      "b || './a'",
    ]
    const loads = CALLS.flatMap((call) => MEMBERS.map((member) => call.replace(/\.(?!meta)(\w+)/g, member)))
      .flatMap((call) => CALLEES.map((callee) => call.replace(/(?<=^new )[^]+|^(?!new )[^]+/, callee)))
      .concat('\\u0072equire', 'import')
      .flatMap((callee) => ARGUMENTS.map((argument) => `export const a = ${callee}(${argument})`))
    compare([...new Set(loads)].map((text) => ['a.ts', text]))
    expect(extractFacts('a.ts', loads[0]).imports).toHaveLength(1)
  })

  test.each(['rxjs/src', 'three/src', 'vitest/dist'])('in %s', (name) => {
    const root = `${CHECKOUT}/node_modules/${name}`
    const paths = readdirSync(root, { recursive: true }).filter((path) => /\.[jt]s$/.test(path))
    expect(compare(paths.map((path) => [path, readFileSync(`${root}/${path}`, 'utf8')]))).toBeGreaterThan(0)
  })

  test.each([
    [
      "/* é😀 */ import d, { type a as b, 'x é' as c } from './ü'\r\n  import * as n from 'b'; export type * as q from 'd'",
      1,
    ],
    [
      "export { type a as b, default, 'x y' as z } from 'g'; export {} from 'h'; import type {} from 'c'; import 'e'",
      1,
    ],
    ["import \\u0061, * as b from './\\x61' with { type: 'json' }; import ''; import {} from 'c'", 1],
    ['export default import.meta.env.MODE', 1],
    ["import '\\ud800'", 0],
    ['export {}; declare global { var a: 1 }', 0],
    ["export declare module 'x' {}", 0],
    ['export = 1', 0],
    ["export const a = [em.fork(), em.fork({ path: './a' }), fork(b + './a'), 'it may require', 1]", 1],
    ["export const a = fork('./a')", 0],
    ["import './b'\nexport const a = fork(make(b), 'a')", 1],
    ["export const a = fork('' + '.' + '/a')", 0],
    ["export const a = fork('\\x2e/a')", 0],
    ["export const a = fork(require.resolve('./a'))", 0],
    ["export const a = fork(join(__dirname, 'a'))", 0],
    ['export const a = new Worker(/* why */ `./a`)', 0],
    ["export const a = new URL('./a', import.meta.url)", 0],
    ["export {}; declare module '*.svg'", 0],
    ["export {}; declare module 'x' { import 'y' }", 0],
    ["export const a = (require)('a')", 0],
    ["export const a = module['require']('a')", 0],
    ["export const a = require /* why */ ('a')", 0],
    ["export const a = import /* why */ ('a')", 0],
    ["export const a = require.context('a')", 0],
    ["export const a = new Worker('./a.js')", 0],
    ["export const a = fork(join(__dirname, 'a.js'))", 0],
    ['const script = 1', 0],
    ['export {', 0],
  ])('in %s', (text, skims) => {
    expect(compare([['a.ts', text]])).toBe(skims)
  })

  const SCRIPT = "<script setup>import A from './é.vue'</script>"
  test.each([
    ['a.vue', `<template>é😀\r\n<A /></template>\n<script>export * from 'b'</script>${SCRIPT}`, 1],
    ['a.astro', "---\nimport A from './a'\n---\n<A />", 1],
    ['a.svelte', `${SCRIPT}{#await import('./b')}{/await}`, 0],
    ['a.vue', `${SCRIPT}<script src="./b.ts" />`, 0],
    ['a.vue', `${SCRIPT}<script>`, 0],
    ['a.vue', `${SCRIPT}\n<<<<<<< HEAD`, 0],
  ])('in %s: %s', (path, text, skims) => {
    expect(compare([[path, text]])).toBe(skims)
  })
})

describe('in a skimmed project', () => {
  const FILES = Object.fromEntries(
    Array.from({ length: 300 }, (_, at) => [`f${at}.ts`, `import './f0'\nexport class C${at} {}`]),
  )
  const skimmed = (project) =>
    [...project.files()].filter(
      ({ path }) => project.codebase.snapshot.index.files.find((each) => each.path === path).skimmed,
    ).length

  test('the first question about declarations reads the rest, for later loads too', () => {
    const app = folder(FILES)
    const project = app.load()
    expect(project.files().except('f0.ts')).toDependOn('f0.ts')
    expect(skimmed(project)).toBe(300)
    expect([...project.classes()]).toHaveLength(300)
    // Another spelling of the cache's folder is a load that only the disk can answer.
    expect(skimmed(app.load({ cache: './node_modules/.cache/expect-arch' }))).toBe(0)
  })

  test('a file that must be walked gives only its imports too, and the rest when asked', () => {
    const project = folder({
      ...FILES,
      'late.ts': "require('./f1')\nexport const get = () => require('./f2')",
      'typings.ts': "declare module 'x' { import './f3' }",
    }).load()
    expect(project.file('late.ts')).toDependOn('f2.ts')
    expect(skimmed(project)).toBe(302)
    const timings = (path) => project.file(path).dependencies.map(({ timing }) => timing)
    expect([timings('late.ts'), timings('typings.ts')]).toEqual([['eager', 'lazy'], ['erased']])
  })

  test('a file with auto-imports is read in full at once', () => {
    const project = folder({
      ...FILES,
      'package.json': { devDependencies: { 'unplugin-vue-components': '*' } },
      'components.d.ts': `declare module 'vue' {
        export interface GlobalComponents { Card: typeof import('./Card.vue')['default'] }
      }`,
      'Card.vue': '<template><b /></template>',
      'App.vue': '<template><Card /></template><script>export const a = 1</script>',
    }).load()
    expect(project.file('App.vue')).toHaveNamedExport('a')
    expect(project.codebase.file('App.vue').record.skimmed).toBeUndefined()
    expect(project.file('App.vue').dependencies).toMatchObject([{ kind: 'auto-import', file: 'Card.vue' }])
  })

  test('a cycle that `import type` closes is dismissed without reading its files', () => {
    const files = {
      ...FILES,
      'f0.ts': "import type { C1 } from './f1'",
      'f1.ts': "import { C0 } from './f0'",
    }
    const app = folder(files)
    const project = app.load()
    expect(project.file('f0.ts')).not.toBeFreeOfCycles()
    expect(project.files()).toBeFreeOfCycles({ imports: 'runtime' })
    expect(skimmed(project)).toBe(300)
  })

  test('a file that changed after the load is not read into it', () => {
    const app = folder(FILES)
    const project = app.load()
    app.write({ 'f1.ts': "import './f0'\nexport class Other {}" })
    expect(project.file('f2.ts')).toHaveNamedExport('C2')
    expect(() => expect(project.file('f1.ts')).not.toHaveNamedExport('C1')).toThrow(
      'f1.ts cannot be read in full',
    )
    expect(app.load().file('f1.ts')).toHaveNamedExport('Other')
  })
})
