import { CannotCheckError, loadSafely, not } from 'expect-arch'
import { expect, test } from 'vitest'
import { frozen, PASSES } from '../../support/samples/frozen-project.js'
import { failure, folder, load, pathsOf, violationsOf } from '../../support/project.js'

const unsafe = (files, pattern) => pathsOf(load(files).files(pattern).that(not(loadSafely())))
const THEME = {
  'theme.js': "import { border } from './border.js'\nexport const theme = { gap: 4 }",
  'border.js': "import { theme } from './theme.js'\nexport const border = theme.gap * 2",
}
const READ = 'border.js:2:23 reads theme before theme.js has initialised it, which throws'

test('a program that does not start is told from a file that cannot be imported first', () => {
  const of = (main) =>
    violationsOf(
      load({ ...THEME, 'package.json': { main: 'main.js' }, 'main.js': main })
        .files()
        .should(loadSafely()),
    )
  expect(of("import './border.js'")).toEqual([`${READ}, when theme.js is imported first`])
  expect(of("import './theme.js'")).toEqual([`${READ}, so the program main.js does not start`])
  expect(of("if (process.env.THEME) await import('./theme.js')")).toEqual([
    `${READ}, when the program main.js starts and the branch is taken`,
  ])
})

test('by entry, a read that is frozen for one entry is new for another', () => {
  const files = {
    ...THEME,
    'package.json': { exports: { '.': './main.js', './theme': './theme.js' } },
    'main.js': "import './border.js'\nimport './theme.js'",
  }
  const [byRead, byEntry] = [undefined, { by: 'entry' }].map((options) =>
    frozen(files, (project) => project.entries().should(loadSafely(options))),
  )
  expect(byEntry.entries()).toEqual([
    'theme.js -> border.js: loads a file that reads theme before it is initialised',
  ])
  for (const app of [byRead, byEntry]) app.write({ 'main.js': "import './theme.js'\nimport './border.js'" })
  expect(byRead.run('none')).toMatchObject(PASSES)
  const { pass, says } = byEntry.run('none')
  expect(pass).toBe(false)
  expect(says).toContain(
    `main.js:1:1  loads ${READ.replace(' ', ', which ')}, so the program main.js does not start`,
  )
  expect(() => loadSafely({ by: 'file' })).toThrow(
    "The option by of loadSafely() needs one of 'read', 'entry'",
  )
})

test('a program goes on through the imports that it starts by itself', () => {
  const starts = {
    'plain.js': "import('./theme.js')",
    'all.js': "await Promise.all([import('./theme.js')])",
    'async.js': "async function main() { await connect(); await import('./theme.js') }\nmain().catch(exit)",
    'then.js': "connect().then(() => import('./theme.js'))",
    'timer.js': "setTimeout(() => require('./theme.js'))",
    'method.js': "class App { async start() { await 0; await import('./theme.js') } }\nnew App().start()",
    'called.js': "import { boot } from './lib/boot.js'\nboot()",
    'handed.js': "import { guard } from './lib/guard.js'\nguard(() => import('./theme.js'))",
    'imported.js': "import './plain.js'",
    'twice.js': "import('./plain.js')",
    'result.js': "import('./lib/boot.js').then(({ boot }) => boot())",
    'awaited.js': "(async () => { const { boot } = await import('./lib/boot.js'); boot() })()",
    'either.js': "if (process.env.A) import('./border.js')\nelse import('./theme.js')",
  }
  const loads = {
    'lib/boot.js': "export async function boot() { await 0; return import('../theme.js') }",
    'lib/guard.js': 'export async function guard(task) { try { await task() } catch { process.exit(1) } }',
    'route.js': "export const routes = [{ component: () => import('./theme.js') }]",
    'click.js': "button.addEventListener('click', () => import('./theme.js'))",
    'after.js': "import('./theme.js')\nimport './border.js'",
    'second.js': "(async () => { await import('./border.js'); await import('./theme.js') })()",
    'off.js': "const start = async (on) => { await 0; if (on) await import('./theme.js') }\nstart(false)",
  }
  expect(unsafe({ ...THEME, ...starts, ...loads })).toEqual([...Object.keys(starts), 'theme.js'].sort())
  const message = failure(() =>
    load({ ...THEME, ...starts, ...loads })
      .files('called.js')
      .should(loadSafely())
      .check(),
  )
  expect(message).toContain(
    ['called.js:2:1 calls boot', 'lib/boot.js:1:48 -> theme.js', 'theme.js:1:1 -> border.js'].join('\n    '),
  )
})

test.each(['require.main === module', 'import.meta.main'])(
  'an entry runs what stands under %s, and its importer does not',
  (isMain) => {
    const files = {
      ...THEME,
      'package.json': { bin: 'cli.js' },
      'cli.js': `function main() { require('./theme.js') }\nif (${isMain}) main()`,
      'user.js': "require('./cli.js')",
    }
    expect(unsafe(files)).toEqual(['cli.js', 'theme.js'])
  },
)

const BASKET = {
  'basket.js': "const Line = require('./line')\nmodule.exports = class { first() { return new Line() } }",
  'line.js':
    "const Basket = require('./basket')\nmodule.exports = class { sibling() { return new Basket() } }",
}

test('a require that keeps the empty exports is shown at its use, with the way to the require', () => {
  expect(failure(() => load(BASKET).files('basket.js').should(loadSafely()).check())).toMatchInlineSnapshot(`
    "files in basket.js should load safely
    1 violation

      line.js:2:49  uses Basket, but the import at line 1 runs before basket.js has replaced module.exports, and keeps an empty object permanently, when basket.js is imported first
      > 2 | module.exports = class { sibling() { return new Basket() } }
          |                                                 ^
      The order of imports:
        basket.js:1:14 -> line.js
        line.js:1:16 -> basket.js
      To fix it: move the require at line.js:1 into the functions that use it, or set module.exports in basket.js above its own requires."
  `)
  const fixed =
    "module.exports = class { sibling() { const Basket = require('./basket'); return new Basket() } }"
  expect(load({ ...BASKET, 'line.js': fixed }).files()).toLoadSafely()
})

test('a read at load through such a require stays the only violation', () => {
  const files = {
    'a.js': "require('./b')\nmodule.exports = { x: 1, y: 2 }",
    'b.js': "const a = require('./a')\na.x\nexports.y = () => a.y",
  }
  expect(frozen(files, (project) => project.files().should(loadSafely())).entries()).toEqual([
    'b.js -> a.js: reads x before it is initialised',
  ])
})

test('an import that has not run yet is named with the file that it comes from', () => {
  const files = {
    'tsconfig.json': { compilerOptions: { module: 'commonjs' } },
    'badge.ts': "import './menu'\nimport { ensure } from './checks'\nexport function badge() { ensure() }",
    'menu.ts': "import { badge } from './badge'\nbadge()",
    'checks.ts': 'export function ensure() {}',
  }
  const ruleOf = (project) => project.files('badge.ts').should(loadSafely())
  expect(violationsOf(ruleOf(load(files)))).toEqual([
    'badge.ts:3:27 reads ensure before badge.ts has imported it from checks.ts, which throws, when badge.ts is imported first',
  ])
  expect(frozen(files, ruleOf).entries()).toEqual([
    'badge.ts -> badge.ts: reads ensure before it is initialised',
  ])
})

test('violations are grouped by the change that ends them, the largest group first', () => {
  const parts = ['p', 'q', 'r'].flatMap((name) => [
    [`${name}.js`, `import { fresh } from './helper.js'\nexport const ${name} = () => fresh()`],
    [`use-${name}.js`, `import { ${name} } from './${name}.js'\nexport const all${name} = [${name}]`],
  ])
  const app = folder({
    ...Object.fromEntries(parts),
    'index.js': ['id', 'use-p', 'use-q', 'use-r'].map((name) => `export * from './${name}.js'`).join('\n'),
    'id.js': 'export const nextId = () => 1',
    'helper.js': "import { nextId } from './index.js'\nexport const fresh = () => nextId()",
    'base.js':
      "import { A } from './a.js'\nimport { B } from './b.js'\nexport class Base { all = () => [A, B] }",
    'a.js': "import { Base } from './base.js'\nexport class A extends Base {}",
    'b.js': "import { Base } from './base.js'\nexport class B extends Base {}",
    ...THEME,
  })
  const rules = [false, '.cache', '.cache'].map((cache) => app.load({ cache }).files().should(loadSafely()))
  const [fresh, ...stored] = rules.map((rule) => failure(() => rule.check()))
  expect(fresh).toMatchInlineSnapshot(`
    "files should load safely
    6 violations

      To fix 3 violations: at helper.js:1, import nextId from id.js, and not through index.js.
        use-p.js:2:22  reads p before p.js has initialised it, which throws, when p.js is imported first
        > 2 | export const allp = [p]
            |                      ^
        The order of imports:
          p.js:1:1 -> helper.js
          helper.js:1:1 -> index.js
          index.js:2:1 -> use-p.js
        use-q.js:2:22  reads q before q.js has initialised it, which throws, when q.js is imported first
        use-r.js:2:22  reads r before r.js has initialised it, which throws, when r.js is imported first
      To fix 2 violations: move the classes that extend Base into base.js, below it.
        a.js:2:24  reads Base before base.js has initialised it, which throws, when base.js is imported first
        b.js:2:24  reads Base before base.js has initialised it, which throws, when a.js is imported first
      To fix 1 violation: move theme from theme.js to a new file, and make that the first import of border.js.
        border.js:2:23  reads theme before theme.js has initialised it, which throws, when theme.js is imported first"
  `)
  expect(stored).toEqual([fresh, fresh])
  expect(JSON.parse(JSON.stringify(rules[0].evaluate())).violations.at(-1)).toMatchObject({
    file: 'use-r.js',
    fix: 'at helper.js:1, import nextId from id.js, and not through index.js.',
  })
})

const cyclic = (lines) => ({
  'a.js': ["import { b } from './b.js'", ...lines].join('\n'),
  'b.js': "import './a.js'\nexport const b = 1",
})
const times = (count, line) => Array.from({ length: count }, (_, at) => line(at))

test.each([
  [
    'wrappers',
    times(300, (at) => `function f${at}(task) { return f${at + 1}(() => task()) }`),
    'function f300(task) { task() }\nf0(() => b)',
  ],
  ['aliases', ['const f0 = () => b', ...times(1000, (at) => `const f${at + 1} = f${at}`)], 'f1000()'],
  [
    'results',
    times(1000, (at) => `function f${at}() { return f${at + 1}() }`),
    'function f1000() { return () => b }\nf0()()',
  ],
])('a read is found at the end of a long chain of %s', (_, lines, last) => {
  expect(unsafe(cyclic([...lines, last]))).toEqual(['b.js'])
})

test('where the callbacks are too many to follow, there is no verdict, and the message says where', () => {
  const doubling = times(
    16,
    (at) => `function f${at}(task) { f${at + 1}(() => task()); f${at + 1}(() => task()) }`,
  )
  const project = load({
    ...cyclic([...doubling, 'function f16(task) { task() }', 'f0(() => b)']),
    'c.js': '',
  })
  for (const rule of [
    project.files('b.js').should(loadSafely()),
    project.files('b.js').shouldNot(loadSafely()),
  ]) {
    expect(() => rule.evaluate()).toThrow(CannotCheckError)
    expect(() => rule.evaluate()).toThrow(
      /cannot tell whether b\.js loads\. The analysis gave up on the call at a\.js:\d+/,
    )
  }
  expect(project.file('c.js')).toLoadSafely()
})

test('an auto-import loads its file as a static import does', () => {
  const files = {
    'package.json': { devDependencies: { 'unplugin-auto-import': '*' } },
    'auto-imports.d.ts': "export {}\ndeclare global {\n  const theme: (typeof import('./theme'))['theme']\n}",
    'theme.js': THEME['theme.js'],
    'border.js': 'export const border = theme.gap * 2',
  }
  expect(unsafe(files)).toEqual(['theme.js'])
})

test.each([
  ["module.exports = { Basket: require('./basket') }", 'Basket'],
  ["exports.Basket = require('./basket')", 'Basket'],
  ["module.exports = require('./basket')", 'module.exports'],
])('a barrel with %j passes the empty exports on to files outside the cycle', (barrel, name) => {
  const project = load({
    'index.js': barrel,
    'basket.js': "require('./index')\nmodule.exports = class {}",
    'bad.js': "require('./basket')\nconst shop = require('./index')",
    'good.js': "const shop = require('./index')",
  })
  expect(project.file('good.js')).toLoadSafely()
  expect(violationsOf(project.files('bad.js').should(loadSafely()))).toEqual([
    expect.stringContaining(
      ` re-exports ${name}, but the import at line 1 runs before basket.js has replaced`,
    ),
  ])
})

test('an import gets the default export of a file that also replaces module.exports', () => {
  const files = {
    'a.js': "import './b'\nclass A {}\nexport default A\nmodule.exports = A",
    'b.js': "import A from './a'\nexport const make = () => new A()",
  }
  expect(unsafe(files)).toEqual([])
  expect(unsafe({ ...files, 'a.js': files['a.js'].replace('export default A', '') })).toEqual(['a.js'])
})
