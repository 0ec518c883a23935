// A stale index is a silent pass, so each result with a cached index is compared with the result without a cache.
import fc from 'fast-check'
import { beExported, beUsed, dependOn, not, onlyBeUsedBy } from 'expect-arch'
import { expect, test, vi } from 'vitest'
import { folder, violationsOf, warnings } from '../support/project.js'

const FILES = {
  'package.json': {},
  'main.ts': "import { a } from './outer'\nexport { b } from './outer'\nexport const run = () => a",
  'outer.ts': "export * from './inner'",
  'inner.ts': "import { a } from './lib'\nexport { a }\nexport { b } from './lib'",
  'lib.ts': 'export const a = 1\nexport const b = 2\nexport function c() {}',
  'other.ts': 'export function c() {}\nexport const a = 1',
}

function answersOf(project) {
  const exported = project.declarations().allowEmpty().that(beExported())
  const entries = 'main.ts'
  return [
    exported.should(beUsed({ entries, elsewhere: true })),
    project
      .declarations()
      .allowEmpty()
      .should(beUsed({ entries, reachable: true })),
    project.functions().allowEmpty().should(not(beUsed())),
    exported.should(onlyBeUsedBy(entries)),
    project.file(entries).shouldNot(dependOn('lib*', { transitive: true, imports: 'runtime' })),
  ].map((rule) => {
    try {
      return violationsOf(rule)
    } catch (error) {
      return error.message
    }
  })
}

const PLATFORMS = {
  'lib.ts': null,
  'lib.android.ts': 'export const a = 1, b = 2',
  'lib.ios.ts': 'export const a = 1, b = 2',
}

/** Each changes what a name means in a file that is itself unchanged. Some take several steps. */
const EDITS = {
  'declarations move in their file': {
    'lib.ts': 'function z() {}\nexport function c() {}\nexport const b = 2, a = 1',
  },
  'a declaration is no longer exported': { 'lib.ts': 'export const a = 1, b = 2\nfunction c() {}' },
  'a value becomes a type': { 'lib.ts': 'export type a = 1\nexport type b = 2' },
  'a barrel behind a barrel points elsewhere': { 'inner.ts': "export { a, c as b } from './other'" },
  'a barrel passes on a whole module': { 'inner.ts': "export * as b from './other'\nexport * from './lib'" },
  'a namespace holds the name': { 'lib.ts': 'const y = 1\nexport namespace a { export const x = y }' },
  'a new file sorts first': { 'aa.ts': "import { c } from './lib'\nc()" },
  'a new file takes an import over': [
    { 'lib.ts': null, 'lib/index.ts': FILES['lib.ts'] },
    { 'lib.ts': FILES['other.ts'] },
  ],
  "either platform's file changes": [
    PLATFORMS,
    { 'lib.ios.ts': FILES['other.ts'] },
    { 'lib.android.ts': FILES['other.ts'] },
  ],
  'a config keeps unused imports': [
    { 'main.ts': "import { a } from './outer'" },
    { 'tsconfig.json': { compilerOptions: { verbatimModuleSyntax: true } } },
  ],
  'a file breaks, and is fixed': [{ 'inner.ts': 'export {' }, { 'inner.ts': "export * from './other'" }],
  'a config breaks, and is fixed': [
    { 'lib.ts': null, 'lib/index.ts': FILES['lib.ts'] },
    { 'lib/tsconfig.json': '{' },
    { 'lib/tsconfig.json': {} },
  ],
  'a file goes': { 'inner.ts': null },
  'all is as it was': [{ 'outer.ts': '' }, FILES],
}

/** Gives the answers after each step. */
function checkEdits(steps) {
  warnings()
  const app = folder(FILES)
  const answers = [answersOf(app.load())]
  for (const step of steps) {
    for (const [path, text] of Object.entries(step)) {
      app.write({ [path]: text ?? '' })
      if (text === null) app.remove(path)
    }
    answers.push(answersOf(app.load({ cache: false })))
    expect(answersOf(app.load()), JSON.stringify(step)).toEqual(answers.at(-1))
  }
  return answers
}

test.each(Object.keys(EDITS))('kept indexes give the answers of a cold run when %s', (name) => {
  const [before, after] = checkEdits([EDITS[name]].flat()).slice(-2)
  expect(after).not.toEqual(before)
})

test('and after those edits in any order', () => {
  const steps = fc.shuffledSubarray(Object.values(EDITS).flat(), { minLength: 12, maxLength: 12 })
  const property = fc.property(steps, (each) => void checkEdits(each))
  fc.assert(property, { seed: 14, numRuns: Number(process.env.PROPERTY_RUNS ?? 2), endOnFailure: true })
})

test("a warm run decodes only the files of the rule's subject, and an edit only what it can affect", () => {
  const app = folder({ ...FILES, 'far.ts': "import { a } from './other'" })
  const decodedBy = (run) => {
    // Other options open the same cache afresh.
    const project = app.load({ ignoreUnresolved: run })
    const decode = vi.spyOn(project.file('main.ts').model.codebase, 'factsOf')
    project
      .declarations(['lib.ts', 'other.ts'])
      .that(beExported())
      .should(beUsed({ entries: 'main.ts' }))
      .evaluate()
    return [...new Set(decode.mock.calls.map(([file]) => file.path))].sort().join(' ')
  }
  expect(decodedBy('cold')).toBe('far.ts inner.ts lib.ts main.ts other.ts outer.ts')
  expect(decodedBy('warm')).toBe('lib.ts other.ts')
  app.write({ 'other.ts': 'export const a = 1' })
  expect(decodedBy('edited')).toBe('far.ts lib.ts other.ts')
})
