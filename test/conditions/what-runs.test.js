// The options `imports` and `stopAt`, and directives.
import { describe, expect, test } from 'vitest'
import {
  beFreeOfCycles,
  beIndependent,
  dependOn,
  haveDirective,
  layered,
  onlyDependOn,
  packages,
  startingWith,
} from 'expect-arch'
import { failure, load, pathsOf, violationsOf, warnings } from '../support/project.js'

const config = (compilerOptions) => ({ 'tsconfig.json': { compilerOptions } })
const filesOf = (rule) => [...new Set(rule.evaluate().violations.map(({ file }) => file))]
const ORDER = 'export class Order {}\nexport interface Row {}\nexport const find = () => 1'

describe('imports', () => {
  const project = load({
    'data/order.ts': ORDER,
    'ui/elided.ts': "import { Order } from '../data/order'\nexport let a: Order",
    'ui/lazy.ts': "export const a = () => import('../data/order')",
    'ui/mixed.ts':
      "import { Order, type Row, find } from '../data/order'\nexport class Typed { a?: Order; b?: Row; c?: typeof find }\nexport class Caller { a = find() }",
    'ui/written.ts': "import type { Order } from '../data/order'",
  })
  const [ui, data] = ['ui', 'data'].map((name) => project.layer(name, name))

  test.each([
    [{}, ['elided', 'lazy', 'mixed', 'written']],
    [{ ignoreTypes: true }, ['elided', 'lazy', 'mixed']],
    [{ imports: 'runtime' }, ['lazy', 'mixed']],
    [{ imports: 'eager' }, ['mixed']],
  ])('%j means the same in every condition', (options, names) => {
    for (const rule of [
      ui.shouldNot(dependOn(data, options)),
      ui.should(onlyDependOn([], options)),
      project.slices('*').should(beIndependent(options)),
      layered([data, ui], options),
    ])
      expect(filesOf(rule), String(rule)).toEqual(names.map((name) => `ui/${name}.ts`))
  })

  test('only the names that are left count, for a declaration too', () => {
    const runs = dependOn(data, { imports: 'eager' })
    expect(violationsOf(ui.shouldNot(runs))).toEqual(['ui/mixed.ts:1:27 imports find from data/order.ts'])
    expect([...ui.classes().that(runs)].map(({ name }) => name)).toEqual(['Caller'])
  })

  test('the sentence says which imports count', () => {
    expect(failure(() => expect(ui).not.toDependOn(data, { imports: 'runtime' }))).toContain(
      'ui should not depend on data (at run time)\n',
    )
    expect(
      failure(() => expect(project.file('ui/lazy.ts')).toDependOn(data, { imports: 'eager' })),
    ).toContain('does not depend on data (at load)')
  })

  test('an import of nothing but inline types still runs its module under verbatimModuleSyntax', () => {
    const verbatim = load({
      ...config({ verbatimModuleSyntax: true }),
      'order.ts': `import './inline'\nimport './whole'\n${ORDER}`,
      'inline.ts': "import { type Row, type Order } from './order'",
      'whole.ts': "import type { Row } from './order'",
    })
    const files = verbatim.files()
    expect(violationsOf(files.shouldNot(dependOn('order.ts', { imports: 'runtime' })))).toEqual([
      'inline.ts:1:1 imports order.ts',
    ])
    expect(filesOf(files.should(beFreeOfCycles({ imports: 'eager' })))).toEqual(['inline.ts', 'order.ts'])
    expect(files).toBeFreeOfCycles({ imports: 'eager', ignoreTypes: true })
  })

  test("a decorated class depends at run time on its constructor's types", () => {
    const injected = load({
      ...config({ experimentalDecorators: true, emitDecoratorMetadata: true }),
      'order.ts': ORDER,
      'a.ts':
        "import { Order, Row } from './order'\n@Service export class A { constructor(a: Order, b: Row) {} }",
    })
    expect(
      violationsOf(injected.classes('a.ts').shouldNot(dependOn('order.ts', { imports: 'runtime' }))),
    ).toEqual(['a.ts:2:42 class A uses Order from order.ts'])
  })

  const chains = load({
    'a/typed.ts': "import '../loose/typed'",
    'a/later.ts': "import '../loose/later'",
    'a/now.ts': "import '../loose/now'",
    'loose/typed.ts': "import { B } from '../b/b'\nexport let b: B",
    'loose/later.ts': "export const b = () => require('../b/b')",
    'loose/now.ts': "import { B } from '../b/b'\nexport let b: B\nimport '../b/b'",
    'b/b.ts': "import '../a/typed'\nimport '../a/later'\nimport '../a/now'\nexport class B {}",
  })
  const [a, b] = ['a', 'b'].map((name) => chains.layer(name, name))

  test.each([
    [undefined, ['a/later.ts', 'a/now.ts', 'a/typed.ts']],
    ['runtime', ['a/later.ts', 'a/now.ts']],
    ['eager', ['a/now.ts']],
  ])('with %s, every hop of a chain or a cycle must count', (imports, paths) => {
    const options = { imports, transitive: true }
    const inA = (rule) => filesOf(rule).filter((path) => path.startsWith('a/'))
    expect(inA(a.shouldNot(dependOn(b, options)))).toEqual(paths)
    expect(inA(layered([b, a], options))).toEqual(paths)
    expect(inA(chains.slices('{a,b}').should(beFreeOfCycles(options)))).toEqual(paths)
    expect(inA(chains.files().should(beFreeOfCycles({ imports })))).toEqual(paths)
  })

  test('a chain shows the import that runs, not an erased one of the same file', () => {
    const [{ chain }] = a.shouldNot(dependOn(b, { imports: 'eager', transitive: true })).evaluate().violations
    expect(chain.map(({ file, line }) => `${file}:${line}`)).toEqual(['a/now.ts:1', 'loose/now.ts:3'])
  })

  test('a way that does not run is not noticed', () => {
    const printed = warnings()
    expect(layered([b, chains.layer('typed', 'a/typed.ts')], { imports: 'runtime' }).evaluate().passed).toBe(
      true,
    )
    expect(printed.join()).not.toContain('loose/typed.ts')
    layered([b, chains.layer('typed', 'a/typed.ts')]).check()
    expect(printed.join()).toContain('loose/typed.ts')
  })

  test.each([true, 'lazy', 'types'])('%j is refused', (imports) => {
    expect(failure(() => dependOn(data, { imports }))).toBe(
      `The option imports of dependOn() needs one of 'runtime', 'eager', but got ${typeof imports === 'string' ? `the string "${imports}"` : imports}.`,
    )
  })
})

describe('stopAt', () => {
  const project = load({
    'server/db.ts': "import 'node:sqlite'",
    'lib/action.ts': "'use server'\nimport '../server/db'",
    'lib/format.ts': "import './action'\nimport './deep'",
    'lib/deep.ts': "import '../server/db'",
    'client/Form.tsx': "'use client'\nimport '../lib/action'",
    'client/Leak.tsx': "'use client'\nimport '../lib/format'",
  })
  const [client, server] = ['client', 'server'].map((name) => project.layer(name, name))
  const actions = project.files().that(haveDirective('use server'))
  const options = { transitive: true, stopAt: actions }

  test('a chain does not go on through there, and another way still counts', () => {
    const rule = client.shouldNot(dependOn(server, options))
    expect(rule.evaluate().violations.map(({ chain }) => chain.map(({ target }) => target))).toEqual([
      ['lib/format.ts', 'lib/deep.ts', 'server/db.ts'],
    ])
    expect(String(rule)).toBe(
      "client should not depend on server (transitively, stopping at files that have the directive 'use server')",
    )
    expect(filesOf(layered([server, client], options))).toEqual(['client/Leak.tsx'])
    expect(filesOf(project.slices('{client,server}').should(beIndependent(options)))).toEqual([
      'client/Leak.tsx',
    ])
  })

  test('the stop itself can be reached, and its own imports are its dependencies', () => {
    expect(project.file('client/Leak.tsx')).toDependOn(actions, options)
    expect(actions).toDependOn(packages('node:sqlite'), options)
  })

  test('where there is nothing to stop at, every chain counts', () => {
    const stopAt = project.files().that(haveDirective('use nothing'))
    expect(filesOf(client.shouldNot(dependOn(server, { transitive: true, stopAt })))).toHaveLength(2)
  })

  test('what would mean nothing is refused', () => {
    expect(failure(() => dependOn(server, { stopAt: actions }))).toContain('needs transitive: true')
    expect(failure(() => expect(client).toDependOn(server, { ...options, stopAt: packages('a') }))).toContain(
      'stopAt needs files, layers or patterns',
    )
    expect(failure(() => expect(project.files()).toBeFreeOfCycles(options))).toContain(
      'applies only to cycles between layers',
    )
  })
})

describe('haveDirective', () => {
  const has = [
    "'use client'",
    '\uFEFF"use client";import "a"',
    "#!/usr/bin/env node\r\n// A note.\r\n/* 'use server' */ 'use strict' ; 'use client' // Why.\r\nexport {}",
    "'use client'\n++count",
    "'use client'\ninterface A {}",
  ]
  const lacks = [
    '',
    "// 'use client'",
    "import 'a'\n'use client'",
    "('use client')",
    '`use client`',
    "'use client'.length",
    "'use client'\n  + 1",
    "'use\\x20client'",
    ";'use client'",
    "function a() { 'use client' }",
  ]
  const texts = [...has, ...lacks]
  const project = load(Object.fromEntries(texts.map((text, at) => [`${at}.ts`, text])))

  test('only a string that stands as one of the first statements is a directive', () => {
    const paths = pathsOf(project.files().that(haveDirective('use client')))
    expect(paths.map((path) => texts[parseInt(path)])).toEqual(has)
  })

  test('it takes any text, and says what the file has', () => {
    expect(project.file('2.ts')).toHaveDirective(startingWith('use s'))
    expect(failure(() => expect(project.file('2.ts')).toHaveDirective('use server'))).toContain(
      "does not have the directive 'use server'; it has 'use strict', 'use client'",
    )
  })

  test('a file that cannot be read has no answer', () => {
    expect(failure(() => expect(load({ 'a.ts': '{' }).files()).not.toHaveDirective('use client'))).toContain(
      'a.ts:1',
    )
  })
})
