// Does loadSafely find what real commits broke and fixed? docs/accuracy.md has the method and the figures.
import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { haveDirective, loadProject, loadSafely } from '../dist/index.js'
import { BREAKING, FIXES, WORKING } from './crashes/commits.mjs'
import { faultsAtLoad } from './crashes/execute.mjs'
import { Tree } from './crashes/tree.mjs'

const USAGE = `Usage: npm run bench:crashes -- <folder> [options]

The folder holds a clone of each repository in bench/crashes/commits.mjs, as <folder>/<owner>/<name>. Bare ones will do.

  --part <name>   Only fixes, breaking or working
  --only <regexp> Only the rows whose repository or commit matches`

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { part: { type: 'string' }, only: { type: 'string', default: '' }, confirm: { type: 'boolean' } },
})
if (positionals.length !== 1) {
  console.error(USAGE)
  process.exit(2)
}
const clones = resolve(process.env.INIT_CWD ?? '.', positionals[0])
const home = realpathSync(mkdtempSync(join(tmpdir(), 'expect-arch-crashes-')))
process.on('exit', () => rmSync(home, { recursive: true, force: true }))
// The code that is run may leave promises behind that the stand-ins make fail.
process.on('unhandledRejection', () => {})

const TEST = /\.(?:test|spec)\.\w+$/
const trees = new Map()

function checkOut(repository, commit, folder) {
  if (!existsSync(join(clones, repository)))
    throw new Error(`Clone ${repository} into ${join(clones, repository)}.`)
  if (!trees.has(repository))
    trees.set(repository, new Tree(join(clones, repository), join(home, repository)))
  const root = trees.get(repository).checkOut(commit, folder)
  return { root, project: open(root, trees.get(repository).root) }
}

/** Nothing is installed, so a tsconfig from a package is taken to be empty. Files that cannot be read are left out. */
function open(
  root,
  top,
  exclude = ['**/{fixtures,__fixtures__,*Cases,cases,examples,templates,playground}/**'],
) {
  try {
    const project = loadProject(root, { cache: false, exclude, ignoreUnresolved: '*' })
    project.files().shouldNot(haveDirective('none')).evaluate()
    return project
  } catch ({ message }) {
    const base = /extends (?:[./]*node_modules\/)?([\w@]\S*), which is missing/.exec(message)?.[1]
    const stub = base && join(top, 'node_modules', base.endsWith('.json') ? base : `${base}/tsconfig.json`)
    if (stub && !existsSync(stub)) {
      mkdirSync(dirname(stub), { recursive: true })
      writeFileSync(stub, '{}')
      return open(root, top, exclude)
    }
    const unread = [...message.matchAll(/^ +([^\s:]+)\S* has a (syntax error|broken config)/gm)]
      .map(([, path, why]) => (why === 'syntax error' ? path : dirname(path)))
      .filter((path) => path !== '.' && !exclude.includes(path))
    if (unread.length === 0) throw new Error(message)
    return open(root, top, [...exclude, ...unread])
  }
}

/** By what a baseline would know them by. */
function findings(label, selection, options) {
  const violations = selection.should(loadSafely(options)).violations()
  return violations.map(({ finding }) => [
    `${label} ${finding.file} ${finding.target} ${finding.key}`,
    finding,
  ])
}

/** The two rules that init writes. */
const ofEntries = (project) => findings('entries', project.entries(), { by: 'entry' })
const ofFiles = (project) => findings('files', project.files())

/** The findings that one commit has and the other has not, in the files where running the code shows the same. */
function difference([repository, , folder, first], faulty, sound, find) {
  const [had, has] = [faulty, sound].map((commit) => {
    const { root, project } = checkOut(repository, commit, folder)
    const isThere = first && existsSync(join(root, first))
    return {
      found: new Map(find(project, isThere && first)),
      faults: isThere ? faultsAtLoad(root, join(root, first)) : [],
    }
  })
  const places = had.faults.filter((fault) => !has.faults.includes(fault)).map((fault) => fault.split(' ')[0])
  if (first && places.length === 0) throw new Error('Running the code shows no fault.')
  return [...had.found].filter(([id, { file, target }]) => {
    const place = id.startsWith('entries') ? target : file
    return !has.found.has(id) && (!first || places.includes(place))
  })
}

const PARTS = {
  /** A fix may end a read only for the file that came first, or only for the tests, and leave it early for others. */
  fixes(row) {
    const find = (project, first) => {
      return [
        ...ofFiles(project),
        ...(first ? findings('first', project.files(first)) : []),
        ...([...project.files()].some(({ path }) => TEST.test(path))
          ? findings('tests', project.files(TEST))
          : []),
      ]
    }
    const gone = difference(row, `${row[1]}^`, row[1], find)
    return { hits: Number(gone.length > 0), note: gone[0] ? `found in ${gone[0][1].file}` : 'MISSED' }
  },
  breaking(row) {
    const find = (project) => [...ofEntries(project), ...ofFiles(project)]
    const [[id, finding] = []] = difference(row, row[1], `${row[1]}^`, find)
    return {
      hits: Number(Boolean(id)),
      note: id ? `caught by ${id.split(' ')[0]}: ${finding.message}` : 'MISSED',
    }
  },
  working([repository, commit, folder]) {
    const { root, project } = checkOut(repository, commit, folder)
    const all = ofEntries(project).map(([, finding]) => finding)
    const faults = new Map()
    const isFalse = ({ file, target }) => {
      if (!faults.has(file)) faults.set(file, faultsAtLoad(root, join(root, file)))
      return !faults.get(file).some((fault) => fault.startsWith(`${target} `))
    }
    const wrong = all.filter(isFalse)
    const lines = wrong.slice(0, 3).map(({ file, message }) => `\n    FALSE? ${file} ${message}`)
    const counts = `${[...project.entries()].length} entries, ${all.length} findings, ${wrong.length} not borne out`
    const from = [...new Set(all.map(({ file }) => file))].map((file) => `\n    from ${file}`)
    return { hits: wrong.length, note: counts + from.join('') + lines.join('') }
  },
}

for (const [part, rows, summary] of [
  ['fixes', FIXES, (hits, count) => `Fixes whose cause is found: ${hits} of ${count}`],
  ['breaking', BREAKING, (hits, count) => `Breaking commits that are caught: ${hits} of ${count}`],
  [
    'working',
    WORKING,
    (hits, count) =>
      `Findings from the entries of ${count} working programs that running them does not bear out: ${hits}`,
  ],
]) {
  if (values.part && values.part !== part) continue
  const chosen = rows.filter(([repository, commit]) =>
    new RegExp(values.only).test(`${repository} ${commit}`),
  )
  let [total, unchecked] = [0, 0]
  for (const row of chosen) {
    try {
      const { hits, note } = PARTS[part](row)
      total += hits
      console.log(`${row[0]} ${row[1]}  ${note}`)
    } catch (error) {
      unchecked++
      console.log(`${row[0]} ${row[1]}  NOT CHECKED: ${error.message.split('\n').slice(0, 2).join(' ')}`)
    }
  }
  console.log(
    `${summary(total, chosen.length)}${unchecked > 0 ? ` (${unchecked} could not be checked)` : ''}\n`,
  )
}
process.exit()
