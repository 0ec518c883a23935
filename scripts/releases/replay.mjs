// Runs the recorded examples of a release with the expect-arch that is installed in the current folder, and writes
// results.json.
//   node replay.mjs <the release's record> <all to write the baselines, or none to compare with them>
// Each example runs twice. On the clean shop fixture it must pass. On the shop with mistakes, its rule must match its
// baseline exactly.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join, resolve } from 'node:path'

const [record, mode] = process.argv.slice(2)
const home = resolve('.')
const require = createRequire(join(home, 'package.json'))
const arch = require('expect-arch')
const { expect } = require('expect')
const { spec, shop, mistakes, baselines = {} } = JSON.parse(readFileSync(record, 'utf8'))

expect.extend({ ...require('expect-arch/matchers') })
process.env.EXPECT_ARCH_ACCEPT = '1'

/** The rule that a matcher checks: `.not.toDependOn(data)` is `shouldNot(dependOn(data))`. */
function ruleOf(received, matcher, args, isNot) {
  if (matcher === 'toHold' || matcher === 'toMatchViolationBaseline') return received
  const condition =
    matcher === 'toMeet' ? args[0] : arch[matcher[2].toLowerCase() + matcher.slice(3)](...args)
  return received[isNot ? 'shouldNot' : 'should'](condition)
}

/** An `expect` whose every matcher compares its rule with a baseline, under the name that it was given. */
function freezing(received, isNot = false) {
  const matcherOf = (_, matcher) =>
    matcher === 'not'
      ? freezing(received, true)
      : (...args) => {
          const name =
            matcher === 'toMatchViolationBaseline' && typeof args[0] === 'string' ? args[0] : undefined
          expect(ruleOf(received, matcher, args, isNot)).toMatchViolationBaseline(name, { onFixed: 'fail' })
        }
  return new Proxy({}, { get: matcherOf })
}

/** Returns each example's failure message, or `null` if it passed. */
function run(folder, files, assert, updateMode) {
  const root = join(home, folder)
  for (const [path, body] of Object.entries({ ...files, 'README.md': shop['README.md'] })) {
    mkdirSync(dirname(join(root, path)), { recursive: true })
    writeFileSync(join(root, path), typeof body === 'string' ? body : JSON.stringify(body))
  }
  process.chdir(root)
  const results = {}
  const example = (id, body) => {
    // Each example gets its own test file, so that two examples of one rule do not share a baseline.
    const testPath = join(root, `examples/${id}`)
    mkdirSync(dirname(testPath), { recursive: true })
    writeFileSync(testPath, '')
    expect.setState({ testPath, snapshotState: { _updateSnapshot: updateMode } })
    try {
      body()
      results[id] = null
    } catch (error) {
      results[id] = error.message
    }
  }
  // Code between the examples may throw on the shop with mistakes. The rest of that block then has no result.
  const block = (body) => {
    try {
      body()
    } catch (error) {
      console.error(error.message)
    }
  }
  const scope = { ...arch, block, example, expect: assert, archTest: (rule) => assert(rule).toHold(), root }
  new Function(...Object.keys(scope), spec.join('\n'))(...Object.values(scope))
  return results
}

writeFileSync(
  join(home, 'results.json'),
  JSON.stringify({
    shop: run('shop', shop, expect, 'all'),
    mistakes: run('mistakes', { ...shop, ...mistakes, ...baselines }, freezing, mode),
  }),
)
