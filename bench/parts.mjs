// The parts of the benchmark. Each has the jobs that it times together, and the targets for their ratios.
import assert from 'node:assert'
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { linkPackage } from '../scripts/link-package.mjs'
import { fallow, layerPeer, revDep } from './peers.mjs'
import { monorepo } from './real-code.mjs'
import { Subject } from './subject.mjs'

const atLeast = (over, under, limit) => ({
  over,
  under,
  words: `at least ${limit}`,
  meets: (x) => x >= limit,
})
const atMost = (over, under, limit) => ({ over, under, words: `at most ${limit}`, meets: (x) => x <= limit })
const weighed = (job) => ({ ...job, isWeighed: true })

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, text)
}

/** So that what a part adds reaches no other. */
function copyOf(subject, purpose) {
  const cwd = join(subject.home, purpose)
  cpSync(subject.cwd, cwd, { recursive: true })
  return cwd
}

/** 500 more files, each of which imports 40 names that it should not. */
function indebted(subject) {
  const cwd = copyOf(subject, 'debt')
  const names = Array.from({ length: 40 }, (_, at) => `name${at}`).join(', ')
  write(join(cwd, 'src/forbidden.ts'), '')
  for (let at = 0; at < 500; at++)
    write(join(cwd, `legacy/file${at}.ts`), `import { ${names} } from '../src/forbidden'\n`)
  const baseline = join(cwd, '__baselines__/package.json/legacy-should-not-depend-on-src.baseline')
  const verify = () => assert.equal(readFileSync(baseline, 'utf8').match(/ -> /g)?.length, 20_000)
  return {
    warm: { ...subject.ours('layer and cycles'), cwd },
    'baseline of 20,000': { ...subject.ours('baseline'), cwd, env: { EXPECT_ARCH_UPDATE: 'new' }, verify },
  }
}

/** Ten test files that are empty, and ten that check the layer rule, with the package installed. */
function inVitest(subject) {
  const cwd = copyOf(subject, 'vitest')
  linkPackage(cwd)
  const head = "import { expect, test } from 'vitest'\n"
  const spec = `import 'expect-arch/vitest'\nimport { loadProject } from 'expect-arch'\ntest('layers', () => expect(loadProject().layer('from', '${subject.from}')).toDependOn('${subject.to}'))`
  for (let at = 0; at < 10; at++) {
    write(join(cwd, `empty/${at}.test.js`), `${head}test('nothing', () => {})`)
    write(join(cwd, `specs/${at}.test.js`), head + spec)
  }
  const run = (folder) => ({ cwd, args: ['node_modules/vitest/vitest.mjs', 'run', '--dir', folder] })
  return { '10 empty test files': run('empty'), '10 specs': run('specs') }
}

function onFilesOfInit(subject) {
  const some = subject.filesOfInit
  const job = layerPeer('dependency-cruiser', subject, some)
  return { ...job, sameAs: some.files.length === subject.survey.files.length && 'dependency-cruiser' }
}

/** `jobs` gives the groups that are measured one after another. `on` are the kinds of project that it runs on. */
export const PARTS = {
  cold: {
    on: ['library', 'application'],
    jobs: (subject, kind, other) => [
      {
        cold: weighed(subject.cold('layer and cycles')),
        ...(other && { 'the other build': subject.cold('layer and cycles', { build: other }) }),
        "init's spec, cold": subject.cold('init'),
        'the same in Vitest': subject.initInVitest,
        'dependency-cruiser': layerPeer('dependency-cruiser', subject),
        "the same, on init's files": onFilesOfInit(subject),
        fallow: fallow(subject, false),
        "fallow's binary": fallow(subject, true),
        ...(kind === 'library' && {
          ArchUnitTS: layerPeer('archunit', subject),
          'ts-arch': layerPeer('tsarch', subject),
        }),
      },
    ],
    targets: [
      atMost('cold', 'the other build', 1),
      atLeast('dependency-cruiser', 'cold', 6),
      atLeast("the same, on init's files", "init's spec, cold", 5),
      atLeast('ArchUnitTS', 'cold', 4),
      atLeast('ts-arch', 'cold', 2),
      atMost('cold', 'fallow', 1),
      atMost('cold', "fallow's binary", 1),
    ],
  },
  warm: {
    on: ['library', 'application'],
    jobs: (subject) => [
      {
        'list and stat': subject.floor,
        warm: subject.ours('layer and cycles'),
        "init's spec, warm": subject.init('init'),
        'rev-dep': revDep(subject),
      },
      { 'one file edited': subject.edited('comment') },
      { 'one import changed': subject.edited('import') },
    ],
    targets: [
      atMost('warm', 'list and stat', 1.5),
      atMost('warm', 'rev-dep', 1),
      atMost('one file edited', 'list and stat', 3),
      atMost('one import changed', 'list and stat', 3),
    ],
  },
  rules: {
    on: ['library', 'application'],
    jobs: (subject) => [
      {
        '50 rules': subject.fifty,
        ...(subject.hasTypes && { 'a rule about types': subject.types }),
        'unused exports': subject.ours('unused', 'details'),
        'a layer rule': subject.ours('layer', 'details'),
      },
    ],
    targets: [
      atMost('50 rules', 'a layer rule', 1.5),
      atMost('a rule about types', 'a layer rule', 2),
      atMost('unused exports', 'a layer rule', 2),
    ],
  },
  baseline: {
    on: ['library'],
    jobs: (subject) => [indebted(subject)],
    targets: [atMost('baseline of 20,000', 'warm', 2)],
  },
  vitest: { on: ['library'], jobs: (subject) => [inVitest(subject)], targets: [] },
  scale: {
    on: ['monorepo'],
    jobs: (subject) => [
      {
        'a tenth of the files, cold': new Subject('tenth', monorepo(10_000), subject).cold(
          'layer and cycles',
        ),
        cold: weighed(subject.cold('layer and cycles')),
      },
      {
        'list and stat': subject.floor,
        warm: weighed(subject.ours('layer and cycles')),
        'a transitive rule': weighed(subject.ours('transitive')),
        'unused exports': weighed(subject.ours('unused', 'details')),
      },
      { 'one file edited': weighed(subject.edited('comment')) },
      { 'one import changed': subject.edited('import') },
    ],
    targets: [
      atMost('cold', 'a tenth of the files, cold', 11),
      atMost('one file edited', 'warm', 1.5),
      atMost('one import changed', 'warm', 1.5),
      atMost('a transitive rule', 'warm', 2),
      atMost('unused exports', 'warm', 2),
    ],
  },
}
