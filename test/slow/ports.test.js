// The whole configs of real repositories, run by their own tools beside our ports of them in fixtures/ports: first on
// the code as it is, and then with imports planted at random. CHECKOUTS names a folder with clones of them.
import { execSync } from 'node:child_process'
import { posix } from 'node:path'
import { beFreeOfCycles } from 'expect-arch'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import * as chitalka from '../../fixtures/ports/chitalka.js'
import * as codePushup from '../../fixtures/ports/code-pushup.js'
import * as dance from '../../fixtures/ports/dance.js'
import * as phaenonet from '../../fixtures/ports/phaenonet.js'
import { offendersOf } from '../support/docs/migration-guide.js'
import { withPeers } from '../support/peers/install.js'
import { folder, pathsOf, warnings } from '../support/project.js'

const { CHECKOUTS } = process.env

function copyOf(name, commit) {
  const copy = folder()
  // With an index of its own, so that the clone stays as it is. No rule reads the large archives of one repository.
  execSync(
    `git read-tree ${commit} && git ls-files -z ':!*.gz' | git checkout-index -z --stdin --prefix="${copy.root}/"`,
    {
      cwd: `${CHECKOUTS}/${name}`,
      env: { ...process.env, GIT_INDEX_FILE: folder().path('index') },
      stdio: 'pipe',
    },
  )
  return copy
}

const relativeImport = (from, to) =>
  `./${posix.relative(posix.dirname(from), to)}`.replace(/^\.\/\.\./, '..').replace(/\.tsx?$/, '')

function plant(copy, files, count, specifierOf) {
  const any = fc.noBias(fc.constantFrom(...files))
  for (const [at, [from, to]] of fc.sample(fc.tuple(any, any), { seed: 1, numRuns: count }).entries()) {
    const planted = `import * as planted${at} from '${specifierOf(from, to, copy)}'\nconsole.log(planted${at})`
    copy.write({ [from]: `${copy.read(from)}\n${planted}\n` })
  }
}

/** How many pairs of a rule and a file both name, and those that only one does. */
function compare(copy, tool, port) {
  const theirs = new Set(
    withPeers('own-config.mjs', copy.root, tool).map(([rule, file]) => `${rule} ${file}`),
  )
  const project = copy.load({ cache: false, ...port.options })
  const compared = new Set(
    pathsOf(project.files([port.COMPARED ?? '**', ...(port.IGNORED ?? []).map((glob) => `!${glob}`)])),
  )
  const rules = Object.entries(port.rules(project))
  const ours = new Set(
    rules.flatMap(([name, rule]) =>
      offendersOf(rule)
        .filter((file) => compared.has(file))
        .map((file) => `${name} ${file}`),
    ),
  )
  const only = (who, own, other) =>
    [...own]
      .filter((each) => !other.has(each))
      .map((each) => `only ${who}: ${each}\n`)
      .sort()
  const both = [...ours].filter((each) => theirs.has(each)).length
  return [`both: ${both}\n`, ...only('there', theirs, ours), ...only('here', ours, theirs)].join('')
}

/** Nx's projects import each other by their packages' names. */
function packageImport(from, to, copy) {
  const home = (path) => path.split('/', 2).join('/')
  const paths = Object.entries(JSON.parse(copy.read('tsconfig.base.json')).compilerOptions.paths)
  const alias = paths.find(([, [path]]) => home(path) === home(to))?.[0]
  return alias && home(from) !== home(to) ? alias : relativeImport(from, to)
}

const SOURCES = ['src/**/*.{ts,tsx}', '!**/*.{d,build}.ts']

describe.skipIf(!CHECKOUTS).each([
  ['dance', 'ce6ce98586', 'dependency-cruiser', dance, SOURCES, 20, relativeImport],
  ['Chitalka', 'e126d013cb', 'eslint-plugin-boundaries', chitalka, SOURCES, 100, relativeImport],
  ['phaenonet-client', '7432c8c988', 'Sheriff', phaenonet, SOURCES, 60, relativeImport],
  ['code-pushup', '47eb97aecb', 'Nx', codePushup, [codePushup.COMPARED, '!**/mocks/**'], 12, packageImport],
])('%s', (name, commit, tool, port, sources, count, specifierOf) => {
  test.each(['unchanged', 'planted'])('%s', async (state) => {
    warnings()
    const copy = copyOf(name, commit)
    if (state === 'planted')
      plant(copy, pathsOf(copy.load({ cache: false, ...port.options }).files(sources)), count, specifierOf)
    // docs/accuracy.md explains each difference.
    await expect(compare(copy, tool, port)).toMatchFileSnapshot(
      `../../fixtures/ports/results/${name}-${state}.txt`,
    )
  })
})

test.skipIf(!CHECKOUTS).each([
  ['eav-ui', 'dd5f261a64', ['projects'], { marked: 306, inCycles: 315 }],
  ['trak', 'ea893a913c', ['client/src', 'server/src', 'shared/src'], { marked: 53, inCycles: 55 }],
])("in %s, our cycles are those of dependency-cruiser's own graph", (name, commit, folders, counts) => {
  warnings()
  const copy = copyOf(name, commit)
  const modules = withPeers('own-config.mjs', copy.root, 'cycles', ...folders)
  const imports = new Map(modules.map(({ source, imported }) => [source, imported]))
  const inCycles = [...imports.keys()].filter((file) => {
    const reached = new Set(imports.get(file))
    for (const each of reached) for (const next of imports.get(each) ?? []) reached.add(next)
    return reached.has(file)
  })
  expect(offendersOf(copy.load({ cache: false }).files(folders).should(beFreeOfCycles()))).toEqual(
    inCycles.sort(),
  )
  expect({ marked: modules.filter(({ isMarked }) => isMarked).length, inCycles: inCycles.length }).toEqual(
    counts,
  )
})
