// Each layer imports all the others, so what is not reported is what a chart allows.
import { followDiagram } from 'expect-arch'
import { expect, test } from 'vitest'
import { failure, folder } from '../../support/project.js'

const LAYERS = ['app', 'core', 'data-access', 'domain']
const othersOf = (own) => LAYERS.filter((other) => other !== own)
const app = folder(
  Object.fromEntries(
    LAYERS.map((own) => [
      `${own}/index.ts`,
      othersOf(own)
        .map((other) => `import '../${other}'\n`)
        .join(''),
    ]),
  ),
)
const slices = app.load({ cache: false }).slices('*')

function allowedBy(body, options) {
  app.write({ 'chart.txt': body.startsWith('@') ? body : `flowchart TD\n${body.replaceAll('; ', '\n')}` })
  const { violations } = slices.should(followDiagram('chart.txt', { exact: true, ...options })).evaluate()
  const refused = violations.map(({ message }) =>
    /no arrow from (\S+) to (\S+)\)/.exec(message).slice(1).join('>'),
  )
  return LAYERS.flatMap((from) => othersOf(from).map((to) => `${from}>${to}`))
    .filter((pair) => !refused.includes(pair))
    .join(' ')
}

const DOWN = 'app>core core>domain'
const RINGS = 'subgraph app; subgraph core; domain; end; end; data-access'

test.each([
  [`${RINGS}; app --> core --> domain`, 'app>core app>domain core>domain'],
  [`${RINGS}; app --> core; app --> data-access`, 'app>core app>data-access app>domain'],
  [`${RINGS}; app --> data-access`, 'app>data-access core>data-access domain>data-access'],
  [
    'subgraph outer; app; subgraph inner; core; domain; end; end; data-access; outer --> inner',
    'app>core app>domain',
  ],
  [
    'subgraph outer; app; subgraph inner; core; domain; end; end; data-access; inner --> outer',
    'core>app domain>app',
  ],
  [
    '@startuml\npackage app {\npackage core {\n[domain]\n}\n}\n[data-access]\napp --> core\n@enduml',
    'app>core app>domain',
  ],
])('a ring lets none inside it import outwards: %s', (body, allowed) => {
  expect(allowedBy(body)).toBe(allowed)
})

test.each([
  ['app --> dns[(domain)]', 'dns'],
  ['app --> x[(Domain)]', 'Domain'],
  ['app --> x["🐘 Postgres"] --> domain', 'Postgres'],
  ['app --> cloud; subgraph cloud; domain; end', 'cloud'],
  ['subgraph data-access; Cache; end; app --> Cache', 'Cache'],
])('an ignored box allows nothing: %s', (body, ignore) => {
  expect(allowedBy(`${body}; app --> core --> domain; data-access`, { ignore })).toBe(DOWN)
})

test('a layer whose only node is ignored by another name has none', () => {
  expect(failure(() => allowedBy('app --> core --> dns[domain]; data-access', { ignore: 'dns' }))).toContain(
    'no node for the layer domain',
  )
})

test.each([
  'A[App] --> B[CORE] --> C[Domain]; D[Data Access]',
  'A["🖥️ App"] --> B["⚙️ core<br>the rules"] --> C["Domain 👩🏽‍💻"]; DataAccess',
  'A["1. App layer"] --> B["Core (use cases)"] --> C["src/domain/"]; D["Data access: all queries"]',
  'subgraph app; Routes --- Forms; end; subgraph core; Services; end; subgraph domain; Entities; end; data-access; Routes --> Services --> Entities',
  'subgraph A[🖥️ App]; subgraph Pages; Home --> Cart; end; end; subgraph C[Core Layer]; S[Services]; end; Pages --> C; S --> domain; data-access',
  'subgraph app; Routes; subgraph core; Services; end; end; Routes --> Services --> domain; data-access',
  'subgraph x[core]; core; Services; end; app --> core; Services --> domain; data-access',
])('a chart is read as people draw it: %s', (body) => {
  expect(allowedBy(body)).toBe(DOWN)
})

test('a look-alike of a layer that has a node is no second node for it', () => {
  expect(failure(() => allowedBy('app --> core --> domain; data-access; app --> x[Domain]'))).toContain(
    'The node Domain (x) matches no layer',
  )
})
