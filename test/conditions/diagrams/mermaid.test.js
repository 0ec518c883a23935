import { parseFlowchart } from '@mermaid-js/diagram-flowchart/language'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { arrowReader, SAVED_AS, withoutLines } from '../../support/samples/diagrams.js'
import { failure } from '../../support/project.js'

const read = arrowReader()
const chart = (body) => read('a.mmd', `flowchart TD\n${body}`)
const CHAIN = ['services>data', 'ui>services']

const DECORATED = `---
title: The shop
config:
  theme: forest
---
%%{init: { "flowchart": { "curve": "basis" } }}%%
graph LR
  accTitle: ui --> data
  accDescr {
    data --> ui
  }
  %% ui --> data
  subgraph front [What people see]
    direction TB
    ui([User interface]):::edge
  end
  ui -- "calls --> this" --> s{{services}}
  s -.->|SQL| db[(data)]
  classDef edge fill:#f9f,stroke:#333
  class db edge
  style gone fill:#bbf
  linkStyle 0 stroke:red
  click db "docs/data.md" "Read on"
`

test('only arrows count, each on its own line', () => {
  expect(read('a.mmd', DECORATED)).toEqual(['17 ui>services', '18 services>data'])
})

test.each(Object.keys(SAVED_AS))('it is read alike with %s', (name) => {
  expect(read('a.mmd', SAVED_AS[name](DECORATED))).toEqual(read('a.mmd', DECORATED))
})

test.each([
  'ui-->services-->data',
  'ui --> services; services --> data;',
  'ui ==> services -...-> data',
  'ui == uses ==> services -. reads .-> data',
  'ui -->\n  services --> data',
  'ui --> services %% the usual way\nservices --> data; %% and on',
  'ui e1@--> services --> data\ne1@{ animate: true }',
  'a --> b --> c\na[ui]\nb>services]\nc@{ shape: cyl, label: "data" }',
  'a["`**ui**`"] --> b["fa:fa-cog <b>services</b>"] --> c["data<br/>tables and queries"]',
  'data[ui] --> services --> ui[data]',
  'a[ui] --> b[services]\nc[services] --> data',
  'ui --> services --> data\nui ~~~ data\ndata --x ui',
])('%j is a chain', (body) => {
  expect(withoutLines(chart(body))).toEqual(CHAIN)
})

test('& joins each to each, and two heads point both ways', () => {
  expect(withoutLines(chart('ui & services --> data'))).toEqual(['services>data', 'ui>data'])
  expect(withoutLines(chart('ui <--> services\ndata'))).toEqual(['services>ui', 'ui>services'])
})

test('an entity is text, also where it spells markup', () => {
  const odd = arrowReader(['(main)', '__tests__', '@a*b', 'café'])
  const arrows = odd(
    'a.mmd',
    'graph TD\na["#40;main#41;"] --> b[__tests__] --> c["#64;a#42;b"] --> d[cafe\u0301]',
  )
  expect(withoutLines(arrows)).toEqual(['(main)>__tests__', '@a*b>café', '__tests__>@a*b'])
})

test.each([
  ['ui --> services\nservices -> data', 3, 'Mermaid cannot read this line'],
  ['ui --> services --> data\n\nand so on', 4, 'Mermaid cannot read this line'],
  ['subgraph core\nui --> services --> data', 2, 'Mermaid cannot read this line'],
  ['ui --> services\ndata <-- services', 3, 'Mermaid cannot read this line'],
  ['data <-- services\nui --> services', 2, 'points only to the left'],
  ['ui --> services\ndata <-.- services', 3, 'points only to the left'],
  ['ui --> services --- data', 2, 'no arrowhead'],
  ['ui --> services --o data', 2, 'no arrowhead'],
  ['ui --> services\nservices -->|in direction LR| data', 3, 'reads this whole line as a direction'],
])('%j is refused at line %i', (body, line, problem) => {
  const message = failure(() => chart(body))
  expect(message).toContain(`a.mmd:${line}  `)
  expect(message).toContain(problem)
  expect(message).toContain(`> ${line} | ${body.split('\n')[line - 2]}`)
})

test('another kind of chart, and an empty file, are refused', () => {
  expect(failure(() => read('a.mmd', '\nsequenceDiagram\nui->>data: hi'))).toMatch(
    /a.mmd:2 .*neither a Mermaid flowchart/,
  )
  expect(failure(() => read('a.mmd', '\n'))).toContain('The chart is empty.')
})

test("the arrows are those that were meant, and those of Mermaid's own model", () => {
  const node = fc.tuple(
    fc.constantFrom('ui', 'services', 'data'),
    fc.constantFrom(
      '',
      '[%]',
      '("%")',
      '((%))',
      '[/%\\]',
      '{%}',
      ':::wide',
      '@{ label: "%" }',
      '[The % part]',
    ),
  )
  const side = fc.array(node, { minLength: 1, maxLength: 2 })
  const link = fc.constantFrom(
    '-->',
    '---->',
    '==>',
    '-.->',
    '-->|a|',
    '-- a b -->',
    '<-->',
    '<-. a .->',
    '~~~',
  )
  const statement = fc.tuple(side, fc.array(fc.tuple(link, side), { maxLength: 3 }))
  const written = (nodes) => nodes.map(([name, shape]) => name + shape.replace('%', name)).join(' & ')
  fc.assert(
    fc.property(
      fc.array(statement, { maxLength: 4 }),
      fc.constantFrom('\n', ';', '\n%% a --> b\n'),
      (all, joint) => {
        const meant = all.flatMap(([first, steps]) =>
          steps.flatMap(([arrow, heads], at) =>
            (steps[at - 1]?.[1] ?? first).flatMap(([a]) =>
              heads.flatMap(([b]) => [`${a}>${b}`, `${b}>${a}`].slice(0, arrow.replace(/[^<>]/g, '').length)),
            ),
          ),
        )
        const lines = all.map(([first, steps]) =>
          [written(first), ...steps.map(([arrow, heads]) => `${arrow} ${written(heads)}`)].join(' '),
        )
        const body = ['ui & services & data', ...lines].join(joint)
        const drawn = parseFlowchart(`flowchart TD\n${body}`).model.edges.flatMap(({ start, end, type }) =>
          [`${start}>${end}`, `${end}>${start}`].slice(
            0,
            { arrow_point: 1, double_arrow_point: 2 }[type] ?? 0,
          ),
        )
        expect(withoutLines(chart(body))).toEqual(meant.sort())
        expect(drawn.sort()).toEqual(meant)
      },
    ),
    { seed: 13, numRuns: Number(process.env.PROPERTY_RUNS ?? 100) },
  )
})
