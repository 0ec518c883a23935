// Records what a release promises, for test/released.test.js: node scripts/releases/record.mjs <built checkout> <name>
// The spec is the examples of that release's manual, and the rules below. The baselines are what its build wrote.
import { execFileSync } from 'node:child_process'
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import ts from 'typescript'
import { surfaceOf } from './surface.mjs'

/** Forms of rules that people write but that the manual does not show. */
const UNUSUAL = String.raw`
expect(project.files('./src/ui/')).not.toDependOn('./src/data/')
expect(project.files('src\\ui')).not.toDependOn('src\\data')
expect(project.files(root + '/test/../src/ui')).not.toDependOn([root + '/src/data', packages('pg')])
expect(project.classes('./src').that(haveName(endingWith('Entity')))).toResideIn('./src/domain/')
expect(project.classes().that(haveName(endingWith('Entity'))).should(resideIn(root + '/src/domain'))).toMatchViolationBaseline('entities')
expect(policy('all', [project.files('./src/domain').shouldNot(dependOn('./src/ui'))])).toMatchViolationBaseline('policy')
expect(project.slices('./src/modules/*')).toBeFreeOfCycles()
expect([...project.slices('src/*')].find(({ name }) => name === 'domain')).not.toDependOn('src/*/entities/**')
`

const checkout = resolve(process.argv[2])
const output = resolve(`fixtures/released/${process.argv[3]}.json`)
const read = (path) => readFileSync(join(checkout, path), 'utf8')

/** A page's code blocks. Those that start with a path are whole files that need a runner, and are skipped. */
const blocksOf = (page) =>
  [...read(page).matchAll(/^ *```(?:ts|js)\n(.*?)^ *```/gms)]
    .map(([, code]) => code)
    .filter((code) => !/^\/\/ \S+\.[cm]?[jt]s\n/.test(code))

let count = 0
function linesOf(code) {
  const { outputText } = ts.transpileModule(code, {
    compilerOptions: { target: 'esnext', removeComments: true },
  })
  return ts.createSourceFile('x.js', outputText, ts.ScriptTarget.Latest, true).statements.map((statement) => {
    const text = statement.getText().replace(/\n\s*/g, ' ')
    return /^(?:expect|archTest)\(|\.check\(\);$/.test(text)
      ? `example(${++count}, () => { ${text} });`
      : text
  })
}

const pages = readdirSync(join(checkout, 'docs'), { recursive: true }).filter((name) => name.endsWith('.md'))
const blocks = [...['README.md', ...pages.sort().map((name) => `docs/${name}`)].flatMap(blocksOf), UNUSUAL]
/** The block that declares the project and the layers that the other examples use. */
const constants = blocks.find((code) => code.startsWith('const project = loadProject()\n'))
const { shop, mistakes } = await import(pathToFileURL(join(checkout, 'fixtures/shop.js')))
const record = {
  surface: surfaceOf(checkout),
  spec: [
    ...linesOf(constants),
    ...blocks
      .filter((code) => !/\btest[.(]/.test(code))
      .flatMap((code) => ['block(() => {', ...linesOf(code), '});']),
  ],
  shop: { ...shop, 'README.md': /^```mermaid.*?^```/ms.exec(read('README.md'))?.[0] ?? '' },
  mistakes,
}

const home = realpathSync(mkdtempSync(join(tmpdir(), 'expect-arch-release-')))
process.on('exit', () => rmSync(home, { recursive: true }))
mkdirSync(join(home, 'node_modules'))
symlinkSync(checkout, join(home, 'node_modules/expect-arch'))
symlinkSync(resolve('node_modules/expect'), join(home, 'node_modules/expect'))
writeFileSync(join(home, 'record.json'), JSON.stringify(record))
const replay = [resolve('scripts/releases/replay.mjs'), 'record.json', 'all']
execFileSync(process.execPath, replay, { cwd: home, stdio: 'pipe', encoding: 'utf8' })
const results = JSON.parse(readFileSync(join(home, 'results.json'), 'utf8'))

const folder = 'examples/__baselines__'
const names = readdirSync(join(home, 'mistakes', folder), { recursive: true }).filter((name) =>
  name.endsWith('.baseline'),
)
record.baselines = Object.fromEntries(
  names
    .sort()
    .map((name) => [`${folder}/${name}`, readFileSync(join(home, 'mistakes', folder, name), 'utf8')]),
)
// An example that failed on the release itself is not a promise to keep.
record.held = Object.keys(results.shop).filter((id) => results.shop[id] === null)
record.frozen = Object.keys(results.mistakes).filter(
  (id) => results.mistakes[id] === null && existsSync(join(home, 'mistakes', folder, id)),
)
writeFileSync(output, `${JSON.stringify(record, null, 1)}\n`)
console.log(
  `${count} examples: ${record.held.length} held, and ${record.frozen.length} froze ${names.length} baselines.`,
)
