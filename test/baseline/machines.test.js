// What differs between machines: line ends, git, shells, and disks that refuse.
import { afterEach, describe, expect, test, vi } from 'vitest'
import { beAsync, dependOn } from 'expect-arch'
import { frozen, PASSES, uses } from '../support/samples/frozen-project.js'
import { consumer, LAYERS, SHOP } from '../support/runners/consumer.js'

test('a violation that quotes two lines of code is the same with CRLF, also in a baseline that has those', () => {
  const source =
    "const names = { saved: 'saved' } as const\nclass Listener {\n  [names\n    .saved]() {}\n}\n"
  const rule = (project) => project.classes().members().should(beAsync())
  const [unix, windows] = [source, source.replaceAll('\n', '\r\n')].map((text) =>
    frozen({ 'a.ts': text }, rule),
  )
  expect(windows.entries()).toEqual(unix.entries())
  expect(unix.entries().join()).toContain('\\n')
  expect(unix.edit((text) => text.replace('\\n', '\\r\\n')).run('none')).toEqual({ pass: true, says: '' })
})

test('a baseline under an old spelling passes in CI as it is, and -u renames it', () => {
  const app = frozen({ 'ui/a.ts': uses('x') }, (project) => project.files('./ui').shouldNot(dependOn('data')))
  const [text, old] = [
    app.read(app.baseline),
    '__baselines__/arch.test.js/files-in-c-shop-ui_1234abcd.baseline',
  ]
  app.write({ [old]: text.replace('in ui', 'in C:\\shop\\ui') }).remove(app.baseline)
  expect(app.run('none')).toEqual({ pass: true, says: '' })
  expect(app.write({ 'ui/b.ts': uses('x') }).run().says).toContain('1 new violation (1 frozen)')
  expect(app.write({ 'ui/b.ts': '' }).run('all').says).toContain('renamed the baseline')
  expect(app.read(app.baseline)).toBe(text)
  expect(() => app.read(old)).toThrow('ENOENT')
})

test.each([
  ['is missing', { PATH: '/nowhere' }, 'git is not installed'],
  [
    'refuses',
    { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' },
    'git refuses this repository (fatal: detected dubious ownership',
  ],
  ['has no repository', undefined, 'this is not a git repository'],
])('where git %s, an unseen rename is not blamed on git add', (_, env, reason) => {
  const app = frozen({ 'ui/a.ts': uses('x'), '.gitignore': 'node_modules' }).commit()
  app.move('ui/a.ts', 'ui/b.ts')
  expect(app.commit().run('none')).toMatchObject(PASSES)
  if (!env) app.remove('.git')
  // The machine's own settings may trust every folder.
  const settings = { GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_NOSYSTEM: '1', LC_ALL: 'C' }
  for (const [name, value] of Object.entries({ ...settings, ...env })) vi.stubEnv(name, value)
  const { says } = app.run('none')
  expect(says).toContain(reason)
  expect(says).not.toContain('git add')
})

describe('on Windows', () => {
  const { platform } = process
  afterEach(() => Object.defineProperty(process, 'platform', { value: platform }))

  test.each([
    ['cmd and PowerShell', '', /To accept it: cmd \/c "set EXPECT_ARCH_ACCEPT=1&& npx vitest run \S+ -u"$/],
    ['Git Bash', 'MINGW64', /To accept it: EXPECT_ARCH_ACCEPT=1 npx vitest run \S+ -u$/],
  ])('the advice is one that %s can run', (_, system, advice) => {
    const app = frozen({}).write({ 'ui/a.ts': uses('x') })
    app.load()
    vi.stubEnv('MSYSTEM', system)
    Object.defineProperty(process, 'platform', { value: 'win32' })
    expect(app.run('all', { shrinkOnly: true }).says).toMatch(advice)
  })
})

test('a write waits for a file that is in use, and says in words why it fails', () => {
  const app = consumer(undefined, {
    ...SHOP,
    'a.cjs': `const fs = require('node:fs'), { expect } = require('expect'), arch = require('expect-arch')
      expect.extend({ ...require('expect-arch/matchers') })
      const project = arch.loadProject()${LAYERS}
      for (let [step, code, times] of [['renameSync', 'EPERM', 3], ['mkdirSync', 'EACCES', 1], ['openSync', 'EROFS', 1]]) {
        const real = fs[step]
        fs[step] = (...args) => {
          if (/__baselines__/.test(args[0]) && args[1] !== 'r' && times-- > 0) throw Object.assign(new Error('raw'), { code })
          return real(...args)
        }
        try { expect(rule).toMatchViolationBaseline(code.toLowerCase()) } catch (error) { console.log(error.message) }
      }`,
  })
  expect(app.node(['a.cjs']).stdout).toBe(
    'The baseline __baselines__/a.cjs/eacces.baseline cannot be written: it or its folder is read-only, or belongs to another user (EACCES).\n' +
      'The baseline __baselines__/a.cjs/erofs.baseline cannot be written: its disk is mounted read-only (EROFS).\n',
  )
  expect(Object.keys(app.baselines('__baselines__/a.cjs'))).toEqual(['eperm.baseline'])
})

test('a command takes off the quotes that cmd passes on, and says why its file cannot be written', () => {
  const { status, output } = consumer(undefined, SHOP).command(
    'expect-arch',
    "graph 'src/*' --output='src/ui/cart.ts/a.mmd'",
  )
  expect([status, output]).toEqual([
    2,
    expect.stringMatching(
      /^expect-arch: src\/ui\/cart.ts\/a.mmd cannot be written: a part of its path is a file/,
    ),
  ])
})

test("a node_modules without this system's parser is named", () => {
  const app = consumer(undefined, SHOP)
  const { status, output } = app.command('expect-arch', 'cycles', {
    NAPI_RS_NATIVE_LIBRARY_PATH: app.path('missing.node'),
  })
  expect([status, output]).toEqual([
    2,
    expect.stringMatching(/^expect-arch: The parser, oxc-parser, has no build for this system[^\n]*\n$/),
  ])
})
