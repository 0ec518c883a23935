import {
  beFreeOfCycles,
  beUsed,
  dependOn,
  followDiagram,
  have,
  atMost,
  haveResolvableImports,
  layered,
  loadProject,
  onlyBeUsedBy,
  packages,
  policy,
} from 'expect-arch'
import { expect, test } from 'vitest'
import { CHECKOUT } from './support/project.js'

const project = loadProject(CHECKOUT, { include: ['src', 'matchers', 'setup'] })
const files = project.files()
const layer = (name, pattern = `src/${name}`) => project.layer(name, pattern)
const setup = layer('setup', 'setup')
const scanner = layer('scanner')

test('imports follow the chart in the manual, those of types too', () => {
  const layers = [
    setup,
    layer('matchers', 'matchers'),
    layer('index', 'src/index.ts'),
    ...project.slices('src/*'),
  ]
  const drawn = followDiagram('docs/architecture.md', { exact: true, exhaustive: true })
  expect(layers).toMeet(drawn)
})

test('imports point down, those of types too', () => {
  const levels = [
    [setup, layer('cli')],
    layer('matchers', 'matchers'),
    layer('entry', 'src/index.ts'),
    [layer('baseline'), layer('conditions')],
    layer('language'),
    layer('report'),
    layer('model'),
    layer('checker'),
    [layer('loader'), scanner],
    [layer('facts'), layer('frameworks'), layer('graph')],
    layer('support'),
  ]
  expect(
    layered(levels, { exhaustive: true }).as('layers').because('a folder can be read without those above it'),
  ).toMatchViolationBaseline()
})

test('there are no cycles, but for two types that are recursive by nature', () => {
  const recursive = {
    'src/model/{codebase,file,declaration}.ts': 'a whole holds its parts, and each part knows its whole',
    'src/language/subjects/{file-container,selection,layer}.ts':
      'a layer offers selections, and a selection holds layers',
  }
  expect(
    policy('cycles', [
      ...['src/*', 'src/*/*', 'src/*/*/*'].map((pattern) =>
        project.folders(pattern).should(beFreeOfCycles()),
      ),
      files.except(Object.keys(recursive)).should(beFreeOfCycles()),
      ...Object.entries(recursive).map(([pattern, reason]) =>
        project.files(pattern).shouldNot(beFreeOfCycles()).because(reason),
      ),
    ]),
  ).toHold()
})

test('each process loads only what it needs', () => {
  const worker = files.except([scanner, 'src/cli', 'src/report/picture'])
  const heavy = packages('oxc-*', 'hermes-parser', 'ignore', 'semver', 'yaml', 'elkjs')
  expect(
    policy('processes', [
      scanner.should(onlyBeUsedBy(scanner)).because('it runs in a child process, where a crash is survived'),
      worker
        .shouldNot(dependOn(heavy, { transitive: true, ignoreTypes: true }))
        .because("a warm run pays for none of the scanner's or the picture's dependencies"),
      files.shouldNot(dependOn(packages('ts-morph'), { ignoreTypes: true })).because('it loads on demand'),
      files.shouldNot(dependOn(packages('typescript'))).because("the user's compiler is never loaded"),
      files
        .except(setup)
        .shouldNot(dependOn(packages('vitest', 'expect', '@jest/*')))
        .because('a user has one runner at most'),
    ]),
  ).toHold()
})

test('a folder can be taken in at a glance', () => {
  const loose = (file) => file.path.replace(/[^/]*$/, '*')
  const neighbours = have('files beside it', (file) => [...project.files(loose(file))].length, atMost(15))
  expect(files.except('src/conditions/*')).toMeet(neighbours)
})

test('every import resolves, and nothing is left unused', () => {
  const entries = ['setup/{vitest,jest,plugin,editor/eslint,jest-dependencies}.ts', '{src,matchers}/index.ts']
  expect(files).toMeet(haveResolvableImports())
  expect(project.declarations()).toMeet(beUsed({ entries }))
})
