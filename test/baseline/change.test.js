// Baselines through the changes of real work: moves, merges, notes, damage and kills.
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { configure } from 'expect-arch'
import { frozen, PASSES, uses } from '../support/samples/frozen-project.js'
import { consumer, FREEZE, SHOP } from '../support/runners/consumer.js'

const SHRINK = { shrinkOnly: true }
const entry = (file, name, target = 'data/db.ts') => `ui/${file}.ts -> ${target}: imports ${name}`
const BODY = Array.from({ length: 20 }, (_, at) => `export const n${at} = ${at}\n`).join('')

describe('a moved file', () => {
  test('as source and as target keeps what is frozen, and -u stores it under shrinkOnly', () => {
    const app = frozen({ 'ui/a.ts': uses('x') })
    app.remove('ui/a.ts')
    app.move('data/db.ts', 'data/sql/db.ts')
    app.write({ 'ui/cart/a.ts': uses('x', '../../data/sql/db') })
    expect(app.run('none')).toMatchObject(PASSES)
    expect(app.run('all', SHRINK)).toMatchObject(PASSES)
    expect(app.entries()).toEqual([entry('cart/a', 'x', 'data/sql/db.ts')])
  })

  test.each([
    ['staged', (app) => app.git('add', '-A')],
    [
      'committed',
      (app) =>
        app
          .commit()
          .write({ 'ui/b.ts': uses('x') })
          .commit(),
    ],
  ])('to another name counts once git reports it: %s', (_, record) => {
    const app = frozen({ 'ui/a.ts': uses('x') + BODY, '.gitignore': 'node_modules' }).commit()
    app.move('ui/a.ts', 'ui/b.ts')
    expect(app.run('none').pass).toBe(false)
    record(app)
    expect(app.run('none')).toMatchObject(PASSES)
  })

  test('is matched one to one, excuses no new import, and a copy is new', () => {
    const copy = uses('x', '../../data/db')
    const app = frozen({ 'ui/a.ts': uses('x') }).write({ 'ui/one/a.ts': copy })
    expect(app.run().says).toContain('1 new violation (1 frozen)')
    app.write({ 'ui/two/a.ts': copy }).remove('ui/a.ts')
    expect(app.run().says).toContain('1 new violation (1 frozen)')
    app.write({ 'ui/one/a.ts': uses('x, y', '../../data/db') }).remove('ui/two')
    expect(app.run().says).toContain('ui/one/a.ts:1:13  imports y')
  })
})

describe('detecting a move', () => {
  test('ignores a file of the same name that was added in a later commit than the deletion', () => {
    const app = frozen({
      'ui/old/index.ts': uses('x', '../../data/db') + BODY,
      '.gitignore': 'node_modules',
    }).commit()
    app.remove('ui/old')
    app.commit().write({ 'ui/new/index.ts': uses('x', '../../data/db') })
    expect([app.run().pass, app.commit().run().pass]).toEqual([false, false])
  })

  test('still works after a -u under shrinkOnly that ran before git saw the rename', () => {
    const app = frozen({ 'ui/a.ts': uses('x'), '.gitignore': 'node_modules' }).commit()
    app.move('ui/a.ts', 'ui/b.ts')
    expect(app.run('all', SHRINK)).toMatchObject({
      pass: false,
      says: expect.stringContaining('stage the rename with git add'),
    })
    app.git('add', '-A')
    expect(app.run('all', SHRINK)).toMatchObject(PASSES)
  })
})

test('an entry stays through -u while its import is only unresolved', () => {
  const app = frozen({ 'ui/a.ts': uses('x', '../data/made'), 'data/made.ts': '' })
  app.remove('data/made.ts')
  app.run('all')
  expect(app.entries()).toEqual([entry('a', 'x', 'data/made.ts')])
  app.write({ 'ui/a.ts': '' }).run('all')
  expect(app.entries()).toEqual([])
})

describe('options', () => {
  test("onFixed: 'fail' fails until -u, also through configure", () => {
    const app = frozen({ 'ui/a.ts': uses('x') }).write({ 'ui/a.ts': '' })
    expect(app.run('new', { onFixed: 'fail' })).toMatchObject({
      pass: false,
      says: expect.stringContaining(`- ${entry('a', 'x')}`),
    })
    configure({ baselines: { onFixed: 'fail' } })
    onTestFinished(() => configure({ baselines: { onFixed: 'notice' } }))
    expect(['none', 'all', 'none'].map((mode) => app.run(mode).pass)).toEqual([false, true, true])
  })

  test('shrinkOnly lets -u remove, and neither add nor create, unless EXPECT_ARCH_ACCEPT is set', () => {
    const app = frozen({ 'ui/a.ts': uses('x, y') }).write({ 'ui/a.ts': uses('y, z') })
    expect(app.run('all', SHRINK)).toMatchObject({
      pass: false,
      says: expect.stringContaining('may only shrink (shrinkOnly). To accept it: EXPECT_ARCH_ACCEPT=1'),
    })
    expect(app.entries()).toEqual([entry('a', 'y')])
    const fresh = frozen({ 'ui/a.ts': uses('x') })
    fresh.remove(fresh.baseline)
    expect(fresh.run('all', SHRINK).says).toContain('the option shrinkOnly forbids creating one')
    vi.stubEnv('EXPECT_ARCH_ACCEPT', '1')
    expect(app.run('all', SHRINK)).toMatchObject(PASSES)
    expect(app.entries()).toEqual([entry('a', 'y'), entry('a', 'z')])
  })
})

describe('in git', () => {
  const branches = (theirs, ours) => {
    const app = frozen({
      ...Object.fromEntries([...'acegik'].map((file) => [`ui/${file}.ts`, uses('x')])),
      '.gitignore': 'node_modules',
    }).commit()
    for (const [name, files] of Object.entries({ theirs, ours })) {
      app.git('checkout', '-qb', name, 'main')
      app.write(files).run('all')
      app.commit()
    }
    return app
  }

  test('changes in different parts merge without help', () => {
    const app = branches({ 'ui/a.ts': '', 'ui/f.ts': uses('x') }, { 'ui/k.ts': '', 'ui/l.ts': uses('x') })
    app.git('merge', 'theirs')
    expect(app.run('none')).toEqual({ pass: true, says: '' })
  })

  test.each(['merge', 'diff3'])(
    'a conflict in the %s style is named, and -u mends it without accepting more',
    (style) => {
      const app = branches({ 'ui/d1.ts': uses('x') }, { 'ui/d2.ts': uses('x'), 'ui/e.ts': '' })
      expect(() => app.git('-c', `merge.conflictStyle=${style}`, 'merge', 'theirs')).toThrow('Command failed')
      expect(app.run()).toMatchObject({
        pass: false,
        says: expect.stringContaining('has merge conflict markers, from line 6'),
      })
      expect(app.write({ 'ui/z.ts': uses('x') }).run('all', SHRINK).says).toContain(
        '1 new violation (7 frozen',
      )
      expect(app.entries()).toEqual(['a', 'c', 'd1', 'd2', 'g', 'i', 'k'].map((file) => entry(file, 'x')))
    },
  )
})

describe('the file', () => {
  const FILES = { 'ui/a.ts': uses('x, y') }

  test('reads the same with CRLF, a byte-order mark, blank lines and another order, and is then left alone', () => {
    const app = frozen(FILES).edit(
      (text) =>
        `\ufeff${text.split('\n').slice(0, 3).join('\r\n')}\r\n${entry('a', 'y')}\r\n\r\n${entry('a', 'x')}`,
    )
    const before = app.read(app.baseline)
    expect(app.run('all')).toEqual({ pass: true, says: '' })
    expect(app.read(app.baseline)).toBe(before)
  })

  test('keeps a note with its entry through -u and a move', () => {
    const app = frozen(FILES).edit((text) => text.replace(entry('a', 'y'), '# until May\n$&'))
    app.remove('ui/a.ts')
    app.write({ 'ui/b/a.ts': uses('a, y, z', '../../data/db') }).run('all')
    expect(app.entries()).toEqual([entry('b/a', 'a'), '# until May', entry('b/a', 'y'), entry('b/a', 'z')])
  })

  test.each([
    ['newer', (text) => text.replace('baseline 1', 'baseline 2'), 'has format 2, which is newer'],
    ['empty', () => '', 'is damaged at line 1: it is empty'],
    ['headless', (text) => text.slice(23), 'is damaged at line 1'],
    ['garbled', (text) => `${text}what is this\n`, 'is damaged at line 6'],
    ['half merged', (text) => `${text}<<<<<<< HEAD\n`, 'has merge conflict markers that do not pair up'],
  ])('that is %s is refused by name and left as it is', (_, damage, says) => {
    const app = frozen(FILES).edit(damage)
    const before = app.read(app.baseline)
    expect(() => app.run('all')).toThrow(`${app.baseline} ${says}`)
    expect(app.read(app.baseline)).toBe(before)
  })

  test.each(['writeFileSync', 'fsyncSync', 'renameSync'])('is the old one after a kill in %s', (step) => {
    const app = consumer('vitest', SHOP).spec(FREEZE)
    app.run()
    const before = app.baselines()
    app.write({
      'src/ui/pay.ts': "import '../data/db'",
      'test/arch.test.js': `import fs from 'node:fs'
        import { syncBuiltinESMExports } from 'node:module'
        const { expect } = await import('expect'), arch = await import('expect-arch')
        expect.extend(await import('expect-arch/matchers'))
        const rule = arch.loadProject().layer('ui', 'src/ui').shouldNot(arch.dependOn(arch.loadProject().layer('data', 'src/data')))
        fs.${step} = () => process.kill(process.pid, 'SIGKILL')
        syncBuiltinESMExports()
        expect(rule).toMatchViolationBaseline()`,
      'package.json': { type: 'module' },
    })
    expect(app.node(['test/arch.test.js'], { EXPECT_ARCH_UPDATE: 'all' }).status).toBeNull()
    expect(app.baselines()).toMatchObject(before)
  })
})
