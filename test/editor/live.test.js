import { describe, expect, test } from 'vitest'
import {
  DROP,
  eslintConfig,
  ESLINTS,
  marksOf,
  NO_QUERIES,
  PARSERS,
  placesOf,
  QUERY,
  rulesFile,
  shop,
  withSuggestion,
} from '../support/runners/eslint.js'

const CYCLES = "project.files('src').should(arch.beFreeOfCycles()).as('no cycles').because('they crash')"
const BASELINE = 'test/__baselines__/arch.test.js/no-queries.baseline'
const baseline = (...entries) =>
  `expect-arch baseline 1\nname: no queries\nrule: files in src/ui should not depend on src/data\n\n${entries.join('\n')}\n`
const FROZEN = 'src/ui/cart.js -> src/data/db.js: imports query'
const textsOf = (messages) => messages.map(({ message }) => message)

describe.each(ESLINTS)('a long-lived %s', (name) => {
  test('sees the typed text, and edits to other files, to configs and to baselines', async () => {
    const app = shop(`${NO_QUERIES}, ${CYCLES}`, { 'src/lib/tools.js': 'export const tool = 1\n' })
    const editor = app.editor(name)
    const lint = async (...args) => placesOf(await editor.type(...args))

    expect(await lint('src/ui/home.js', DROP)).toEqual(['src/ui/home.js:1 error'])
    expect(await lint('src/ui/home.js', `\n${DROP}`)).toEqual(['src/ui/home.js:2 error'])
    expect(await lint('src/ui/home.js')).toEqual([])
    expect(await lint('src/ui/new/pay.js', DROP.replace('..', '../..'))).toEqual([
      'src/ui/new/pay.js:1 error',
    ])
    expect(await lint('src/ui/new/pay.js', '')).toEqual([])

    // Unsaved text counts only while its own file is linted.
    const toTools = "import '../lib/tools.js'\n"
    expect(await lint('src/lib/tools.js', "import '../ui/home.js'\n")).toEqual([])
    expect(await lint('src/ui/home.js', toTools)).toEqual([])
    app.write({ 'src/lib/tools.js': "import '../ui/home.js'\n" })
    expect(textsOf(await editor.type('src/ui/home.js', toTools))).toEqual([
      [
        'imports src/lib/tools.js, in a cycle. Rule: no cycles, because they crash',
        'The shortest cycle through it:',
        '  src/ui/home.js:1:1 -> src/lib/tools.js',
        '  src/lib/tools.js:1:1 -> src/ui/home.js',
      ].join('\n'),
    ])

    const aliased = "import { drop } from '@/db.js'\n"
    expect(await editor.type('src/ui/home.js', aliased)).toMatchObject([
      {
        ruleId: 'expect-arch/notices',
        severity: 1,
        message: expect.stringContaining('may hide a violation'),
      },
    ])
    app.write({ 'tsconfig.json': { compilerOptions: { allowJs: true, paths: { '@/*': ['./src/data/*'] } } } })
    expect(await lint('src/ui/home.js', aliased)).toEqual(['src/ui/home.js:1 error'])

    expect(await lint('src/ui/cart.js')).toEqual(['src/ui/cart.js:1 error'])
    app.write({ [BASELINE]: baseline(FROZEN) })
    expect(await lint('src/ui/cart.js')).toEqual([])
    expect(await lint('src/ui/cart.js', `\n\n${QUERY}`)).toEqual([])
    app.write({ [BASELINE]: baseline() })
    expect(await lint('src/ui/cart.js')).toEqual(['src/ui/cart.js:1 error'])
    app.write({ [BASELINE]: 'nonsense' })
    expect(textsOf(await editor.type('src/ui/cart.js'))).toEqual([expect.stringContaining('is damaged')])
    expect(editor.printed()).toBe('')
  })

  test('sees an edit between two quick calls of lintFiles', async () => {
    const app = shop(`${NO_QUERIES}, ${CYCLES}`, {
      [BASELINE]: baseline(FROZEN),
      'src/lib/a.js': '',
      'src/lib/b.js': "import './a.js'\n",
    })
    const editor = app.editor(name)
    expect(await editor.lintFiles('src/ui/home.js')).toEqual([])
    app.write({ 'src/lib/a.js': "import './b.js'\n" })
    expect(placesOf(await editor.lintFiles('src/lib/b.js'))).toEqual(['src/lib/b.js:1 error'])
    app.write({ [BASELINE]: baseline() })
    expect(placesOf(await editor.lintFiles('src/ui/cart.js'))).toEqual(['src/ui/cart.js:1 error'])
  })
})

test('a baseline is found wherever it lies, under the name that its spec gave it, and follows a moved file', async () => {
  const app = shop(undefined, {
    ...rulesFile("project.files('ui').shouldNot(arch.dependOn('data'))", "arch.loadProject('src')"),
    'checks/deep/old.test.js': '',
    'checks/deep/__baselines__/old.test.js/legacy.baseline':
      'expect-arch baseline 1\nname: legacy\nrule: files in ui should not depend on data\n\nui/cart.js -> data/db.js: imports query\n',
  }).commit()
  const editor = app.editor()
  const [fresh, ...others] = await editor.type('src/ui/cart.js', QUERY + DROP)
  expect([fresh.line, others]).toEqual([2, []])
  const excused = withSuggestion(fresh, QUERY + DROP)
  expect(excused).toContain('// expect-arch-allow legacy: ')
  expect(await editor.type('src/ui/cart.js', excused)).toEqual([])

  app.git('mv', 'src/ui/cart.js', 'src/ui/basket.js')
  expect(await editor.type('src/ui/basket.js')).toEqual([])
})

test('an import in a frozen file gets a notice if it brings another file into the cycle', async () => {
  const app = shop("project.files('src').should(arch.beFreeOfCycles({ by: 'file' })).as('cycles')", {
    'src/a.js': "import './b.js'\n",
    'src/b.js': "import './a.js'\n",
    'src/c.js': "import './a.js'\n",
    'test/__baselines__/arch.test.js/cycles.baseline':
      'expect-arch baseline 1\nname: cycles\nrule: any\n\nsrc/a.js: is part of a cycle\nsrc/b.js: is part of a cycle\n',
  })
  const editor = app.editor()
  expect(await editor.type('src/a.js')).toEqual([])
  const text = "import './b.js'\nimport './c.js'\n"
  expect(await editor.type('src/a.js', text)).toMatchObject([
    {
      line: 2,
      severity: 1,
      message: expect.stringContaining(
        'imports src/c.js, in a cycle, which is a new violation in that file.',
      ),
    },
  ])
  app.write({ 'src/a.js': text })
  expect(placesOf(await editor.lintFiles('src'))).toEqual(['src/a.js:2 warning', 'src/c.js:1 error'])
})

test('in each language the mark covers the name or the specifier, and the suggestion excuses it', async () => {
  const app = shop(
    `${NO_QUERIES}, ${CYCLES},
    project.files('src').shouldNot(arch.call('console.log')).as('no logs'),
    project.classes().should(arch.haveName(arch.endingWith('View'))).as('views'),
    project.files('src/ui').should(arch.haveName(/^[a-z]/)).as('lower case')`,
    {
      ...PARSERS,
      'src/ui/view.js': 'export class HomeView {}\n',
      'src/data/ui.js': "import '../ui/loop.ts'\n",
    },
  )
  const editor = app.editor()
  const SAYS = (rule) => `expect-arch-allow ${rule}: TODO say why`
  const samples = [
    ['a.ts', "import type { drop as D } from '../data/db.js'\n", 'drop', `// ${SAYS('no queries')}\nimport`],
    [
      'a.js',
      "import {\r\n  drop,\r\n} from '../data/db.js'\r\n",
      'drop',
      `\r\n  // ${SAYS('no queries')}\r\n  drop`,
    ],
    [
      'a.js',
      "\ufeff/* \u{1f600} */ import '../data/db.js'\n",
      "'../data/db.js'",
      `/* ${SAYS('no queries')} */ import`,
    ],
    ['a.js', "export * from '../data/db.js'\n", "'../data/db.js'", `// ${SAYS('no queries')}\nexport`],
    ['a.js', "const page = `\n${await import('../data/db.js')}`\n", "'../data/db.js'", `why\nconst page`],
    ['a.cjs', "require('../data/db.js')\n", "'../data/db.js'", `// ${SAYS('no queries')}\nrequire`],
    ['a.ts', '@sealed\nexport class Cart {}\n', 'Cart', `// ${SAYS('views')}\nexport class`],
    [
      'a.jsx',
      'export default (\n  <p>\n    <b a={console.log(1)} />\n  </p>\n)\n',
      'console.log',
      `{/* ${SAYS('no logs')} */}`,
    ],
    [
      'a.tsx',
      'export default (\n  <b\n    a={console.log(1)}\n  />\n)\n',
      'console.log',
      `    // ${SAYS('no logs')}\n    a=`,
    ],
    [
      'a.vue',
      `<template><p /></template>\n<script setup>\n${DROP}</script>\n`,
      'drop',
      `>\n// ${SAYS('no queries')}\n`,
    ],
    ['a.svelte', `<script>\n  ${DROP}</script>\n<p>{drop}</p>\n`, 'drop', `>\n  // ${SAYS('no queries')}\n`],
    [
      'a.svelte',
      "<p\n  a={import('../data/db.js')}\n></p>\n",
      "'../data/db.js'",
      `<!-- ${SAYS('no queries')} -->\n<p`,
    ],
    ['A.js', '#!/usr/bin/env node\nexport {}\n', '#!/usr/bin/env node', `node\n// ${SAYS('lower case')}\n`],
  ]
  for (const [name, given, mark, comment] of samples) {
    const path = `src/ui/${name}`
    const text = given.replace('\ufeff', '')
    const messages = await editor.type(path, given)
    expect(marksOf(messages, text), given).toEqual([mark])
    const excused = withSuggestion(messages[0], text)
    expect(excused).toContain(comment)
    expect(await editor.type(path, excused), excused).toEqual([])
  }

  const loop = "import {\n  a,\n} from '../data/ui.js'\n"
  expect(marksOf(await editor.type('src/ui/loop.ts', loop), loop)).toEqual(['a', "'../data/ui.js'"])
  const [idle] = await editor.type('src/ui/a.js', '// expect-arch-allow no queries: old\nexport {}\n')
  expect(idle.message).toContain('has an unused expect-arch-allow comment')
  expect(idle.suggestions).toBeUndefined()
})

test('text that does not parse gives no error of ours, and other files are still checked', async () => {
  const app = shop(`${NO_QUERIES}, project.files('src/lib').should(arch.beUsed()).as('used')`, {
    'src/lib/tools.js': 'export const tool = 1\n',
    'src/ui/home.js': "import '../lib/tools.js'\n",
    // As some parsers are, this one is more lenient than ours.
    ...eslintConfig(
      "expectArch(rules), { files: ['**/home.js'], languageOptions: { parser: { parse: () => espree.parse('', OPTIONS) } } }",
      "import * as espree from 'espree'\nconst OPTIONS = { range: true, loc: true, tokens: true, comment: true }",
    ),
  }).commit()
  const editor = app.editor()
  const notice = expect.stringMatching(
    /^The rules were checked without .*src\/ui\/home.js:1:\d+ has a syntax error/,
  )

  expect(await editor.type('src/ui/cart.js', 'import {')).toMatchObject([{ fatal: true, ruleId: null }])
  expect(await editor.type('src/ui/home.js', 'import {')).toMatchObject([{ severity: 1, message: notice }])
  expect(placesOf(await editor.type('src/ui/cart.js'))).toEqual(['src/ui/cart.js:1 error'])

  // Its text in git stands in for it, so that what it imports does not turn unused.
  app.write({ 'src/ui/home.js': 'import {' })
  expect(await editor.type('src/lib/tools.js')).toMatchObject([{ severity: 1, message: notice }])
  expect(placesOf(await editor.type('src/ui/cart.js', `\n${DROP}`))).toEqual([
    'src/ui/cart.js:1 warning',
    'src/ui/cart.js:2 error',
  ])
  // And so does the last text that was linted and could be parsed.
  expect(await editor.type('src/ui/home.js', '')).toEqual([])
  expect(placesOf(await editor.type('src/lib/tools.js'))).toContain('src/lib/tools.js:1 error')
})

test('no mistake in the rules lets a file lint clean', async () => {
  const head = `import * as arch from 'expect-arch'
const project = arch.loadProject(import.meta.dirname)
const MISTAKES = {
  early: () => ${NO_QUERIES},
  empty: () => [],
  late: async () => rules(),
  nothing() {},
  subject: () => arch.loadProject().files(),
  throws: () => arch.loadProject('nowhere'),
}`
  const configs =
    "...Object.entries(MISTAKES).map(([name, each]) => ({ ...expectArch(each), files: [name + '/*.js'] }))"
  const editor = shop(NO_QUERIES, eslintConfig(configs, head)).editor()
  const causes = {
    early: 'Call loadProject inside the function',
    empty: 'returned no rules',
    late: 'must not be async',
    nothing: 'needs a rule or a policy, but got undefined',
    subject: 'Make a rule from it with .should(…)',
    throws: 'Cannot load nowhere',
  }
  for (const [name, cause] of Object.entries(causes)) {
    // An editor asks for each file on its own, so each of them shows the cause.
    for (const path of [`${name}/a.js`, `${name}/b.js`])
      expect(await editor.type(path, '')).toMatchObject([
        { severity: 2, message: expect.stringContaining(cause) },
      ])
  }
})

test('rules that need the type checker are left to the tests, unless the option asks for them', async () => {
  const strings = "project.functions().should(arch.haveReturnType('string')).as('strings')"
  const app = shop(`${NO_QUERIES}, ${strings}`, {
    'src/ui/home.js': "export function home() { return 'home' }\n",
    ...eslintConfig(
      `{ ...expectArch(rules), files: ['src/ui/home.js'] },
      { ...expectArch(() => rules()[1]), files: ['src/ui/cart.js'] },
      { ...expectArch(rules, { types: true }), files: ['src/ui/typed.js'] }`,
    ),
  })
  const editor = app.editor()
  const numbers = `${DROP}export function count() { return drop }\n`
  expect(placesOf(await editor.type('src/ui/typed.js', numbers))).toEqual([
    'src/ui/typed.js:1 error',
    'src/ui/typed.js:2 error',
  ])
  expect(placesOf(await editor.type('src/ui/home.js', numbers))).toEqual(['src/ui/home.js:1 error'])
  expect(await editor.type('src/ui/cart.js')).toMatchObject([
    { severity: 1, message: expect.stringMatching(/^No rule was checked.*types: true/) },
  ])
})

test('the project starts where the tests run, wherever the editor starts ESLint', async () => {
  const app = shop(NO_QUERIES, {
    ...rulesFile(NO_QUERIES, "arch.loadProject('.')"),
    [BASELINE]: baseline(FROZEN),
    'packages/api/package.json': {},
    'packages/api/src/data/db.js': 'export const query = 1\n',
    'packages/api/src/ui/cart.js': QUERY,
    ...eslintConfig(
      "{ ...expectArch(rules), files: ['src/**/*.js'] }, { ...expectArch(rules, { cwd: 'packages/api' }), files: ['packages/**/*.js'] }",
    ),
  })
  const editor = app.editor('eslint', app.path('src/data'))
  expect(placesOf(await editor.type('src/ui/cart.js', QUERY + DROP))).toEqual(['src/ui/cart.js:2 error'])
  expect(placesOf(await editor.type('packages/api/src/ui/cart.js'))).toEqual([
    'packages/api/src/ui/cart.js:1 error',
  ])
})

test('changed rules, and a violation outside the source files, are shown as notices', async () => {
  const layer = "project.layer('ui', 'src/ui').should(arch.have('size', () => 2, arch.atMost(1))).as('small')"
  const app = shop(layer)
  const editor = app.editor()
  const elsewhere = expect.stringMatching(
    /^The rule "small" has a violation outside the source files: src\/ui /,
  )
  expect(textsOf(await editor.type('src/ui/home.js'))).toEqual([elsewhere])
  app.write(rulesFile(NO_QUERIES))
  expect(textsOf(await editor.type('src/ui/home.js'))).toEqual([
    elsewhere,
    'test/rules.js has changed, and ESLint still checks the rules that it had before. Restart ESLint.',
  ])
})
