// Baselines in checkouts that lack files or history, and under people's git settings.
import { existsSync } from 'node:fs'
import { beFreeOfCycles, beUsed, dependOn, haveName } from 'expect-arch'
import { describe, expect, test, vi } from 'vitest'
import { frozen, uses } from '../support/samples/frozen-project.js'
import { folder } from '../support/project.js'

const IGNORE = { '.gitignore': 'node_modules' }
const BODY = Array.from({ length: 20 }, (_, at) => `export const n${at} = ${at}\n`).join('')
const DEEP = uses('x', '../../data/db')
const sparse = (app, ...left) =>
  app.git('sparse-checkout', 'set', '--no-cone', '/*', ...left.map((path) => `!/${path}`))
const addSubmodule = (app, path, files) =>
  app.git('-c', 'protocol.file.allow=always', 'submodule', 'add', '-q', folder(files).commit().root, path)
const updated = (app) => (app.run('all'), app.entries())

describe('-u keeps the entries of absent files, and removes the fixed ones', () => {
  const FILES = { ...IGNORE, 'ui/a.ts': uses('x, y'), 'ui/gone.ts': uses('x') }
  const cone = (app, index) =>
    app.git('sparse-checkout', 'set', '--cone', index, '__baselines__', 'data', 'ui/web')

  test.each([
    ['outside a sparse checkout', (app) => sparse(app, 'ui/admin/')],
    ['outside a cone', (app) => cone(app, '--no-sparse-index')],
    ['in a sparse index', (app) => cone(app, '--sparse-index')],
    ['in a sparse index, without git', (app) => (cone(app, '--sparse-index'), vi.stubEnv('PATH', ''))],
  ])('%s', (_, leaveOut) => {
    const app = frozen({ ...FILES, 'ui/admin/b.ts': DEEP }).commit()
    leaveOut(app)
    expect(existsSync(app.path('ui/admin'))).toBe(false)
    expect(app.run('none', { onFixed: 'fail' }).pass).toBe(true)
    app.write({ 'ui/a.ts': uses('x') }).remove('ui/gone.ts')
    expect(updated(app)).toEqual([
      'ui/a.ts -> data/db.ts: imports x',
      'ui/admin/b.ts -> data/db.ts: imports x',
    ])
  })

  test('in a submodule that is not checked out', () => {
    const app = frozen(FILES).commit()
    addSubmodule(app, 'ui/kit', { 'b.ts': DEEP })
    app.run('all')
    app.commit().git('submodule', 'deinit', '-q', 'ui/kit')
    app.write({ 'ui/a.ts': '' }).remove('ui/gone.ts')
    expect(updated(app)).toEqual(['ui/kit/b.ts -> data/db.ts: imports x'])
  })
})

describe('an entry of a file that is there stays, when what is absent', () => {
  const transitive = (project) => project.files('ui').shouldNot(dependOn('data', { transitive: true }))

  test.each([
    [
      'is its target',
      { 'ui/a.ts': uses('x', '../data/out/db'), 'data/out/db.ts': '' },
      undefined,
      'data/out',
    ],
    [
      'made its chain',
      { 'ui/a.ts': "import '../b'", 'b.ts': "import './out/c'", 'out/c.ts': uses('x') },
      transitive,
    ],
    [
      'is the workspace that made its chain',
      {
        'package.json': { workspaces: ['out'], dependencies: { kit: '*' } },
        'out/package.json': { name: 'kit' },
        'out/index.ts': uses('x'),
        'ui/a.ts': "import 'kit'",
      },
      transitive,
    ],
    [
      'was matched by its glob',
      { 'ui/a.ts': "import.meta.glob('../out/*.ts')", 'out/c.ts': uses('x') },
      transitive,
    ],
    [
      'made its chain of types one of values',
      {
        'ui/a.ts': "import type {} from '../b'\nimport '../out/c'",
        'b.ts': uses('x', './data/db'),
        'out/c.ts': uses('x'),
      },
      transitive,
    ],
    [
      'closed its cycle',
      { 'a.ts': "import './b'", 'b.ts': "import './out/c'", 'out/c.ts': "import '../a'" },
      (project) => project.files().should(beFreeOfCycles()),
    ],
    [
      'closed its cycle of slices',
      { 's/a/a.ts': "import '../b/b'", 's/b/b.ts': '', 's/b/out/c.ts': "import '../../a/a'" },
      (project) => project.slices('s/*').should(beFreeOfCycles()),
      's/b/out',
    ],
    [
      'was its user',
      { 'ui/a.ts': '', 'out/c.ts': "import '../ui/a'", 'ui/b.ts': '', 'main.ts': "import './ui/b'" },
      (project) => project.files('ui').that(beUsed()).should(haveName('z.ts')),
    ],
  ])('%s', (_, files, rule, left = 'out') => {
    const app = frozen({ ...IGNORE, ...files }, rule).commit()
    const before = app.entries()
    sparse(app, `${left}/`)
    expect(updated(app)).toEqual(before)
    // The same files, deleted, do fix something.
    app.git('sparse-checkout', 'disable')
    app.git('rm', '-rq', left)
    app.write({ 'ui/a.ts': '' })
    expect(updated(app).length).toBeLessThan(before.length)
  })
})

describe('in a sparse checkout', () => {
  test('a cycle loses an import that is gone', () => {
    const files = { ...IGNORE, 'a.ts': "import './b'", 'b.ts': "import './a'", 'out/c.ts': '' }
    const app = frozen(files, (project) => project.files().should(beFreeOfCycles())).commit()
    sparse(app, 'out/')
    expect(updated(app.write({ 'a.ts': '' }))).toEqual(['b.ts -> a.ts: is part of a cycle'])
  })

  test('an absent file is not taken to have moved to another file of the same name', () => {
    const app = frozen({ ...IGNORE, 'ui/old/a.ts': DEEP }).commit()
    sparse(app, 'ui/old/')
    expect(app.write({ 'ui/new/a.ts': DEEP }).run().says).toContain('1 new violation')
  })

  test('a file that has moved outside the checkout keeps its entry', () => {
    const app = frozen({ ...IGNORE, 'ui/old/a.ts': DEEP }).commit()
    app.move('ui/old', 'ui/new')
    sparse(app.commit(), 'ui/new/')
    expect(updated(app)).toEqual(['ui/old/a.ts -> data/db.ts: imports x'])
  })

  test('an absent baseline is not written anew', () => {
    const app = frozen({ ...IGNORE, 'ui/a.ts': uses('x') }).commit()
    sparse(app, '__baselines__/')
    expect(() => app.run()).toThrow(`${app.baseline} lies outside the sparse checkout`)
    expect(existsSync(app.path(app.baseline))).toBe(false)
  })
})

describe('a rename', () => {
  const renamed = () => {
    const app = frozen({ ...IGNORE, 'ui/a.ts': uses('x') + BODY }).commit()
    app.move('ui/a.ts', 'ui/b.ts')
    return app
      .commit()
      .write({ 'ui/b.ts': uses('x') })
      .commit()
  }

  test("is followed whatever the user's git settings and a hook's variables are", () => {
    const app = renamed().write({ '.git/monitor': '#!/bin/sh\ntouch monitored\n' })
    const settings =
      `log.showSignature=true log.follow=true diff.renames=false diff.renameLimit=1 diff.relative=true
      diff.orderFile=missing color.ui=always format.pretty=oneline i18n.logOutputEncoding=UTF-16`.split(/\s+/)
    for (const setting of settings) app.git('config', ...setting.split('='))
    app.git('config', 'core.fsmonitor', 'sh .git/monitor')
    const hook = {
      GIT_DIR: 'elsewhere',
      GIT_INDEX_FILE: 'none',
      GIT_WORK_TREE: 'ui',
      GIT_GLOB_PATHSPECS: '1',
    }
    for (const [name, value] of Object.entries(hook)) vi.stubEnv(name, value)
    expect(app.run('none').pass).toBe(true)
    expect(existsSync(app.path('monitored'))).toBe(false)
  })

  test('is followed inside a submodule', () => {
    const app = frozen(IGNORE).commit()
    addSubmodule(app, 'ui/kit', { 'a.ts': DEEP })
    app.run('all')
    app.commit().git('-C', 'ui/kit', 'mv', 'a.ts', 'b.ts')
    app.git('-C', 'ui/kit', 'commit', '-qm', 'rename')
    expect(updated(app)).toEqual(['ui/kit/b.ts -> data/db.ts: imports x'])
    expect(app.commit().run('none').pass).toBe(true)
    app.git('-C', 'ui/kit', 'mv', 'b.ts', 'c.ts')
    app.git('-C', 'ui/kit', 'commit', '-qm', 'rename')
    expect(app.run('none').pass).toBe(true)
  })
})

describe('a file with the name of a deleted one', () => {
  const cutAt = (app, ...commits) => app.write({ '.git/shallow': app.git('rev-parse', ...commits) })
  const moved = (app) => (app.remove('ui/a.ts'), app.write({ 'ui/new/a.ts': DEEP }))
  const start = () => frozen({ ...IGNORE, 'ui/a.ts': uses('x') + BODY }).commit()

  test.each([
    ['a shallow clone hides the move', (app) => cutAt(app, 'HEAD')],
    ['git is absent', () => vi.stubEnv('PATH', '')],
    ['git refuses the repository', () => vi.stubEnv('GIT_TEST_ASSUME_DIFFERENT_OWNER', '1')],
  ])('is new if %s', (_, blind) => {
    const app = moved(start()).commit()
    expect(app.run('none').pass).toBe(true)
    blind(app)
    expect(app.run('none').says).toContain('1 new violation')
  })

  test('is a move in a shallow clone that has seen it', () => {
    const app = moved(cutAt(start().commit(), 'HEAD'))
    expect([app.run('none').pass, app.commit().run('none').pass]).toEqual([true, true])
  })

  test("is new if a shallow clone hides a merged branch's commits", () => {
    const app = start()
    app.git('checkout', '-qb', 'feature')
    app.remove('ui/a.ts')
    moved(app.commit().write({ 'ui/a.ts': '' })).commit()
    app.git('checkout', '-q', 'main')
    app.git('merge', '-q', '--no-ff', '-m', 'merge', 'feature')
    expect([app.run('none').pass, cutAt(app, 'HEAD^1', 'HEAD^2').run('none').pass]).toEqual([false, false])
  })
})
