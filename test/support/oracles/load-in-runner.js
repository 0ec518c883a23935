// Runs generated test files in Vitest and Jest, to check the verdicts of `loadSafely`.
import { loadSafely } from 'expect-arch'
import { DIALECTS, generated, GLOBALS, inFolders } from './load-in-node.js'
import { pathsOf } from '../project.js'
import { consumer } from '../runners/consumer.js'

/** A Jest transform like ts-jest's, without the type check. */
const TRANSFORM = `
const ts = require('typescript')
const compilerOptions = { ...require('./tsconfig.json').compilerOptions, module: 'commonjs' }
exports.process = (text) => ({ code: ts.transpileModule(text, { compilerOptions }).outputText })
`

const SETUPS = {
  vitest: {
    'package.json': { type: 'module', devDependencies: { vitest: '*' } },
    // One worker runs all files, and each starts without any module.
    'vitest.config.mjs':
      "export default { test: { globals: true, isolate: false, maxWorkers: 1, setupFiles: ['./globals.js'] } }",
    'globals.js': `${GLOBALS}\nvi.resetModules()`,
  },
  jest: {
    'package.json': { devDependencies: { jest: '*', 'ts-jest': '*' } },
    'jest.config.cjs': `module.exports = ${JSON.stringify({
      setupFiles: ['./globals.js'],
      transform: { '\\.ts$': './transform.cjs' },
      moduleNameMapper: { '^(\\./\\w+)\\.js$': '$1' },
      maxWorkers: 1,
      cache: false,
    })}`,
    'globals.js': GLOBALS,
    'transform.cjs': TRANSFORM,
  },
}

/** Generated programs, each with three tests that import one of its files first. */
export function testedPrograms(seeds) {
  const tests = Object.fromEntries(
    ['ring0', 'index', 'main'].map((name) => [`${name}.test.ts`, `import './${name}.js'`]),
  )
  const programs = Object.entries(generated('modules that are compiled to CommonJS', seeds))
  return Object.fromEntries(programs.map(([seed, files]) => [seed, { ...files, ...tests }]))
}

/** Runs the test files of all programs at once. `differences` lists those on which we and the runner disagree. */
export function compareWithRunner(programs, runner) {
  const files = inFolders(programs)
  const tests = Object.keys(files).filter((path) => path.endsWith('.test.ts'))
  // A test calls the functions of the files that it imports itself.
  for (const path of tests)
    files[path] +=
      `\ntest('loads', () => settle(${JSON.stringify(files[path].match(/(?<=import '\.\/)\w+/g))}))`
  const compilerOptions = DIALECTS['ES modules that are compiled one by one']
  const app = consumer(runner, { ...files, ...SETUPS[runner], 'tsconfig.json': { compilerOptions } })
  app.run(`${runner === 'jest' ? '--json' : '--reporter=json'} --outputFile=results.json`)
  const { testResults } = JSON.parse(app.read('results.json'))
  const failed = testResults.filter(({ status }) => status !== 'passed')
  const errors = new Map(
    failed.map(({ name, message, assertionResults }) => [
      name.slice(app.root.length + 1),
      message || assertionResults[0].failureMessages[0],
    ]),
  )
  const project = app.load({ cache: false })
  const safe = new Set(pathsOf(project.files('**/*.test.ts').that(loadSafely())))
  return {
    ran: testResults.length === tests.length,
    failing: [...errors.keys()].sort(),
    shareThatFails: errors.size / tests.length,
    differences: tests
      .filter((path) => safe.has(path) === errors.has(path))
      .map((path) => `${path}: ${errors.get(path)?.slice(0, 300) ?? `${runner} loads it`}`),
  }
}
