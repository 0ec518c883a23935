// The same layer rule and cycle check as ours.mjs, in a peer.
import { createRequire } from 'node:module'
import { pathToFileURL } from 'node:url'

const [from, to, name, home] = process.argv.slice(2)
const require = createRequire(`${home}/package.json`)
const labelled = ({ dependency }) => `${dependency.sourceLabel} -> ${dependency.targetLabel}`

/** Two peers list every cycle, and on real code may overflow the stack. Their time then counts up to there. */
const countOf = (check) =>
  check.then(
    ({ length }) => length,
    (error) => (error instanceof RangeError ? null : Promise.reject(error)),
  )

const PEERS = {
  async 'dependency-cruiser'() {
    const { cruise } = await import(
      pathToFileURL(`${home}/node_modules/dependency-cruiser/src/main/index.mjs`)
    )
    const forbidden = [
      { name: 'layer', from: { path: `^${from}/` }, to: { path: `^${to}/` } },
      { name: 'cycle', from: {}, to: { circular: true } },
    ]
    const { output } = await cruise(['src'], {
      validate: true,
      tsPreCompilationDeps: true,
      ruleSet: { forbidden },
    })
    const broken = (rule) => output.summary.violations.filter((each) => each.rule.name === rule)
    return {
      pairs: broken('layer').map((each) => `${each.from} -> ${each.to}`),
      cycles: broken('cycle').length,
    }
  },
  async archunit() {
    const files = () => require('archunit').projectFiles('tsconfig.json')
    const layer = await files().inPath(`${from}/**`).shouldNot().dependOnFiles().inPath(`${to}/**`).check()
    const cycles = await countOf(files().inPath('src/**').should().haveNoCycles().check())
    return { pairs: layer.map(labelled), cycles }
  },
  async tsarch() {
    const files = () => require('tsarch').filesOfProject('tsconfig.json')
    const layer = await files()
      .matchingPattern(`^${from}/`)
      .shouldNot()
      .dependOnFiles()
      .matchingPattern(`^${to}/`)
      .check()
    const cycles = await countOf(files().matchingPattern('^src/').should().beFreeOfCycles().check())
    return { pairs: layer.map(labelled), cycles }
  },
}

console.log(JSON.stringify(await PEERS[name]()))
