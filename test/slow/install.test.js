// Real installs from the registry, outside the checkout.
import { execFileSync, spawnSync } from 'node:child_process'
import { cpSync, existsSync, readdirSync, statSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import { expect, inject, test } from 'vitest'
import { blocksOf } from '../support/docs/examples.js'
import { CHECKOUT, folder } from '../support/project.js'
import { environment } from '../support/runners/consumer.js'

const PNPM = `${CHECKOUT}/node_modules/.bin/pnpm`
const YARN = `${CHECKOUT}/node_modules/@yarnpkg/cli-dist/bin/yarn.js`

/** A repository with the checkout's files as they are now. */
function gitUrl() {
  const clone = folder()
  const files = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: CHECKOUT,
    encoding: 'utf8',
  }).split('\0')
  for (const path of files)
    if (path && existsSync(`${CHECKOUT}/${path}`)) cpSync(`${CHECKOUT}/${path}`, clone.path(path))
  return `git+${pathToFileURL(clone.commit().root)}`
}

test.each([
  ['npm', 'the tarball', 'jest'],
  ['pnpm', 'the tarball', 'vitest'],
  ['pnpm', 'the tarball', 'jest'],
  ['npm', 'a git URL', 'vitest'],
])('installed by %s from %s, it runs the main job under %s alone', (manager, source, runner) => {
  const app = folder()
  cpSync(`${CHECKOUT}/fixtures/demo`, app.root, { recursive: true })
  if (runner === 'jest') {
    for (const path of ['test', 'vitest.config.ts']) app.remove(path)
    const files = blocksOf('docs/guides/setup.md').filter(({ path }) => /jest|layers/.test(path))
    app.write({
      'package.json': { private: true },
      ...Object.fromEntries(files.map(({ path, code }) => [path, code])),
    })
  }
  const wanted = [
    source === 'a git URL' ? gitUrl() : inject('tarball'),
    runner === 'jest' ? 'jest@30' : 'vitest@4',
  ]
  execFileSync(
    manager === 'npm' ? 'npm' : PNPM,
    [manager === 'npm' ? 'install' : 'add', '--save-dev', '--prefer-offline', ...wanted],
    { cwd: app.root, stdio: 'pipe' },
  )
  const run = (name, ...args) =>
    spawnSync(app.path(`node_modules/.bin/${name}`), args, {
      cwd: app.root,
      env: environment(),
      encoding: 'utf8',
    })
  const runTests = () => run(runner, ...(runner === 'jest' ? [] : ['run']))

  expect(runTests()).toMatchObject({ status: 0 })
  app.write({ 'src/ui/cart.js': "// @flow\nimport { query } from '@/data/db'\nconst a: ?number = 1" })
  expect(runTests()).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('1 new violation (2 frozen)'),
  })
  expect(run('expect-arch', 'graph', '--format', 'svg').stdout).toContain('ui → data: 2, 1 frozen')
  expect(existsSync(app.path(`node_modules/${runner === 'jest' ? 'vitest' : 'jest'}`))).toBe(false)
})

test("under Yarn's Plug'n'Play, it reads a large project whose base config lies in a zip file", () => {
  const spec = "test('layers', () => expect(loadProject('.').files('src/ui')).not.toDependOn('db'))"
  const app = folder({
    'package.json': { private: true, workspaces: ['db'], dependencies: { db: 'workspace:*' } },
    'yarn.lock': '',
    '.gitignore': '.pnp.*\n.yarn/install-state.gz\n.yarn/unplugged\n',
    'tsconfig.json': { extends: '@tsconfig/node20/tsconfig.json' },
    'db/package.json': { name: 'db', main: 'index.ts' },
    'db/index.ts': '',
    'src/ui/cart.ts': "import 'db'\nimport 'vitest/config'\n",
    'src/ui/home.ts': "import 'vitest/secret'\n",
    ...Object.fromEntries(
      Array.from({ length: 3000 }, (_, n) => [`src/file${n}.ts`, `import './file${n >> 1}'`]),
    ),
    'vitest.config.mjs': `import { expectArch } from 'expect-arch/plugin'
      export default { plugins: [expectArch()], test: { include: ['*.spec.mjs'] } }`,
    'a.spec.mjs': `import { expect, test } from 'vitest'\nimport { loadProject } from 'expect-arch'\n${spec}`,
    'jest.config.json': {
      testMatch: ['**/*.spec.cjs'],
      setupFilesAfterEnv: ['expect-arch/jest'],
      transform: {},
    },
    'a.spec.cjs': `const { loadProject } = require('expect-arch')\n${spec}`,
    // Without a cache, the earlier snapshot goes to the scanning process on its standard input.
    'reload.cjs': `const load = () => require('expect-arch').loadProject('.', { cache: false })
      load()
      require('fs').writeFileSync('src/new.ts', '')
      console.log([...load().files('src')].length)`,
  })
  const registry = execFileSync('npm', ['config', 'get', 'registry'], { encoding: 'utf8' }).trim()
  const yarn = (...args) =>
    spawnSync(process.execPath, [YARN, ...args], {
      cwd: app.root,
      encoding: 'utf8',
      env: {
        ...environment(),
        NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS,
        YARN_NPM_REGISTRY_SERVER: registry,
        YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
        YARN_ENABLE_TELEMETRY: '0',
        YARN_NODE_LINKER: 'pnp',
      },
    })
  const wanted = [
    `expect-arch@file:${inject('tarball')}`,
    '@tsconfig/node20',
    'vitest@4',
    'vite@7',
    'jest@30',
  ]
  const installed = yarn('add', '--dev', ...wanted)
  expect(installed.status, installed.stdout).toBe(0)
  app.commit()

  for (const command of [['vitest', 'run'], ['jest']]) {
    const { status, stderr } = yarn(...command)
    expect(stderr).toContain('src/ui/cart.ts:1')
    expect(stderr).toContain('vitest/secret')
    expect(stderr).not.toContain('vitest/config')
    expect(status).toBe(1)
  }

  const cache = app.path('.yarn/node_modules/.cache/expect-arch')
  const inodes = () => readdirSync(cache).map((name) => statSync(`${cache}/${name}`).ino)
  yarn('jest')
  const warm = inodes()
  yarn('jest')
  expect(inodes()).toEqual(warm)
  expect(app.git('status', '--porcelain', '--untracked-files=all')).not.toContain('expect-arch')
  expect(yarn('node', 'reload.cjs')).toMatchObject({ status: 0, stdout: '3003\n' })
})
