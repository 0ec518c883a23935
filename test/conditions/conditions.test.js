// Each condition as a matcher, a rule and a filter: passing, failing and negated, with what it says.
import { beforeEach, describe, expect, test } from 'vitest'
import * as arch from 'expect-arch'
import * as matchers from 'expect-arch/matchers'
import { failure, load, warnings } from '../support/project.js'

const project = load({
  'tsconfig.json': { compilerOptions: { strict: true } },
  'a.ts': "import { b } from './b'\nexport const a = b\nexport default 1",
  'b.ts': "import './c'\nexport const b = 1",
  'c.ts': "import './b'\nimport 'node:fs'",
  'lost.ts': "import './gone'",
  'form.ts': "'use client'",
  'early/first.ts': "import './second'\nexport const first = 1",
  'early/second.ts': "import { first } from './first'\nexport const second = first",
  'package.json': { dependencies: {} },
  'hoisted.ts': "import 'left-pad'",
  'nx.json': {},
  'm/x/project.json': { tags: ['ui'] },
  'm/y/project.json': { tags: ['data', 'old'] },
  'chart.mmd': 'flowchart TD\n  y --> x',
  'm/x/index.ts': "import '../y/inner'",
  'm/y/inner.ts': '',
  'cart.ts': `interface Priced { price?: number }
export abstract class Base<T> implements Priced {}
@Entity() export class Cart extends Base<1> {
  static readonly empty = 0
  private note!: string | null
  items: string[] = []
  async add(item: string, count = 1) { console.log(process.env.X) }
  size() { return 1 }
}
namespace Inner { export class Frozen { readonly id = 1 } }`,
})
const [a, b, c, lost, form] = ['a', 'b', 'c', 'lost', 'form'].map((name) => project.file(`${name}.ts`))
const hoisted = project.file('hoisted.ts')
const [first, second] = project.files('early')
const slices = project.slices('m/*')
const [x, y] = slices
const workspaces = project.workspaces()
const [tagged, untagged] = workspaces
const [Base, Cart, Frozen] = project.classes()
const [Priced] = project.interfaces()
const [empty, note, items, add, size] = ['empty', 'note', 'items', 'add', 'size'].map((name) =>
  Cart.member(name),
)

// The condition, its arguments, what meets it and what is said of that, what does not and what is said of that.
const CASES = [
  ['dependOn', ['b.ts'], a, 'a.ts:1:10  imports b from b.ts', b, 'b.ts:1:1  does not depend on b.ts'],
  ['onlyDependOn', ['b.ts'], a, 'a.ts:1:1  only depends on b.ts', b, 'b.ts:1:1  imports c.ts'],
  ['onlyBeUsedBy', ['b.ts'], c, 'c.ts:1:1  is only used by b.ts', b, 'a.ts:1:10  imports b from b.ts'],
  ['beUsed', [], c, 'b.ts:1:1  imports c.ts', a, 'a.ts:1:1  is not used'],
  ['beFreeOfCycles', [], a, 'a.ts:1:1  is free of cycles', b, 'b.ts:1:1  imports c.ts, in a cycle'],
  [
    'haveTag',
    ['ui'],
    tagged,
    'm/x  x has the tag ui; its tags are ui',
    untagged,
    'm/y  y does not have the tag ui; its tags are data, old',
  ],
  ['beIndependent', [], y, 'm/y  y is independent', x, 'm/x/index.ts:1:1  imports m/y/inner.ts (x uses y)'],
  [
    'haveImport',
    ['./b', { names: ['b'] }],
    a,
    'a.ts:1:10  imports b from ./b',
    b,
    'b.ts:1:1  does not have an import of b from ./b',
  ],
  [
    'onlyBeUsedThrough',
    ['index.ts'],
    x,
    'm/x  x is only used through index.ts',
    y,
    'm/x/index.ts:1:1  imports m/y/inner.ts (private to y: import from its index.ts instead)',
  ],
  [
    'haveFile',
    ['index.ts'],
    x,
    'm/x  x has a file index.ts; there is m/x/index.ts',
    y,
    'm/y  y does not have a file index.ts; there is no m/y/index.ts',
  ],
  [
    'haveResolvableImports',
    [],
    a,
    'a.ts:1:1  has resolvable imports',
    lost,
    'lost.ts:1:1  imports ./gone, which resolves to nothing',
  ],
  [
    'haveDirective',
    ['use client'],
    form,
    "form.ts:1:1  has the directive 'use client'; it has 'use client'",
    a,
    "a.ts:1:1  does not have the directive 'use client'; it has none",
  ],
  [
    'loadSafely',
    [],
    second,
    'early/second.ts:1:1  loads safely',
    first,
    'early/second.ts:2:23  reads first before early/first.ts has initialised it, which throws, when early/first.ts is imported first',
  ],
  [
    'followDiagram',
    ['chart.mmd'],
    y,
    'm/y  y follows the diagram chart.mmd',
    x,
    'm/x/index.ts:1:1  imports m/y/inner.ts (no arrow from x to y)',
  ],
  [
    'useDeclaredPackages',
    [],
    c,
    'c.ts:1:1  uses declared packages',
    hoisted,
    'hoisted.ts:1:1  imports left-pad, which package.json does not list',
  ],
  [
    'haveMetric',
    ['lines', arch.atMost(2)],
    b,
    'b.ts:1:1  has at most 2 lines; it has 2',
    a,
    'a.ts:1:1  does not have at most 2 lines; it has 3',
  ],
  [
    'haveNamedExport',
    ['b'],
    b,
    'b.ts:2:14  exports b',
    a,
    'a.ts:1:1  does not export b; it exports a, default',
  ],
  [
    'haveDefaultExport',
    [],
    a,
    'a.ts:3:1  has a default export',
    c,
    'c.ts:1:1  does not have a default export; it exports nothing',
  ],
  ['onlyExport', ['b'], b, 'b.ts:1:1  only exports b', a, 'a.ts:2:14  exports a'],
  [
    'beExported',
    [],
    Cart,
    'cart.ts:3:24  class Cart is exported',
    Priced,
    'cart.ts:1:11  interface Priced is not exported',
  ],
  [
    'haveName',
    [arch.endingWith('art')],
    Cart,
    'class Cart has a name ending with art',
    Base,
    'class Base does not have a name ending with art',
  ],
  [
    'resideIn',
    ['cart.ts'],
    Cart,
    'class Cart resides in cart.ts',
    a.export('a'),
    'a.ts:2:14  variable a does not reside in cart.ts',
  ],
  [
    'beNamedAfterFile',
    [],
    Cart,
    'class Cart is named after the file',
    Base,
    'class Base is not named after the file',
  ],
  [
    'beKind',
    ['interface'],
    Priced,
    'interface Priced is an interface',
    Cart,
    'class Cart is not an interface',
  ],
  ['beAbstract', [], Base, 'class Base is abstract', Cart, 'class Cart is not abstract'],
  [
    'beStatic',
    [],
    empty,
    'cart.ts:4:19  static property Cart.empty is static',
    add,
    'method Cart.add is not static',
  ],
  ['beAsync', [], add, 'method Cart.add is async', size, 'method Cart.size is not async'],
  ['beGeneric', [], Base, 'class Base is generic', Cart, 'class Cart is not generic'],
  [
    'beOptional',
    [],
    add.parameter(1),
    'parameter Cart.add(count) is optional',
    add.parameter(0),
    'parameter Cart.add(item) is not optional',
  ],
  ['beNested', [], Frozen, 'class Inner.Frozen is nested', Cart, 'class Cart is not nested'],
  [
    'beReadonly',
    [],
    Frozen,
    'class Inner.Frozen is readonly',
    Cart,
    'class Cart is not readonly; note, items can change',
  ],
  [
    'beFinal',
    [],
    Cart,
    'class Cart is final',
    Base,
    'class Base is not final; class Cart (cart.ts:3:24) extends it',
  ],
  [
    'haveVisibility',
    ['private'],
    note,
    'property Cart.note is private',
    items,
    'property Cart.items is not private; it is public',
  ],
  [
    'extend',
    [Base],
    Cart,
    'class Cart extends class Base',
    Frozen,
    'class Inner.Frozen does not extend class Base',
  ],
  [
    'implement',
    ['Priced'],
    Cart,
    'class Cart implements Priced',
    Frozen,
    'class Inner.Frozen does not implement Priced',
  ],
  [
    'haveDecorator',
    ['Entity'],
    Cart,
    'class Cart has the decorator @Entity',
    Base,
    'class Base does not have the decorator @Entity',
  ],
  [
    'haveMember',
    ['add'],
    Cart,
    'class Cart has a member add',
    Frozen,
    'class Inner.Frozen does not have a member add; it has id',
  ],
  [
    'haveInitializer',
    [],
    items,
    'property Cart.items has an initializer',
    note,
    'property Cart.note does not have an initializer',
  ],
  [
    'haveParameterCount',
    [arch.atMost(1)],
    size,
    'method Cart.size has at most 1 parameter; it has 0',
    add,
    'method Cart.add does not have at most 1 parameter; it has 2',
  ],
  [
    'haveParameter',
    [0],
    add,
    'method Cart.add has a parameter at index 0',
    size,
    'method Cart.size does not have a parameter at index 0',
  ],
  [
    'haveType',
    ['array'],
    items,
    'property Cart.items has an array as type; it is string[]',
    note,
    'property Cart.note does not have an array as type; it is string | null',
  ],
  [
    'haveReturnType',
    ['number'],
    size,
    'method Cart.size has the return type number; it is number',
    add,
    'method Cart.add does not have the return type number; it is Promise<void>',
  ],
  [
    'haveElementType',
    ['string'],
    items,
    'property Cart.items has the element type string; it is string',
    note,
    'property Cart.note does not have the element type string; it is not an array',
  ],
  [
    'beNullable',
    [],
    note,
    'property Cart.note is nullable; its type is string | null',
    items,
    'property Cart.items is not nullable; its type is string[]',
  ],
  [
    'call',
    ['console.log'],
    add,
    'cart.ts:7:40  method Cart.add calls console.log',
    size,
    'method Cart.size does not call console.log',
  ],
  [
    'useGlobal',
    ['process.env'],
    add,
    'cart.ts:7:52  method Cart.add uses process.env.X',
    size,
    'method Cart.size does not use the global process.env',
  ],
]

beforeEach(() => void warnings())

const matcherOf = (name) =>
  name === 'beNullable' ? 'toHaveNullableType' : `to${name[0].toUpperCase()}${name.slice(1)}`

describe.each(CASES)('%s', (name, args, meeting, whyMet, missing, whyNot) => {
  const condition = arch[name](...args)
  const matcher = matcherOf(name)

  test('passes', () => {
    expect(meeting)[matcher](...args)
    expect(missing).not[matcher](...args)
    expect(meeting.should(condition).and(missing.shouldNot(condition)).evaluate()).toEqual({
      passed: true,
      violations: [],
    })
  })

  test('fails', () => {
    const message = failure(() => expect(missing)[matcher](...args))
    expect(message).toContain(`${missing} should ${condition.description}\n`)
    expect(`${message}\n`).toContain(`${whyNot}\n`)
    expect(failure(() => missing.should(condition).check())).toBe(message)
  })

  test('fails when negated', () => {
    const message = failure(() => expect(meeting).not[matcher](...args))
    expect(message).toContain(`${meeting} should not ${condition.description}\n`)
    expect(`${message}\n`).toContain(`${whyMet}\n`)
  })

  test('filters', () => {
    const classes = project.classes()
    const selections = [
      project.files(),
      slices,
      workspaces,
      project.declarations(),
      classes.methods(),
      classes.properties(),
    ]
    const home = selections.find((selection) => [...selection].includes(meeting))
    // No selection holds parameters, so those are filtered through their method.
    if (!home) return expect([...classes.methods().that(arch.haveParameter(1, condition))]).toEqual([add])
    const kept = [...home.that(condition)]
    expect([kept.includes(meeting), kept.includes(missing)]).toEqual([true, false])
  })
})

test('every matcher is in the table', () => {
  const general = ['default', 'toHold', 'toMatchViolationBaseline', 'toMeet']
  expect([...CASES.map(([name]) => matcherOf(name)), ...general].sort()).toEqual(Object.keys(matchers).sort())
})
