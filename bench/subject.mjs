// One project under measurement, and our jobs on it. Its caches lie outside it, and an edit is taken back.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, posix } from 'node:path'
import { fileURLToPath } from 'node:url'
import { runOnce } from './measure.mjs'
import { HOME } from './real-code.mjs'

export const script = (name) => fileURLToPath(new URL(`jobs/${name}`, import.meta.url))

export class Subject {
  #originals = new Map()
  #edits = 0

  /** `from` should not depend on `to`. */
  constructor(name, cwd, { from, to, exclude, tsConfig }) {
    Object.assign(this, { name, cwd, from, to, exclude, tsConfig, home: join(HOME, 'work', name) })
    rmSync(this.home, { recursive: true, force: true })
    mkdirSync(this.home, { recursive: true })
    const { output, failed } = runOnce(this.ours('survey'))
    if (failed) throw new Error(`${name} cannot be loaded: ${failed}`)
    this.survey = JSON.parse(output)
    this.fileList = this.#list('files', this.survey.files)
  }

  /** Jobs that name the same `cache` share one. */
  ours(spec, cache = 'imports') {
    const { cwd, from, to, exclude } = this
    const options = { exclude, cache: join(this.home, cache) }
    return { cwd, args: [script('ours.cjs'), JSON.stringify({ spec, from, to, options })] }
  }

  cold(spec) {
    const before = () => rmSync(join(this.home, 'cold'), { recursive: true, force: true })
    return { ...this.ours(spec, 'cold'), before, isCold: true }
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

  #list(name, lines) {
    writeFileSync(join(this.home, name), lines.join('\n'))
    return join(this.home, name)
  }
}
