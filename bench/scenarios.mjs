// The jobs that are timed on one corpus.
import assert from 'node:assert'
import { appendFileSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { linkPackage } from '../scripts/link-package.mjs'
import { CORPORA, corpus, HOME, peers, tenCopies } from './real-code.mjs'

const script = (name) => fileURLToPath(new URL(`jobs/${name}.mjs`, import.meta.url))

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, text)
}

/** A fresh copy, so that what a scenario adds or edits reaches no other. */
function copyOf(name, purpose) {
  const root = join(HOME, `${name}-${purpose}`)
  rmSync(root, { recursive: true, force: true })
  cpSync(corpus(name), root, { recursive: true, filter: (path) => !path.endsWith('.cache') })
  return root
}

function edited(name, args) {
  const cwd = copyOf(name, 'edited')
  const folder = join(cwd, CORPORA[name].from)
  const file = join(
    folder,
    readdirSync(folder).find((each) => /\.[jt]s$/.test(each)),
  )
  return { cwd, args, before: () => appendFileSync(file, '// edited\n') }
}

/** 500 more files, each of which imports 40 names that it should not. */
function indebted(name) {
  const cwd = copyOf(name, 'debt')
  const names = Array.from({ length: 40 }, (_, at) => `name${at}`).join(', ')
  write(join(cwd, 'src/forbidden.ts'), '')
  for (let at = 0; at < 500; at++)
    write(join(cwd, `legacy/file${at}.ts`), `import { ${names} } from '../src/forbidden'\n`)
  const verify = () => {
    const text = readFileSync(
      join(cwd, '__baselines__/package.json/legacy-should-not-depend-on-src.baseline'),
      'utf8',
    )
    assert.equal(text.match(/ -> /g)?.length, 20_000)
  }
  return { cwd, args: [script('baseline')], env: { EXPECT_ARCH_UPDATE: 'new' }, verify }
}

/** Ten test files that are empty, and ten that check the layer rule, with the package installed. */
function inVitest(name) {
  const cwd = copyOf(name, 'vitest')
  const { from, to } = CORPORA[name]
  linkPackage(cwd)
  const head = "import { expect, test } from 'vitest'\n"
  const spec = `import 'expect-arch/vitest'\nimport { loadProject } from 'expect-arch'\ntest('layers', () => expect(loadProject().layer('from', '${from}')).toDependOn('${to}'))`
  for (let at = 0; at < 10; at++) {
    write(join(cwd, `empty/${at}.test.js`), `${head}test('nothing', () => {})`)
    write(join(cwd, `specs/${at}.test.js`), head + spec)
  }
  return ['empty', 'specs'].map((folder) => ({
    cwd,
    args: ['node_modules/vitest/vitest.mjs', 'run', '--dir', folder],
  }))
}

export function jobsFor(name) {
  const cwd = corpus(name)
  const { from, to } = CORPORA[name]
  const ours = [script('ours'), from, to]
  const peer = (tool) => ({ cwd, args: [script('peer'), from, to, tool, peers()] })
  const tenfold = {
    cwd: tenCopies(name),
    args: [script('ours'), ...[from, to].map((path) => path.replace('src', 'src/0'))],
  }
  const cold = (job) => ({
    ...job,
    before: () => rmSync(join(job.cwd, 'node_modules/.cache'), { recursive: true, force: true }),
  })
  // These fill their cache with declarations, which the other jobs' rules never ask for.
  const detailed = copyOf(name, 'rules')
  const rules = (count) => ({ cwd: detailed, args: [script('rules'), from, to, count] })
  const [empty, specs] = inVitest(name)
  // A cold job comes before its warm one, for which it leaves a cache.
  return {
    'list and stat': { cwd, args: [script('floor')] },
    cold: cold({ cwd, args: ours }),
    warm: { cwd, args: ours },
    'one file edited': edited(name, ours),
    '50 rules, cold': cold(rules('50')),
    '1 rule': rules('1'),
    '50 rules': rules('50'),
    'baseline of 20,000': indebted(name),
    'ten copies, cold': cold(tenfold),
    'ten copies, warm': tenfold,
    '10 empty test files': empty,
    '10 specs': specs,
    'dependency-cruiser': peer('dependency-cruiser'),
    ArchUnitTS: peer('archunit'),
    'ts-arch': peer('tsarch'),
    'rev-dep': {
      cwd,
      args: [join(peers(), 'node_modules/rev-dep/bin.js'), 'circular'],
      prints: /Found \d+ circular|No circular/i,
    },
  }
}
