import { basename, dirname, isJavaScript, isWithin } from '../../../support/paths'
import type { TsConfigOptions, TsConfigData } from './read-config'

/** A tsconfig or jsconfig, and the files that it covers. */
export class TsConfig {
  readonly options: TsConfigOptions
  readonly files: string[]
  readonly references: string[]
  /** The folders that its `include` starts from. */
  readonly bases: string[]
  /** Where it writes its build, unless its sources lie there too. */
  readonly outputs: string[]
  readonly #include: RegExp[]
  readonly #exclude: RegExp[]
  readonly #allowsJs: boolean

  constructor(
    readonly path: string,
    data: TsConfigData,
    readonly fault?: string,
  ) {
    const { options } = data
    const folder = dirname(path)
    const include = (data.include ?? (data.files ? [] : [`${folder}/**/*`])).map((spec) =>
      /[.*?]/.test(basename(spec)) ? spec : `${spec}/**/*`,
    )
    const written = [options.outDir, options.declarationDir].filter((each) => each !== undefined)
    this.options = options
    this.files = data.files ?? []
    this.references = data.references
    this.bases = include.map((spec) => dirname(spec.replace(/[*?].*/s, '*')))
    this.outputs = written.filter((output) => ![folder, ...this.bases].some((base) => isWithin(output, base)))
    this.#include = include.map((spec) => new RegExp(`^${specToRegExp(spec, true)}$`))
    this.#exclude = (data.exclude ?? written).map(
      (spec) => new RegExp(`^${specToRegExp(spec, false)}(?:$|/)`),
    )
    this.#allowsJs = options.allowJs ?? (options.checkJs === true || basename(path).startsWith('jsconfig'))
  }

  covers(file: string): boolean {
    if (this.files.includes(file)) return true
    if (isJavaScript(file) && !this.#allowsJs) return false
    return this.#include.some((spec) => spec.test(file)) && this.mayCover(file)
  }

  mayCover(path: string): boolean {
    return !this.#exclude.some((spec) => spec.test(path))
  }
}

// Not globs as elsewhere: brackets are plain, and an included wildcard skips names that start with a dot.
function specToRegExp(spec: string, skipsDots: boolean): string {
  const visible = skipsDots ? '(?!\\.)' : ''
  const segments = spec.split('/').map((segment, at) => {
    if (segment === '**') return `(?:/${visible}[^/]+)*`
    const body = segment
      .replace(/[.+^${}()|[\]\\]/g, '\\$&')
      .replaceAll('*', '[^/]*')
      .replaceAll('?', '[^/]')
    return (at === 0 ? '' : '/') + (/^[*?]/.test(segment) ? visible : '') + body
  })
  return segments.join('').replace(/^\/\(\?:\//, '(?:/')
}
