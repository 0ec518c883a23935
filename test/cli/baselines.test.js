import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { CHECKOUT } from '../support/project.js'
import { consumer } from '../support/runners.js'

const PATH = 'test/__baselines__/a.test.js/no-sql.baseline'
const baseline = (...entries) => ({
  [PATH]: `expect-arch baseline 1\nrule: no | <sql>\n\n${entries.join('\n')}\n`,
})
const [A, B, C] = ['src/ui/a', 'src/ui/deep/b', 'src/api/c'].map(
  (file) => `${file}.ts -> src/db.ts: imports query`,
)
const indebted = () =>
  consumer(undefined, { ...baseline(A, B, C), 'test/a.test.js': '', 'src/api/c.ts': '' }).commit()
const baselines = (app, args = '', env) => app.command('expect-arch', `baselines ${args}`, env)

test('it shows the debt by rule and by folder, in three formats', () => {
  const app = indebted()
  expect(baselines(app).stdout).toBe(
    `3 frozen violations in 1 baseline\n\nBy rule\n  3  no | <sql>  ${PATH}\n\nBy folder\n  2  src/ui\n  1  src/api\n`,
  )
  expect(JSON.parse(baselines(app, '--format json --depth 1').stdout)).toEqual({
    total: 3,
    rules: [{ rule: 'no | <sql>', baseline: PATH, count: 3, obsolete: false }],
    folders: [{ folder: 'src', count: 3 }],
  })
  expect(baselines(app, '--format markdown').stdout).toContain(
    '| Rule | Frozen |\n| --- | ---: |\n| no \\| \\<sql\\> | 3 |',
  )
  app.remove('test/a.test.js')
  expect(baselines(app).stdout).toContain('(obsolete: its test file is gone)')
})

test('--since shows the changes, and --fail-on-growth fails on any addition', () => {
  const app = indebted().write(baseline(A))
  expect(baselines(app, '--since HEAD --fail-on-growth')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Since HEAD: 0 added, 2 removed'),
  })
  const added = A.replace('query', 'save')
  app.write(baseline(A, added))
  expect(baselines(app, '--since HEAD').status).toBe(0)
  expect(baselines(app, '--since HEAD --fail-on-growth')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(`    + ${added}\n    - ${B}`),
  })
  expect(baselines(app, '--since HEAD --format markdown').stdout).toContain(`\`\`\`diff\n+ ${added}\n`)
})

test('a moved source or test file is no growth', () => {
  const app = indebted().write(baseline(A, B, C.replace('api', 'web')))
  app.move('src/api', 'src/web')
  app.move('test/__baselines__/a.test.js', 'test/__baselines__/b.test.js')
  expect(baselines(app, '--since HEAD --fail-on-growth')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('0 added, 0 removed'),
  })
})

test.each([
  ['baselines --since nowhere', {}, 'Git knows no commit nowhere'],
  ['baselines --fail-on-growth', {}, 'needs --since'],
  ['baselines --format xml', {}, "--format takes text, json, markdown, and not 'xml'"],
  ['baselines --nope', {}, "Unknown option '--nope'"],
  ['baselines', { [PATH]: 'junk' }, `${PATH} is damaged`],
  ['graph src/ui src/api', {}, 'Put a pattern in quotes'],
  ['graph lib/*', {}, 'lib/* matches no source file'],
  ['graph -o a.png', {}, "and not 'png'"],
  ['paint', {}, "There is no command 'paint'"],
  ['', {}, 'A command is missing'],
])('"%s" is an error, without a stack', (args, files, says) => {
  const { status, stdout, output } = indebted().write(files).command('expect-arch', args)
  expect([status, stdout]).toEqual([2, ''])
  expect(output).toContain(says)
  expect(output).not.toMatch(/^ +at /m)
})

test('a guard over no baselines is an error', () => {
  expect(baselines(consumer().commit(), '--since HEAD --fail-on-growth')).toMatchObject({
    status: 2,
    output: expect.stringContaining('nothing was checked'),
  })
})

test('--help, --version and NO_COLOR', () => {
  const app = indebted()
  expect(app.command('expect-arch', '--version').stdout.trim()).toBe(
    JSON.parse(readFileSync(`${CHECKOUT}/package.json`)).version,
  )
  expect(app.command('expect-arch', '--help')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/init.*baselines.*graph/s),
  })
  expect(app.command('expect-arch', 'graph -h').stdout).toContain('--ignore-types')
  const isColoured = (env) => baselines(app, '', env).stdout.includes('\x1b[')
  expect(
    [{ NO_COLOR: '', FORCE_COLOR: '1' }, { FORCE_COLOR: '1' }, { NO_COLOR: '', CI: 'true' }].map(isColoured),
  ).toEqual([true, false, false])
})
