// init runs the command that it prints, and leaves the other tests as they were.
import { spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, realpathSync, symlinkSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { expect, inject, test } from 'vitest'
import { CHECKOUT, folder } from '../support/project.js'
import { consumer, environment } from '../support/runners/consumer.js'

const SOURCES = { 'src/ui/page.ts': "import '../data/db'", 'src/data/db.ts': 'export const db = 1' }
const PASSING = "import { test } from 'vitest'\ntest('passes', () => {})"
const manifest = (runner, more) => ({
  'package.json': {
    scripts: { test: runner },
    devDependencies: { [runner]: '*', 'expect-arch': '*' },
    ...more,
  },
})
const commandIn = (output) => /^Run it: (.*)/m.exec(output)?.[1]
const specIn = (output) => [...output.matchAll(/^ {2}(\S+) +the spec/gm)].at(-1)[1]
const init = (app, flags = '') => app.command('expect-arch', `init -y ${flags}`)
const untracked = (app) => app.git('ls-files', '--others', '--exclude-standard').trim().split('\n')

function shell(app, command, env) {
  const PATH = [process.env.PATH, join(CHECKOUT, 'node_modules/.bin')].join(delimiter)
  const options = { shell: true, cwd: app.root, env: environment({ PATH, ...env }), encoding: 'utf8' }
  const { status, stdout, stderr } = spawnSync(command, options)
  return { status, output: stdout + stderr }
}

/** As pnpm installs it: only the workspaces can start Vitest, which also lies in the hidden store. */
function strictMonorepo(hasVitest) {
  const app = folder({
    'package.json': { devDependencies: { 'expect-arch': '*' } },
    'pnpm-workspace.yaml': 'packages: [libs/*]',
  })
  const installed = (name) => realpathSync(join(inject('modules'), name))
  app.link('node_modules/expect-arch', installed('expect-arch'))
  app.link('node_modules/.pnpm/node_modules/vitest', installed('vitest'))
  for (const name of ['dates', 'money']) {
    const devDependencies = hasVitest ? { vitest: '*' } : {}
    app.write({
      [`libs/${name}/package.json`]: { name, scripts: { test: 'vitest run' }, devDependencies },
      [`libs/${name}/src/index.ts`]: '',
    })
    if (!hasVitest) continue
    app.link(`libs/${name}/node_modules/vitest`, installed('vitest'))
    mkdirSync(app.path(`libs/${name}/node_modules/.bin`))
    symlinkSync('../vitest/vitest.mjs', app.path(`libs/${name}/node_modules/.bin/vitest`))
  }
  app.write({ 'libs/money/src/index.test.ts': PASSING })
  const run = () =>
    shell(app, 'node node_modules/expect-arch/dist/cli.js init -y', {
      NODE_PATH: app.path('node_modules/.pnpm/node_modules'),
    })
  return { app, ...run() }
}

test('under pnpm, the spec goes into a workspace that has the runner, and checks all of them', () => {
  const { app, status, output } = strictMonorepo(true)
  expect([status, commandIn(output)], output).toEqual([
    0,
    'pnpm --dir libs/money exec vitest run src/architecture.test.ts',
  ])
  expect(output).toContain('The spec passes')
  // Vitest would find a config in the root from every workspace.
  expect(existsSync(app.path('vitest.config.mjs'))).toBe(false)
  app.write({ 'libs/dates/src/index.ts': "import '../../money/src'" })
  expect(shell(app, 'cd libs/money && node node_modules/vitest/vitest.mjs run').output).toMatch(
    /Test Files +1 failed \| 1 passed.*libs\/dates\/src\/index.ts:1:1 {2}imports libs\/money/s,
  )
})

test("a runner in pnpm's hidden store is not installed, and init says how to add it", () => {
  const { status, output } = strictMonorepo(false)
  expect(status).toBe(0)
  expect(output).toContain('The spec was not run, because vitest must be installed first.')
  expect(output).toContain('Add to your devDependencies: vitest\n  pnpm add -D -w vitest\n')
})

test("under Jest's projects, the spec joins one of them without its global set-up, or gets its own where they are listed", () => {
  const project = (name, tests) => ({
    [`${name}/jest.config.js`]:
      "module.exports = { transform: { '[.]ts$': require.resolve('../../strip.cjs') }, globalSetup: require.resolve('../../reset.cjs') }",
    [`${name}/project.json`]: {},
    [`${name}/src/index.ts`]: 'export const one = 1',
    ...Object.fromEntries(
      tests.map((each) => [`${name}/src/${each}.spec.ts`, "test('passes', (): void => {})"]),
    ),
  })
  const app = consumer(undefined, {
    ...manifest('jest'),
    'nx.json': {},
    'jest.config.js':
      "module.exports = { projects: 'apps libs'.split(' ').map((each) => each + '/*'), collectCoverage: true, coverageThreshold: { global: { lines: 100 } } }",
    'strip.cjs':
      "exports.process = (text) => ({ code: require('typescript').transpile(text, { module: 'commonjs', target: 'es2022' }) })",
    'reset.cjs': "module.exports = () => require('fs').writeFileSync(__dirname + '/was-reset', '')",
    ...project('apps/web', ['a']),
    ...project('libs/model', ['a', 'cart/b.service']),
  })
  const { output } = init(app)
  expect(commandIn(output), output).toBe(
    'npx jest libs/model/src/architecture.spec.ts --globalSetup= --globalTeardown= --coverage=false',
  )
  expect(output).toMatch(/The spec passes.*Nx skips a workspace's tests/s)
  expect(existsSync(app.path('was-reset'))).toBe(false)

  app.remove('libs/model/src/architecture.spec.ts')
  const listing = (more) => ({
    'jest.config.js': `module.exports = { projects: [${more}'<rootDir>/apps/web'] }`,
  })
  const [, line] = /add this to projects:\n(.*)/.exec(init(app.write(listing('')), '--no-run').output)
  expect(app.write(listing(`${line}, `)).command('jest', '--no-watchman').output).toMatch(
    /Test Suites: 2 passed, 2 total/,
  )
})

test("Vitest's global set-up is not run either, and ESLint can import the spec's rules", () => {
  const app = consumer(undefined, {
    ...SOURCES,
    ...manifest('vitest'),
    'vitest.config.mjs': "export default { test: { projects: [{ test: { globalSetup: './reset.mjs' } }] } }",
    'reset.mjs': "import fs from 'node:fs'\nexport default () => fs.writeFileSync('was-reset', '')",
    'tests/unit/a.test.ts': PASSING,
    'eslint.config.cjs': 'module.exports = []',
  })
  const { output } = init(app)
  expect([specIn(output), commandIn(output)], output).toEqual([
    'tests/unit/architecture.test.ts',
    'npx vitest run --config tests/unit/vitest.architecture.config.mjs',
  ])
  expect(output).toContain('The spec passes')
  expect(existsSync(app.path('was-reset'))).toBe(false)
  expect(app.read('tests/unit/architecture-rules.d.mts')).toContain('rules(): Rule[]')

  const [, imports, entry] = /add to ESLint's eslint.config.cjs:\n(.*\n.*)\n(.*)/.exec(output)
  app.write({
    'eslint.config.cjs': `${imports}\nmodule.exports = [\n${entry}\n]`,
    'src/data/up.js': "import '../ui/page'",
  })
  expect(shell(app, 'node node_modules/eslint/bin/eslint.js src/data/up.js').output).toMatch(
    /1:\d+ +error .*a layer above/s,
  )
})

test('a spec that fails among the other tests is removed again, and runs separately', () => {
  const app = consumer(undefined, {
    ...SOURCES,
    ...manifest('jest'),
    'jest.config.json': { moduleNameMapper: { '^expect-arch$': '<rootDir>/nowhere' } },
    'src/__tests__/a.js': "test('passes', () => {})",
    'eslint.config.mjs': 'export default []',
  }).commit()
  const { status, output } = init(app)
  expect(output).toMatch(/src\/__tests__\/architecture.test.js +the spec\n +src\/architecture-rules.cjs /)
  expect(output).toMatch(
    /Could not locate module expect-arch.*removed again.*The spec passes.*Your tests do not include the spec/s,
  )
  expect([status, commandIn(output)]).toEqual([0, 'npx jest --config test/jest.architecture.config.cjs'])
  expect(untracked(app).filter((path) => !path.startsWith('test/'))).toEqual([])
  expect(existsSync(app.path('src/__tests__/__baselines__'))).toBe(false)
  expect(app.command('jest', '--no-watchman').output).toMatch(/Tests: +1 passed, 1 total/)
  expect(init(app)).toMatchObject({
    status: 1,
    output: expect.stringContaining('found test/architecture.check.js'),
  })
  expect(app.read('test/architecture-rules.cjs')).toContain("'**/architecture-rules.*'")
})

test('where it cannot run at all, init says why and exits with 2', () => {
  const app = folder({
    ...SOURCES,
    ...manifest('vitest'),
    'node_modules/vitest/package.json': { name: 'vitest', version: '1.0.0', bin: 'start.js' },
    'node_modules/.bin/vitest': "#!/bin/sh\necho 'Error: no binary for this system' >&2; exit 1",
  })
  app.link('node_modules/expect-arch', join(inject('modules'), 'expect-arch'))
  const { status, output } = shell(
    app,
    'chmod +x node_modules/.bin/vitest && node node_modules/expect-arch/dist/cli.js init -y',
  )
  expect(output).toMatch(
    /Vitest 1.0.0 is older.*The spec was written, but it fails.*no binary for this system.*Fix the cause/s,
  )
  expect([status, output.includes('Commit them')]).toEqual([2, false])
})

test.each([
  [
    'in JavaScript, though the sources are not',
    { 'spec/cart/a.spec.js': '', 'spec/b.spec.js': '' },
    'spec/architecture.spec.js',
  ],
  [
    'beside the sources, but in no folder of routes',
    { 'src/routes/a.test.tsx': '' },
    'src/architecture.test.ts',
  ],
  [
    "away from Playwright's",
    {
      'tests/a.spec.ts': "import '@playwright/test'",
      'tests/b.spec.ts': "import '@playwright/test'",
      'src/a.test.ts': '',
    },
    'src/architecture.test.ts',
  ],
  [
    'with the whole ending that the config asks for',
    {
      'src/cart.total.unit.test.ts': '',
      'vitest.config.mjs': "export default { test: { include: ['**/*.unit.test.ts'] } }",
    },
    'src/architecture.unit.test.ts',
  ],
])('the spec is placed like the other tests: %s', (_, files, spec) => {
  expect(
    specIn(
      consumer(undefined, { ...SOURCES, ...manifest('vitest'), ...files }).command('expect-arch', 'init')
        .output,
    ),
  ).toBe(spec)
})

test.each([
  [{ 'yarn.lock': '' }, '', 'yarn vitest run test/architecture.test.ts'],
  [{ 'bun.lock': '' }, '', 'bun run vitest run test/architecture.test.ts'],
  [
    manifest('jest', { type: 'module', scripts: { test: 'NODE_OPTIONS=--experimental-vm-modules jest' } }),
    '--spec a&b/c.test.js',
    'npx --node-options=--experimental-vm-modules jest --runTestsByPath "a&b/c.test.js"',
  ],
])(
  'the command is that of the package manager, in words that any shell reads: %j',
  (files, flags, command) => {
    expect(
      commandIn(
        init(consumer(undefined, { ...SOURCES, ...manifest('vitest'), ...files }), `--no-run ${flags}`)
          .output,
      ),
    ).toBe(command)
  },
)

test.each(['mocha', 'node --test'])('the spec lies where %s does not load it', (script) => {
  const app = consumer(undefined, {
    ...SOURCES,
    'package.json': { scripts: { test: script } },
    'test/a.test.js': '',
  }).commit()
  expect(init(app, '--no-run').output).toContain(`because the other tests run under ${script}`)
  expect(untracked(app).filter((path) => !/^architecture\/(?!.*\.test\.)/.test(path))).toEqual([])
})

test('it writes no config that would hide one from a folder above', () => {
  const app = consumer(undefined, {
    'vitest.config.mjs': 'export default {}',
    'shop/package.json': {},
    'shop/src/a.js': '',
  })
  const { output } = shell(app, 'cd shop && node ../node_modules/expect-arch/dist/cli.js init -y --no-run')
  expect([output.includes('Wrote'), existsSync(app.path('shop/vitest.config.mjs'))]).toEqual([true, false])
})
