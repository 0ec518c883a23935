// `haveImport`, `onlyBeUsedThrough`, `haveFile` and the arguments of `call`.
import { beforeEach, describe, expect, test } from 'vitest'
import { atLeast, atMost, call, haveFile, haveImport, onlyBeUsedThrough, startingWith } from 'expect-arch'
import { LIGHT_CONFIG } from '../support/samples/typed-project.js'
import { failure, folder, load, namesOf, violationsOf, warnings } from '../support/project.js'

let notices
beforeEach(() => void (notices = warnings()))

const empty = (...paths) => Object.fromEntries(paths.map((path) => [path, '']))
const messagesOf = (rule) => rule.evaluate().violations.map(({ message }) => message)
const keysOf = (rule) => rule.violations().map(({ finding: { file, key, target } }) => [file, key, target])

/** One project with a file for each sample of code, since a load costs more than a check. */
function samples(rows, others = {}) {
  const paths = new Map(rows.map(([code], at) => [code, `s${at}.${code.startsWith('<') ? 'vue' : 'ts'}`]))
  const project = load({ ...others, ...Object.fromEntries([...paths].map(([code, path]) => [path, code])) })
  return (code) => project.file(paths.get(code) ?? code)
}

describe('haveImport', () => {
  const [NAMED, ALL] = ['imports send from kit', 'imports every name from kit']
  const NAMES = [
    ["import { send as post } from 'kit'", [NAMED]],
    ["import { other as send } from 'kit'", []],
    ["import type { send } from 'kit'", ['imports type send from kit']],
    ["export { send as post } from 'kit'", ['re-exports send from kit']],
    ["export * from 'kit'", ['re-exports every name from kit']],
    ["export * as kit from 'kit'", ['re-exports every name from kit']],
    ["import 'kit'", []],
    ["import { send } from 'kit/deep'", []],
    ["import * as kit from 'kit'\nkit.other()", []],
    ["import * as kit from 'kit'\nkit.send(); kit['send'].call(1)", [NAMED]],
    ["import * as kit from 'kit'\nconst { send } = kit", [NAMED]],
    ["import * as kit from 'kit'\nlet a: typeof kit.send", [NAMED]],
    ["import * as kit from 'kit'\nconsole.log(kit)", [ALL]],
    ["import * as kit from 'kit'\nkit[key]()", [ALL]],
    ["import * as kit from 'kit'\nexport { kit }", [ALL]],
    ["import * as kit from 'kit'\nexport default kit.send", [NAMED]],
    ["import * as kit from 'kit'\nfunction f(kit) { kit.send() }", []],
    ["import send from 'kit'\nuse(send)", []],
    ["import Kit from 'kit'\nKit.send()", [NAMED]],
    ["const { send } = require('kit')", [NAMED]],
    ["const kit = require('kit')\nkit.other()", []],
    ["const kit = require('kit')\nmodule.exports = { kit }", [ALL]],
    ["export const kit = require('kit')", [ALL]],
    ["module.exports = require('kit')", [ALL]],
    ["import kit = require('kit')\nkit.send()", [NAMED]],
    ["function f() { const kit = require('kit'); kit.send() }", [NAMED]],
    ["import('kit').then(({ other }) => other)", []],
    ["const kit = import('kit')\nkit.then((all) => all.send())", [NAMED]],
    ["const load = async () => (await import('kit')).send", [NAMED]],
    ["export const load = () => import('kit')", [ALL]],
    ['<script setup>import * as kit from "kit"</script><template>{{ kit.send() }}</template>', [NAMED]],
  ]
  const SPECIFIERS = [
    ["require('belt')", ['belt'], ['imports belt']],
    ["require('belt/map')", ['belt'], []],
    ["import { a, b } from 'node:fs'", [/^(?:node:)?fs$/], ['imports node:fs']],
    ["import a from './gone'", [startingWith('.')], ['imports ./gone']],
    ['import(`./lib/${name}.ts`)', [startingWith('./lib/')], ['imports `./lib/${name}.ts`']],
    ["import.meta.glob('./lib/*.ts')", [startingWith('./lib/')], ["imports import.meta.glob('./lib/*.ts')"]],
    ["import 'a'; require('b'); import('c')", [/./, { kind: 'require' }], ['imports b']],
    [
      "import 'a'; export * from 'b'; import('c')",
      [/./, { kind: ['re-export', 'import'] }],
      ['imports a', 're-exports b'],
    ],
    [
      "import { type A, useB } from 'a'",
      ['a', { names: /^(?:A|use)/, ignoreTypes: true }],
      ['imports useB from a'],
    ],
    [
      "import a from './lib/a'\na.send()",
      [/./, { names: ['send', 'default'] }],
      ['imports default from ./lib/a'],
    ],
  ]
  const fileOf = samples([...NAMES, ...SPECIFIERS, ['import(kit)']], empty('lib/a.ts', 'lib/b.ts'))

  test.each(NAMES)('the name send in %j', (code, found) => {
    expect(messagesOf(fileOf(code).shouldNot(haveImport('kit', { names: ['send'] })))).toEqual(found)
  })

  test.each(SPECIFIERS)('%j', (code, args, found) => {
    expect(messagesOf(fileOf(code).shouldNot(haveImport(...args)))).toEqual(found)
  })

  test("a built-in module's other spelling is said, unless a RegExp settles it", () => {
    const project = load({ 'a.ts': "import { rm } from 'fs'\nimport { exec } from 'node:child_process'" })
    expect(project).not.toHaveImport('node:fs', { names: ['open'] })
    expect(project).not.toHaveImport(/^child_process$/)
    expect(notices).toEqual([])
    expect(project).not.toHaveImport('node:fs', { names: ['rm'] })
    expect(project).not.toHaveImport('child_process')
    expect(notices).toEqual([
      "expect-arch: haveImport('node:fs') matches the specifier as written, so it misses imports of 'fs'. For both, write /^(node:)?fs$/. If you mean only one, write that as a RegExp.",
      expect.stringContaining("misses imports of 'node:child_process'"),
    ])
  })

  test('an import that could be anything is said', () => {
    expect(fileOf('import(kit)')).not.toHaveImport('kit')
    expect(notices).toEqual([expect.stringContaining('1 import could not be resolved')])
  })

  test('of a layer, only the imports that leave it count, and a key does not hold how a file is spelt', () => {
    const relativeIn = (path) =>
      load({
        'tsconfig.json': { compilerOptions: { paths: { '@libs/*': ['./libs/*/index.ts'] } } },
        'libs/cart/index.ts': "import './row'\nimport './gone'\nimport './cart.css'",
        'libs/cart/row.ts': `import '${path}'`,
        'libs/pay/index.ts': "import '@libs/money'",
        ...empty('libs/money/index.ts', 'libs/cart/cart.css'),
      })
        .slices('libs/*')
        .shouldNot(haveImport(startingWith('.')))
    expect(violationsOf(relativeIn('../money'))).toEqual(['libs/cart/row.ts:1:1 imports ../money'])
    expect(keysOf(relativeIn('../money/index'))).toEqual([
      ['libs/cart/row.ts', 'imports', 'libs/money/index.ts'],
    ])
  })

  test('its sentence', () => {
    const options = { names: ['a', /^use/], kind: 'import', ignoreTypes: true }
    expect(haveImport(startingWith('@kit/'), options).description).toBe(
      'have an import of a or a name matching /^use/ from a path starting with @kit/ (written as import, ignoring types)',
    )
  })

  test.each([
    [['lodash/*'], 'not a glob, but got the string "lodash/*"'],
    [['kit', { names: ['use*'] }], 'not a glob, but got the string "use*"'],
    [['kit', { names: [] }], 'is an empty array'],
    [['kit', { kind: 'dynamic' }], "needs one of 'import', 're-export', 'dynamic-import'"],
    [['kit', { importNames: ['a'] }], 'has none named importNames'],
    [[['a', 'b']], 'needs a string, a RegExp or a text matcher'],
  ])('%j is refused', (args, why) => expect(failure(() => haveImport(...args))).toContain(why))
})

describe('onlyBeUsedThrough', () => {
  const project = load({
    'src/screens/home.ts':
      "import { total } from '../features/cart/state'\nimport '../features/cart/cart.css'",
    'src/screens/pay.ts': "import '../features/cart'\nimport type { Row } from '../features/cart/parts'",
    'src/screens/health.ts':
      "// expect-arch-allow entries: it reads the raw state\nimport '../features/cart/state'",
    'src/features/cart/index.ts': "import './state'\nimport './parts'",
    'src/features/search/box.ts': "import '../cart/parts/row'",
    ...empty(
      ...['state.ts', 'cart.css', 'parts/index.ts', 'parts/row.ts'].map(
        (name) => `src/features/cart/${name}`,
      ),
    ),
    'src/main.ts': "import './features/search/box'",
  })
  const features = project.slices('src/features/*')
  const offenders = (rule) => rule.evaluate().violations.map(({ file, line }) => `${file.slice(4)}:${line}`)

  test('everyone enters by an entry: siblings, other files, and importers of assets', () => {
    expect(violationsOf(features.should(onlyBeUsedThrough('index.ts')).as('entries'))).toEqual([
      'src/features/search/box.ts:1:1 imports src/features/cart/parts/row.ts (private to cart: import from its index.ts instead)',
      'src/main.ts:1:1 imports src/features/search/box.ts (private to search: import from its index.ts instead)',
      'src/screens/home.ts:1:10 imports total from src/features/cart/state.ts (private to cart: import from its index.ts instead)',
      'src/screens/home.ts:2:1 imports src/features/cart/cart.css (private to cart: import from its index.ts instead)',
      'src/screens/pay.ts:2:15 imports type Row from src/features/cart/parts/index.ts (private to cart: import from its index.ts instead)',
    ])
  })

  test('the pattern is that of through', () => {
    const open = onlyBeUsedThrough(['**', '!parts'], { ignoreTypes: true })
    expect(offenders(features.should(open))).toEqual(['features/search/box.ts:1'])
    expect(failure(() => features.should(onlyBeUsedThrough('idnex.ts')).check())).toContain(
      'The pattern idnex.ts matches no file in any of the slices',
    )
    expect(failure(() => features.should(onlyBeUsedThrough('**')).check())).toContain(
      'makes every file an entry',
    )
  })

  test('one slice without an entry is broken, and not refused', () => {
    expect(offenders([...features][1].should(onlyBeUsedThrough('index.ts')))).toEqual(['main.ts:1'])
  })

  test('an import that enters two nested folders is one violation', () => {
    const found = offenders(project.folders('src/features/**').should(onlyBeUsedThrough('index.ts')))
    expect(found.filter((place) => /box|pay/.test(place))).toEqual([
      'features/search/box.ts:1',
      'screens/pay.ts:2',
    ])
  })

  test('a layer of several folders has an entry in each', () => {
    const both = project.layer('both', ['src/features/search', 'src/features/cart'])
    expect(both).toOnlyBeUsedThrough(['*', 'parts/index.ts'])
  })
})

describe('haveFile', () => {
  const project = load({
    '.gitignore': 'max.md',
    ...empty(
      'src/rules/eq.ts',
      'src/rules/max.ts',
      'src/rules/[id].ts',
      'src/rules/a.b.ts',
      'src/rules/i.css',
    ),
    ...empty(
      'docs/eq.md',
      'docs/max.md',
      'docs/[id].md',
      'docs/a.b.md',
      'docs/cart.md',
      'src/styles/max.css',
    ),
    ...empty(
      'src/rules/eq.snap',
      'src/rules/__tests__/max.test.js',
      'test/deep/eq.test.ts',
      'test/equal.test.ts',
    ),
    ...empty(
      'src/(shop)/cart/index.ts',
      'src/(shop)/cart/cart.module.ts',
      'src/(shop)/search/parts/index.ts',
    ),
  })
  const rules = project.files('src/rules/*')

  test.each([
    ['/docs/{name}.md', ['[id].ts', 'a.b.ts', 'eq.ts']],
    ['../styles/{name}.css', ['max.ts']],
    ['{name}.{css,snap}', ['eq.ts']],
    ['./{name}.*', ['eq.ts']],
    ['/test/**/{name}.test.ts', ['eq.ts']],
    [
      ['{name}.snap', '__tests__/{name}.test.*'],
      ['eq.ts', 'max.ts'],
    ],
    [
      ['/docs/{name}.md', '!/docs/a*'],
      ['[id].ts', 'eq.ts'],
    ],
    [/^__tests__\/{name}\./, ['max.ts']],
    ['__tests__', ['[id].ts', 'a.b.ts', 'eq.ts', 'max.ts']],
    ['__test', []],
  ])('of files, %s', (pattern, names) => expect(namesOf(rules.that(haveFile(pattern)))).toEqual(names))

  test.each([
    ['index.{ts,tsx}', ['cart']],
    ['**/index.ts', ['cart', 'search']],
    ['{name}.module.ts', ['cart']],
    ['/docs/{name}.md', ['cart']],
    ['/src/(shop)/{name}/parts', ['search']],
  ])('of slices, %s', (pattern, names) => {
    expect(namesOf(project.slices('src/(shop)/*').that(haveFile(pattern)))).toEqual(names)
  })

  test('a failure says what was looked for, and its key does not', () => {
    const rule = rules.should(haveFile('/docs/{name}.md'))
    expect(violationsOf(rule)).toEqual([
      'src/rules/max.ts:1:1 does not have a file /docs/{name}.md; there is no docs/max.md',
    ])
    expect(keysOf(rule)).toEqual([['src/rules/max.ts', 'does not have a file /docs/{name}.md', undefined]])
  })

  test('each unwanted file is a violation of its own', () => {
    expect(
      keysOf(project.folders('src/rules').shouldNot(haveFile('*.{css,snap}'))).map(([, , path]) => path),
    ).toEqual(['src/rules/eq.snap', 'src/rules/i.css'])
  })

  test('the cache sees an asset come and go', () => {
    const app = folder(empty('a.ts', 'node_modules/.keep'))
    const holds = () => app.load().files().should(haveFile('{name}.md')).evaluate().passed
    expect([holds(), app.write(empty('a.md')) && holds(), app.remove('a.md') ?? holds()]).toEqual([
      false,
      true,
      false,
    ])
  })

  test('a pattern that can match nothing is refused', () => {
    expect(failure(() => rules.shouldNot(haveFile('../../../{name}.md')).check())).toContain(
      'where no file is known',
    )
    expect(failure(() => rules.shouldNot(haveFile(`${project.root}/docs/{name}.md`)).check())).toContain(
      'Write /docs/{name}.md in place of',
    )
    expect(failure(() => haveFile('{filename}.js'))).toContain('so {filename} would match nothing')
    for (const pattern of ['', [], '!a', 3])
      expect(failure(() => haveFile(pattern))).toContain('haveFile() needs a pattern')
  })
})

describe('the arguments of call', () => {
  const API = { argument: startingWith('/api/') }
  const CALLS = [
    ['new send()', { argumentCount: 0 }, ['0 arguments']],
    ['new send', { argumentCount: 0 }, ['0 arguments']],
    ['send(a)', { argumentCount: 0 }, []],
    ['send(a, ...b)', { argumentCount: atLeast(1) }, ['at least 1 argument']],
    ['send(a, b, ...c)', { argumentCount: atMost(1) }, []],
    ['send.call(self, a)', { argumentCount: 1 }, ['1 argument']],
    ['send`a${b}${c}`', { argumentCount: 3 }, ['3 arguments']],
    ["send('/api/cart'); send('/icons/api/')", API, ['"/api/cart"']],
    ['send(`/api/${id}/rows`)', API, ['"/api/"']],
    ['send(`${base}/api/`)', API, []],
    ["send('/ap' + 'i/' + id + '/rows')", API, ['"/api/"']],
    ["send(id + '/api/')", API, []],
    ["send('/api/a' as string, 1)", { ...API, argumentCount: 2 }, ['"/api/a"']],
    ["send(url, '/api/a')", API, []],
    ["send.call(null, '/api/a')", API, ['"/api/a"']],
    ['send`/api/${id}`', { argument: '/api/' }, ['"/api/"']],
    [`<script setup>;</script><template><a @click="send('/api/a)', 2)" /></template>`, API, ['"/api/a)"']],
  ].map(([code, ...rest]) => [
    code.replace(/^(<script setup>)?/, "$1import { send } from './lib'\n"),
    ...rest,
  ])
  const hidden = "import { send } from './lib'\nsend(...all)\nsend.apply(null, all)"
  const fileOf = samples([...CALLS, [hidden], ["db.table('a').remove('b'); rpc.call('b')"]], {
    'tsconfig.json': LIGHT_CONFIG,
    'lib.ts': 'export function send(...all: unknown[]) {}',
  })
  const send = fileOf('lib.ts').export('send')

  test.each(CALLS)('%j with %j, by name and by declaration', (code, options, found) => {
    for (const target of ['send', send])
      expect(
        messagesOf(fileOf(code).shouldNot(call(target, options))).map((each) => each.split(' with ')[1]),
      ).toEqual(found)
  })

  test('a call that hides their number is named in a notice', () => {
    expect(fileOf(hidden)).not.toCall('send', { argumentCount: 0 })
    expect(notices.map((each) => each.replace(/.*\.ts:/, ''))).toEqual(
      [2, 3].map(
        (line) =>
          `${line}:1 does not show how many arguments it passes, so it is not counted as a call with 0 arguments.`,
      ),
    )
  })

  test('each call of a chain has its own, and so has a method that is named call', () => {
    const rule = fileOf("db.table('a').remove('b'); rpc.call('b')").shouldNot(
      call(/^(?:db|rpc)\./, { argument: 'b' }),
    )
    expect(messagesOf(rule)).toEqual(['calls db.table().remove with "b"', 'calls rpc.call with "b"'])
    expect(keysOf(rule).map(([, key]) => key)).toEqual(['calls db.table().remove', 'calls rpc.call'])
  })

  test('its sentence, and what no call can have', () => {
    expect(call('fetch', { ...API, argumentCount: 1 }).description).toBe(
      'call fetch with 1 argument and a first argument starting with /api/',
    )
    expect(failure(() => call('a', { argumentCount: -1 }))).toContain('which nothing can have')
    expect(failure(() => call('a', { ...API, argumentCount: 0 }))).toContain('nothing would be checked')
    expect(failure(() => call('a', { arguments: 0 }))).toContain('has none named arguments')
  })
})
