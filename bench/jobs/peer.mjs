// The same layer rule and cycle check as ours.cjs, in a peer.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { pathToFileURL } from 'node:url'

const { name, home, from, to, files: list, tsConfig } = JSON.parse(process.argv[2])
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
    const load = (path) => import(pathToFileURL(`${home}/node_modules/dependency-cruiser/src/${path}.mjs`))
    const { cruise } = await load('main/index')
    const config = tsConfig && (await load('config-utl/extract-ts-config')).default(tsConfig)
    const forbidden = [
      { name: 'layer', from: { path: `^${from}/` }, to: { path: `^${to}/` } },
      { name: 'cycle', from: {}, to: { circular: true } },
    ]
    // It is given our files, so that it reads no build output and nothing that git ignores.
    const { output } = await cruise(
      readFileSync(list, 'utf8').split('\n'),
      {
        validate: true,
        tsPreCompilationDeps: true,
        doNotFollow: { path: 'node_modules' },
        ruleSet: { forbidden, options: tsConfig && { tsConfig: { fileName: tsConfig } } },
      },
      undefined,
      { tsConfig: config },
    )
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
