import { expect, test } from 'vitest'
import { annotationsIn } from '../support/oracles/ci-reports.js'
import { consumer, RUNNERS } from '../support/runners/consumer.js'

const SOURCES = {
  '.git/HEAD': '',
  'packages/shop/src/db.ts': 'export const [query, save] = [1, 2]\n',
  'packages/shop/src/old.ts': "import { query } from './db'\n",
  'packages/shop/src/new.ts': "// Saves.\nimport { save } from './db'\n",
  'packages/shop/__baselines__/a.test.js/frozen.baseline':
    'expect-arch baseline 1\nname: frozen\nrule: any\n\nsrc/old.ts -> src/db.ts: imports query\n',
}

const SPEC = {
  vitest: "import { beforeAll, describe, expect, test } from 'vitest'; import * as arch from 'expect-arch'",
  jest: "const arch = require('expect-arch'); test.fails = test.failing; jest.retryTimes(1)",
}

function monorepo(runner, specs) {
  const files = Object.entries(specs).map(([name, body]) => [
    `packages/shop/${name}.test.js`,
    `${SPEC[runner]}\n${body}`,
  ])
  const app = consumer(runner, { ...SOURCES, ...Object.fromEntries(files) })
  const config = runner === 'jest' ? 'jest.config.cjs' : 'vitest.config.mjs'
  app.move(config, `packages/shop/${config}`)
  return app
}

const RULES = `
const project = arch.loadProject()
const rule = (name, files = 'src/new.ts') => project.files(files).shouldNot(arch.dependOn('src/db.ts')).as(name)
let tries = 0
test('baseline', () => { expect(rule('frozen', 'src/{old,new}.ts')).toMatchViolationBaseline() })
test('matcher', () => { expect(project.file('src/new.ts')).not.toDependOn('src/db.ts') })
test('check', () => { arch.policy('all', [rule('in a policy'), rule('holds', 'src/db.ts')]).check() })
test('warns', () => { expect(rule('warns').severity('warn')).toHold() })
test.concurrent('concurrent', async () => { await null; rule('concurrent').check() })
test.concurrent('beside it', async () => {})
test('caught', () => { expect(() => rule('caught').check()).toThrow() })
test('negated', () => { expect(rule('negated')).not.toHold() })
test.fails('meant to fail', () => { expect(rule('meant to fail')).toHold() })
test('flaky', () => { expect(rule('flaky', tries++ ? 'src/db.ts' : 'src/new.ts')).toHold() })
test('empty', () => { expect(rule('empty', 'src/gone')).toHold() })
test('before its matcher', () => { expect(project.file('src/gone.ts')).toHaveName('x') })
`

test.each(RUNNERS)(
  '%s tells CI what failed its tests, once, by paths from the top of the repository',
  (runner) => {
    const app = monorepo(runner, {
      a: RULES,
      b: "arch.loadProject('gone')\ntest('never runs', () => {})",
      c: "beforeAll(() => { arch.loadProject('gone') })\ntest('never runs', () => {})",
    })
    const args = {
      vitest: ['vitest/vitest.mjs', 'run', '--retry=1', '--reporter=json', '--pool=threads'],
      jest: ['jest/bin/jest.js', '--no-watchman', '--json', '-i'],
    }[runner]
    const { status, stdout, output } = app.node(
      [
        '-e',
        `process.chdir('packages/shop'); import(require('url').pathToFileURL(process.argv[1]))`,
        '--',
        app.path(`node_modules/${args[0]}`),
        ...args.slice(1),
      ],
      { CI: 'true', GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: app.root, EXPECT_ARCH_REPORT: '../../results' },
    )
    const at = 'packages/shop/src/new.ts:2'
    const annotations = [
      `error ${at} concurrent`,
      `error ${at} frozen`,
      `error ${at} in a policy`,
      `error ${at} src/new.ts should not depend on src/db.ts`,
      `warning ${at} warns`,
    ]
    expect(annotationsIn(output), output).toEqual(annotations)
    // Standard output stays the reporter's.
    expect([status, annotationsIn(stdout)]).toEqual([1, []])

    expect(annotationsIn(app.command('expect-arch', 'report results --format github').stdout)).toEqual(
      [
        ...annotations,
        'error packages/shop/a.test.js:undefined Not completed: before its matcher',
        'error packages/shop/a.test.js:undefined Not completed: empty',
        'error packages/shop/b.test.js:undefined Not completed: packages/shop/b.test.js',
        `error packages/shop/c.test.js:undefined Not completed: ${runner === 'jest' ? 'never runs' : 'c.test.js'}`,
      ].sort(),
    )
  },
)
