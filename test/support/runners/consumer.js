// Real Vitest and Jest processes, on the packed package, in a folder outside the checkout.
import { spawn, spawnSync } from 'node:child_process'
import { existsSync, readdirSync } from 'node:fs'
import { stripVTControlCharacters } from 'node:util'
import { inject, onTestFinished, vi } from 'vitest'
import { folder } from '../project.js'

export const RUNNERS = ['vitest', 'jest']

const BINS = {
  vitest: 'vitest/vitest.mjs',
  jest: 'jest/bin/jest.js',
  'expect-arch': 'expect-arch/dist/cli.js',
}
const NODE = process.env.INSTALLED_NODE ?? process.execPath
const NAMES = 'afterAll, beforeAll, describe, expect, test'

const CONFIGS = {
  // The installation that the tests share lies outside each one's root, where Vite serves nothing to jsdom.
  vitest: {
    'vitest.config.mjs':
      "export default { server: { fs: { strict: false } }, test: { setupFiles: ['expect-arch/vitest'] } }",
  },
  jest: { 'jest.config.cjs': "module.exports = { setupFilesAfterEnv: ['expect-arch/jest'], transform: {} }" },
  plugin: {
    'vitest.config.mjs':
      "import { expectArch } from 'expect-arch/plugin'\nexport default { plugins: [expectArch()] }",
  },
}

/** The environment of a user's terminal, without the variables of CI or of the runner that runs this suite. */
export function environment(more) {
  const { PATH, HOME, TMPDIR, SystemRoot } = process.env
  return { PATH, HOME, TMPDIR, SystemRoot, NO_COLOR: '1', ...more }
}

/**
 * A temporary project that has the package installed. `setup` is `vitest`, `jest`, `plugin`, or undefined for no
 * config.
 */
export function consumer(setup, files = {}) {
  const app = folder(
    { 'package.json': { private: true }, '.gitignore': 'node_modules', ...CONFIGS[setup], ...files },
    { node_modules: inject('modules') },
  )
  const runner = setup === 'jest' ? 'jest' : 'vitest'
  const node = (args, env, input) => {
    const { status, stdout, stderr } = spawnSync(NODE, args, {
      cwd: app.root,
      env: environment(env),
      encoding: 'utf8',
      input,
    })
    return { status, stdout, output: stripVTControlCharacters(stdout + stderr) }
  }
  const command = (name, args = '', env, input) =>
    node([`node_modules/${BINS[name]}`, ...args.split(' ').filter(Boolean)], env, input)

  return Object.assign(app, {
    node,
    command,
    /** Writes a test file, with `arch` and `project` in scope. */
    spec(body, path = 'test/arch.test.js') {
      const head =
        runner === 'jest'
          ? "const arch = require('expect-arch')"
          : `import { ${NAMES} } from 'vitest'; import * as arch from 'expect-arch'`
      return app.write({ [path]: `${head}\nconst project = arch.loadProject()\n${body}` })
    },
    run: (args = '', env) =>
      command(runner, runner === 'jest' ? `--no-watchman ${args}` : `run ${args}`, env),
    baselines(path = 'test/__baselines__/arch.test.js') {
      const names = existsSync(app.path(path)) ? readdirSync(app.path(path)) : []
      return Object.fromEntries(names.map((name) => [name, app.read(`${path}/${name}`)]))
    },
    /** Starts watch mode, with a standard input that passes for a terminal. */
    watch(args) {
      app.write({ 'terminal.cjs': 'Object.assign(process.stdin, { isTTY: true, setRawMode() {} })' })
      const child = spawn(NODE, ['-r', './terminal.cjs', `node_modules/${BINS[runner]}`, ...args], {
        cwd: app.root,
        env: environment(),
      })
      let output = ''
      for (const stream of [child.stdout, child.stderr])
        stream.on('data', (data) => (output += stripVTControlCharacters(String(data))))
      onTestFinished(() => child.kill())
      return {
        press: (key) => child.stdin.write(key),
        /** Waits for the pattern, and gives what was printed since the last call. */
        async until(pattern) {
          const check = () => {
            if (!pattern.test(output)) throw new Error(`Expected ${pattern} in:\n${output}`)
          }
          await vi.waitFor(check, { timeout: 40_000, interval: 50 })
          const printed = output
          output = ''
          return printed
        },
      }
    },
  })
}

export const SHOP = {
  'src/ui/cart.ts': "import { query } from '../data/db'\nexport const render = () => query()\n",
  'src/data/db.ts': 'export const query = () => 1\nexport const save = () => 2\n',
}

export const LAYERS = `
const [ui, data] = ['ui', 'data'].map((name) => project.layer(name, 'src/' + name))
const rule = ui.shouldNot(arch.dependOn(data)).because('queries belong in services')
`
export const FREEZE = `${LAYERS}test('no shortcuts', () => { expect(rule).toMatchViolationBaseline() })`

/** A Vitest config with the plugin, these `test` options, and more of Vite's. */
export function pluginConfig(test, more) {
  const rest = JSON.stringify({ test, ...more })
  return {
    'vitest.config.mjs': `import { expectArch } from 'expect-arch/plugin'\nexport default { plugins: [expectArch()], ...${rest} }`,
  }
}
