import { execFile } from 'node:child_process'
import {
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs'
import { setTimeout } from 'node:timers/promises'
import { promisify } from 'node:util'
import { crc32 } from 'node:zlib'
import fc from 'fast-check'
import { describe, expect, test, vi } from 'vitest'
import { CacheFile } from '../../src/loader/cache'
import { packColumns, unpackColumns } from '../../src/facts/tables/columns'
import { CHECKOUT, edgesOf, folder } from '../support/project.js'

const CACHE = 'node_modules/.cache/expect-arch'
const FILES = { 'package.json': {}, 'main.ts': "import './a'", 'a/index.ts': '', 'b.ts': '' }
const EDGES = ['main.ts -> a/index.ts']

/** Loads in a new process, which has only the disk to go by. It says whether it had to scan. */
async function inNewProcess(root, options = {}) {
  const script = `const processes = require('child_process'), { spawn } = processes
    let scanned = false
    processes.spawn = (...args) => (scanned = true, spawn(...args))
    const files = [...require('${CHECKOUT}/dist/index.cjs').loadProject(process.argv[1], ${JSON.stringify(options)}).files()]
    console.log(JSON.stringify({ edges: files.flatMap((file) => file.dependencies.map((each) => file.path + ' -> ' + each.file)), scanned }))`
  return JSON.parse((await promisify(execFile)('node', ['-e', script, root])).stdout)
}
const cacheFileOf = (app) => app.path(`${CACHE}/${readdirSync(app.path(CACHE))[0]}`)
const rewriteCache = (app, change) =>
  writeFileSync(cacheFileOf(app), packColumns(change(unpackColumns(readFileSync(cacheFileOf(app))))))

test('a later process needs no scan, also where the cache lies in the project', async () => {
  for (const options of [{}, { cache: 'own' }]) {
    const app = folder(FILES)
    expect(await inNewProcess(app.root, options)).toEqual({ edges: EDGES, scanned: true })
    expect(await inNewProcess(app.root, options)).toEqual({ edges: EDGES, scanned: false })
  }
})

test('only changed files are parsed again', async () => {
  const app = folder(FILES)
  await inNewProcess(app.root)
  // A mark in the stored facts survives only if the file is not parsed again.
  rewriteCache(app, (tables) => ({
    ...tables,
    facts: Buffer.from(Buffer.from(tables.facts).toString().replace('./a', './b')),
  }))
  expect((await inNewProcess(app.write({ 'new.ts': '' }).root)).edges).toEqual(['main.ts -> b.ts'])
})

test('cache: false writes nothing, and a folder is used as given', () => {
  const app = folder(FILES)
  app.load({ cache: false })
  app.load({ cache: '.own' })
  expect([existsSync(app.path('node_modules')), readdirSync(app.path('.own')).length]).toEqual([false, 1])
})

describe('it is not stale after', () => {
  test('an edit that keeps size and mtime', async () => {
    const app = folder(FILES)
    const backdate = () => utimesSync(app.path('main.ts'), 1e9, 1e9)
    backdate()
    await setTimeout(50)
    app.load()
    app.write({ 'main.ts': "import './b'" })
    backdate()
    expect((await inNewProcess(app.root)).edges).toEqual(['main.ts -> b.ts'])
    expect(edgesOf(app.load())).toEqual(['main.ts -> b.ts'])
  })

  test('a branch switch', () => {
    const app = folder({ ...FILES, '.gitignore': 'node_modules' }).commit()
    app.git('checkout', '-qb', 'other')
    expect(edgesOf(app.write({ 'a.ts': '' }).commit().load())).toEqual(['main.ts -> a.ts'])
    app.git('checkout', '-q', 'main')
    expect(edgesOf(app.load())).toEqual(EDGES)
  })

  test('a change to a base config in node_modules, above the root', () => {
    const base = (to) => ({
      'node_modules/base/tsconfig.json': { compilerOptions: { paths: { x: [`../../app/${to}`] } } },
    })
    const app = folder({
      ...base('a'),
      'node_modules/base/package.json': {},
      'app/tsconfig.json': { extends: 'base' },
      'app/m.ts': "import 'x'",
      'app/a.ts': '',
      'app/b.ts': '',
    })
    expect(edgesOf(app.load({}, 'app'))).toEqual(['m.ts -> a.ts'])
    expect(edgesOf(app.write(base('b')).load({}, 'app'))).toEqual(['m.ts -> b.ts'])
  })

  test('an upgrade', async () => {
    const app = folder(FILES)
    await inNewProcess(app.root)
    rewriteCache(app, (tables) => ({
      ...tables,
      header: { ...tables.header, key: `older${tables.header.key}` },
      paths: [],
    }))
    expect(await inNewProcess(app.root)).toEqual({ edges: EDGES, scanned: true })
  })

  test('random edits', () => {
    const source = fc.constantFrom(
      'm.ts',
      'a.ts',
      'a.js',
      'a/index.ts',
      'b.ts',
      'p/index.ts',
      'p/src/x.ts',
      'gen/b.ts',
      'env.d.ts',
    )
    const line = fc.constantFrom(
      "import './a'",
      "import type {} from './b'",
      "import '@/b'",
      "import 'p'",
      "import '#x'",
      "import './l/b'",
      "declare module 'p'",
      'import {',
    )
    const write = (path, content) =>
      fc.tuple(path, content).map(
        ([name, value]) =>
          (app) =>
            app.write({ [name]: value }),
      )
    const oneOf = (path, ...values) => write(fc.constant(path), fc.constantFrom(...values))
    const removeIfThere = (path) => (app) =>
      statSync(app.path(path), { throwIfNoEntry: false }) && app.remove(path)
    const edit = fc.oneof(
      {
        weight: 4,
        arbitrary: write(
          source,
          fc.array(line, { maxLength: 4 }).map((lines) => lines.join('\n')),
        ),
      },
      fc
        .oneof(
          source.filter((path) => path !== 'm.ts'),
          fc.constantFrom('a', 'p', 'tsconfig.json', 'node_modules/p'),
        )
        .map(removeIfThere),
      oneOf(
        'tsconfig.json',
        ...['./*', './gen/*'].map((to) => ({ compilerOptions: { paths: { '@/*': [to] } } })),
        { compilerOptions: { outDir: 'gen' } },
      ),
      oneOf(
        'package.json',
        {},
        { workspaces: ['p'] },
        { dependencies: { p: '1' } },
        { imports: { '#x': './b.ts' } },
      ),
      oneOf('p/package.json', { name: 'p' }, { name: 'p', main: 'dist/x.js' }),
      oneOf('node_modules/p/package.json', {}),
      oneOf('.gitignore', 'gen', 'a*', ''),
    )
    const stateOf = (project) =>
      [...project.files()].map((file) => [file.path, file.model.fault ?? file.dependencies])
    const property = fc.property(fc.array(edit, { minLength: 12, maxLength: 12 }), (edits) => {
      const app = folder(
        {
          'm.ts': "import './a'\nimport '@/b'\nimport 'p'\nimport '#x'\nimport './l/b'",
          'b.ts': '',
          'p/index.ts': '',
        },
        { l: 'gen' },
      )
      for (const [at, apply] of edits.entries()) {
        apply(app)
        // An option that changes no result makes a request of its own, which nothing has answered before.
        expect(stateOf(app.load())).toEqual(stateOf(app.load({ cache: false, exclude: `none-${at}` })))
      }
    })
    fc.assert(property, {
      seed: 20_261_221,
      numRuns: Number(process.env.PROPERTY_RUNS ?? 5),
      endOnFailure: true,
    })
  })
})

describe('it costs only time when', () => {
  /** As release 0.1 writes one: a checksum, the length of some JSON, and that JSON. */
  function released(json) {
    const bytes = Buffer.concat([Buffer.alloc(8), Buffer.from(json)])
    bytes.writeUInt32LE(json.length, 4)
    bytes.writeUInt32LE(crc32(bytes.subarray(4)), 0)
    return bytes
  }

  test.each([
    ['it is cut short', (bytes) => bytes.subarray(0, bytes.length - 20)],
    ['it is empty', () => ''],
    ['it is some other file', () => 'neither a checksum nor JSON'],
    ['an earlier release wrote it', () => released('{"key":"older","files":[]}')],
    ['it holds other columns', () => packColumns({ header: { key: 1 } })],
    ['a byte has changed', (bytes) => bytes.toString('latin1').replace('a/index', 'b/index')],
  ])('%s', async (_, damage) => {
    const app = folder(FILES)
    await inNewProcess(app.root)
    writeFileSync(cacheFileOf(app), damage(readFileSync(cacheFileOf(app))), 'latin1')
    expect(await inNewProcess(app.root)).toEqual({ edges: EDGES, scanned: true })
  })

  test('its folder cannot be made', () => {
    expect(edgesOf(folder({ ...FILES, node_modules: 'a file' }).load())).toEqual(EDGES)
  })

  test.runIf(existsSync('/dev/full'))('the disk is full', () => {
    const app = folder({ 'cache/other': '' })
    const cache = new CacheFile(app.path('cache'), 'request', app.root)
    cache.write(Buffer.from('old'))
    vi.spyOn(Math, 'random').mockReturnValue(0.5)
    const name = readdirSync(app.path('cache')).find((each) => each.endsWith('.cache'))
    symlinkSync('/dev/full', app.path(`cache/${name}.${process.pid}-i.tmp`))
    cache.write(Buffer.from('new'))
    expect([String(cache.read()), readdirSync(app.path('cache'))]).toEqual(['old', ['other', name]])
  })
})

test('it keeps 64 files at most, clears what a kill left, and touches nothing else', () => {
  const app = folder({ 'other.txt': '', 'project-1.cache.1-0-x.tmp': '' })
  utimesSync(app.path('project-1.cache.1-0-x.tmp'), 1e9, 1e9)
  for (let at = 0; at < 70; at++) new CacheFile(app.root, `request ${at}`, app.root).write(Buffer.from('x'))
  const names = readdirSync(app.root)
  expect(names.filter((name) => !name.endsWith('.cache'))).toEqual(['other.txt'])
  expect(names.length).toBeLessThanOrEqual(66)
})
