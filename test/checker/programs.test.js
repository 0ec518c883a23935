// A type is what the compiler says of the whole config, whichever files a rule asks about, and in whichever order.
import { describe, expect, test } from 'vitest'
import { haveName, haveReturnType, haveType } from 'expect-arch'
import { failure, folder, load, namesOf } from '../support/project.js'

const config = (options, rest) => ({
  'tsconfig.json': {
    compilerOptions: { strict: true, module: 'preserve', lib: ['es5'], types: [], ...options },
    ...rest,
  },
})
const typings = (name, text) => ({ [`node_modules/${name}/index.d.ts`]: text })
const adding = (name) => `interface Added { ${name}: 1 }`

test('what any file of the config brings in counts in all of them, and in no file of another', () => {
  const BROUGHT = ['script', 'deep', 'global', 'referenced', 'byPackage', 'component', 'reached']
  const LEFT_OUT = ['unused', 'commented', 'tested']
  const project = load({
    ...config({}, { include: ['src'] }),
    ...Object.assign(
      ...['script', 'referenced', 'byPackage', 'component', 'reached', ...LEFT_OUT].map((name) =>
        typings(name, adding(name)),
      ),
    ),
    ...typings('outer', "export * from './inner'\n/** import 'commented' */"),
    'node_modules/outer/inner.d.ts': `/// <reference types="byPackage" />\nimport 'deep'\nexport {}`,
    ...typings('deep', `export {}\ndeclare global { ${adding('deep')} }`),
    ...typings('kit', 'export interface Options { a: 1 }'),
    ...typings('plugin', "export {}\ndeclare module 'kit' { interface Options { b: 1 } }"),
    'src/main.ts': "import 'script'\nimport 'outer'\nimport 'plugin'\nimport '../lib/more'",
    'lib/more.ts': "import 'reached'",
    'src/App.vue': "<script setup>import 'component'</script>",
    'src/env.ts': '/// <reference types="referenced" />\n/// <reference lib="es2015.core" />\nexport {}',
    'src/globals.d.ts': adding('global'),
    'src/umd.d.ts': 'export const version: 1\nexport as namespace Umd',
    'test/a.ts': "import 'tested'\nexport declare const tested: Added['tested'], script: Added['script']",
    'src/ui/a.ts': `import type { Options } from 'kit'
      type Has<T, K> = K extends keyof T ? 1 : 0
      ${[...BROUGHT, ...LEFT_OUT].map((name) => `export declare const ${name}: Has<Added, '${name}'>`).join('\n')}
      export declare const plugin: Has<Options, 'b'>, lib: Has<Math, 'trunc'>, umd: typeof Umd.version`,
  })
  const present = (place) => namesOf(project.variables(place).that(haveType('1')))
  expect(present('src/ui')).toEqual([...BROUGHT, 'plugin', 'lib', 'umd'])
  expect(present('test')).toEqual(['tested', 'script'])
  expect(project.file('src/ui/a.ts').export('tested').node.getType().getText()).toBe('0')
})

test("a component's exports have their types in a file that is asked about alone", () => {
  const project = load({
    ...config({ paths: { '@/*': ['./*'] } }),
    'shim.d.ts': "declare module '*.vue' { const component: 'shim'; export default component }",
    'size.ts': 'export const size = 1',
    'A.vue': `<script lang="ts">import { size } from '@/size'\nexport const width = size</script>`,
    'a.ts': "import A, { width } from '@/A.vue'\nexport const copy = width, component = A",
  })
  expect(project.file('a.ts').export('copy')).toHaveType('1')
  expect(project.file('a.ts').export('component')).toHaveType("'shim'")
})

test("stored answers follow another module's references to types and to a lib", () => {
  const app = folder({
    ...config(),
    ...typings('text', 'interface Settings { port: string }'),
    ...typings('number', 'interface Settings { port: number }'),
    'setup.ts': '/// <reference types="text" />\nexport {}',
    'port.ts': "export declare const port: Settings['port'], lib: 'trunc' extends keyof Math ? 1 : 0",
  })
  const exported = (name) => app.load().file('port.ts').export(name)
  expect(exported('port')).toHaveType('string')
  expect(exported('lib')).toHaveType('0')
  app.write({
    'setup.ts': '/// <reference types="number" />\n/// <reference lib="es2015.core" />\nexport {}',
  })
  expect(exported('port')).toHaveType('number')
  expect(exported('lib')).toHaveType('1')
})

test('a RegExp sees a union in each order, whichever the compiler met first', () => {
  const project = load({
    ...config(),
    'a.ts': "export const early = (a: number) => (a ? 'b' : 'a')",
    'b.ts':
      "export const late = (a: number) => (a ? [a > 1 ? ('a' as const) : ('b' as const)] : a > 2 ? a : null)",
  })
  expect(project.functions('a.ts')).toHaveReturnType(/^"a" \| "b"$/)
  expect(project.functions('b.ts')).toHaveReturnType(/^number \| \("a" \| "b"\)\[\] \| null$/)
  expect(project.functions('b.ts')).toHaveReturnType(/"b" \| "a"/)
  expect(project.functions('b.ts').shouldNot(haveReturnType(/^null|number$/))).toHold()
})

describe('a config', () => {
  const lines = (files) =>
    load({ 'a.ts': 'export const lines = [1], last = lines.at(-1)', ...files })
      .variables()
      .that(haveName('lines'))

  test('for a newer compiler is read with the newest known versions', () => {
    const newer = {
      lib: ['ES2030', 'es2030.array', 'esnext.future', 'es2024.late'],
      target: 'es2030',
      module: 'node26',
      checkers: 4,
    }
    const subject = lines({
      'base.json': { compilerOptions: newer },
      'tsconfig.json': { extends: './base.json' },
    })
    expect(subject).toHaveType('array')
  })

  test.each([
    [config({ lib: ['es202'] }), "Argument for '--lib' option is not one that it knows."],
    [config({ lib: 'es2022' }), "Compiler option 'lib' requires a value of type Array."],
    [config({ noUncheckedIndexAccess: true }), "Did you mean 'noUncheckedIndexedAccess'?"],
    [config({ moduleResolution: 'bundle' }), "Argument for '--moduleResolution' option must be"],
    [config({ lib: ['es2015.promise'] }), 'Array is unknown. Add one to "lib".'],
    [config({ lib: undefined, noLib: true }), 'Array is unknown. Add one to "lib".'],
  ])('whose error changes what types mean is refused: %#', (files, problem) => {
    const message = failure(() => expect(lines(files)).not.toHaveType('array'))
    expect(message).toMatch(
      /^Types cannot be checked, because TypeScript \S+ finds an error in tsconfig.json /,
    )
    expect(message).toContain(problem)
  })
})
