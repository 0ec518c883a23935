import { posix } from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { exportedNames, fileEdges, heritage } from '../support/oracles/our-answers.js'
import { compile } from '../support/oracles/compiler.js'
import { folder, pathsOf } from '../support/project.js'
import { sourcesOf } from '../support/samples/real-code.js'

describe.each(['rxjs', 'three'])('on %s, the compiler agrees', (name) => {
  const sources = sourcesOf(name)
  const project = sources.load({ cache: false })
  const compiler = compile(sources.root)

  test('on files and edges', () => {
    expect(pathsOf(project.files())).toEqual(compiler.paths)
    expect(compiler.edges().length).toBeGreaterThan(1000)
    expect(fileEdges(project)).toEqual(compiler.edges())
  })

  test('on exports', () => {
    expect(exportedNames(project)).toEqual(compiler.exports())
  })

  test('on heritage', () => {
    expect(compiler.heritage().length).toBeGreaterThan(100)
    expect(heritage(project)).toEqual(compiler.heritage())
  })
})

// Few names, so that files shadow each other: a.ts, a.js, a.d.ts and a/index.ts all compete.
const stem = fc
  .tuple(fc.constantFrom('src', 'src/a', 'gen', 'gen/a'), fc.constantFrom('a', 'b', 'index'))
  .map((parts) => parts.join('/'))
const FORMS = [
  (to) => `import '${to}'`,
  (to, n) => `import * as m${n} from '${to}'`,
  (to) => `export * from '${to}'`,
  (to) => `void import('${to}')`,
  (to, n, isTyped) => (isTyped ? `type T${n} = typeof import('${to}')` : `const r${n} = require('${to}')`),
  (to, n, isTyped) =>
    isTyped ? `import e${n} = require('${to}')` : `/** @type {import('${to}').T} */ let j${n}`,
]
const SPELLINGS = [
  (from, to) => `./${posix.relative(posix.dirname(from), to)}`,
  (_, to) => `@/${to.replace(/^\w+\//, '')}`,
  (_, to) => `#own/${to}`,
  (_, to) => to,
]
const anImport = fc.record({
  to: stem,
  form: fc.constantFrom(...FORMS),
  spell: fc.constantFrom(...SPELLINGS),
  suffix: fc.constantFrom('', '', '.js', '.js', '.jsx', '.mjs', '.cjs', '.ts'),
})
const aProject = fc.record({
  files: fc.array(
    fc.record({
      stem,
      suffix: fc.constantFrom('.ts', '.ts', '.tsx', '.js', '.jsx', '.mts', '.cts', '.d.ts', '.mjs'),
      imports: fc.array(anImport, { minLength: 3, maxLength: 8 }),
    }),
    { minLength: 10, maxLength: 25 },
  ),
  mode: fc.constantFrom(['preserve', 'bundler'], ['nodenext', 'nodenext'], ['commonjs', 'node10']),
  type: fc.constantFrom('module', 'commonjs'),
  options: fc.record(
    {
      baseUrl: fc.constant('.'),
      rootDirs: fc.constant(['src', 'gen']),
      paths: fc.constantFrom(
        { '@/*': ['./src/*', './gen/*'] },
        { '@/*': ['./gen/*'], '@/a/*': ['./src/a/*'] },
      ),
    },
    { requiredKeys: [] },
  ),
})

test('on generated projects, every import that the compiler resolves leads to the same file', () => {
  let compared = 0
  const property = fc.property(aProject, ({ files, mode: [module, moduleResolution], type, options }) => {
    const sources = Object.fromEntries(
      files.map((file) => {
        const path = file.stem + file.suffix
        const lines = file.imports.map(({ to, form, spell, suffix }, n) =>
          (path.endsWith('.d.ts') ? FORMS[1] : form)(spell(path, to) + suffix, n, /tsx?$/.test(path)),
        )
        return [path, `${lines.join('\n')}\nexport {}`]
      }),
    )
    const app = folder({
      ...sources,
      'package.json': { type, imports: { '#own/*': './*' } },
      'tsconfig.json': {
        compilerOptions: { module, moduleResolution, allowJs: true, jsx: 'preserve', ...options },
        files: Object.keys(sources),
      },
    })
    const ours = [...app.load({ cache: false }).files()].flatMap((file) =>
      file.dependencies.map(({ line, file: to }) => `${file.path}:${line} -> ${to}`),
    )
    const theirs = compile(app.root).edges({ lines: true })
    compared += theirs.length
    const explain = (edge) => {
      const [, path, line] = /^(.*):(\d+)/.exec(edge)
      return `${moduleResolution} ${JSON.stringify(options)}: ${sources[path].split('\n')[line - 1]} is ${edge}, not ${ours.find((each) => each.startsWith(`${path}:${line} `))}`
    }
    expect(theirs.filter((edge) => !ours.includes(edge)).map(explain)).toEqual([])
  })
  fc.assert(property, {
    seed: 20_261_221,
    numRuns: Number(process.env.PROPERTY_RUNS ?? 30),
    endOnFailure: true,
  })
  expect(compared).toBeGreaterThan(300)
})
