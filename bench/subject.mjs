// One project under measurement, and our jobs on it. Its caches lie outside it, and an edit is taken back.
import { execFileSync } from 'node:child_process'
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, posix } from 'node:path'
import { fileURLToPath } from 'node:url'
import { linkPackage } from '../scripts/link-package.mjs'
import { runOnce } from './measure.mjs'
import { HOME } from './real-code.mjs'

export const script = (name) => fileURLToPath(new URL(`jobs/${name}`, import.meta.url))

const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url))
const SPEC = 'expect-arch-bench/architecture.test.mjs'

export class Subject {
  #hasSpec = false
  #originals = new Map()
  #edits = 0

  /** `from` should not depend on `to`. */
  constructor(name, cwd, { from, to, exclude, tsConfig, hasTypes = true }) {
    Object.assign(this, { name, cwd, from, to, exclude, tsConfig, hasTypes, home: join(HOME, 'work', name) })
    rmSync(this.home, { recursive: true, force: true })
    mkdirSync(this.home, { recursive: true })
    this.survey = JSON.parse(this.#outputOf(this.ours('survey')))
    this.fileList = this.#list('files', this.survey.files)
  }

  /** Jobs that name the same `cache` share one. `more` is what only some specs take. */
  ours(spec, cache = 'imports', more = {}) {
    const { cwd, from, to, exclude } = this
    const options = { exclude, cache: join(this.home, cache) }
    return { cwd, args: [script('ours.cjs'), JSON.stringify({ spec, from, to, options, ...more })] }
  }

  get types() {
    const refused = JSON.parse(this.#outputOf(this.ours('refused', 'details')))
    return this.ours('types', 'details', { refused })
  }

  /** Its layers are folders one level deeper than `from`, none inside another. */
  get fifty() {
    const depth = this.from.split('/').length + 1
    const all = [...new Set(this.survey.files.map((file) => posix.dirname(file).split('/', depth).join('/')))]
    const leaves = all.filter(
      (folder) => folder !== '.' && !all.some((other) => other.startsWith(`${folder}/`)),
    )
    const folders = Array.from({ length: 49 }, (_, at) => leaves[(at * 7) % leaves.length])
    return this.ours('fifty', 'details', { folders })
  }

  /** The spec that `init` writes for this project. With `lists`, it prints its files. */
  init(cache, lists = false) {
    if (!this.#hasSpec) this.#runInit()
    const given = { spec: join(this.home, SPEC), cache: join(this.home, cache), lists }
    return { cwd: this.cwd, args: [script('init.cjs'), JSON.stringify(given)] }
  }

  /** The same spec, cold, in a whole Vitest process. */
  get initInVitest() {
    const job = this.cold('init')
    const spec = join(this.home, SPEC)
    const cache = `cache: ${JSON.stringify(join(this.home, 'cold'))},`
    writeFileSync(spec, readFileSync(spec, 'utf8').replace(/loadProject\(.*\{$/m, `$& ${cache}`))
    linkPackage(this.home)
    return { ...job, args: [join(this.home, 'node_modules/vitest/vitest.mjs'), 'run', '--root', this.home] }
  }

  /** That spec leaves out tests, fixtures and examples. */
  get filesOfInit() {
    const files = this.#outputOf(this.init('init', true)).trim().split('\n')
    return { files, fileList: this.#list('files of init', files) }
  }

  cold(spec, more) {
    const before = () => rmSync(join(this.home, 'cold'), { recursive: true, force: true })
    return { ...(spec === 'init' ? this.init('cold') : this.ours(spec, 'cold', more)), before, isCold: true }
  }

  /** Before each run, one file of the layer gets a new comment, or gains or loses an import of another. */
  edited(what) {
    const [file, other] = [this.from, this.to].map((folder) =>
      this.survey.files.find((path) => path.startsWith(`${folder}/`) && /(?<!\.d)\.[jt]s$/.test(path)),
    )
    const path = join(this.cwd, file)
    if (!this.#originals.has(path)) this.#originals.set(path, readFileSync(path, 'utf8'))
    const specifier = `./${posix.relative(posix.dirname(file), other)}`
    const save = (more) => {
      rmSync(path)
      writeFileSync(path, `${this.#originals.get(path)}\n${more}\n// edit ${this.#edits++}\n`)
    }
    const job = this.ours('layer and cycles')
    let imports = false
    const before = () => {
      if (what === 'import') imports = !imports
      save(imports ? `import '${specifier}'` : '')
    }
    return { ...job, before }
  }

  get floor() {
    const folders = new Set(['.'])
    for (const file of this.survey.files)
      for (let folder = dirname(file); !folders.has(folder); folder = dirname(folder)) folders.add(folder)
    return { cwd: this.cwd, args: [script('floor.cjs'), this.#list('folders', [...folders])] }
  }

  restore() {
    for (const [path, text] of this.#originals) writeFileSync(path, text)
    this.#originals.clear()
  }

  /** What it writes is moved out of the project. */
  #runInit() {
    const { cwd } = this
    const args = [CLI, 'init', '--yes', '--no-run', '--no-eslint', '--runner', 'vitest', '--spec', SPEC]
    const plan = execFileSync(process.execPath, args, { cwd, encoding: 'utf8', stdio: 'pipe' })
    cpSync(join(cwd, dirname(SPEC)), join(this.home, dirname(SPEC)), { recursive: true })
    const setUp = /^ +(\S+) +the runner's set-up$/m.exec(plan)?.[1] ?? []
    for (const path of [dirname(SPEC)].concat(setUp)) rmSync(join(cwd, path), { recursive: true })
    this.#hasSpec = true
  }

  #outputOf(job) {
    const { output, failed } = runOnce(job)
    if (failed) throw new Error(`${this.name} cannot be loaded: ${failed}`)
    return output
  }

  #list(name, lines) {
    writeFileSync(join(this.home, name), lines.join('\n'))
    return join(this.home, name)
  }
}
