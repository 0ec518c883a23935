import { execFileSync } from 'node:child_process'
import { describe, expect, test } from 'vitest'
import { folder } from '../support/project.js'
import { consumer } from '../support/runners/consumer.js'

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

describe('--since', () => {
  const D = A.replace('query', 'save')
  const guard = (app, ref = 'main', env) => baselines(app, `--since ${ref} --fail-on-growth`, env)
  const says = (status, text) => ({ status, output: expect.stringContaining(text) })
  /** On a branch, after main has changed its baseline. */
  const branched = (...entries) => {
    const app = indebted()
    app.git('branch', 'feature')
    app
      .write(baseline(...entries))
      .commit()
      .git('checkout', '-q', 'feature')
    return app.write({ 'notes.md': '' }).commit()
  }

  test('compares with the merge base, also during a merge', () => {
    const app = branched(A, D)
    expect(guard(app)).toMatchObject(says(0, '0 added, 0 removed'))
    expect(guard(app.write(baseline(A, B, C, D)))).toMatchObject(says(1, '1 added, 0 removed'))
    app.git('checkout', '-q', '.')
    app.git('merge', '-q', '--no-commit', 'main')
    expect(guard(app)).toMatchObject(says(0, '0 added, 0 removed'))
  })

  test("without a merge base passes only within the ref's own debt, or at a pull request's merge", () => {
    const app = branched(A, D)
    const cut = () => app.write({ '.git/shallow': app.git('rev-parse', 'HEAD', 'main') })
    expect(guard(cut())).toMatchObject(says(2, 'no merge base with main'))
    expect(guard(app.write(baseline(A))).status).toBe(0)
    app.remove('.git/shallow')
    app.write(baseline(A, B)).commit()
    app.git('merge', '-q', '-s', 'ours', '-m', 'merge', 'main')
    expect(guard(cut())).toMatchObject(says(1, '1 violation was added'))
  })

  test('reads the baselines outside a sparse checkout from git', () => {
    const app = indebted()
      .write(baseline(A, B, C, D))
      .commit()
    app.git('sparse-checkout', 'set', '--cone', '--sparse-index', 'src')
    const result = guard(app, 'HEAD~1')
    expect(result).toMatchObject(says(1, '1 added, 0 removed'))
    expect(result.output).not.toContain('obsolete')
  })

  test("counts a submodule's baselines on both sides, and no ignored copy or other worktree", () => {
    const app = indebted()
    const kit = folder(baseline(A)).commit()
    app.git('-c', 'protocol.file.allow=always', 'submodule', 'add', '-q', kit.root, 'kit')
    app.commit().git('worktree', 'add', '-q', 'linked')
    app.write({ '.gitignore': 'node_modules\ndist', [`dist/${PATH}`]: app.read(PATH) })
    expect(guard(app)).toMatchObject(says(0, '4 frozen violations in 2 baselines'))
    expect(guard(app.write({ [`kit/${PATH}`]: baseline(A, D)[PATH] }))).toMatchObject(says(1, '1 added'))
  })

  test('says so if git refuses the repository', () => {
    expect(guard(indebted(), 'main', { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' })).toMatchObject(
      says(2, 'or refuses it'),
    )
  })
})

test.each([
  ['baselines --since nowhere', {}, 'Git cannot find the commit or branch nowhere'],
  ['baselines --fail-on-growth', {}, 'needs --since'],
  ['baselines --format xml', {}, "--format must be one of text, json, markdown, but got 'xml'"],
  ['baselines --nope', {}, "Unknown option '--nope'"],
  ['baselines', { [PATH]: 'junk' }, `${PATH} is damaged`],
  ['graph src/ui src/api', {}, 'Put a pattern in quotes'],
  ['graph lib/*', {}, 'lib/* matches no source file'],
  ['graph -o a.png', {}, 'graph cannot write a .png file. Use .svg, .html, .dot, .mmd or .md'],
  ['paint', {}, "Unknown command 'paint'"],
  ['', {}, 'A command is missing'],
])('"%s" is an error, without a stack', (args, files, says) => {
  const { status, stdout, output } = indebted().write(files).command('expect-arch', args)
  expect([status, stdout]).toEqual([2, ''])
  expect(output).toContain(says)
  expect(output).not.toMatch(/^ +at /m)
})

test('--fail-on-growth without any baseline is an error', () => {
  expect(baselines(consumer().commit(), '--since HEAD --fail-on-growth')).toMatchObject({
    status: 2,
    output: expect.stringContaining('nothing was checked'),
  })
})

test('NO_COLOR and FORCE_COLOR', () => {
  const app = indebted()
  const isColoured = (env) => baselines(app, '', env).stdout.includes('\x1b[')
  expect(
    [{ NO_COLOR: '', FORCE_COLOR: '1' }, { FORCE_COLOR: '1' }, { NO_COLOR: '', CI: 'true' }].map(isColoured),
  ).toEqual([true, false, false])
})

test('comments that excuse code are counted, and a new one is growth', () => {
  const allow = (reason, from = 'db') => `// expect-arch-allow no node:fs: ${reason}\nimport '${from}'\n`
  const app = consumer(undefined, {
    '.gitignore': 'node_modules\ndist',
    'dist/a.js': allow('built'),
    'src/a.ts': allow('a | b'),
    'src/b.ts': `${allow('moves')}${allow('')}const text = \`\n${allow('quoted')}\``,
  }).commit()
  expect(baselines(app).stdout).toBe(
    '0 frozen violations in 0 baselines, and 2 exceptions in comments\n\n' +
      'Allowed by comments\n  no node:fs\n    src/a.ts:1  a | b\n    src/b.ts:1  moves\n',
  )
  expect(baselines(app, '--format markdown').stdout).toContain('| src/a.ts:1 | no node:fs | a \\| b |')

  app.move('src/b.ts', 'src/deep/b.ts')
  app.write({ 'src/a.ts': `\n${allow('reworded')}${allow('more', 'fs')}`, 'src/e.ts': allow('moves') })
  const { status, stdout } = baselines(app, '--since HEAD --fail-on-growth --format json')
  expect([status, JSON.parse(stdout).since]).toEqual([
    1,
    {
      ref: 'HEAD',
      added: [
        { rule: 'no node:fs', entry: 'src/a.ts: allowed by a comment: more' },
        { rule: 'no node:fs', entry: 'src/e.ts: allowed by a comment: moves' },
      ],
      removed: [],
    },
  ])
})

test("comments count in a submodule and outside a sparse checkout, and only under the command's folder", () => {
  const allow = (reason) => `// expect-arch-allow rule: ${reason}\nimport 'db'\n`
  const inner = folder({ 'a.ts': allow('inner') }).commit()
  const app = consumer(undefined, {
    'top.ts': allow('top'),
    'shop/a.ts': allow('here'),
    'shop/far/a.ts': allow('absent'),
  })
  app.commit().git('-c', 'protocol.file.allow=always', 'submodule', 'add', inner.root, 'shop/inner')
  app.commit().git('sparse-checkout', 'set', 'shop/near')
  const cli = app.path('node_modules/expect-arch/dist/cli.js')
  const args = [cli, 'baselines', '--since', 'HEAD', '--fail-on-growth', '--format', 'json']
  const { allowed, since } = JSON.parse(execFileSync(process.execPath, args, { cwd: app.path('shop') }))
  expect(allowed.map(({ file }) => file)).toEqual(['a.ts', 'far/a.ts', 'inner/a.ts'])
  expect(since).toEqual({ ref: 'HEAD', added: [], removed: [] })
})
