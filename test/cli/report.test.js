import { readdirSync } from 'node:fs'
import { marked } from 'marked'
import { expect, test } from 'vitest'
import { annotationsIn, commandsIn, sarifRun } from '../support/oracles/ci-reports.js'
import { consumer } from '../support/runners/consumer.js'

const IMPORT = "import { query } from '../db'\n"
const SOURCES = { 'src/db.ts': 'export const query = 1\n', 'src/ui/a.ts': IMPORT, 'src/api/b.ts': IMPORT }

/** A script is the cheapest runner. */
const script = (body) => `
import * as arch from 'expect-arch'
import * as matchers from 'expect-arch/matchers'
const project = arch.loadProject('.', { include: 'src' })
const rule = (folder) => project.files('src/' + folder).shouldNot(arch.dependOn('src/db.ts')).as(folder)
const attempt = (check) => { try { check() } catch (error) { console.error(error.message) } }
${body}`

function shop(files) {
  const app = consumer(undefined, {
    ...SOURCES,
    'ui.mjs': script("rule('ui').because('it is slow').check()"),
    'api.mjs': script("rule('api').severity('warn').check()"),
    ...files,
  })
  const report = (args = '', env) => app.command('expect-arch', `report ${args}`, env)
  return Object.assign(app, {
    report,
    check: (name, env) => app.node([`${name}.mjs`], { EXPECT_ARCH_REPORT: 'results', ...env }),
    issues: () => JSON.parse(report('results --format gitlab').stdout),
    paths: () => app.issues().map(({ location }) => location.path),
  })
}

test('shards are joined in each format, and a fingerprint survives a moved line', () => {
  const app = shop({ 'src/ui/a.ts': IMPORT + IMPORT.replace('query', 'query as again') })
  app.check('ui', { EXPECT_ARCH_REPORT: 'results/1' })
  app.check('api', { EXPECT_ARCH_REPORT: 'results/2' })
  expect(app.report('', { EXPECT_ARCH_REPORT: 'results' }).stdout).toMatchInlineSnapshot(`
    "## Architecture: 2 new violations, 1 warning

    ### ui

    2 new violations. The rule's reason: it is slow

    - \`src/ui/a.ts:1:10\` imports query from src/db.ts
    - \`src/ui/a.ts:2:10\` imports query from src/db.ts

    ### api

    1 warning.

    - \`src/api/b.ts:1:10\` imports query from src/db.ts
    "
  `)
  expect(app.report('results/1 results/2 -o out/a.sarif')).toMatchObject({ status: 0, stdout: '' })
  const { results, tool, invocations } = sarifRun(app.read('out/a.sarif'))
  expect(invocations[0].executionSuccessful).toBe(true)
  expect(
    results.map(({ ruleIndex, level, locations: [{ physicalLocation: at }] }) => [
      tool.driver.rules[ruleIndex].id,
      level,
      at.artifactLocation.uri,
      at.region,
    ]),
  ).toEqual([
    ['api', 'warning', 'src/api/b.ts', { startLine: 1, startColumn: 10 }],
    ['ui', 'error', 'src/ui/a.ts', { startLine: 1, startColumn: 10 }],
    ['ui', 'error', 'src/ui/a.ts', { startLine: 2, startColumn: 10 }],
  ])
  const fingerprints = results.map(({ partialFingerprints }) => partialFingerprints['expectArch/v1'])
  expect(new Set(fingerprints).size).toBe(3)

  app.write({ 'src/ui/a.ts': `\n\n${app.read('src/ui/a.ts')}` }).check('ui')
  expect(app.issues()).toEqual(
    [3, 4].map((begin, at) => ({
      description: 'imports query from src/db.ts (ui, because it is slow)',
      check_name: 'ui',
      fingerprint: fingerprints[at + 1],
      severity: 'major',
      location: { path: 'src/ui/a.ts', lines: { begin } },
    })),
  )
})

test('results are left out once their code has changed or their spec is gone, or if CI names another run', () => {
  const app = shop()
  app.check('api')
  app.check('ui')
  app.write({ 'src/ui/a.ts': '' }).check('ui')
  expect(app.report('results')).toMatchObject({
    stdout: expect.stringMatching(/no new violation of 1 rule\n\nLeft out: the results of 1 spec/),
    output: expect.stringContaining('left out the results of an earlier run: api.mjs'),
  })
  app.check('api')
  app.check('ui')
  app.remove('api.mjs')
  expect(app.paths()).toEqual([])

  app.write({ 'api.mjs': script("rule('api').check()") }).check('api', { GITHUB_RUN_ID: '1' })
  app.write({ 'src/ui/a.ts': IMPORT }).check('ui', { GITHUB_RUN_ID: '1' })
  expect(app.paths()).toEqual(['src/api/b.ts', 'src/ui/a.ts'])
  app.check('ui', { GITHUB_RUN_ID: '2' })
  expect(app.paths()).toEqual(['src/ui/a.ts'])
})

test('what is frozen is not new, and what could not be checked is not clean', () => {
  const app = shop({
    'all.mjs': script(`
const freeze = (subject) => matchers.toMatchViolationBaseline.call({}, subject)
freeze(rule('ui'))
process.env.EXPECT_ARCH_UPDATE = 'none'
freeze(rule('ui'))
freeze(project.files('src').should(arch.beFreeOfCycles()).as('has no baseline'))
attempt(() => arch.policy('all', [rule('gone'), rule('api')]).check())`),
  })
  app.check('all')
  const { results, invocations } = sarifRun(app.report('results --format sarif').stdout)
  expect(results).toEqual([])
  expect(invocations[0].executionSuccessful).toBe(false)
  const titles = ['has no baseline', 'gone', 'api']
  expect(invocations[0].toolExecutionNotifications.map(({ message }) => message.text.split('\n')[0])).toEqual(
    titles.map((title) => `Not completed: ${title}`),
  )
  expect(app.issues()).toMatchObject(
    titles.map((title) => ({ check_name: title, severity: 'critical', location: { path: 'all.mjs' } })),
  )
  expect(app.report('results').stdout).toMatch(
    /^## Architecture: 3 checks not completed\n.*\n1 other rule passed. Baselines hold 1 frozen violation.\n$/s,
  )

  const [name] = readdirSync(app.path('results'))
  app.write({ [`results/${name}`]: app.read(`results/${name}`).slice(0, -9) })
  expect(app.report('results')).toMatchObject({ status: 2, output: expect.stringContaining('cut short') })
})

test('people are shown the import that closes a tangle, and tools all its violations', () => {
  const app = shop({
    'cycles.mjs': script("project.files().should(arch.beFreeOfCycles()).as('acyclic').check()"),
  })
  app.write({ 'src/api/b.ts': "import '../ui/a'\n" }).commit()
  const { output } = app
    .write({ 'src/db.ts': "\nimport './api/b'\n" })
    .check('cycles', { GITHUB_ACTIONS: 'true' })
  expect(annotationsIn(output)).toEqual(['error src/db.ts:2 acyclic'])
  expect(app.report('results').stdout).toMatch(
    /3 new violations, with 1 place to change first.\n\n- `src\/db.ts:2:1` .*\n  ```text\n  src\/db.ts:2 -> src\/api\/b.ts\n/,
  )
  expect(app.paths()).toEqual(['src/api/b.ts', 'src/db.ts', 'src/ui/a.ts'])
})

test('a folder without results is refused', () => {
  const app = shop({ 'results/out.sarif': '{}' })
  for (const folder of ['results', 'gone'])
    expect(app.report(`${folder} --format sarif`)).toMatchObject({
      status: 2,
      stdout: '',
      output: expect.stringContaining(`no results in ${folder}, so nothing was checked`),
    })
  expect(app.check('ui', { EXPECT_ARCH_REPORT: 'ui.mjs' }).output).toContain(
    'Cannot write the results to the folder in EXPECT_ARCH_REPORT',
  )
})

test('paths and names stay text', () => {
  const file = 'src/ui/`a, b: 100%0A ##[error]#?é\n::warning::*x*.ts'
  const name = '<b>a</b> | [b](c) {0} @team #1 www.example.com `\n::error::%25 ##[group]'
  const app = shop({
    'src/ui/a.ts': '',
    [file]: IMPORT,
    'odd.mjs': script(`attempt(() => rule('ui').as(${JSON.stringify(name)}).check())`),
  })
  const shown = (text) => text.replace('\n', '\\u000a')
  const env = { GITHUB_ACTIONS: 'true' }
  const message = `${shown(file)}:1 imports query from src/db.ts\nRule: ${shown(name)}`
  expect(commandsIn(app.check('odd', env).output)).toEqual([
    { command: 'error', file, line: '1', col: '10', title: shown(name), message },
  ])

  const [sarif, markdown] = ['sarif', 'markdown'].map(
    (format) => app.report(`results --format ${format}`, env).stdout,
  )
  expect(commandsIn(sarif)).toEqual([])
  const [result] = sarifRun(sarif).results
  expect(result.ruleId).toBe(name)
  expect(result.message.text).toContain('\\[b\\](c) {{0}}')
  expect(
    decodeURIComponent(
      new URL(result.locations[0].physicalLocation.artifactLocation.uri, 'file:///').pathname,
    ),
  ).toBe(`/${file}`)

  expect(commandsIn(markdown)).toEqual([])
  app.report('results -o summary.md')
  const html = marked(app.read('summary.md'))
  expect(new Set(html.match(/(?<=<)\w+/g))).toEqual(new Set(['h2', 'h3', 'p', 'ul', 'li', 'code']))
  const text = html.replace(/<.*?>/g, '').replaceAll('&lt;', '<').replaceAll('&gt;', '>')
  expect(text).toContain(shown(name))
  expect(text).toContain(`${shown(file)}:1:10`)
})

test('annotations count paths from a checkout inside the workspace, and can be turned off', () => {
  const app = shop({ '.git/HEAD': '' })
  const env = { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: app.path('..'), EXPECT_ARCH_REPORT: '' }
  expect(annotationsIn(app.check('ui', env).output)).toEqual(['error src/ui/a.ts:1 ui'])
  expect(annotationsIn(app.check('ui', { ...env, EXPECT_ARCH_ANNOTATIONS: 'off' }).output)).toEqual([])
  // Such as a fixture in a temporary folder.
  const outside = shop()
  app.write({
    'out.mjs': script(
      `arch.loadProject(${JSON.stringify(outside.path('src'))}).files('ui').shouldNot(arch.dependOn('db.ts')).check()`,
    ),
  })
  expect(app.check('out', env).output).toMatch(/^(?!.*::error).*1 violation/s)
})
