// The scanner that stays for further jobs, seen from a process of its own.
import { execFileSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { CHECKOUT, folder } from '../support/project.js'

/** A chain of imports, with a cycle that crashes at its start. */
const FILES = {
  'package.json': {},
  'f0.ts': "import { f1 } from './f1'\nexport const f0 = f1",
  'f1.ts': "import { f0 } from './f0'\nexport const f1 = f0",
  ...Object.fromEntries(Array.from({ length: 300 }, (_, at) => [`g${at}.ts`, `export class G${at} {}`])),
}
const CRASHES = 'project.files().should(arch.loadSafely()).evaluate().violations.length'

/** `code` has `arch`, and `started`, the processes so far. It gives its result to `say`. */
function run(app, code, before = '') {
  const script = `const fs = require('fs'), processes = require('child_process'), started = []
    for (const name of ['spawn', 'spawnSync']) {
      const start = processes[name]
      processes[name] = (...args) => (started.push(start(...args)), started.at(-1))
    }
    const say = (...values) => fs.writeSync(1, JSON.stringify(values))
    const skimmed = ({ codebase }) => codebase.all.filter(({ record }) => record.skimmed).length
    ${before}
    const arch = require(${JSON.stringify(`${CHECKOUT}dist/index.cjs`)})
    ${code}`
  const stdio = ['ignore', 'pipe', 'inherit']
  return JSON.parse(execFileSync(process.execPath, ['-e', script], { cwd: app.root, stdio }))
}

const isLive = process.platform !== 'win32'

test.runIf(isLive).each([
  ['ends by itself', ''],
  ['exits at once', 'process.exit()'],
])('one scanner reads only the files that rules ask about, which are kept by a process that %s', (_, end) => {
  const app = folder(FILES)
  const code = `const project = arch.loadProject()
    say(${CRASHES}, project.file('g7.ts').export('G7').name, started.length, skimmed(project)); ${end}`
  expect(run(app, code)).toEqual([2, 'G7', 1, 302])
  expect(run(app, code)).toEqual([2, 'G7', 0, 299])
})

test.runIf(isLive)('a scanner that has ended is replaced', () => {
  const code = `const project = arch.loadProject()
    started[0].kill('SIGKILL')
    say(${CRASHES}, started.length)`
  expect(run(folder(FILES), code)).toEqual([2, 2])
})

test('where no pipe can be read, each job has a process, and the first question reads every file', () => {
  const app = folder(FILES)
  const noPipes = "processes.spawn = () => { throw new Error('none') }"
  const code = `const project = arch.loadProject()
    say([...project.classes('g7.ts')].length, ${CRASHES}, started.length, skimmed(project))`
  expect(run(app, code, noPipes)).toEqual([1, 2, 2, 302])
  expect(run(app, code, noPipes)).toEqual([1, 2, 0, 0])
})

test('it sees each change, also of the variables that name a repository', () => {
  const app = folder({
    'package.json': {},
    '.gitignore': 'b.ts',
    'a.ts': '',
    'b.ts': '',
    'node_modules/.keep': '',
  })
  app.git('--git-dir=node_modules/git', '--work-tree=.', 'init', '-q')
  app.git('--git-dir=node_modules/git', '--work-tree=.', 'add', '-f', 'b.ts')
  const code = `const paths = () => [...arch.loadProject().files()].map(({ path }) => path).join()
    const seen = [paths()]
    fs.writeFileSync('c.ts', '')
    seen.push(paths())
    Object.assign(process.env, { GIT_DIR: process.cwd() + '/node_modules/git', GIT_WORK_TREE: process.cwd() })
    say(...seen, paths())`
  expect(run(app, code)).toEqual(['a.ts', 'a.ts,c.ts', 'a.ts,b.ts,c.ts'])
})

test.runIf(isLive)('it ends when it is left idle', () => {
  const code = `arch.loadProject()
    started[0].ref()
    started[0].on('exit', (status) => say(status))`
  expect(run(folder({ 'a.ts': '' }), code)).toEqual([0])
})
