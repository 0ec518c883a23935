// Ways in which a rule could pass without having checked what it says.
import { describe, expect, onTestFinished, test } from 'vitest'
import * as arch from 'expect-arch'
import { failure, load, namesOf, pathsOf, violationsOf, warnings } from '../support/project.js'

describe('a path through files in no layer', () => {
  const files = {
    'm/a/a.ts': "import { b } from '../index'",
    'm/index.ts': "export * from './more'",
    'm/more.ts': "export * from './b/b'",
    'm/b/b.ts': "import '../a/a'\nexport const b = 1",
  }
  const rules = {
    layered: ([a, b], options) => arch.layered([b, a], options),
    onion: ([a, b], options) => arch.onion({ domain: a, adapters: b }, options),
    beIndependent: ([a], options) => a.should(arch.beIndependent(options)),
    beFreeOfCycles: (slices, options) => slices.should(arch.beFreeOfCycles(options)),
  }

  describe.each(Object.entries(rules))('for %s', (_, makeRule) => {
    test('counts with transitive, and shows its chain', () => {
      const message = failure(() => makeRule(load(files).slices('m/*'), { transitive: true }).check())
      expect(message).toContain('(transitively)')
      expect(message).toContain('m/a/a.ts:1:1  reaches m/b/b.ts through m/index.ts')
      expect(message).toContain('m/index.ts:1:1 -> m/more.ts\n    m/more.ts:1:1 -> m/b/b.ts')
    })

    test('is named in a notice without it, once', () => {
      const printed = warnings()
      const rule = makeRule(load(files).slices('m/*'))
      expect([rule.evaluate().passed, rule.evaluate().passed]).toEqual([true, true])
      expect(printed).toEqual([expect.stringMatching(/transitive: true.*m\/more.ts:1:1 -> m\/b\/b.ts$/s)])
    })

    test('is type-only if one of its imports is', () => {
      const slices = load({ ...files, 'm/more.ts': "export type * from './b/b'" }).slices('m/*')
      expect(makeRule(slices, { transitive: true })).not.toHold()
      expect(makeRule(slices, { transitive: true, ignoreTypes: true })).toHold()
    })

    test('needs the files on the way', () => {
      const slices = load({ ...files, 'm/more.ts': 'export {' }).slices('m/*')
      expect(() => makeRule(slices, { transitive: true }).check()).toThrow('m/more.ts:1')
    })
  })

  test('that points down, or comes back home, is neither found nor noticed', () => {
    const printed = warnings()
    const [a, b] = load({ ...files, 'm/b/b.ts': "import '../more'" }).slices('m/*')
    for (const transitive of [true, false]) expect(arch.layered([a, b], { transitive })).toHold()
    expect(printed).toEqual([])
  })
})

describe('slices', () => {
  const project = load({
    'src/features/cart/ui/a.ts': "import '../../../entities/cart/internal/b'",
    'src/features/cart/model/c.ts': "import '../../../entities/cart/api'",
    'src/entities/cart/api.ts': '',
    'src/entities/cart/internal/b.ts': '',
    'src/pages/home/d.ts': '',
  })
  const both = project.slices('src/{features,entities}/*')

  test('take braces', () => {
    expect(namesOf(both)).toEqual(['entities/cart', 'features/cart'])
    expect(namesOf(project.slices('src/{pages,entities}'))).toEqual(['entities', 'pages'])
    expect(pathsOf(project.slices('src/features/*/{ui,model}').files())).toHaveLength(2)
    expect(() => expect(project.slices('src/{features,entitis}/*')).toBeIndependent()).toThrow(
      'src/entitis/*',
    )
  })

  test.each([[['**', '!internal/**']], ['!internal'], ['!src/entities/*/internal']])(
    'through %j keeps a part private',
    (through) => {
      expect(violationsOf(both.should(arch.beIndependent({ through })))).toEqual([
        'src/features/cart/ui/a.ts:1:1 imports src/entities/cart/internal/b.ts (features/cart uses a private file of entities/cart)',
      ])
    },
  )

  test.each(['**', '!intrnal/**'])('through %j, which leaves nothing private, is refused', (through) => {
    expect(() => expect(both).toBeIndependent({ through })).toThrow('makes every file an entry')
  })
})

describe('with reachable', () => {
  const project = load({
    'main.ts':
      "import { used } from './lib'\nused()\nexport function api() { viaApi() }\nfunction viaApi() {}",
    'lib.ts':
      'export function used() { helper() }\nfunction helper() {}\nexport function ping() { pong() }\nfunction pong() { ping() }\nfunction registered() {}\nconst token = register(registered)\nexport function forDead() {}',
    'dead/a.ts': "import './b'\nimport { forDead } from '../lib'\nforDead()",
    'dead/b.ts': "import './a'",
  })
  const used = (reachable) => arch.beUsed({ entries: 'main.ts', reachable })

  test('dead files that import each other are unused', () => {
    expect(project.files()).toMeet(used(false))
    expect(violationsOf(project.files().should(used(true)))).toEqual([
      'dead/a.ts:1:1 is not used; no entry reaches the use in dead/b.ts',
      'dead/b.ts:1:1 is not used; no entry reaches the use in dead/a.ts',
    ])
  })

  test('so are functions that only dead code uses', () => {
    expect(project.functions()).toMeet(used(false))
    expect(namesOf(project.functions().except(used(true)))).toEqual(['ping', 'pong', 'forDead'])
  })
})

describe('what is meaningless is refused', () => {
  const project = load({
    'a.ts': "import './b'\nimport 'node:fs'\nclass Entity {}\nexport class Cart extends Entity {}",
    'b.ts': "import 'node:fs'",
  })

  test.each([
    [() => arch.beStatic(false), 'beStatic() takes no arguments, but got false. For the opposite'],
    [() => arch.beAbstract(0), 'takes no argument'],
    [() => expect(project.classes()).toBeExported('Cart'), 'takes no argument'],
    [() => project.classes().methods('add'), 'takes no argument'],
    [() => project.enums().allowEmpty(false), 'takes no argument'],
    [() => expect(project.should(arch.beUsed())).not.toHold(false), 'takes no argument'],
    [() => arch.haveParameterCount(1, 3), 'one argument too many: 3'],
    [() => arch.endingWith('a', 'b'), 'one argument too many'],
    [() => arch.beAsync().or(arch.beStatic(), arch.beAbstract()), 'one argument too many'],
    [() => arch.dependOn('a.ts', project.files()), 'but got files. Put several targets in an array.'],
    [() => arch.condition(() => true), 'condition() needs a description first, but got a function.'],
    [
      () => project.files().that(() => true),
      "but got a function. Wrap a test of your own: condition('be large'",
    ],
    [() => arch.dependOn('a.ts', {}, 'b.ts'), 'one argument too many'],
    [() => arch.dependOn('a.ts', { ignoreTypes: 'false' }), 'ignoreTypes of dependOn takes true or false'],
    [() => arch.haveParameterCount(-1), 'which nothing can have'],
    [() => arch.haveParameterCount(1.5), 'which nothing can have'],
    [() => arch.haveParameterCount(arch.atMost(-1)), 'which nothing can have'],
    [() => arch.dependOn([]), 'an empty array'],
    [() => arch.beUsed({ reachable: true }), 'needs the option entries'],
    [() => expect(project.classes()).not.toExtend('Entitty'), 'Did you mean Entity?'],
    [
      () =>
        expect(project.files()).toMeet(
          arch.condition('import b', (file) => file.dependencies.find((each) => each.file)),
        ),
      'Return true or false',
    ],
  ])('%s', (action, message) => {
    expect(action).toThrow(arch.CannotCheckError)
    expect(action).toThrow(message)
  })

  test('but not what map passes, or a base that nothing has', () => {
    expect(['a', 'b'].map(arch.haveName)).toHaveLength(2)
    expect(project.classes()).not.toExtend('Component')
  })

  test('onlyDependOn([]) allows no project file', () => {
    expect(project.file('b.ts')).toOnlyDependOn([])
    expect(failure(() => expect(project.files()).toOnlyDependOn([]))).toContain(
      'files should depend on no project file\n1 violation\n\n  a.ts:1:1  imports b.ts',
    )
  })
})

describe('an unresolved import', () => {
  const files = { 'ui/a.ts': "import '@/generated/client'\nimport './gone'", 'data/db.ts': '' }
  const check = (options) => () => expect(load(files, options).files('ui')).not.toDependOn('data')

  test('fails a check, also a second time and under .not, with onUnresolved: fail', () => {
    const rule = load(files, { onUnresolved: 'fail' }).files('ui').shouldNot(arch.dependOn('data'))
    expect(() => expect(rule).toHold()).toThrow(arch.CannotCheckError)
    expect(() => expect(rule).not.toHold()).toThrow('2 imports could not be resolved')
  })

  test('is left alone if ignoreUnresolved names it', () => {
    const printed = warnings()
    expect(check({ onUnresolved: 'fail', ignoreUnresolved: ['@/generated/*'] })).toThrow('1 import could not')
    check({ ignoreUnresolved: ['@/generated/*', /gone/] })()
    expect(load(files, { ignoreUnresolved: '*' })).toHaveResolvableImports()
    expect(printed).toEqual([])
  })

  test('gives no notice after configure({ notices: false })', () => {
    const printed = warnings()
    check({})()
    onTestFinished(() => arch.configure({ notices: true }))
    arch.configure({ notices: false })
    check({})()
    expect(printed).toHaveLength(1)
  })

  test('has options that take nothing else', () => {
    expect(check({ onUnresolved: 'error' })).toThrow("onUnresolved takes 'warn' or 'fail'")
    expect(check({ ignoreUnresolved: true })).toThrow('ignoreUnresolved takes a specifier')
  })
})

test('a rule about a workspace whose build leads to no source is refused, and other rules are not', () => {
  const files = {
    'package.json': { workspaces: ['db'] },
    'db/package.json': { name: 'db', main: 'dist/db.js' },
    'db/dist/db.js': '',
    'db/core/entry.ts': '',
    'ui/a.ts': "import 'db'",
    'api/b.ts': "import '../ui/a'",
  }
  warnings()
  const project = load(files)
  const [db, ui, api] = ['db/core', 'ui', 'api'].map((name) => project.layer(name, name))
  for (const rule of [
    ui.shouldNot(arch.dependOn(db)),
    api.shouldNot(arch.dependOn(db, { transitive: true })),
    arch.layered([db, ui]),
    db.should(arch.onlyBeUsedBy(api)),
  ])
    expect(() => rule.check()).toThrow('ui/a.ts:1:1 imports db, which leads to no source of the workspace db')
  expect(arch.layered([api, ui, db])).toHold()
  expect(load(files, { ignoreUnresolved: 'db' }).files('ui')).not.toDependOn('db/core')
})
