// A folder's files are those that git sees, and git is the oracle.
import { readFileSync, writeFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, test, vi } from 'vitest'
import { readIndex } from '../../src/support/git/index-file.ts'
import { folder, pathsOf } from '../support/project.js'

const empty = (...paths) => Object.fromEntries(paths.map((path) => [path, '']))
const filesOf = (app, location) => pathsOf(app.load({}, location).files())
const lines = (text) => text.split('\0').filter(Boolean).sort()

/** `kept.ts` is tracked and ignored, and `made.ts` only ignored. */
const forced = () =>
  folder(empty('app/main.ts', 'app/gen/kept.ts'))
    .commit()
    .write({ '.gitignore': 'gen\nnode_modules', 'app/gen/made.ts': '' })
const FORCED = ['gen/kept.ts', 'main.ts']

test('any ignore files, tracked files and root give what git ls-files does', () => {
  const names = fc.constantFrom('a', 'b', 'A', '[id]')
  const folders = fc.array(names, { maxLength: 3 })
  const file = fc
    .tuple(folders, fc.constantFrom('x.ts', 'y.ts', 'é z.ts'))
    .map((parts) => parts.flat().join('/'))
  const segment = fc.oneof(names, fc.constantFrom('*', '**', '*.ts', 'x.ts', 'é*', '\\[id\\]', '[ab]', '?'))
  const pattern = fc
    .tuple(
      fc.constantFrom('', '', '!'),
      fc.constantFrom('', '', '/'),
      fc.array(segment, { minLength: 1, maxLength: 2 }).map((segments) => segments.join('/')),
      fc.constantFrom('', '/', ' ', '\r'),
    )
    .map((parts) => parts.join(''))
  const patterns = fc.array(pattern, { minLength: 1, maxLength: 4 }).map((all) => `${all.join('\n')}\n`)
  const ignoreFile = fc.oneof(
    fc.constantFrom('.git/info/exclude', '.gitignore', 'p/.gitignore'),
    fc.array(names, { minLength: 1, maxLength: 2 }).map((path) => `p/${path.join('/')}/.gitignore`),
  )
  const property = fc.property(
    fc.uniqueArray(file, { minLength: 40, maxLength: 40 }),
    fc.array(fc.tuple(ignoreFile, patterns, fc.nat(39)), { minLength: 5, maxLength: 5 }),
    fc.constantFrom('.', 'p'),
    (files, steps, root) => {
      const app = folder(empty('p/main.ts', ...files.map((path) => `p/${path}`))).write({
        'p/node_modules/.keep': '',
      })
      app.git('init', '-q')
      app.git('add', '-f', 'p/main.ts')
      // One cache serves every step, so it has to notice each.
      for (const [path, text, tracked] of steps) {
        // A root that is itself ignored is loaded whole, which git has no word for.
        app.write({ [path]: path.startsWith('p/') ? text : `${text}!/p/\n` })
        app.git('--literal-pathspecs', 'add', '-f', `p/${files[tracked]}`)
        const seen = app.git('-C', root, '-c', 'core.excludesFile=', 'ls-files', '-zco', '--exclude-standard')
        expect(filesOf(app, root)).toEqual(lines(seen).filter((each) => each.endsWith('.ts')))
      }
    },
  )
  fc.assert(property, {
    seed: 20_261_222,
    numRuns: Number(process.env.PROPERTY_RUNS ?? 5),
    endOnFailure: true,
  })
}, 600_000)

describe('an ignore file', () => {
  test.each(['.', 'src', 'src/build'])(
    'brings back a folder that an outer one ignores, seen from %s',
    (root) => {
      const app = folder({
        '.gitignore': 'build/\n*.gen.ts',
        'src/.gitignore': '!build/',
        ...empty('build/a.ts', 'src/build/deep/a.ts', 'src/build/a.gen.ts'),
      })
      app.git('init', '-q')
      expect(filesOf(app, root)).toEqual([expect.stringMatching(/deep\/a\.ts$/)])
    },
  )

  test('does not hide a root that lies in an ignored folder', () => {
    expect(filesOf(forced().write(empty('app/gen/deep/a.ts')), 'app/gen/deep')).toEqual(['a.ts'])
  })

  test('that is a link is not followed', () => {
    const app = folder({ rules: 'a.ts', 'a.ts': '' }, { '.gitignore': 'rules' })
      .commit()
      .write(empty('b/a.ts'))
    expect(filesOf(app)).toEqual(['a.ts', 'b/a.ts'])
  })

  test('does not hide what lies behind a tracked link', () => {
    const app = folder(empty('a.ts'), { shared: folder(empty('b.ts')).root }).commit()
    expect(filesOf(app.write({ '.gitignore': 'shared' }))).toEqual(['a.ts', 'shared/b.ts'])
  })

  test("that is a person's own changes nothing, and neither does core.ignoreCase", () => {
    const app = forced().write({ own: 'new.ts', 'app/new.ts': '', 'app/GEN/a.ts': '' })
    app.git('config', 'core.excludesFile', app.path('own'))
    app.git('config', 'core.ignoreCase', 'true')
    expect(filesOf(app, 'app')).toEqual(['GEN/a.ts', ...FORCED, 'new.ts'])
  })
})

describe('a tracked file that is also ignored', () => {
  test.each([
    ['git is absent', () => ({ PATH: '' })],
    ['git refuses the repository', () => ({ GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' })],
    ['a hook runs', () => ({ GIT_DIR: '.git', GIT_WORK_TREE: '.', GIT_INDEX_FILE: '.git/index' })],
    [
      'only the environment names the repository',
      (app) => {
        app.move('.git', 'store')
        return { GIT_DIR: app.path('store'), GIT_WORK_TREE: app.root }
      },
    ],
  ])('stays when %s', (_, environment) => {
    const app = forced()
    for (const [name, value] of Object.entries(environment(app))) vi.stubEnv(name, value)
    expect(filesOf(app, 'app')).toEqual(FORCED)
  })

  test('stays when only the case of its name has changed', () => {
    const app = forced()
    app.move('app/gen/kept.ts', 'app/gen/Kept.ts')
    expect(filesOf(app, 'app')).toEqual(['gen/Kept.ts', 'main.ts'])
  })

  test('leaves with git rm --cached, past the cache', () => {
    const app = forced()
    expect(filesOf(app, 'app')).toEqual(FORCED)
    app.git('rm', '-q', '--cached', 'app/gen/kept.ts')
    expect(filesOf(app, 'app')).toEqual(['main.ts'])
  })

  test.each([
    ['damaged', (app) => writeFileSync(app.path('.git/index'), 'DIRC')],
    ['out of reach', (app) => (app.remove('.git'), app.write({ '.git': 'gitdir: ../elsewhere\n' }))],
  ])('is refused if the index is %s, unless it is excluded', (_, spoil) => {
    const app = forced()
    spoil(app)
    expect(() => app.load()).toThrow(
      /cannot be read, so .* are tracked: app\/gen\/kept.ts, app\/gen\/made.ts\./,
    )
    expect(pathsOf(app.load({ exclude: 'app/gen' }).files())).toEqual(['app/main.ts'])
  })
})

describe('a repository inside', () => {
  test.each([
    ['a clone', (app, kit) => app.git('clone', '-q', kit.root, 'deps/kit')],
    [
      'a submodule in an ignored folder',
      (app, kit) => {
        app.git('-c', 'protocol.file.allow=always', 'submodule', 'add', '-q', kit.root, 'deps/kit')
        app.write({ '.git/info/exclude': 'deps' })
      },
    ],
  ])('goes by its own rules and index: %s', (_, add) => {
    const kit = folder(empty('lib/a.ts', 'gen/kept.ts')).commit().write({ '.gitignore': 'gen' })
    const app = folder({ '.gitignore': 'lib', ...empty('main.ts', 'lib/out.ts') }).commit()
    add(app, kit.commit())
    app.write(empty('deps/kit/lib/new.ts', 'deps/kit/gen/made.ts'))
    const inside = ['gen/kept.ts', 'lib/a.ts', 'lib/new.ts']
    expect(filesOf(app)).toEqual([...inside.map((path) => `deps/kit/${path}`), 'main.ts'])
    expect(filesOf(app, 'deps/kit')).toEqual(inside)
  })

  test('is an ordinary folder if the outer one tracks files in it', () => {
    const app = forced()
    app.git('init', '-q', 'app')
    expect(filesOf(app)).toEqual(FORCED.map((path) => `app/${path}`))
  })

  test("is no part of it as a linked worktree, which has its own index and the repository's exclude file", () => {
    const app = forced().commit()
    app.git('worktree', 'add', '-q', 'linked')
    app.write({
      '.git/info/exclude': 'scratch.ts',
      ...empty('linked/app/scratch.ts', 'linked/app/gen/own.ts'),
    })
    app.git('-C', 'linked', 'add', '-f', 'app/gen/own.ts')
    expect(filesOf(app)).toEqual(FORCED.map((path) => `app/${path}`))
    expect(filesOf(app, 'linked/app')).toEqual(['gen/kept.ts', 'gen/own.ts', 'main.ts'])
  })
})

test.each([
  ['sha1', '2', 'core.untrackedCache=true'],
  ['sha256', '2', 'core.splitIndex=true'],
  ['sha1', '4', 'core.splitIndex=true'],
  ['sha256', '4', 'index.recordOffsetTable=true'],
])('an index with %s, from version %s and with %s reads as git lists it', (hash, version, setting) => {
  const many = Array.from({ length: 300 }, (_, at) => `${'abc'[at % 3]}/é${at}.ts`)
  const app = folder(empty(...many, `a/${'long'.repeat(50)}.ts`))
  app.git('init', '-q', `--object-format=${hash}`)
  for (const pair of [setting, `index.version=${version}`, 'splitIndex.maxPercentChange=100'])
    app.git('config', ...pair.split('='))
  for (const change of [
    () => app.commit(),
    () => app.git('rm', '-rq', 'a', 'b/é1.ts', ...many.filter((path) => path.startsWith('c/é2'))),
    () => app.write(empty('new.ts')).git('add', '-N', 'new.ts'),
    () => app.git('update-index', '--skip-worktree', ...many.filter((path) => path.startsWith('b/é2'))),
  ]) {
    change()
    const entries = readIndex((name) => readFileSync(app.path(`.git/${name}`)))
    expect(entries.map(({ path, skipped }) => `${skipped ? 'S' : 'H'} ${path}`).sort()).toEqual(
      lines(app.git('ls-files', '-zt')),
    )
  }
})
