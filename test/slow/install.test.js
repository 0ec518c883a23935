// Real installs from the registry, outside the checkout.
import { execFileSync, spawnSync } from 'node:child_process'
import { cpSync, existsSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import { expect, inject, test } from 'vitest'
import { blocksOf } from '../support/examples.js'
import { CHECKOUT, folder } from '../support/project.js'
import { environment } from '../support/runners.js'

const PNPM = `${CHECKOUT}/node_modules/.bin/pnpm`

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
    const files = blocksOf('docs/setup.md').filter(({ path }) => /jest|layers/.test(path))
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
