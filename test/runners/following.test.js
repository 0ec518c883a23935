// A baseline follows its rule: no change to a spec lets a local run accept a violation, and a new rule is still frozen.
// Each change is a package of its own, so that one run of a runner tries them all.
import { readdirSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import * as arch from 'expect-arch'
import { toMatchViolationBaseline } from 'expect-arch/matchers'
import { folder, warnings } from '../support/project.js'
import { consumer, FREEZE, LAYERS, RUNNERS, SHOP } from '../support/runners/consumer.js'

const CODE = {
  'package.json': {},
  'src/data/db.ts': '',
  'src/jobs/mail.ts': '',
  'src/ui/home.ts': '',
  'src/ui/cart.ts': "import { query } from '../data/db'\nexport class Cart {}",
}
const CLEAN = { 'src/ui/cart.ts': '' }
const ADDED = {
  'src/ui/added.ts': "import '../data/db'\nimport '../jobs/mail'\nexport class Added {}",
  'src/jobs/added.ts': "import '../data/db'",
}

const ui = (name = 'ui', target = "'src/data'") =>
  `project.layer('${name}', 'src/ui').shouldNot(arch.dependOn(${target}))`
const files = (from, target = "'src/data'") => `project.files(${from}).shouldNot(arch.dependOn(${target}))`
const named = (rule, name) => `${rule}.as('${name}')`
const housed = (name) => `project.classes().should(arch.resideIn(project.layer('${name}', 'src/data')))`
const OTHER = 'project.files().should(arch.beFreeOfCycles())'
const JOBS = files("'src/jobs'")

/** The rules of each spec before and after, and files that differ from `CODE` at first. */
const FOLLOWED = {
  'moved to another spec': [{ a: [ui(), OTHER] }, { a: [OTHER], 'deep/b': [ui()] }],
  'moved while it is clean': [{ a: [ui(), OTHER] }, { a: [OTHER], b: [ui()] }, CLEAN],
  'moved and named': [{ a: [ui(), OTHER] }, { a: [OTHER], b: [named(ui(), 'debt')] }],
  'moved and named while it is clean': [
    { a: [ui(), OTHER] },
    { a: [OTHER], b: [named(ui(), 'debt')] },
    CLEAN,
  ],
  'moved with its name, and reworded': [
    { a: [named(ui(), 'debt'), OTHER] },
    { a: [OTHER], b: [named(files("'src/ui'"), 'debt')] },
    CLEAN,
  ],
  'moved, with a layer renamed': [{ a: [ui(), OTHER] }, { a: [OTHER], b: [ui('views')] }, CLEAN],
  'moved, with another name for a layer that stays': [
    { a: [ui(), ui('ui', "'src/ui'")] },
    { a: [ui('ui', "'src/ui'")], b: [ui('views')] },
  ],
  named: [{ a: [ui()] }, { a: [named(ui(), 'debt')] }],
  'named while it is clean': [{ a: [ui()] }, { a: [named(ui(), 'debt')] }, CLEAN],
  'renamed and reworded': [{ a: [named(ui(), 'debt')] }, { a: [named(files("'src/ui'"), 'shortcuts')] }],
  'with a layer renamed': [{ a: [ui()] }, { a: [ui('views')] }],
  'with a layer renamed while it is clean': [{ a: [ui(), OTHER] }, { a: [ui('views'), OTHER] }, CLEAN],
  'with a layer renamed that its entries quote': [{ a: [housed('data')] }, { a: [housed('storage')] }],
  'given a layer for a pattern': [{ a: [files("'src/ui'")] }, { a: [ui()] }, CLEAN],
  'given an exception that holds all its debt': [
    { a: [files("'src/ui'")] },
    { a: [files("['src/ui', '!src/ui/cart.ts']")] },
  ],
  'spelt from __dirname': [
    { a: [files("'src/ui'")] },
    { a: [files("root + '/test/../src/ui'", "'src\\\\data'")] },
  ],
}

const FROZEN = {
  'about other files': [{ a: [files("'src/ui/cart.ts'")] }, { a: [JOBS, files("'src/ui/cart.ts'")] }],
  'in place of one about other files': [{ a: [ui()] }, { a: [JOBS] }],
  'in place of one about another target': [{ a: [ui()] }, { a: [ui('ui', "'src/jobs'")] }],
  'before a clean one of the same form': [
    { a: [files("'src/data'", "'src/ui'")] },
    { a: [JOBS, files("'src/data'", "'src/ui'")] },
  ],
  'before a narrower one': [
    { a: [files("'src/ui/cart.ts'")] },
    { a: [files("'src'"), files("'src/ui/cart.ts'")] },
  ],
  'in another spec than a narrower one': [{ a: [files("'src/ui/cart.ts'")] }, { b: [files("'src'")] }],
  'with a name that another spec uses too': [
    { a: [named(files("'src/ui/cart.ts'"), 'debt')] },
    { b: [named(JOBS, 'debt')] },
  ],
}

const slug = (title) => title.replace(/\W+/g, '-')
const pathOf = (title, spec) => `${slug(title)}/test/${spec}.test.js`

function writeSpecs(app, title, specs) {
  for (const [spec, rules] of Object.entries(specs)) {
    const tests = rules.map((rule, at) => `test('${at}', () => expect(${rule}).toMatchViolationBaseline())`)
    const head = `const root = ${JSON.stringify(app.path(slug(title)))}, project = arch.loadProject(root, { cache: false })`
    app.write({ [pathOf(title, spec)]: ["const arch = require('expect-arch')", head, ...tests].join('\n') })
  }
}

/** The first run, in this process. */
function freeze(app, title, specs) {
  for (const spec of Object.keys(specs)) {
    const state = { testPath: app.path(pathOf(title, spec)), snapshotState: { _updateSnapshot: 'new' } }
    const matchers = (rule) => ({
      toMatchViolationBaseline: () => toMatchViolationBaseline.call(state, rule),
    })
    new Function('require', 'test', 'expect', app.read(pathOf(title, spec)))(
      () => arch,
      (_, body) => body(),
      matchers,
    )
  }
}

const baselinesOf = (app, title) =>
  readdirSync(app.path(`${slug(title)}/test`), { recursive: true })
    .filter((name) => name.endsWith('.baseline'))
    .map((name) => app.read(`${slug(title)}/test/${name}`))

describe.each(RUNNERS)('in %s', (runner) => {
  test('a rule that changed accepts nothing, and a new rule is frozen', () => {
    warnings()
    const app = consumer(runner)
    // Jest isolates each spec, which is slow, and differs only in how it tells of a spec's end.
    const isTried = ([title]) =>
      runner === 'vitest' || /^moved to|^named|^with a layer renamed while|^before a narrower/.test(title)
    const all = Object.fromEntries(Object.entries({ ...FOLLOWED, ...FROZEN }).filter(isTried))
    for (const [title, [before, after, own]] of Object.entries(all)) {
      const inside = (code) =>
        Object.fromEntries(Object.entries(code).map(([path, text]) => [`${slug(title)}/${path}`, text]))
      writeSpecs(app.write(inside({ ...CODE, ...own })), title, before)
      freeze(app, title, before)
      writeSpecs(app.write(inside(ADDED)), title, after)
    }
    const args = runner === 'jest' ? '--runInBand' : '--globals --no-isolate --maxWorkers=1 --reporter=json'
    app.run(`${args} ${runner === 'jest' ? '--json' : ''} --outputFile=results.json`)
    const { testResults } = JSON.parse(app.read('results.json'))
    const outcomeOf = (title) => ({
      failure: testResults
        .filter(({ name, status }) => name.startsWith(app.path(`${slug(title)}/`)) && status === 'failed')
        .flatMap(({ message, assertionResults }) => [
          message,
          ...assertionResults.flatMap((each) => each.failureMessages),
        ])
        .join()
        .match(/\d+ new violations? \(.*?\)|$/)[0],
      acceptsAdded: baselinesOf(app, title).some((text) => text.includes('added.ts')),
    })
    const wanted = (title, [, , own]) => {
      if (title in FROZEN) return { failure: '', acceptsAdded: true }
      const counts = own ? '0 frozen' : title.includes('exception') ? '0 frozen, 1 fixed' : '1 frozen'
      return { failure: `1 new violation (${counts})`, acceptsAdded: false }
    }
    expect(Object.keys(all).map((title) => [title, outcomeOf(title)])).toEqual(
      Object.entries(all).map(([title, change]) => [title, wanted(title, change)]),
    )
  })
})

test('a reworded rule takes its debt and notes along, CI waits for the copy, and that is no growth', () => {
  const app = consumer('plugin', SHOP).spec(FREEZE)
  const old = 'test/__baselines__/arch.test.js/ui-should-not-depend-on-data.baseline'
  const entry = '# Goes in May.\nsrc/ui/cart.ts -> src/data/db.ts: imports query\n'
  app.write({ [old]: `expect-arch baseline 1\nrule: ui should not depend on data\n\n${entry}` }).commit()
  app.spec(
    FREEZE.replace('ui.shouldNot', "ui.as('views').shouldNot").replace(
      'Baseline()',
      'Baseline({ shrinkOnly: true })',
    ),
  )
  const isGrowth = () => app.command('expect-arch', 'baselines --since HEAD --fail-on-growth').status !== 0

  expect(app.run('', { CI: 'true' }).output).toContain(
    `baselines are not written in CI. It seems to have been moved or renamed, and its old baseline is ${old}`,
  )
  expect(app.run()).toMatchObject({
    status: 0,
    output: expect.stringContaining(`, starting from ${old}. Commit it`),
  })
  expect(isGrowth()).toBe(false)
  expect(app.run('-u').output).toContain('removed 1 obsolete baseline')
  expect(app.baselines()).toEqual({
    'views-should-not-depend-on-data.baseline': `expect-arch baseline 1\nrule: views should not depend on data\n\n${entry}`,
  })
  expect(isGrowth()).toBe(false)
})

test('-u keeps the baseline of a slice whose submodule is not checked out', () => {
  const inner = consumer(undefined, { 'index.ts': "import '../data/db'" }).commit()
  const kept = 'expect-arch baseline 1\nname: pay\nrule: pay should not depend on src/ui\n'
  const app = consumer('plugin', { ...SHOP, 'test/__baselines__/arch.test.js/pay.baseline': kept })
    .spec(
      "test.each([...project.slices('src/*')])('$name', (slice) => expect(slice.should(arch.beIndependent())).toMatchViolationBaseline(slice.name))",
    )
    .commit()
  app.git('-c', 'protocol.file.allow=always', 'submodule', 'add', '-q', inner.root, 'src/pay')
  app.commit().git('submodule', 'deinit', '-q', '-f', 'src/pay')
  expect(app.run('-u')).toMatchObject({ status: 0, output: expect.stringContaining('kept 1 baseline') })
  expect(app.baselines()['pay.baseline']).toBe(kept)
})

test('-u on the spec that a rule left keeps its baseline for the spec that it went to', () => {
  const old = {
    'test/__baselines__/arch.test.js/debt.baseline': 'expect-arch baseline 1\nname: debt\nrule: old\n',
  }
  const app = consumer('plugin', { ...SHOP, ...old })
    .spec("test('other', () => {})")
    .spec(FREEZE.replace('Baseline()', "Baseline('debt')"), 'test/new.test.js')
  expect(app.run('test/arch.test.js -u').output).toContain('kept 1 baseline')
  expect(app.baselines()).toHaveProperty(['debt.baseline'])
})

test.each([
  ['keeps its debt when it moves into the package', 'a', '1 new violation (1 frozen)'],
  ['is new in a package with the same layout', 'b', 'with 2 violations frozen'],
])('in a monorepo, a rule %s', (_, name, says) => {
  const inside = (prefix, code) => Object.entries(code).map(([path, text]) => [`${prefix}/${path}`, text])
  const app = folder({
    ...Object.fromEntries(['a', 'b'].flatMap((each) => inside(each, { ...CODE, ...ADDED, 'x.test.js': '' }))),
    'package.json': {},
    'x.test.js': '',
    '__baselines__/x.test.js/debt.baseline':
      'expect-arch baseline 1\nname: debt\nrule: files in a/src/ui should not depend on a/src/data\n\na/src/ui/cart.ts -> a/src/data/db.ts: imports query\n',
  }).commit()
  const printed = warnings()
  const rule = app.load({ cache: false }, name).files('src/ui').shouldNot(arch.dependOn('src/data'))
  const state = { testPath: app.path(`${name}/x.test.js`), snapshotState: { _updateSnapshot: 'new' } }
  expect([toMatchViolationBaseline.call(state, rule, 'debt').message(), ...printed].join()).toContain(says)
})

describe('under node --test', () => {
  const HELPER = `const { expect } = require('expect'), arch = require('expect-arch')
    expect.extend(require('expect-arch/matchers'))
    const project = arch.loadProject()${LAYERS}
    exports.freeze = (make) => require('node:test')('debt', () => expect(make({ arch, project, ui, rule })).toMatchViolationBaseline())`
  const spec = (...rules) => ({
    'test/a.test.cjs': rules
      .map((rule) => `require('./support/freeze.cjs').freeze(({ arch, project, ui, rule }) => ${rule})`)
      .join('\n'),
  })
  const NAME = 'ui-should-not-depend-on-data.baseline'
  const TEXT =
    'expect-arch baseline 1\nrule: ui should not depend on data\n\nsrc/ui/cart.ts -> src/data/db.ts: imports query\n'
  const shop = (more) => consumer(undefined, { ...SHOP, 'test/support/freeze.cjs': HELPER, ...more })
  const run = (app, env) => app.node(['--test', 'test/a.test.cjs'], env)

  test('a baseline lies beside the test file, and one beside a helper is taken over', () => {
    const app = shop({ ...spec('rule'), [`test/support/__baselines__/freeze.cjs/${NAME}`]: TEXT })
    expect(run(app, { CI: 'true' }).status).toBe(0)
    expect(run(app, { EXPECT_ARCH_UPDATE: 'all' }).status).toBe(0)
    expect(app.baselines('test/__baselines__/a.test.cjs')).toEqual({ [NAME]: TEXT })
  })

  test('the end of the process tells a new rule from a reworded one', () => {
    const app = shop({
      'src/jobs/mail.ts': "import '../data/db'",
      [`test/__baselines__/a.test.cjs/${NAME}`]: TEXT,
    })
    const wider = files("'src'")
    expect(run(app.write(spec(wider)))).toMatchObject({
      status: 1,
      output: expect.stringContaining('It seems to have been moved, renamed or reworded'),
    })
    expect(Object.keys(app.baselines('test/__baselines__/a.test.cjs'))).toEqual([NAME])
    expect(run(app.write(spec(wider, 'rule')))).toMatchObject({
      status: 0,
      output: expect.stringContaining('with 2 violations frozen'),
    })
  })
})
