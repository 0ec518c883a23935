import { describe, expect, test } from 'vitest'
import { Project } from 'ts-morph'
import { JSX_MODULES, LIBRARY, MODULES, WHOLE_PROGRAM_MODULES } from '../../fixtures/imports/timing.js'
import { BUNDLER } from '../support/oracles/compiler.js'
import { compareTimings } from '../support/oracles/compare-import-timing.js'
import { folder, load } from '../support/project.js'
import { sourcesOf } from '../support/samples/real-code.js'

const METADATA = { experimentalDecorators: true, emitDecoratorMetadata: true }

describe("an import's timing is that of the compiler's output", () => {
  test.each([
    {},
    { isolatedModules: true },
    { verbatimModuleSyntax: true },
    { preserveConstEnums: true, module: 'commonjs' },
    METADATA,
    { ...METADATA, strictNullChecks: false, jsx: 'react' },
    { ...METADATA, strict: false, isolatedModules: true, jsx: 'react-jsx' },
    { jsx: 'react', jsxFactory: 'h', jsxFragmentFactory: 'Fragment' },
  ])('under %j', (options) => {
    const isAlone = options.isolatedModules ?? options.verbatimModuleSyntax
    // Only the older kind of decorator may stand on a parameter.
    const isValid = (text) => options.experimentalDecorators || !text.includes('(@Mark')
    const sources = [
      ...[...MODULES, ...(isAlone ? [] : WHOLE_PROGRAM_MODULES)]
        .filter(isValid)
        .map((text, at) => [`m${at}.ts`, text]),
      ...JSX_MODULES.map((text, at) => [`x${at}.tsx`, text]),
      ['plain.js', "import { Cls } from './lib'"],
    ]
    const app = folder({
      'base.json': { compilerOptions: options },
      'tsconfig.json': {
        extends: './base.json',
        compilerOptions: { ...BUNDLER, jsx: options.jsx ?? 'preserve', module: options.module ?? 'preserve' },
      },
      'node_modules/react/jsx-runtime.d.ts': 'export {}',
      ...LIBRARY,
      ...Object.fromEntries(sources),
    })
    const { counts, differences } = compareTimings(app.load({ cache: false }), app.path('tsconfig.json'))
    const shown = differences.filter((each) => !each.startsWith('lib/index') || !isAlone)
    expect(shown.map((each) => `${each}: ${app.read(each.split(' ')[0])}`)).toEqual([])
    expect(Math.min(...Object.values(counts))).toBeGreaterThan(3)
  })

  test('in rxjs', () => {
    const app = sourcesOf('rxjs')
    const { counts, differences } = compareTimings(app.load({ cache: false }), app.path('tsconfig.json'))
    expect(differences).toEqual([])
    expect(counts.erased).toBeGreaterThan(300)
  })
})

const timingsOf = (file) => file.dependencies.map(({ timing }) => timing)

test.each([
  ['a.ts', "new Worker(new URL('./b.ts', import.meta.url))", ['lazy']],
  ['a.ts', "import Run from './b?worker'\nnew Run()", ['lazy']],
  ['a.ts', "export const a = () => import.meta.glob('./b*.ts', { eager: true })", ['eager']],
  ['a.ts', "export const a = import.meta.glob('./b*.ts')", ['lazy']],
  ['a.ts', "import.meta.glob('./*.none')\nimport './b'", ['eager']],
  ['a.ts', "declare module 'x' { import './b' }", ['erased']],
  ['a.d.ts', "import './b'", ['erased']],
  ['a.js', "(function () { require('./b') }).call(this)", ['eager']],
  ['a.js', "/** @type {import('./b').B} */\nexport let a", ['erased']],
  ['a.vue', `<script setup lang="ts">import { B } from './b'\nlet a: B</script>`, ['erased']],
  ['a.vue', `<script setup lang="ts">import { B } from './b'</script><template><B /></template>`, ['eager']],
  ['a.vue', "<script setup>import { B } from './b'</script>", ['eager']],
  ['a.vue', '<script src="./b.ts"></script>', ['eager']],
  [
    'a.svelte',
    `<script lang="ts">import { B } from './b'</script>{$B}{#await import('./b')}{/await}`,
    ['eager', 'lazy'],
  ],
  ['a.astro', "---\nimport { B } from './b'\nlet a: B\n---", ['erased']],
])('%s: %s', (path, text, timings) => {
  expect(timingsOf(load({ [path]: text, 'b.ts': 'export class B {}' }).file(path))).toEqual(timings)
})

test('each file goes by its own config, and a changed config is seen', () => {
  const text = "import { B } from '../b'\nexport let a: B"
  const verbatim = { compilerOptions: { verbatimModuleSyntax: true } }
  const app = folder({
    'b.ts': 'export class B {}',
    'x/a.ts': text,
    'y/a.ts': text,
    'y/tsconfig.json': verbatim,
  })
  const timings = () => [...app.load().files('*/a.ts')].flatMap(timingsOf)
  expect(timings()).toEqual(['erased', 'eager'])
  app.write({ 'y/tsconfig.json': { compilerOptions: { verbatimModuleSyntax: false } } })
  expect(timings()).toEqual(['erased', 'erased'])
  app.write({ 'x/a.ts': `${text} = new B()` })
  expect(timings()).toEqual(['eager', 'erased'])
})

test.each([
  ['5.9.0', 'eager'],
  ['6.0.0', 'erased'],
])('where no config sets strict, the default is that of TypeScript %s', (version, timing) => {
  const project = load({
    'node_modules/typescript/package.json': { name: 'typescript', version },
    'tsconfig.json': { compilerOptions: METADATA },
    'a.ts': "import { B } from './b'\nexport class A { @mark b?: B | null }",
    'b.ts': 'export class B {}',
  })
  expect(timingsOf(project.file('a.ts'))).toEqual([timing])
})

test('a dependency still equals a plain object without its timing', () => {
  const [dependency] = load({ 'a.ts': "import 'node:fs'" }).file('a.ts').dependencies
  const written = { specifier: 'node:fs', kind: 'import', typeOnly: false, names: [], line: 1, column: 1 }
  expect(dependency).toEqual({ ...written, package: 'node:fs' })
  expect(dependency).toMatchObject({ timing: 'eager' })
})

test.each([true, false])(
  "a ts-morph project's own options count: verbatimModuleSyntax %s",
  (verbatimModuleSyntax) => {
    const project = new Project({ useInMemoryFileSystem: true, compilerOptions: { verbatimModuleSyntax } })
    const b = project.createSourceFile('b.ts', 'export class B {}')
    const assertion = expect(project.createSourceFile('a.ts', "import { B } from './b'"))
    ;(verbatimModuleSyntax ? assertion : assertion.not).toDependOn(b, { imports: 'runtime' })
  },
)
