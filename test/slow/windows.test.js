// The package on a Windows build of Node, under Wine. There is no git there.
import { spawnSync } from 'node:child_process'
import { afterAll, expect, inject, test } from 'vitest'
import { place, testSystem } from '../support/runners/other-systems.js'
import { installForWindows, stopWine, wine } from '../support/runners/wine.js'

const CLI = 'node_modules/expect-arch/dist/cli.js'

let app
const node = (args, env) => wine(app.root, ['C:\\node\\node.exe', ...args], env)
const vitest = (args, env) => node(['node_modules/vitest/vitest.mjs', 'run', ...args], env)
const says = (status, text) => ({ status, output: expect.stringContaining(text) })

/** Runs a line as cmd reads it. */
function cmd(line) {
  app.write({ 'line.cmd': `@echo off\r\n${line}\r\n` })
  return wine(app.root, ['cmd', '/c', 'line.cmd'])
}

afterAll(stopWine)

testSystem(() => {
  app = place(installForWindows(inject('tarball')))
  return { app, update: '-u', test: vitest, command: (args, env) => node([CLI, ...args], env) }
})

test('single quotes, which cmd passes on, are no part of a pattern', () => {
  expect(cmd(`node ${CLI} graph 'src/*' --exclude='src/services'`)).toEqual(
    node([CLI, 'graph', 'src/*', '--exclude=src/services']),
  )
})

test("Vite's alias from a URL's pathname leads to its files", () => {
  app.write({
    'aliased/view.ts': "import '~/data/db'",
    'aliased/vitest.config.js': `import { expectArch } from 'expect-arch/plugin'
      const alias = { '~': decodeURI(new URL('../src', import.meta.url).pathname) }
      export default { plugins: [expectArch()], resolve: { alias }, test: { include: ['aliased/*.test.js'], globals: true } }`,
    'aliased/a.test.js': `import { loadProject } from 'expect-arch'
      test('alias', () => expect(loadProject().files('aliased/view.ts')).toDependOn('src/data'))`,
  })
  expect(vitest(['--config', 'aliased/vitest.config.js'])).toEqual(says(0, '1 passed'))
  app.remove('aliased')
})

const JEST_SPEC = `const arch = require('expect-arch')
  test('debt', () => expect(arch.loadProject().files('src/jobs').shouldNot(arch.dependOn('src/data'))).toMatchViolationBaseline('debt', { shrinkOnly: true }))`
const BASELINE = 'jest/__baselines__/a.test.cjs/debt.baseline'

test('under Jest, the advice runs in cmd, and a missing git is named', () => {
  app.write({
    '.git/HEAD': 'ref: refs/heads/main\n',
    'jest.config.cjs':
      "module.exports = { setupFilesAfterEnv: ['expect-arch/jest'], transform: {}, testRegex: 'a.test.cjs' }",
    'jest/a.test.cjs': JEST_SPEC,
    [BASELINE]:
      'expect-arch baseline 1\r\nname: debt\r\nrule: old\r\n\r\nsrc/jobs/old.ts -> src/data/db.ts: imports\r\n',
    'src/jobs/mail.ts': "import '../data/db'",
  })
  const { status, output } = node(['node_modules/jest/bin/jest.js'])
  expect({ status, output }).toEqual(says(1, 'git is not installed'))
  expect(cmd(/To accept it: (.*)/.exec(output)[1])).toEqual(says(0, '1 added, 1 removed'))
  expect(app.read(BASELINE)).toContain('src/jobs/mail.ts -> src/data/db.ts: imports\r\n')
})

test('a baseline that another program holds open is written once that lets go', () => {
  app.write({
    'src/jobs/sms.ts': "import '../data/db'",
    'held.cjs': `const fs = require('node:fs'), { expect } = require('expect'), arch = require('expect-arch')
      const [path, rule] = ['${BASELINE}', arch.loadProject().files('src/jobs').shouldNot(arch.dependOn('src/data'))]
      const hold = "const fs = require('fs'); fs.openSync(process.argv[1], 'r'); fs.writeFileSync('held', ''); setTimeout(() => {}, 1000)"
      require('node:child_process').spawn(process.execPath, ['-e', hold, path], { stdio: 'ignore' })
      while (!fs.existsSync('held'));
      fs.copyFileSync(path, 'copy')
      try { fs.renameSync('copy', path) } catch (error) { console.log('refused:', error.code) }
      expect.extend({ ...require('expect-arch/matchers') })
      expect.setState({ testPath: require('node:path').resolve('jest/a.test.cjs') })
      expect(rule).toMatchViolationBaseline('debt')`,
  })
  expect(node(['held.cjs'], { EXPECT_ARCH_UPDATE: 'all' })).toEqual(says(0, 'refused: EPERM'))
  expect(app.read(BASELINE)).toContain('sms.ts')
})

test("Linux is told that this node_modules is another system's", () => {
  const { status, stderr } = spawnSync(process.execPath, [CLI, 'cycles'], { cwd: app.root, encoding: 'utf8' })
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/^expect-arch: The parser, oxc-parser, has no build for this system[^\n]*\n$/),
  ])
})
