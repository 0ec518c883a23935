import { expect, test } from 'vitest'
import {
  beFreeOfCycles,
  beUsed,
  dependOn,
  haveResolvableImports,
  layered,
  loadProject,
  packages,
} from 'expect-arch'
import { archTest } from 'expect-arch/vitest'
import { CHECKOUT } from './support/project.js'

const project = loadProject(CHECKOUT, { include: ['src', 'matchers', 'setup'] })
const inSrc = (name) => project.layer(name, `src/${name}`)
const [source, checker, model, rules, baseline, report, cli] = [
  'source',
  'checker',
  'model',
  'rules',
  'baseline',
  'report',
  'cli',
].map(inSrc)
const [setup, matchers] = ['setup', 'matchers'].map((name) => project.layer(name, name))
const entry = project.layer('entry', 'src/*.ts')

archTest(
  layered([[setup, cli], matchers, entry, report, baseline, rules, model, checker, source], {
    exhaustive: true,
  }).because('data flows one way'),
)
archTest(
  project
    .files()
    .except(source)
    .shouldNot(dependOn(packages('oxc-*')))
    .because('one folder owns the parser'),
)
archTest(
  project
    .files()
    .shouldNot(dependOn(packages('ts-morph'), { ignoreTypes: true }))
    .because('it loads on demand'),
)
archTest(
  project
    .files()
    .except(setup)
    .shouldNot(dependOn(packages('vitest', 'expect', '@jest/*')))
    .because('a user has one runner at most'),
)
archTest(
  project
    .files()
    .shouldNot(dependOn(packages('typescript')))
    .because("the user's compiler is never loaded"),
)
archTest(
  setup
    .shouldNot(dependOn(packages('oxc-parser', '@dagrejs/dagre'), { transitive: true, ignoreTypes: true }))
    .because('no test worker pays for them'),
)
archTest(project.slices('src/*').should(beFreeOfCycles()))
archTest(project.files().should(haveResolvableImports()))

test('nothing is left unused', () => {
  const entries = ['setup/{vitest,jest,plugin,jest-dependencies}.ts', '{src,matchers}/index.ts']
  expect(project.declarations()).toMeet(beUsed({ entries }))
})
