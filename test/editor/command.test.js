import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { expectArch } from 'expect-arch/eslint'
import {
  DROP,
  eslintConfig,
  ESLINTS,
  NO_QUERIES,
  placesOf,
  QUERY,
  rulesFile,
  shop,
} from '../support/runners/eslint.js'
import { failure } from '../support/project.js'

const typed = (app, path, input, name) => app.eslint(`--stdin --stdin-filename ${path}`, { input, name })

test('one definition fails in ESLint and in the test, and frozen debt is quiet in both', () => {
  const app = shop(NO_QUERIES, rulesFile(NO_QUERIES, "arch.loadProject('.', { cache: '.cache' })"))
  const cache = () => readdirSync(app.path('.cache')).map((name) => readFileSync(app.path(`.cache/${name}`)))

  expect(placesOf(app.eslint('src'))).toEqual(['src/ui/cart.js:1 error'])
  expect(existsSync(app.path('test/__baselines__'))).toBe(false)
  expect(app.run().status).toBe(0)
  const baselines = app.baselines()

  for (const name of ESLINTS) {
    expect(app.eslint('src', { name })).toEqual([])
    const unsaved = `${QUERY}${DROP}import './never-saved.js'\nexport const cart = query + drop\n`
    expect(placesOf(typed(app, 'src/ui/cart.js', unsaved, name))).toEqual([
      'src/ui/cart.js:2 error',
      'src/ui/cart.js:3 warning',
    ])
  }
  expect(Buffer.concat(cache()).includes('db.js')).toBe(true)
  expect(Buffer.concat(cache()).includes('never-saved')).toBe(false)
  expect(app.run('', { CI: 'true' }).status).toBe(0)

  app.write({ 'src/ui/pay.js': `// Pays.\n${DROP}export const pay = drop\n` })
  expect(app.eslint('src')).toMatchObject([
    {
      file: 'src/ui/pay.js',
      ruleId: 'expect-arch/errors',
      message: 'imports drop from src/data/db.js. Rule: no queries',
      line: 2,
      column: 10,
      endColumn: 14,
    },
  ])
  expect(app.run().output).toContain('src/ui/pay.js:2:10  imports drop from src/data/db.js')
  expect(app.baselines()).toEqual(baselines)
})

describe.each(ESLINTS)('a full run of %s', (name) => {
  const pages = Object.fromEntries(
    Array.from({ length: 30 }, (_, at) => [`src/ui/page${at}.js`, 'export const page = 1\n']),
  )

  test('evaluates the rules once, says once what cannot be checked, and checks the rest', () => {
    const app = shop(
      `project.files('src/gone').should(arch.beFreeOfCycles()).as('gone').severity('warn'),
      arch.policy('all', [${NO_QUERIES}.severity('warn')])`,
      {
        ...pages,
        '.gitignore': 'node_modules\nlog',
        'log/calls': '',
        ...eslintConfig(
          "expectArch(() => (fs.appendFileSync('log/calls', '.'), rules()))",
          "import fs from 'node:fs'",
        ),
      },
    )
    const messages = app.eslint('src', { name })
    expect(app.read('log/calls')).toBe('.')
    expect(messages.filter(({ severity }) => severity === 2).map(({ message }) => message)).toEqual([
      expect.stringMatching(/^The rule "gone" cannot be checked: .*src\/gone/),
    ])
    expect(messages.filter(({ severity }) => severity === 1)).toMatchObject([
      { file: 'src/ui/cart.js', ruleId: 'expect-arch/warnings' },
    ])
  })
})

test('a rule that cannot be checked is hidden neither by a comment in the first file nor by --fix', () => {
  const app = shop("project.files('src/gone').should(arch.beFreeOfCycles())", {
    'src/a/off.js': '/* eslint-disable */\n',
    'src/a/on.js': 'let fixable = 1\nexport { fixable }\n',
    ...eslintConfig("expectArch(rules), { rules: { 'prefer-const': 'error' } }"),
  })
  expect(placesOf(app.eslint('--fix src/a/off.js src/a/on.js'))).toEqual(['src/a/on.js:1 error'])
  expect(app.read('src/a/on.js')).toContain('const fixable')
})

test('CommonJS serves for the config, for the rules, or for both', () => {
  const app = shop(NO_QUERIES, {
    'test/rules.cjs': `const arch = require('expect-arch')
exports.rules = () => { const project = arch.loadProject(); return ${NO_QUERIES} }`,
    'eslint.config.cjs':
      "module.exports = [require('expect-arch/eslint').expectArch(require('./test/rules.cjs').rules)]",
    'eslint.config.mjs': `import { expectArch } from 'expect-arch/eslint'
import { rules } from './test/rules.cjs'
export default [expectArch(rules)]`,
  })
  for (const config of ['eslint.config.cjs', 'eslint.config.mjs']) {
    const messages = app.eslint(`-c ${config} --stdin --stdin-filename src/ui/home.js`, { input: DROP })
    expect(placesOf(messages)).toEqual(['src/ui/home.js:1 error'])
  }
})

test('text without a file name does not pass for checked', () => {
  expect(shop().eslint('--stdin', { input: DROP })).toMatchObject([
    { severity: 2, message: expect.stringContaining('Pass --stdin-filename') },
  ])
})

test('wrong arguments are refused while the config loads', () => {
  const rules = () => []
  expect(failure(() => expectArch([]))).toMatch(
    /^expectArch needs a function .* Pass rules, not rules\(\)\.$/,
  )
  expect(failure(() => expectArch(rules, { type: true }))).toBe(
    'expectArch takes the options cwd, types, and has none named type.',
  )
  expect(failure(() => expectArch(rules, { types: 'false' }))).toContain('takes true or false')
  expect(failure(() => expectArch(rules, { cwd: 1 }))).toContain('must be a folder')
})
