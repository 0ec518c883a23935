// Under -u, the plugin removes a baseline only if its test file ran, whole, and nothing in it could claim it.
import { execFileSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { consumer, FREEZE, LAYERS, pluginConfig, SHOP } from '../support/runners/consumer.js'

const LIVE = 'ui-should-not-depend-on-data.baseline'
const baselineOf = (spec, name) => ({
  [`test/__baselines__/${spec}/${name}.baseline`]: `expect-arch baseline 1\nname: ${name}\nrule: old\n`,
})
const freeze = (name) => `expect(rule).toMatchViolationBaseline(${name})`

test('merged reports, a check of types and a list remove nothing, and a real run beside them does', () => {
  const app = consumer('plugin', {
    ...SHOP,
    'tsconfig.json': { compilerOptions: { noCheck: true, types: [] }, include: ['test'] },
    ...pluginConfig({ typecheck: { include: ['test/*.test.ts'] } }),
  }).spec(FREEZE, 'test/a.test.ts')
  const left = () => Object.keys(app.baselines('test/__baselines__/a.test.ts'))
  const env = { PATH: `${app.path('bin')}:${process.env.PATH}` }
  app.write({ 'bin/tsc': '#!/bin/sh\nexec node node_modules/typescript/bin/tsc "$@"\n' })
  execFileSync('chmod', ['+x', app.path('bin/tsc')])
  expect(app.run('--reporter=blob --shard=1/1').status).toBe(0)
  app.write(baselineOf('a.test.ts', 'old'))
  for (const args of ['--merge-reports', 'run --typecheck.only', 'list']) {
    const { status, output } = app.command('vitest', `${args} -u`, env)
    expect([status, left()], output).toEqual([0, ['old.baseline', LIVE]])
    expect(output).not.toContain('expect-arch:')
  }
  expect(app.run('--typecheck -u', env).output).toContain('removed 1 obsolete baseline')
  expect(left()).toEqual([LIVE])
})

test('a baseline that a test could claim under another condition is reported and kept', () => {
  const kept = {
    named: `if (process.env.FULL) test('a', () => ${freeze("'old'")})`,
    unnamed: `test('a', () => { if (process.platform === 'sunos') ${freeze('')} })`,
    uncalled: `const later = () => ${freeze("'old'")}`,
    listed: `test.each(['new', ...(globalThis.full ? ['old'] : [])])('%s', (name) => ${freeze('name')})`,
    helped: `import { frozen } from './helper.js'\nfrozen('new', rule)\nglobalThis.full && frozen('old', rule)`,
    imported: `if (process.env.FULL) await import('./helper.js')`,
    computed: `if (process.env.MORE) await import(process.env.MORE)`,
    packaged: `import 'company-rules'`,
  }
  const removed = {
    retired: `if (process.env.FULL) test('a', () => {})`,
    commented: `// test('a', () => ${freeze("'old'")})`,
    renamed: `if (!process.env.FULL) test('a', () => ${freeze("'new'")})`,
    shortened: `test.each(['new'])('%s', (name) => ${freeze('name')})`,
  }
  const app = consumer('plugin', {
    ...SHOP,
    'test/helper.js': `import { expect, test } from 'vitest'\nexport const frozen = (name, rule) => test(name, () => ${freeze('name')})`,
    'test/node_modules/company-rules/package.json': { peerDependencies: { 'expect-arch': '*' } },
    'test/node_modules/company-rules/index.js': '',
  })
  const all = { ...kept, ...removed }
  for (const [name, body] of Object.entries(all))
    app
      .spec(`${LAYERS}${body}\ntest('other', () => {})`, `test/${name}.test.js`)
      .write(baselineOf(`${name}.test.js`, 'old'))
  const { status, output } = app.run('--no-isolate --maxWorkers=1 -u')
  const left = Object.keys(all).filter(
    (name) => 'old.baseline' in app.baselines(`test/__baselines__/${name}.test.js`),
  )
  expect([status, left], output).toEqual([0, Object.keys(kept)])
  expect(output).toContain('kept 8 baselines that no test used in this run')
  expect(output).toContain('removed 4 obsolete baselines')
})

test('in a sparse checkout, a baseline that is named after what is checked out is kept', () => {
  const app = consumer('plugin', { ...SHOP, ...baselineOf('arch.test.js', 'admin') }).spec(
    `${LAYERS}for (const { name } of project.slices('src/*')) test(name, () => ${freeze('name')})`,
  )
  execFileSync('sh', ['-c', 'git init -q && git config core.sparseCheckout true'], { cwd: app.root })
  expect(app.run('-u').output).toContain('kept 1 baseline')
  expect(app.baselines()).toHaveProperty(['admin.baseline'])
})

test('claims arrive from every pool, through retries, repeats and a replaced process.env', () => {
  const pools = ['forks', 'threads', 'vmThreads', 'vmForks']
  const app = consumer('plugin', {
    ...SHOP,
    'clean.js': 'process.env = {}',
    ...pluginConfig({
      projects: pools.map((pool) => ({
        test: { name: pool, pool, include: [`test/${pool}.test.js`], setupFiles: ['./clean.js'] },
      })),
    }),
  })
  for (const pool of pools) {
    app.write(baselineOf(`${pool}.test.js`, 'old')).spec(
      `${LAYERS}let tries = 0
      test('retried', { retry: 1 }, () => { expect(tries++).toBe(1); ${freeze("'retried', { shrinkOnly: true }")} })
      test('repeated', { repeats: 1 }, () => ${freeze("'repeated'")})`,
      `test/${pool}.test.js`,
    )
  }
  const { status, output } = app.run('-u', { EXPECT_ARCH_ACCEPT: '1' })
  expect(status, output).toBe(0)
  for (const pool of pools) {
    const folder = `test/__baselines__/${pool}.test.js`
    expect(Object.keys(app.baselines(folder))).toEqual(['repeated.baseline', 'retried.baseline'])
    expect(output).toContain(`wrote the baseline ${folder}/repeated.baseline`)
  }
})

test.each([
  ['one project', '--project=a'],
  ['one shard', '--shard=1/2'],
  ['one line', 'test/arch.test.js:3'],
])('a run of %s removes nothing', (_, args) => {
  const app = consumer('plugin', {
    ...SHOP,
    ...baselineOf('arch.test.js', 'old'),
    ...pluginConfig({ projects: [{ test: { name: 'a' } }, { test: { name: 'b' } }] }),
  }).spec("test('a', () => {})\ntest('b', () => {})")
  expect(app.run(`${args} -u`).output).toMatch(/Tests +2 passed/)
  expect(app.baselines()).toHaveProperty(['old.baseline'])
})
