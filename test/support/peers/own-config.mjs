// Runs a repository's own config with its own tool, in the working directory, and prints the files that each rule names.
//   node own-config.mjs <folder with the tools> <tool>
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { COMPARED, IGNORED } from '../../../fixtures/ports/code-pushup.js'
import { lint } from './eslint.mjs'

const [home, tool, ...folders] = process.argv.slice(2)
const require = createRequire(join(home, 'package.json'))
const command = (name, ...args) =>
  JSON.parse(
    spawnSync(join(home, 'node_modules/.bin', name), args, { encoding: 'utf8', maxBuffer: 1 << 28 }).stdout,
  )

/** Extracts a literal from a config. The config cannot be run, because its other plugins are not installed. */
const literalIn = (path, pattern, scope = {}) =>
  new Function(...Object.keys(scope), `return ${pattern.exec(readFileSync(path, 'utf8'))[1]}`)(
    ...Object.values(scope),
  )

const TOOLS = {
  'dependency-cruiser': () =>
    command('depcruise', 'src', '-c', '.dependency-cruiser.js', '-T', 'json').summary.violations.flatMap(
      ({ rule, from, cycle }) => (cycle?.map(({ name }) => name) ?? [from]).map((file) => [rule.name, file]),
    ),

  /** Its graph, and which files it marks as having a circular import. */
  cycles() {
    const { forbidden, options } = require(`${process.cwd()}/.dependency-cruiser.js`)
    // One repository names a tsconfig that it does not have.
    if (!existsSync(options.tsConfig.fileName)) delete options.tsConfig
    writeFileSync(
      'rules.json',
      JSON.stringify({ forbidden: forbidden.filter(({ to }) => to.circular), options }),
    )
    return command('depcruise', ...folders, '-c', 'rules.json', '-T', 'json').modules.map(
      ({ source, dependencies }) => ({
        source,
        imported: dependencies.map(({ resolved }) => resolved),
        isMarked: dependencies.some(({ circular }) => circular),
      }),
    )
  },

  async 'eslint-plugin-boundaries'() {
    const boundaries = require('eslint-plugin-boundaries')
    const config = literalIn('eslint.boundaries.js', /= (\{.*\});/s, { boundaries })
    return (await lint(require, config, ['src'])).map(({ ruleId, file }) => [ruleId, file])
  },

  async Sheriff() {
    const plugins = { sheriff: require('@softarc/eslint-plugin-sheriff') }
    const rules = { 'sheriff/dependency-rule': 2, 'sheriff/encapsulation': 2 }
    const messages = await lint(require, { plugins, rules }, ['src/**/*.ts'])
    return messages.map(({ ruleId, file, message }) => [ruleId.split('/')[1], file, message])
  },

  async Nx() {
    // Its plugins add targets, and no projects or imports.
    writeFileSync('nx.json', JSON.stringify({ pluginsConfig: { '@nx/js': { analyzeSourceFiles: true } } }))
    command('nx', 'show', 'projects', '--json')
    const options = literalIn('eslint.config.js', /enforce-module-boundaries': (\[.*?\n {6}\])/s)
    const config = {
      plugins: { nx: require('@nx/eslint-plugin') },
      rules: { 'nx/enforce-module-boundaries': options },
    }
    const messages = await lint(require, config, [COMPARED], IGNORED)
    return messages.map(({ ruleId, file, messageId }) => [ruleId, file, messageId])
  },
}

console.log(`\n${JSON.stringify(await TOOLS[tool]())}`)
