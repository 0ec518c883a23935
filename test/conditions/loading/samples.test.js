import { expect, test } from 'vitest'
import { MODULES, SCRIPTS, STATEMENTS } from '../../support/samples/load-samples.js'
import { compareWithNode, DIALECTS } from '../../support/oracles/load-in-node.js'

const FIRST = `import './user.js'
export const limit = 1
export class Base {}
export function plain(..._: unknown[]) { return 1 }
export function reads() { return see(limit) }
export function call(back: () => unknown) { return back() }
`
const USER = `import { limit, Base, plain, reads, call } from './first.js'
import * as first from './first.js'
import './first.js'
const L = 0;
`

const around = (statement) => ({
  'first.ts': FIRST,
  'user.ts': USER + statement.replaceAll(/#(?!\w)/g, 'see(limit)'),
})
const typed = (modules) =>
  Object.fromEntries(
    Object.entries(modules).map(([name, text]) => [
      `${name}.ts`,
      `${text.replaceAll(/'(\.\/\w+)'/g, "'$1.js'")}\nexport {}`,
    ]),
  )
const scripts = (texts) => Object.fromEntries(texts.map((text, at) => [`${'abc'[at]}.js`, text]))
const neverWaits = (modules) => !Object.values(modules).join().includes('await')

test.each([
  ['statements', STATEMENTS, around, 'ES modules'],
  ['ES modules', MODULES, typed, 'ES modules'],
  ['compiled modules', MODULES.filter(neverWaits), typed, 'modules that are compiled to CommonJS'],
  ['scripts', SCRIPTS, scripts, 'CommonJS that is written by hand'],
])(
  "on samples of %s, the verdict is Node's",
  (_, samples, filesOf, dialect) => {
    const { differences, otherErrors, shareThatFails } = compareWithNode(
      samples.map(filesOf),
      DIALECTS[dialect],
    )
    expect(differences.map((each) => [samples[parseInt(each)], each])).toEqual([])
    expect(otherErrors).toEqual([])
    expect(shareThatFails).toBeGreaterThan(0.2)
  },
  120_000,
)
