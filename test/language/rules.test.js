import { describe, expect, test } from 'vitest'
import * as arch from 'expect-arch'
import { failure, load, namesOf, violationsOf, warnings } from '../support/project.js'

const project = load({
  'src/ui/a.ts': "import '../data/b'\nexport class A { one() {} two() {} }",
  'src/data/b.ts': 'export abstract class B {}\nclass Hidden {}',
})
const [ui, data] = ['ui', 'data'].map((name) => project.layer(name, `src/${name}`))
const classes = project.classes()
const broken = ui.shouldNot(arch.dependOn(data))
const holding = data.shouldNot(arch.dependOn(ui))

describe('a pass means the rule was checked', () => {
  const nowhere = project.layer('nowhere', 'src/iu/**')
  test.each([
    [
      'an empty layer',
      nowhere,
      'toDependOn',
      [data],
      `The pattern src/iu/** matches no source file under ${project.root}.\nThe nearest folder is src, which holds data/, ui/`,
    ],
    [
      'an empty filter',
      classes.that(arch.haveName('Z')),
      'toBeExported',
      [],
      'Nothing is selected by "classes that are named Z"',
    ],
    ['no such kind', project.enums(), 'toBeExported', [], 'There are none among the 2 files'],
    ['an empty array', [], 'toBeExported', [], 'an empty array'],
    ['an empty target', ui, 'toDependOn', [nowhere], 'src/iu/** matches no source file'],
    ['one empty target of two', ui, 'toDependOn', [['src/data', 'src/dta']], 'src/dta matches no file'],
    ['a package as a path', ui, 'toDependOn', ['express'], "write packages('express')"],
    [
      'a misspelt part of a layer',
      project.layer('x', ['src/data', 'src/dta']),
      'toDependOn',
      [ui],
      'The pattern src/dta matches no source file',
    ],
    [
      'a misspelt part of a selection',
      project.classes(['src/ui', 'src/dta/**']),
      'toBeExported',
      [],
      'selects nothing, so it was not checked',
    ],
    ['a second place', classes, 'toResideIn', ['src/data', 'src/ui'], 'one argument too many'],
    [
      'a second condition',
      classes,
      'toMeet',
      [arch.beExported(), arch.beAbstract()],
      'one argument too many',
    ],
    ['one layer to be independent', [ui], 'toBeIndependent', [], 'has nothing to be independent of'],
    ['no target', ui, 'toDependOn', [undefined], 'but got undefined'],
    ['an empty place', classes, 'toResideIn', ['src/dta'], 'The target selects nothing'],
    ['an empty base', classes, 'toExtend', [project.interfaces()], 'Nothing is selected by "interfaces"'],
    ['a string', 'src/ui', 'toDependOn', [data], 'For a path, write project.file(path)'],
    ['undefined', undefined, 'toBeFreeOfCycles', [], 'but got undefined'],
    [
      'the wrong kind',
      project.files(),
      'toBeAbstract',
      [],
      '"be abstract" applies to a class, a method or a property, but not to a file',
    ],
    ['a misspelt option', ui, 'toDependOn', [data, { transitiv: true }], 'has none named transitiv'],
    ['a condition that is not called', classes, 'toMeet', [arch.beExported], 'Did you mean beExported()?'],
    [
      'an async condition',
      classes,
      'toMeet',
      [arch.condition('wait', async () => false)],
      'returned a promise',
    ],
    ['a subject for a rule', ui, 'toHold', [], 'Make a rule from it with .should(…)'],
    [
      'an empty warn rule',
      nowhere.should(arch.beUsed()).severity('warn'),
      'toHold',
      [],
      'nothing was checked',
    ],
  ])('%s fails with and without .not', (_, subject, matcher, args, says) => {
    expect(() => expect(subject)[matcher](...args)).toThrow(says)
    expect(() => expect(subject).not[matcher](...args)).toThrow(says)
  })

  test('evaluate throws too, and so does iterating a mistyped pattern', () => {
    expect(() => nowhere.should(arch.beUsed()).evaluate()).toThrow(arch.CannotCheckError)
    expect(() => [...project.files('src/iu')]).toThrow(arch.CannotCheckError)
  })

  test('a second pattern is not dropped, and a target inside its subject is refused', () => {
    expect(() => project.layer('x', 'src/ui', 'src/data')).toThrow('one argument too many')
    expect(() => project.files('src/ui', 'src/data')).toThrow('one argument too many')
    expect(() => expect(project.layer('app', 'src')).not.toDependOn(data)).toThrow(
      'data lies inside the layer app',
    )
  })

  test('allowEmpty opts out', () => {
    expect(nowhere.allowEmpty()).not.toDependOn(data)
    expect(ui).not.toDependOn(nowhere.allowEmpty())
    expect(project.enums().allowEmpty()).toBeExported()
  })
})

describe('a rule', () => {
  test('reads as a sentence', () => {
    const condition = arch.allOf(arch.beExported(), arch.anyOf(arch.beAbstract(), arch.not(arch.beFinal())))
    expect(
      data.classes().that(arch.not(arch.beAbstract())).except('src/ui').should(condition).because('of reuse')
        .description,
    ).toBe(
      'classes in data that are not abstract except src/ui should be exported and (be abstract or not be final), because of reuse',
    )
    expect(
      classes.that(arch.beExported()).as('public classes').methods().shouldNot(arch.beStatic()).description,
    ).toBe('methods of public classes should not be static')
  })

  test('is immutable, and gives plain data', () => {
    broken.because('x').as('y').severity('warn')
    expect(broken.description).toBe('ui should not depend on data')
    expect(broken.evaluate()).toEqual({
      passed: false,
      violations: [{ file: 'src/ui/a.ts', line: 1, column: 1, message: 'imports src/data/b.ts' }],
    })
    expect(() => broken.check()).toThrow(arch.ViolationError)
  })

  test('joins another under one reason', () => {
    expect(failure(() => expect(holding.and(broken).because('they are apart')).toHold())).toContain(
      'data should not depend on ui, and ui should not depend on data, because they are apart\n1 violation',
    )
  })

  test('can be expected to be broken', () => {
    expect(broken).not.toHold()
    expect(failure(() => expect(holding).not.toHold())).toBe(
      'data should not depend on ui\n.not.toHold() expected violations, but there are none.',
    )
  })

  test('that only warns prints and passes', () => {
    const printed = warnings()
    expect(broken.severity('warn')).toHold()
    expect(printed).toEqual([
      expect.stringContaining('expect-arch warning: ui should not depend on data\n1 violation'),
    ])
  })

  test('under .not holds for no element', () => {
    expect(violationsOf(classes.shouldNot(arch.beExported()))).toHaveLength(2)
    expect(violationsOf(classes.should(arch.beAbstract().or(arch.beExported())))).toEqual([
      'src/data/b.ts:2:7 class Hidden is not abstract, and is not exported',
    ])
  })
})

test('a policy reports all its failures at once, and a result for each rule', () => {
  const policy = arch.policy('conventions', [broken, holding, classes.should(arch.beExported()).as('public')])
  expect(failure(() => expect(policy).toHold())).toMatch(
    /^conventions: 2 of 3 rules broken\n\nui should not.*\n\npublic\n\(classes should be exported\)/s,
  )
  const { passed, violations, results } = JSON.parse(JSON.stringify(policy.evaluate()))
  expect([passed, violations.length, results.map((each) => each.passed)]).toEqual([
    false,
    2,
    [false, true, false],
  ])
})

describe('a condition of your own', () => {
  test('reports several findings, at nodes', () => {
    const documented = arch.condition('document its methods', ({ node }, report) => {
      for (const method of node.getMethods()) report(`leaves ${method.getName()} undocumented`, method)
    })
    expect(violationsOf(classes.should(documented))).toEqual([
      'src/ui/a.ts:2:18 class A leaves one undocumented',
      'src/ui/a.ts:2:27 class A leaves two undocumented',
    ])
    expect(namesOf(classes.that(documented))).toEqual(['B', 'Hidden'])
    expect(violationsOf(classes.shouldNot(documented))).toHaveLength(2)
  })

  test('is built in a line with have', () => {
    expect(
      violationsOf(classes.should(arch.have('a path', ({ file }) => file.path, arch.containing('data')))),
    ).toEqual(["src/ui/a.ts:2:14 class A does not have a path containing data; it has 'src/ui/a.ts'"])
    expect(namesOf(classes.that(arch.have('a line', ({ line }) => line, arch.atLeast(2))))).toEqual([
      'Hidden',
      'A',
    ])
  })
})
