// Runs rules with the tool that they are written for, in the working directory, and prints the files that each names.
//   node run.mjs <folder with the tools> <tool> <JSON array of the cells of docs/guides/migrating.md>
import { spawnSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join, relative, resolve } from 'node:path'
import { lint } from './eslint.mjs'

const [home, tool, given] = process.argv.slice(2)
const cells = JSON.parse(given)
const require = createRequire(join(home, 'package.json'))
const valueOf = (code, scope = {}) =>
  new Function(...Object.keys(scope), `return (${code})`)(...Object.values(scope))

function command(name, ...args) {
  const { stdout, stderr } = spawnSync(join(home, 'node_modules/.bin', name), args, { encoding: 'utf8' })
  try {
    return JSON.parse(stdout)
  } catch {
    throw new Error(`${name} failed:\n${stdout}${stderr}`)
  }
}

/** The one rule of a cell such as `'no-restricted-globals': 'fetch'`. */
function eslintRule(cell, prefix = '') {
  const [[name, options]] = Object.entries(valueOf(`{ ${cell} }`))
  return { [prefix + name]: options === null ? 2 : [2, options] }
}

const filesOf = async (config, isWanted = () => true) =>
  (await lint(require, config)).filter(isWanted).map(({ file }) => file)

const RESOLVER = { 'import/resolver': { [require.resolve('eslint-import-resolver-typescript')]: {} } }
const ELEMENTS = [
  ...['ui', 'services', 'data', 'domain'].map((type) => ({ type, pattern: `src/${type}` })),
  { type: 'feature', pattern: 'src/features/*', capture: ['name'] },
]

/** ArchUnitTS and ts-arch give violations of the same shapes. */
const labelsOf = ({ dependency, cycle, projectedNode, projectedEdge, fileInfo, filePath }) =>
  projectedEdge?.cumulatedEdges.map(({ source }) => source) ??
  cycle?.map(({ sourceLabel }) => sourceLabel) ??
  dependency?.sourceLabel ??
  projectedNode?.label ??
  fileInfo?.path ??
  filePath

const isForbidden = ({ allowed, required }) => !allowed && !required

function cruise(rules) {
  const options = {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: 'specify',
    tsConfig: { fileName: 'tsconfig.json' },
  }
  writeFileSync('rules.json', JSON.stringify({ ...rules, options }))
  return command('depcruise', 'src', '-c', 'rules.json', '-T', 'json').summary.violations
}

function steiger() {
  const plugin = JSON.stringify(join(home, 'node_modules/@feature-sliced/steiger-plugin/dist/index.js'))
  const rules = JSON.stringify(Object.fromEntries(cells.map((name) => [`fsd/${name}`, 'error'])))
  writeFileSync(
    'steiger.config.mjs',
    `import fsd from ${plugin}\nexport default [fsd.plugin, { rules: ${rules} }]`,
  )
  return command('steiger', 'src', '--reporter', 'json')
}

/** For a tool that is slow to start: the results of one run over all the rules. */
let together

const TOOLS = {
  'dependency-cruiser'(cell) {
    const body = valueOf(`{ ${cell} }`)
    const violations = isForbidden(body)
      ? (together ??= cruise({
          forbidden: cells.map((name) => ({ name, ...valueOf(`{ ${name} }`) })).filter(isForbidden),
        })).filter(({ rule }) => rule.name === cell)
      : cruise(body)
    return violations.flatMap(({ from, cycle }) => cycle?.map(({ name }) => name) ?? from)
  },

  Nx(cell) {
    // The rule reads the graph that a command has left in the cache.
    together ??= command('nx', 'show', 'projects', '--json')
    const isCheck = /^\w+$/.test(cell)
    const body = isCheck ? {} : valueOf(`{ ${cell} }`)
    const anything = { sourceTag: '*', onlyDependOnLibsWithTags: ['*'] }
    const options = body.sourceTag || body.allSourceTags ? { depConstraints: [body, anything] } : body
    const wanted = isCheck ? RegExp(cell) : options.depConstraints ? /Violation$/ : /noTransitive/
    return filesOf(
      {
        plugins: { nx: require('@nx/eslint-plugin') },
        rules: { 'nx/enforce-module-boundaries': [2, options] },
      },
      ({ messageId }) => wanted.test(messageId),
    )
  },

  'eslint-plugin-boundaries': (cell) =>
    filesOf({
      plugins: { boundaries: require('eslint-plugin-boundaries') },
      settings: { ...RESOLVER, 'boundaries/elements': ELEMENTS },
      rules: eslintRule(cell, 'boundaries/'),
    }),

  ESLint: (cell) =>
    filesOf({
      plugins: { import: require('eslint-plugin-import') },
      settings: {
        ...RESOLVER,
        'import/parsers': { [require.resolve('@typescript-eslint/parser')]: ['.ts'] },
      },
      rules: eslintRule(cell),
    }),

  Sheriff(cell) {
    writeFileSync(
      'sheriff.config.ts',
      `import { noDependencies, sameTag } from '@softarc/sheriff-core'
      const own: any = { ${cell} }
      const free = ['root', 'ui', 'services', 'data', 'domain', 'features', 'feature:*'].map((tag) => [tag, '*'])
      export const config = {
        enableBarrelLess: true,
        modules: { 'src/features/<name>': 'feature:<name>', 'src/<layer>': '<layer>' },
        ...own,
        depRules: { ...Object.fromEntries(free), ...own.depRules },
      }`,
    )
    const rule = cell.startsWith('depRules') ? 'dependency-rule' : 'encapsulation'
    return filesOf(
      { plugins: { sheriff: require('@softarc/eslint-plugin-sheriff') }, rules: { [`sheriff/${rule}`]: 2 } },
      ({ message }) => !message.includes('cannot be resolved'),
    )
  },

  'Feature-Sliced Design': (cell) =>
    (together ??= steiger())
      .filter(({ ruleName }) => ruleName === `fsd/${cell}`)
      .map(({ location }) => location.path),

  ArchUnitTS: async (cell) => (await valueOf(cell, require('archunit')).check()).flatMap(labelsOf),
  'ts-arch': async (cell) => (await valueOf(cell, require('tsarch')).check()).flatMap(labelsOf),
}

const results = []
for (const cell of cells) {
  const files = (await TOOLS[tool](cell)).map((path) => relative('.', resolve(path)))
  results.push([...new Set(files)].sort())
}
// On a line of its own, after whatever a tool has printed.
console.log(`\n${JSON.stringify(results)}`)
