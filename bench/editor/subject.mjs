// A checkout with the rules that `init` writes for it, a spec and ESLint's configs, all in one folder that is removed again.
import { spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import * as arch from 'expect-arch'
import { linkPackage } from '../../scripts/link-package.mjs'
import { peers } from '../real-code.mjs'

const PEERS = [
  'eslint@10.17.0',
  'eslint-plugin-boundaries@7.4.4',
  'eslint-plugin-import-x@4.20.3',
  'eslint-import-resolver-typescript@4.4.6',
  '@typescript-eslint/parser@8.77.0',
  'vue-eslint-parser@10.5.1',
  'typescript@6.0',
]
const FOLDER = 'expect-arch-bench'
const RULES = 'architecture-rules.mjs'
const beside = (name) => fileURLToPath(new URL(name, import.meta.url))

const CONFIGS = {
  'bare.config.mjs': 'export default configs.bare()',
  'peers.config.mjs': 'export default configs.peers()',
  'ours.config.mjs': `import { expectArch } from 'expect-arch/eslint'
import { rules } from './${RULES}'
export default configs.ours(expectArch, rules)`,
}

export class EditorSubject {
  #added = []

  constructor(root) {
    Object.assign(this, { root, folder: join(root, FOLDER), home: peers(PEERS) })
    this.surveyPath = join(this.folder, 'node_modules/survey.json')
    this.cache = join(this.folder, 'node_modules/.cache')
  }

  prepare() {
    this.#runInit()
    linkPackage(this.folder)
    const write = (name, text) => writeFileSync(join(this.folder, name), text)
    const text = readFileSync(join(this.folder, RULES), 'utf8')
    const withCache = text.replace(/loadProject\(.*\{$/m, `$& cache: ${JSON.stringify(this.cache)}, `)
    write(RULES, withCache.replace('exclude: [', `exclude: ['${FOLDER}', `))
    write(
      'vitest.config.mjs',
      `import { expectArch } from 'expect-arch/plugin'
export default { plugins: [expectArch()], css: { postcss: {} }, test: { dir: '${FOLDER}' } }`,
    )
    const head = `import { configsFor } from '${new URL('configs.mjs', import.meta.url)}'
const configs = configsFor(${JSON.stringify(this.surveyPath)})`
    for (const [name, body] of Object.entries(CONFIGS)) write(name, `${head}\n${body}`)
    Object.assign(this, this.#survey())
    writeFileSync(this.surveyPath, JSON.stringify(this))
  }

  /** The spec, under Vitest with the plugin. */
  test() {
    const vitest = join(this.folder, 'node_modules/vitest/vitest.mjs')
    return this.#run([vitest, 'run', '--config', join(this.folder, 'vitest.config.mjs')])
  }

  /** For each kind of edit, what each lint added. */
  typing() {
    return JSON.parse(this.#run([beside('typing.mjs'), this.surveyPath]).stdout)
  }

  /** `eslint .` with one of the configs, and without our cache. */
  lintAll(name) {
    rmSync(this.cache, { recursive: true, force: true })
    const eslint = join(this.home, 'node_modules/eslint/bin/eslint.js')
    const config = join(this.folder, `${name}.config.mjs`)
    const run = this.#run(
      ['--max-old-space-size=4096', eslint, '-c', config, '--no-inline-config', '-f', 'json', '.'],
      [0, 1],
    )
    const results = JSON.parse(run.stdout)
    const flagged = {}
    for (const { filePath, messages } of results)
      for (const rule of new Set(messages.map(({ ruleId }) => ruleId)))
        (flagged[rule] ??= []).push(relative(this.root, filePath))
    return { ...run, flagged, files: results.length, evaluations: run.stderr.match(/^evaluation$/gm)?.length }
  }

  restore() {
    for (const path of this.#added.splice(0)) rmSync(path, { recursive: true, force: true })
  }

  /** `init` writes the form that ESLint shares where it finds a config. */
  #runInit() {
    const { root, folder } = this
    mkdirSync(folder)
    const others = ['eslint.config.mjs', 'vitest.config.mjs'].map((name) => join(root, name))
    this.#added.push(folder, ...others.filter((path) => !existsSync(path)))
    if (this.#added.includes(others[0])) writeFileSync(others[0], 'export default []\n')
    const spec = `${FOLDER}/architecture.test.mjs`
    this.#run([
      beside('../../dist/cli.js'),
      'init',
      '--yes',
      '--no-run',
      '--runner',
      'vitest',
      '--spec',
      spec,
    ])
    for (const path of this.#added.splice(1)) rmSync(path, { force: true })
  }

  /** Runs the rules here, to give the peers the same files and layers. */
  #survey() {
    const { root } = this
    let project
    let layers = []
    const scope = {
      ...arch,
      loadProject: (_, options) => (project = arch.loadProject(root, options)),
      layered: (levels, options) => arch.layered((layers = levels), options),
    }
    const body = readFileSync(join(this.folder, RULES), 'utf8').replace(
      /^import .*|^export |import\.meta/gm,
      '',
    )
    arch.configure({ notices: false })
    const rules = new Function(...Object.keys(scope), `${body}\nreturn rules()`)(...Object.values(scope))
    const files = [...project.files()]
    const toWorkspaces = files
      .flatMap((file) => file.dependencies)
      .filter((each) => each.package && each.file)
    const folders = new Set(files.flatMap(({ path }) => foldersAbove(path)))
    return {
      files: files.map(({ path }) => path).filter((path) => !/\.(?:svelte|astro|mdx)$/.test(path)),
      levels: layers.map((level) =>
        [level].flat().flatMap((each) => each.elements().map(({ definition }) => definition.folder)),
      ),
      offenders: Object.fromEntries(
        rules.map((rule) => [
          rule.description,
          [...new Set(rule.evaluate().violations.map(({ file }) => file))],
        ]),
      ),
      workspaceImports: Object.fromEntries(
        toWorkspaces.map(({ specifier, file }) => [`${specifier}$`, [join(root, file)]]),
      ),
      tsconfigs: [...folders].map((each) => join(root, each, 'tsconfig.json')).filter(existsSync),
    }
  }

  #run(args, statuses = [0]) {
    const start = performance.now()
    const { status, stdout, stderr } = spawnSync(process.execPath, ['-r', beside('cpu.cjs'), ...args], {
      cwd: this.root,
      env: { PATH: process.env.PATH, HOME: process.env.HOME },
      encoding: 'utf8',
      maxBuffer: Infinity,
    })
    const seconds = (performance.now() - start) / 1000
    if (!statuses.includes(status))
      throw new Error(`${args.join(' ')} failed:\n${(stdout + stderr).slice(-3000)}`)
    return { seconds, cpu: Number([...stderr.matchAll(/^CPU (\S+)$/gm)].at(-1)[1]), stdout, stderr }
  }
}

const foldersAbove = (path) => (path === '.' ? [] : [dirname(path), ...foldersAbove(dirname(path))])
