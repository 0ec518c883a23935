import { execFileSync } from 'node:child_process'
import { describe, expect, test } from 'vitest'
import { dependOn, loadProject } from 'expect-arch'
import { ancestors, dirname, fromNative, join, storedPath } from '../../src/support/paths'
import { compilePattern } from '../../src/support/pattern'
import { CHECKOUT, folder, load, pathsOf } from '../support/project.js'

describe('a location', () => {
  const app = folder({
    'package.json': {},
    '.gitignore': 'generated\n*.local.ts\n',
    'tsconfig.json': {
      compilerOptions: { outDir: 'out' },
      include: ['src'],
      references: [{ path: 'tools' }],
    },
    'tools/tsconfig.json': {},
    'tools/release.ts': '',
    'src/main.ts': "import '../lib/used'",
    'src/other.ts': '',
    'lib/used.ts': '',
    'lib/unused.ts': '',
    'lib/a.local.ts': '',
    'generated/a.ts': '',
    'out/main.js': '',
    'node_modules/x/index.js': '',
  })

  test('a folder leaves out what git ignores, node_modules and outDir', () => {
    expect(pathsOf(app.load().files())).toEqual([
      'lib/unused.ts',
      'lib/used.ts',
      'src/main.ts',
      'src/other.ts',
      'tools/release.ts',
    ])
  })

  test('a tsconfig has what it and its references cover, and what those import', () => {
    expect(pathsOf(app.load({}, 'tsconfig.json').files())).toEqual([
      'lib/used.ts',
      'src/main.ts',
      'src/other.ts',
      'tools/release.ts',
    ])
  })

  test('an entry file has what it reaches, from its package', () => {
    expect(pathsOf(app.load({}, 'src/main.ts').files())).toEqual(['lib/used.ts', 'src/main.ts'])
  })

  test('include and exclude narrow it, and an excluded file is still a target', () => {
    const project = app.load({ include: ['src', 'lib'], exclude: ['lib', /other/] })
    expect(pathsOf(project.files())).toEqual(['src/main.ts'])
    expect(project.files()).toMeet(dependOn('lib'))
  })

  test('is loaded once, until a file changes', () => {
    const own = folder({ 'a.ts': '' })
    const first = own.load()
    expect(own.load()).toBe(first)
    expect(own.write({ 'a.ts': 'export {}' }).load()).not.toBe(first)
  })

  test('gives the same from any working directory', () => {
    const script = `console.log([...require('${CHECKOUT}/dist/index.cjs').loadProject(process.argv[1]).files('src')].join())`
    const from = (cwd, location) =>
      execFileSync('node', ['-e', script, location], { cwd: app.path(cwd), encoding: 'utf8' })
    expect([from('.', '.'), from('tools', '..'), from('lib', app.root)]).toEqual(
      Array(3).fill('src/main.ts,src/other.ts\n'),
    )
  })

  test('keeps a file that git tracks in spite of its ignore file', () => {
    const own = folder({ 'build/kept.ts': '' }).commit().write({ '.gitignore': 'build', 'build/new.ts': '' })
    expect(pathsOf(own.load().files())).toEqual(['build/kept.ts'])
  })

  test('that is missing is named', () => {
    expect(() => app.load({}, 'src/gone')).toThrow(
      `src/gone does not exist. The nearest folder is ${app.root}/src.`,
    )
    expect(() => app.load({}, 'tsconfig.app.json')).toThrow('tsconfig.app.json does not exist')
    expect(() => loadProject(app.root, { exlude: 'x' })).toThrow('has none named exlude')
  })
})

describe('a pattern', () => {
  const paths = [
    'app/(shop)/[id]/page.tsx',
    'app/(shop)/i/page.tsx',
    'src/.hidden/c.ts',
    'src/a.ts',
    'src/café x/b.ts',
    'src2/d.ts',
  ]
  const project = load(Object.fromEntries(paths.map((path) => [path.normalize('NFD'), ''])))

  test.each([
    ['app/(shop)/[id]', [0]],
    ['app/(shop)/[id]/**/*.tsx', [0]],
    ['**/(shop)/*/page.tsx', [0, 1]],
    ['app/*/[id]', [0]],
    ['src', [2, 3, 4]],
    ['./src/', [2, 3, 4]],
    ['src/*', [3]],
    ['src\\café x\\**', [4]],
    ['src/café x'.normalize('NFD'), [4]],
    ['{src2,app}', [0, 1, 5]],
    [
      ['src/**', '!src/a.ts'],
      [2, 4],
    ],
    ['!src', [0, 1, 5]],
    [/[ad]\.ts$/g, [3, 5]],
  ])('%s', (pattern, indexes) => {
    expect(pathsOf(project.files(pattern))).toEqual(indexes.map((at) => paths[at]))
  })
})

describe('on Windows', () => {
  const native = (path) => fromNative(path, '\\')

  test.each([
    ['C:\\repo', 'c:\\repo\\src\\a.ts'],
    ['\\\\?\\C:\\repo', 'C:\\repo\\src\\a.ts'],
    ['C:\\', 'C:\\src\\a.ts'],
    ['\\\\server\\share', '\\\\?\\UNC\\server\\share\\src\\a.ts'],
  ])('a path under %s is stored as elsewhere', (root, path) => {
    expect(storedPath(native(root), native(path))).toBe('src/a.ts')
  })

  test('paths end at their drive or share', () => {
    expect(ancestors('C:/repo/src')).toEqual(['C:/repo/src', 'C:/repo', 'C:/'])
    expect(join('C:/repo', '../../a.ts')).toBe('C:/a.ts')
    expect(dirname(dirname('//server/share/a'))).toMatch(/^\/\/server\/share\/?$/)
    expect(storedPath('C:/repo/web', 'C:/repo/lib/a.ts')).toBe('../lib/a.ts')
  })

  test('an absolute pattern starts from the root', () => {
    expect(
      ['src/a.ts', 'lib/a.ts'].filter(compilePattern('C:\\repo\\src\\**', 'C:/repo', () => false)),
    ).toEqual(['src/a.ts'])
  })
})
