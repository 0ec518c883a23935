import { spawnSync } from 'node:child_process'
import { chmodSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { beFreeOfCycles, CannotCheckError, dependOn, haveResolvableImports, packages } from 'expect-arch'
import { CHECKOUT, failure, folder, load, violationsOf, warnings } from '../support/project.js'

describe('a file that cannot be read fails the rules that cover it, and no others', () => {
  const faults = {
    'syntax.ts': ['export const a = 1\nconst = 2', ':2:7 has a syntax error'],
    'flow.js': ['// @flow\nconst a: = 2', ':2:'],
    'conflict.ts': [
      'let a\n<<<<<<< HEAD\na = 1\n=======\na = 2\n>>>>>>> other\n',
      ':2:1 has merge conflict markers',
    ],
    'conflict.vue': [
      '<template>\n<<<<<<< HEAD\n=======\n>>>>>>> other\n</template>',
      ':2:1 has merge conflict markers',
    ],
    'open.vue': ['\n<script>import "x"', ':2:1 has a script that never ends'],
    'video.ts': [Buffer.from([0x47, 0x40, 0, 0x10, 0, 0, 0xb0, 0x0d]), ' is a binary file'],
    'deep.ts': [
      `x = ${'['.repeat(200_000)}${']'.repeat(200_000)}`,
      ':1:2005 nests brackets deeper than the limit of 2000',
    ],
    'generics.ts': [
      `let x: ${'A<'.repeat(900_000)}B${'>'.repeat(900_000)}`,
      ' is too deeply nested for the parser',
    ],
    'large.js': [' '.repeat(33 * 2 ** 20), ' is larger than the limit of 32 MB'],
  }
  const project = load({
    ...Object.fromEntries(Object.entries(faults).map(([name, [text]]) => [`bad/${name}`, text])),
    'good/a.ts': "import '../bad/syntax'",
  })

  test.each(Object.entries(faults).map(([name, [, says]]) => [name, says]))('%s', (name, says) => {
    const file = project.file(`bad/${name}`)
    expect(() => expect(file).toDependOn('good')).toThrow(`bad/${name}${says}`)
    expect(() => expect(file).not.toDependOn('good')).toThrow(`bad/${name}${says}`)
  })

  test('a rule about its importer is checked, unless it follows imports', () => {
    const good = project.layer('good', 'good')
    expect(good).not.toDependOn(packages('pg'))
    expect(() => good.shouldNot(dependOn(packages('pg'), { transitive: true })).evaluate()).toThrow(
      'bad/syntax.ts:2:7',
    )
    expect(() => good.should(beFreeOfCycles()).evaluate()).toThrow(CannotCheckError)
  })
})

/** Runs code on a project in a process of its own, under a command that limits it. */
function inNode(root, code, under) {
  const script = `const arch = require('${CHECKOUT}/dist/index.cjs'); const project = arch.loadProject(process.argv[1], { cache: false }); ${code}`
  const [command, ...args] = [...under.split(' ').filter(Boolean), 'node', '-e', script, root]
  return spawnSync(command, args, { encoding: 'utf8' })
}

test('excluding a file that cannot be read lets a check pass through it, as the error says', () => {
  const files = { 'a.ts': "import './broken'", 'broken.ts': 'import {' }
  expect(() => expect(load(files).file('a.ts')).toBeFreeOfCycles()).toThrow(
    "leave it out with loadProject's exclude option",
  )
  expect(load(files, { exclude: 'broken.ts' })).toBeFreeOfCycles()
})

test.skipIf(process.platform === 'win32')('a file or a folder without permission is named', () => {
  const app = folder({ 'a/secret.ts': '', 'b/closed/x.ts': '', 'c/fine.ts': '' })
  const modes = (mode) => ['a/secret.ts', 'b/closed'].forEach((path) => chmodSync(app.path(path), mode))
  chmodSync(app.root, 0o755)
  modes(0)
  const code =
    "for (const name of 'abc') try { project.files(name).should(arch.beFreeOfCycles()).check(); console.log('holds') } catch (error) { console.log(error.message) }"
  // Root may read anything, unless it gives up that right.
  const asUser = process.getuid() === 0 ? 'setpriv --bounding-set=-dac_override,-dac_read_search' : ''
  const { stdout } = inNode(app.root, code, asUser)
  modes(0o755)
  expect(stdout).toMatch(
    /a\/secret\.ts cannot be read \(EACCES\).*Cannot list the files in b\/closed, so this rule cannot be checked\. Give the user that runs the tests permission to read there\.\nholds/s,
  )
})

describe('a config', () => {
  test.each([
    ['{ "compilerOptions": { ', /tsconfig\.json:1:\d+ is not valid JSON/],
    [{ extends: './base.json' }, 'tsconfig.json extends ./base.json, which is missing'],
    [{ extends: '@team/config' }, 'extends @team/config, which is missing'],
    [
      { extends: './tsconfig.json' },
      'tsconfig.json extends itself, directly or through another config. Fix its "extends".',
    ],
  ])('that is broken is named: %j', (config, message) => {
    expect(() => load({ 'tsconfig.json': config, 'a.ts': '' })).toThrow(message)
  })

  test.each([
    [
      { files: ['gone.ts'] },
      /lists \S*gone\.ts, which does not exist\. Create that file, or remove it from "files"\.$/,
    ],
    [
      { references: [{ path: './gone' }] },
      'gone/tsconfig.json is missing or cannot be read. Restore it, or remove the reference to it.',
    ],
  ])('that names a missing file says what to do: %j', (config, message) => {
    const project = folder({ 'tsconfig.json': config, 'a.ts': '' })
    expect(() => project.load({ cache: false }, 'tsconfig.json')).toThrow(message)
  })

  test('that is broken in one workspace fails the rules about that workspace', () => {
    const project = load({ 'web/tsconfig.json': '{', 'web/a.ts': '', 'api/a.ts': '' })
    expect(project.files('api')).toBeFreeOfCycles()
    expect(() => expect(project.files('web')).toBeFreeOfCycles()).toThrow(
      'web/a.ts has a broken config: web/tsconfig.json:1:2',
    )
  })

  test('is named once, however many files it spoils', () => {
    const project = load({ 'web/tsconfig.json': '{', 'web/a.ts': '', 'web/b.ts': '', 'x.ts': '(' })
    expect(failure(() => expect(project.files()).toBeFreeOfCycles()).split('\n')).toEqual([
      'This check needs 3 files that could not be read:',
      expect.stringMatching(/^ {2}web\/a\.ts has a broken config: .* \(and 1 like it\)$/),
      expect.stringMatching(/^ {2}x\.ts:1:\d has a syntax error/),
      "Fix them, or leave them out with loadProject's exclude option.",
    ])
  })
})

describe('an unresolved import', () => {
  const files = { 'ui/a.ts': "import '@/db'\nimport 'pg'\nimport(name)", 'data/db.ts': '' }

  test('gives one warning, which names it and the alias option', () => {
    const printed = warnings()
    const ui = load(files).layer('ui', 'ui')
    expect(ui).not.toDependOn('data')
    expect(ui).toDependOn(packages('pg'))
    expect(printed).toEqual([
      expect.stringMatching(
        /3 imports could not be resolved.*alias option.*ui\/a\.ts:1:1 {2}@\/db.*neither declared.*pg.*computed.*name/s,
      ),
    ])
  })

  test('breaks haveResolvableImports', () => {
    const project = load(files)
    expect(violationsOf(project.should(haveResolvableImports()))).toEqual([
      'ui/a.ts:1:1 imports @/db, which resolves to nothing',
      'ui/a.ts:2:1 imports pg, which resolves to nothing',
      'ui/a.ts:3:1 imports name, which is computed',
    ])
    expect(violationsOf(project.should(haveResolvableImports({ ignoreComputed: true })))).toHaveLength(2)
    expect(project.files('data')).toHaveResolvableImports()
    expect(failure(() => expect(project.files('data')).not.toHaveResolvableImports())).toContain(
      'data/db.ts:1:1  has resolvable imports',
    )
  })
})

test('very long expressions are read to their end', () => {
  const project = load({
    'sum.ts': `export const n = require('./end')${' + 1'.repeat(50_000)}`,
    'calls.js': `require('./end')${'.then(f)'.repeat(20_000)}`,
    'cases.js': `${'if (a) b; else '.repeat(5000)} require('./end')`,
    'end.ts': '',
  })
  expect(project.files().except('end.ts')).toDependOn('end.ts')
})

test('a chain of 50,000 files is followed', () => {
  const path = (at) => `d${at % 100}/f${at}.ts`
  const files = Array.from({ length: 50_000 }, (_, at) => [
    path(at),
    `export * from '../${path((at + 1) % 50_000)}'\nexport const n${at} = 1`,
  ])
  const project = folder(Object.fromEntries(files)).load({ cache: false })
  const [{ chain }] = project
    .file(path(0))
    .shouldNot(dependOn(path(49_999), { transitive: true }))
    .evaluate().violations
  expect(chain).toHaveLength(49_999)
  expect(project.file(path(0))).toHaveNamedExport('n49999')
  expect(failure(() => expect(project).toBeFreeOfCycles())).toContain('50000 violations')
})

// The parser's fast transfer, skimming and threads each start only from a certain number of files.
test.runIf(process.platform === 'linux').each([0, 20, 2600])(
  '4 GB of address space is enough, with %i more files',
  (more) => {
    const app = folder({
      ...Object.fromEntries(Array.from({ length: more }, (_, at) => [`more/${at}.ts`, "import '../a'"])),
      'a.ts': "import './b'",
      'b.js': `// @flow\nconst a: ?T = require('./c')`,
      'c.js': `require('./a')${'+1'.repeat(20_000)}`,
    })
    const { stdout } = inNode(
      app.root,
      'console.log(project.should(arch.beFreeOfCycles()).evaluate().violations.length)',
      'prlimit --as=4096000000',
    )
    expect(stdout).toBe('3\n')
  },
)
