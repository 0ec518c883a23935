import { CannotCheckError, haveName, inCase, not } from 'expect-arch'
import { expect, test } from 'vitest'
import { load, namesOf, violationsOf } from '../support/project.js'

const CASES = ['kebab', 'camel', 'pascal', 'snake', 'constant']

test.each([
  ['order', 'kebab camel snake'],
  ['order-row-2', 'kebab'],
  ['2fa-setup', 'kebab'],
  ['@shop/order-api', 'kebab'],
  ['parseURL', 'camel'],
  ['#orderRow', 'camel'],
  ['OrderRow', 'pascal'],
  ['URL', 'pascal constant'],
  ['order_row', 'snake'],
  ['ORDER_ROW', 'constant'],
  ['Größe', 'pascal'],
  ['注文', CASES.join(' ')],
  ...['', 'order--row', 'order-', '_order', 'Order-Row', 'order_Row', 'order.row', 'a b', 'a/B'].map(
    (name) => [name, ''],
  ),
])('%j is in: %s', (name, styles) => {
  expect(CASES.filter((style) => inCase(style).matches(name)).join(' ')).toBe(styles)
})

test('a file is checked up to its first dot, and a folder whole', () => {
  const paths = ['a-b/order-row.Mock.test.ts', 'a-b/.eslintrc.cjs', 'a-b/OrderRow.ts', 'v1.Beta/index.d.ts']
  const project = load(Object.fromEntries(paths.map((path) => [path, ''])))
  const kebab = haveName(inCase('kebab'))
  expect(violationsOf(project.files().should(kebab))).toEqual([
    'a-b/OrderRow.ts:1:1 does not have a name in kebab case',
  ])
  expect(namesOf(project.slices('*').that(not(kebab)))).toEqual(['v1.Beta'])
  expect(project.files()).not.toHaveName(inCase('constant'))
})

test('an unknown case is refused', () => {
  for (const style of ['kebab-case', 'constructor', undefined])
    expect(() => inCase(style)).toThrow(CannotCheckError)
})
