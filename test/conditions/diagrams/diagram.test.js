import { pathToFileURL } from 'node:url'
import { CannotCheckError, followDiagram, not } from 'expect-arch'
import { expect, test } from 'vitest'
import { frozen } from '../../support/samples/frozen-project.js'
import { failure, folder, namesOf, violationsOf, warnings } from '../../support/project.js'

const app = folder({
  'src/ui/page.ts': "import '../services/order'\n",
  'src/ui/shortcut.ts': "import type { Row } from '../data/db'\n",
  'src/services/order.ts': "import '../data/db'\n",
  'src/data/db.ts': 'export type Row = 1\n',
  'chain.mmd': 'graph TD\nui --> services --> data\n',
  'all.mmd': 'graph TD\nui --> services & data\nservices --> data\n',
})
const project = app.load({ cache: false })
const slices = project.slices('src/*')
const [data, services, ui] = slices
const SHORTCUT = 'src/ui/shortcut.ts:1:15 imports type Row from src/data/db.ts (no arrow from ui to data)'

function mismatches(body, options, layers = slices) {
  app.write({ 'now.mmd': `graph TD\n${body}` })
  return violationsOf(layers.should(followDiagram('now.mmd', options)))
}

test('an import needs an arrow of its own: a chain of arrows is none', () => {
  expect(violationsOf(slices.should(followDiagram('chain.mmd')))).toEqual([SHORTCUT])
  expect(slices).toFollowDiagram('all.mmd', { exact: true })
  expect([ui, services, data]).toFollowDiagram('./all.mmd')
  expect(slices).toFollowDiagram('chain.mmd', { ignoreTypes: true })
  expect(slices).toFollowDiagram('chain.mmd', { imports: 'runtime', exact: true })
})

test('negated, as a filter, and of one slice', () => {
  expect(slices).not.toFollowDiagram('chain.mmd')
  expect(failure(() => expect(slices).not.toFollowDiagram('all.mmd'))).toContain(
    'ui follows the diagram all.mmd',
  )
  expect(namesOf(slices.that(not(followDiagram('chain.mmd'))))).toEqual(['ui'])
  expect(services).toFollowDiagram('chain.mmd')
  expect(violationsOf(ui.should(followDiagram('chain.mmd')))).toEqual([SHORTCUT])
  expect(ui.except('src/ui/shortcut.ts')).toFollowDiagram('chain.mmd')
})

test('with exact, an arrow that no import needs stands at its line', () => {
  const body = 'ui --> services & data\nservices <--> data'
  expect(mismatches(body)).toEqual([])
  expect(mismatches(body, { exact: true })).toEqual([
    'now.mmd:3:1 no import needs the arrow from data to services',
  ])
  expect(mismatches(body, { exact: true, ignoreTypes: true })).toContain(
    'now.mmd:2:1 no import needs the arrow from ui to data',
  )
})

test('an arrow at a subgraph is one for each layer inside, and any import along it needs it', () => {
  const core = 'subgraph core\nservices\nsubgraph deep\ndata\nend\nend\n'
  expect(mismatches(`${core}ui --> core\nservices --> deep`, { exact: true })).toEqual([])
  expect(mismatches(`${core}ui --> core\ncore --> ui`, { exact: true })).toEqual([
    'now.mmd:9:1 no import needs the arrow from the group core to ui',
    'src/services/order.ts:1:1 imports src/data/db.ts (no arrow from services to data)',
  ])
  // The title is a heading here, since a node stands for data.
  expect(mismatches('subgraph s [data]\nservices\nend\nui --> s\nservices --> data')).toEqual([SHORTCUT])
})

test('an arrow at a package is one for each layer inside', () => {
  app.write({
    'a.puml': '@startuml\n[ui] --> core\npackage "The core" as core {\n[services] --> [data]\n}\n@enduml',
  })
  expect(slices).toFollowDiagram('a.puml', { exact: true })
})

test('files in no layer: transitive follows imports through them, and exhaustive finds them', () => {
  const ends = slices.except('services')
  const printed = warnings()
  expect(mismatches('ui\ndata', { ignoreTypes: true }, ends)).toEqual([])
  expect(printed.join()).toContain('{ transitive: true }')
  const options = { ignoreTypes: true, transitive: true, exact: true }
  expect(mismatches('ui\ndata', options, ends)).toEqual([
    'src/ui/page.ts:1:1 reaches src/data/db.ts through src/services/order.ts (no arrow from ui to data)',
  ])
  expect(mismatches('ui --> data', options, ends)).toEqual([])
  expect(mismatches('ui --> data', { exhaustive: true }, ends)).toEqual([
    'src/services/order.ts:1:1 lies in no layer',
  ])
  expect(mismatches('ui --> data', { exhaustive: 'src/ui' }, ends)).toEqual([])
})

test('nodes and layers must match, with or without not', () => {
  expect(failure(() => mismatches('ui --> servces --> data\ndata --> db[(Postgres)]')))
    .toMatchInlineSnapshot(`
    "The diagram cannot be used, so nothing was checked.

    now.mmd  The diagram has no node for the layer services. Draw what is missing, or leave it out of the rule with .except().

    now.mmd:2  The node servces matches no layer. Did you mean services?
    > 2 | ui --> servces --> data

    now.mmd:3  The node Postgres (db) matches no layer. The layers are data, services, ui. If it is not code, list it in the option ignore.
    > 3 | data --> db[(Postgres)]"
  `)
  expect(() => expect(slices).not.toFollowDiagram('now.mmd')).toThrow(CannotCheckError)
  expect(failure(() => mismatches('ui --> services --> data --> x\nsubgraph x\nend'))).toContain(
    'group x matches no layer',
  )
})

test('an ignored node needs no layer, and its lines allow nothing', () => {
  const body =
    'user --- ui --> services --> data --> db[(Postgres)]\nui --> HTTP --> data\nui --> outside\nsubgraph outside\nuser\nend'
  expect(mismatches(body, { ignore: ['user', 'Post*', /^HTTP$/], exact: true })).toEqual([SHORTCUT])
  expect(mismatches(body, { ignore: '*' })).toEqual([SHORTCUT])
  expect(failure(() => mismatches(body, { ignore: ['user', 'db'] }))).toContain('node HTTP matches no layer')
})

test.each([
  [() => slices.should(followDiagram('gone.mmd')), 'Cannot find the diagram file gone.mmd'],
  [() => slices.should(followDiagram('src')), 'Cannot find the diagram file src'],
  [() => project.files().should(followDiagram('all.mmd')), 'applies to a layer'],
  [() => project.layer('ui', 'src/ui').should(followDiagram('all.mmd')), 'ui is a single layer'],
  [() => expect([ui, data, services.as('ui')]).toFollowDiagram('all.mmd'), '2 layers are named ui'],
  [
    () => expect([ui, data, project.files('src/services')]).toFollowDiagram('all.mmd'),
    'includes other things too',
  ],
  [() => followDiagram(), 'needs a non-empty string'],
  [() => followDiagram('all.mmd', { strict: true }), 'has none named strict'],
])('what cannot be checked is refused: %#', (make, problem) => {
  expect(() => make().check()).toThrow(CannotCheckError)
  expect(() => make().check()).toThrow(problem)
})

test('the sentence has no path of the machine', () => {
  for (const path of [app.path('chain.mmd'), pathToFileURL(app.path('chain.mmd'))]) {
    const rule = slices.should(followDiagram(path, { exact: true }))
    expect(rule.description).toBe('slices of src/* should follow the diagram chain.mmd (exactly)')
    expect(violationsOf(rule)).toEqual([SHORTCUT])
  }
})

test('a baseline holds imports and idle arrows, wherever their lines go', () => {
  const legacy = frozen({ 'ui/cart.ts': "import '../data/db'", 'a.mmd': 'graph TD\ndata --> ui' }, (loaded) =>
    loaded.slices('*').should(followDiagram('a.mmd', { exact: true })),
  )
  expect(legacy.entries()).toEqual([
    'a.mmd: no import needs the arrow from data to ui',
    'ui/cart.ts -> data/db.ts: imports',
  ])
  expect(legacy.write({ 'a.mmd': 'graph TD\n\nd[data] --> ui' }).run('none').pass).toBe(true)
  legacy.write({ 'a.mmd': 'graph TD\nui --> data' }).run('all')
  expect(legacy.entries()).toEqual([])
  expect(legacy.write({ 'a.mmd': 'graph TD\nui\ndata' }).run('none').pass).toBe(false)
})
