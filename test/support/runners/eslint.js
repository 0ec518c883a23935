// Real ESLint on the packed package: as a command, and as the process that an editor keeps.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { relative } from 'node:path'
import { onTestFinished } from 'vitest'
import { consumer, environment } from './consumer.js'

/** The packages that hold ESLint 10 and 9. */
export const ESLINTS = ['eslint', 'eslint9']

export const QUERY = "import { query } from '../data/db.js'\n"
export const DROP = "import { drop } from '../data/db.js'\n"
export const NO_QUERIES = "project.files('src/ui').shouldNot(arch.dependOn('src/data')).as('no queries')"

export const rulesFile = (rules, loading = 'arch.loadProject()') => ({
  'test/rules.js': `import * as arch from 'expect-arch'
export function rules() {
  const project = ${loading}
  return [${rules}]
}`,
})

export const eslintConfig = (configs = 'expectArch(rules)', head = '') => ({
  'eslint.config.js': `import { expectArch } from 'expect-arch/eslint'
import { rules } from './test/rules.js'
${head}
export default [${configs}]`,
})

export const PARSERS = eslintConfig(
  `expectArch(rules),
  { files: ['**/*.{ts,tsx}'], languageOptions: { parser: typescript } },
  { files: ['**/*.jsx'], languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } } },
  { files: ['**/*.vue'], languageOptions: { parser: vue } },
  { files: ['**/*.svelte'], languageOptions: { parser: svelte } }`,
  `import typescript from '@typescript-eslint/parser'
import svelte from 'svelte-eslint-parser'
import vue from 'vue-eslint-parser'`,
)

/** A project whose ui imports its data once, with the same rules in a spec and in ESLint. */
export function shop(rules = NO_QUERIES, files = {}) {
  const app = consumer('plugin', {
    'package.json': { private: true, type: 'module' },
    'src/data/db.js': 'export const query = 1\nexport const drop = 2\n',
    'src/ui/cart.js': `${QUERY}export const cart = query\n`,
    'src/ui/home.js': 'export const home = 1\n',
    'test/arch.test.js': `import { expect, test } from 'vitest'
import { rules } from './rules.js'
test.each(rules())('%#', (rule) => expect(rule).toMatchViolationBaseline())`,
    ...rulesFile(rules),
    ...eslintConfig(),
    ...files,
  })
  return Object.assign(app, {
    /** Runs the command. `input` is its standard input. */
    eslint(args, { name = 'eslint', input } = {}) {
      const run = app.node(
        [`node_modules/${name}/bin/eslint.js`, '-f', 'json', ...args.split(' ')],
        {},
        input,
      )
      if (run.stdout !== run.output || !run.stdout) throw new Error(run.output)
      return messagesOf(app, JSON.parse(run.stdout))
    },
    editor: (name = 'eslint', cwd = app.root) => startEditor(app, name, cwd),
  })
}

function messagesOf(app, results) {
  return results.flatMap(({ filePath, messages }) =>
    messages.map((message) => ({ ...message, file: relative(app.root, filePath) })),
  )
}

const SERVER = `
const { ESLint } = await import(process.argv[2])
const eslint = new ESLint({ cwd: import.meta.dirname })
process.on('message', async ([method, ...args]) => process.send(await eslint[method](...args)))`

function startEditor(app, name, cwd) {
  app.write({ 'server.mjs': SERVER })
  const child = spawn(process.execPath, [app.path('server.mjs'), name], {
    cwd,
    env: environment(),
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  })
  onTestFinished(() => child.kill())
  let printed = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (printed += data))
  const ended = once(child, 'close').then(() => Promise.reject(new Error(printed)))
  ended.catch(() => {})
  const call = async (...request) => {
    child.send(request)
    const [results] = await Promise.race([once(child, 'message'), ended])
    return messagesOf(app, results)
  }
  return {
    /** Lints a text as if it were typed into the file, or else the file's saved text. */
    type: (path, text = app.read(path)) => call('lintText', text, { filePath: app.path(path) }),
    lintFiles: (...patterns) => call('lintFiles', patterns),
    printed: () => printed,
  }
}

const LEVELS = ['', 'warning', 'error']

export const placesOf = (messages) =>
  messages.map(({ file, line, severity }) => `${file}:${line} ${LEVELS[severity]}`)

/** The text that each message underlines. */
export const marksOf = (messages, text) =>
  messages.map(({ line, column, endLine, endColumn }) =>
    line === endLine ? text.split(/\r?\n/)[line - 1].slice(column - 1, endColumn - 1) : 'several lines',
  )

export function withSuggestion({ suggestions: [{ fix }] }, text) {
  return text.slice(0, fix.range[0]) + fix.text + text.slice(fix.range[1])
}
