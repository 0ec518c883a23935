// Compiles programs and loads them in Node, to check the verdicts of `loadSafely`.
import { execFileSync } from 'node:child_process'
import { loadSafely } from 'expect-arch'
import typescript from 'typescript'
import { cyclicProgram } from '../samples/cyclic-programs.js'
import { folder, pathsOf } from '../project.js'

/**
 * The globals that generated programs and samples call. `settle` finishes the program that was just loaded, or some
 * of its files.
 */
export const GLOBALS = `
const [promises, callbacks] = [[], []]
globalThis.keep = () => {}
globalThis.see = (value) => {
  if (value === undefined || value === Object) throw new ReferenceError('It is not there yet.')
  return value
}
globalThis.track = (promise) => promises.push(promise) && promise.catch(keep)
globalThis.afterwards = (callback, file) => callbacks.push([callback, file])
globalThis.settle = async (only) => {
  await Promise.all(promises)
  for (const [callback, file] of callbacks) if (!only || only.includes(file)) callback()
}
globalThis.forget = () => (promises.length = callbacks.length = 0)
Reflect.metadata = (key, value) => (key === 'design:returntype' || [value].flat().map(see), keep)
`

/** Each entry is imported through a link of its own, which makes Node load all its files anew. */
const PROBE = `
import { readFileSync, symlinkSync } from 'node:fs'
import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'

${GLOBALS}
const errors = {}
for (const [at, entry] of JSON.parse(readFileSync(0, 'utf8')).entries()) {
  symlinkSync(resolve('out'), 'copy' + at, 'junction')
  const url = pathToFileURL('copy' + at + '/' + entry.replace(/tsx?$/, 'js'))
  forget()
  await import(url).then(() => settle()).catch((error) => (errors[entry] = String(error)))
}
console.log(JSON.stringify(errors))
`

const DECORATED = { experimentalDecorators: true, emitDecoratorMetadata: true, target: 'esnext' }

export const DIALECTS = {
  'ES modules': { ...DECORATED, module: 'esnext' },
  'ES modules that are compiled one by one': { ...DECORATED, module: 'esnext', isolatedModules: true },
  'ES modules for an older target': { ...DECORATED, module: 'esnext', target: 'es2020' },
  'modules that are compiled to CommonJS': { ...DECORATED, module: 'commonjs' },
  'CommonJS that is written by hand': undefined,
}

/** The generated programs with these seeds. */
export function generated(dialect, seeds) {
  const options = DIALECTS[dialect]
  const style = { required: !options, awaits: options?.module === 'esnext' }
  return Object.fromEntries(seeds.map((seed) => [seed, cyclicProgram(seed, style)]))
}

/** The files of several programs, each in a folder of its name. */
export const inFolders = (programs) =>
  Object.fromEntries(
    Object.entries(programs).flatMap(([name, files]) =>
      Object.entries(files).map(([path, text]) => [`${name}/${path}`, text]),
    ),
  )

/**
 * Takes each file of each program as an entry. `differences` lists those on which we and Node disagree.
 * Without compiler options, the programs are CommonJS that runs as it is.
 */
export function compareWithNode(programs, options, ts = typescript) {
  const source = options ? 'src' : 'out'
  const files = inFolders(programs)
  const compilerOptions = { ...options, moduleResolution: 'bundler', noLib: true, types: [] }
  const root = folder({
    ...Object.fromEntries(Object.entries(files).map(([path, text]) => [`${source}/${path}`, text])),
    'out/package.json': { type: options?.module === 'esnext' ? 'module' : 'commonjs' },
    'src/tsconfig.json': { compilerOptions },
    'src/package.json': { exports: { './*': './*.ts' }, devDependencies: { typescript: ts.version } },
    'probe.mjs': PROBE,
  })
  const entries = Object.keys(files)
  if (options) {
    const places = { rootDir: 'src', outDir: 'out' }
    const parsed = ts.convertCompilerOptionsFromJson({ ...compilerOptions, ...places }, root.root).options
    ts.createProgram(
      entries.map((path) => root.path(`src/${path}`)),
      parsed,
    ).emit()
  }
  const input = JSON.stringify(entries)
  const errors = JSON.parse(
    execFileSync(process.execPath, ['--preserve-symlinks', '--no-warnings', 'probe.mjs'], {
      cwd: root.root,
      input,
    }),
  )
  const safe = new Set(pathsOf(root.load({ cache: false }, source).files().that(loadSafely())))
  return {
    entries: entries.length,
    shareThatFails: Object.keys(errors).length / entries.length,
    otherErrors: Object.entries(errors).filter(([, error]) => !/^(?:Reference|Type)Error/.test(error)),
    differences: entries
      .filter((entry) => safe.has(entry) === entry in errors)
      .map((entry) => `${entry}: ${errors[entry] ?? 'Node loads it'}`),
  }
}
