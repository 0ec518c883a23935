// Generated `exports`, `imports` and `typesVersions`, with Node and the compiler as oracles.
import { execFileSync } from 'node:child_process'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { compile } from '../support/oracles/compiler.js'
import { folder } from '../support/project.js'

const SAMPLING = { seed: Number(process.env.PROPERTY_SEED ?? 20_261_222), numRuns: 120 }
const STEMS = ['a', 'b', 'index', 'x/a', 'x/b', 'y/a', 'y/b', 'y/x/a', 'y/x/b']
const SUBPATHS = ['', '/a', '/b', '/x/a', '/x/b', '/x/a.js']
const KEYS = ['', '/a', '/x/a', '/*', '/x/*', '/*a', '/*.js', '/x/*.js']

const entriesOf = (key, value, maxLength) =>
  fc.uniqueArray(fc.tuple(key, value), { selector: ([name]) => name, minLength: 1, maxLength })
const objectOf = (...args) => entriesOf(...args).map(Object.fromEntries)

/** A map whose keys start with `prefix`. Only the targets of a pattern have a `*`. */
function aMap(prefix, conditions, moreTargets = []) {
  const targets = [
    './a.js',
    './b.js',
    './*.js',
    './y/*.js',
    './y/*.js',
    './gone.js',
    '../a.js',
    null,
    ...moreTargets,
  ]
  const { target } = fc.letrec((tie) => ({
    target: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(...targets),
      objectOf(fc.constantFrom('import', 'require', 'node', 'default', ...conditions), tie('target'), 3),
      fc.array(tie('target'), { maxLength: 2 }),
    ),
  }))
  const fitted = (key, value) =>
    key.includes('*') ? value : JSON.parse(JSON.stringify(value).replaceAll('*', 'a'))
  return entriesOf(fc.constantFrom(...KEYS), target, 5).map((entries) =>
    Object.fromEntries(entries.map(([key, value]) => [prefix + key, fitted(key, value)])),
  )
}

/** Each manifest as a linked workspace, which imports from it by every subpath in every style. */
function monorepo(manifests, suffix, importers, more) {
  const files = {
    'package.json': { workspaces: ['packages/*'] },
    'node_modules/driver/index.js': '',
    ...more,
  }
  const links = {}
  const imports = []
  manifests.forEach((manifest, n) => {
    links[`node_modules/local${n}`] = `../packages/p${n}`
    for (const [home, name] of [
      [`packages/p${n}`, `local${n}`],
      [`node_modules/remote${n}`, `remote${n}`],
    ]) {
      files[`${home}/package.json`] = { name, ...manifest }
      for (const stem of STEMS) files[`${home}/${stem}${suffix}`] = ''
    }
    for (const [name, write] of Object.entries(importers)) {
      const from = { [`app/${n}-${name}`]: [`local${n}`, `remote${n}`], [`packages/p${n}/${name}`]: ['#own'] }
      for (const [path, names] of Object.entries(from)) {
        const specifiers = names.flatMap((each) => SUBPATHS.map((subpath) => each + subpath))
        files[path] = specifiers.map(write).join('\n')
        imports.push(...specifiers.map((specifier, at) => ({ path, specifier, line: at + 1, manifest })))
      }
    }
  })
  const app = folder(files, links)
  const project = app.load({ cache: false })
  const answerTo = ({ path, line }) => project.file(path).dependencies.find((each) => each.line === line)
  return { app, imports: imports.map((each) => ({ ...each, ours: answerTo(each) })) }
}

const ASK_NODE = `
  import { existsSync, readFileSync } from 'node:fs'
  import { createRequire } from 'node:module'
  import { relative, resolve } from 'node:path'
  import { fileURLToPath, pathToFileURL } from 'node:url'
  const answers = JSON.parse(readFileSync(0, 'utf8')).map(([path, specifier]) => {
    try {
      const file = path.endsWith('.cjs')
        ? createRequire(resolve(path)).resolve(specifier)
        : fileURLToPath(import.meta.resolve(specifier, pathToFileURL(path)))
      return existsSync(file) ? { file: relative('.', file).replaceAll('\\\\', '/') } : {}
    } catch ({ code }) {
      return { refused: /NOT_EXPORTED|NOT_DEFINED/.test(code) }
    }
  })
  console.log(JSON.stringify(answers))`

test('an import leads where Node says, and nowhere if the package does not offer it', () => {
  const manifests = fc.sample(
    fc.record({ exports: aMap('.', []), imports: aMap('#own', [], ['driver']) }),
    SAMPLING,
  )
  const { app, imports } = monorepo(manifests, '.js', {
    'main.mjs': (specifier) => `import '${specifier}'`,
    'main.cjs': (specifier) => `require('${specifier}')`,
  })
  const flags = ['--experimental-import-meta-resolve', '--no-warnings', '--input-type=module']
  const answers = JSON.parse(
    execFileSync(process.execPath, [...flags, '--eval', ASK_NODE], {
      cwd: app.root,
      input: JSON.stringify(imports.map(({ path, specifier }) => [path, specifier])),
    }),
  )
  const agrees = ({ ours, node: { file, refused } }) => {
    if (refused) return !ours.file && !ours.package
    const installed = /^node_modules\/(\w+)/.exec(file)?.[1]
    return installed ? ours.package === installed : !file || ours.file === file
  }
  const compared = imports.map((each, at) => ({ ...each, node: answers[at] }))
  expect(compared.filter((each) => !agrees(each)).map((each) => JSON.stringify(each))).toEqual([])
  expect(answers.filter(({ file }) => file).length).toBeGreaterThan(400)
  expect(answers.filter(({ refused }) => refused).length).toBeGreaterThan(400)
})

const CONDITIONS = ['types', 'custom', 'browser', 'types@>=5', 'types@<5']
const typesVersions = objectOf(
  fc.constantFrom('*', '>=4.2', '<4', '>=99'),
  objectOf(
    fc.constantFrom('*', 'a', 'x/*', 'index'),
    fc.constantFrom(['y/a.ts'], ['./b.ts', 'a.ts'], ['gone.ts', 'y/b.ts']),
    3,
  ).chain((paths) => fc.constantFrom(paths, { ...paths, '*': ['y/*'] })),
  2,
)
const aTypedManifest = fc.record(
  {
    exports: aMap('.', CONDITIONS),
    imports: aMap('#own', CONDITIONS),
    typesVersions,
    types: fc.constantFrom('./a.ts', 'x/b.ts'),
    main: fc.constant('b.js'),
  },
  { requiredKeys: ['imports'] },
)

test.each([
  ['preserve', 'bundler'],
  ['nodenext', 'nodenext'],
  ['commonjs', 'node10'],
])('with module %s and %s, an import leads where the compiler says', (module, moduleResolution) => {
  const inMode = (mode) => (specifier, n) =>
    `import type * as m${n} from '${specifier}' with { 'resolution-mode': '${mode}' }`
  const plain = (specifier, n) => `import * as m${n} from '${specifier}'`
  const isOld = moduleResolution === 'node10'
  const { app, imports } = monorepo(
    fc.sample(aTypedManifest, { ...SAMPLING, numRuns: 60 }),
    '.ts',
    isOld
      ? { 'main.ts': plain }
      : { 'main.mts': plain, 'main.cts': plain, 'mode.mts': inMode('require'), 'mode.cts': inMode('import') },
    { 'tsconfig.json': { compilerOptions: { module, moduleResolution, customConditions: ['custom'] } } },
  )
  const theirs = new Map(
    compile(app.root)
      .edges({ lines: true })
      .map((edge) => edge.split(' -> ')),
  )
  const compared = imports.map((each) => ({ ...each, file: theirs.get(`${each.path}:${each.line}`) }))
  const resolved = compared.filter(({ file }) => file)
  // What the compiler finds in the workspace, it finds in the installed copy, which the same file imports further down.
  const copyOf = (each) => compared[compared.indexOf(each) + SUBPATHS.length]
  const agrees = (each) =>
    each.ours.file === each.file &&
    (each.specifier.startsWith('#') || copyOf(each).ours.package !== undefined)
  expect(resolved.filter((each) => !agrees(each)).map((each) => JSON.stringify(each))).toEqual([])
  expect(resolved.length).toBeGreaterThan(200)
})
