import { basename, dirname, isJavaScript, isWithin } from '../../../support/paths'
import type { TsConfigOptions, TsConfigData } from './read-config'

/** A tsconfig or jsconfig, and the files that it covers. */
export class TsConfig {
  readonly options: TsConfigOptions
  /** Its field `files`. */
  readonly files: string[]
  readonly references: string[]
  /** The folders that its `include` starts from. */
  readonly bases: string[]
  /** Its `outDir` and `declarationDir`, unless its sources lie there too. */
  readonly outputs: string[]
  readonly #include: RegExp[]
  readonly #exclude: RegExp[]
  readonly #allowsJs: boolean

  constructor(
    readonly path: string,
    data: TsConfigData,
    /** Why it could not be read. */
    readonly fault?: string,
  ) {
    const { options } = data
    const folder = dirname(path)
    const include = (data.include ?? (data.files ? [] : [`${folder}/**/*`])).map((spec) =>
      /[.*?]/.test(basename(spec)) ? spec : `${spec}/**/*`,
    )
    const outputs = [options.outDir, options.declarationDir].filter((each) => each !== undefined)
    this.options = options
    this.files = data.files ?? []
    this.references = data.references
    this.bases = include.map((spec) => dirname(spec.replace(/[*?].*/s, '*')))
    this.outputs = outputs.filter((output) => ![folder, ...this.bases].some((base) => isWithin(output, base)))
    this.#include = include.map((spec) => new RegExp(`^${specToRegExp(spec, true)}$`))
    this.#exclude = (data.exclude ?? outputs).map(
      (spec) => new RegExp(`^${specToRegExp(spec, false)}(?:$|/)`),
    )
    this.#allowsJs = options.allowJs ?? (options.checkJs === true || basename(path).startsWith('jsconfig'))
  }

  covers(file: string): boolean {
    if (this.files.includes(file)) return true
    if (isJavaScript(file) && !this.#allowsJs) return false
    return this.#include.some((spec) => spec.test(file)) && this.mayCover(file)
  }

  /** Whether its `exclude` leaves a file or a folder in. */
  mayCover(path: string): boolean {
    return !this.#exclude.some((spec) => spec.test(path))
  }
}

/**
 * A tsconfig's patterns are not ordinary globs. Brackets are plain text, and a wildcard in `include` skips hidden
 * names.
 */
function specToRegExp(spec: string, skipsHidden: boolean): string {
  const notHidden = skipsHidden ? '(?!\\.)' : ''
  const segments = spec.split('/').map((segment, at) => {
    if (segment === '**') return `(?:/${notHidden}[^/]+)*`
    const body = segment
      .replace(/[.+^${}()|[\]\\]/g, '\\$&')
      .replaceAll('*', '[^/]*')
      .replaceAll('?', '[^/]')
    return (at === 0 ? '' : '/') + (/^[*?]/.test(segment) ? notHidden : '') + body
  })
  return segments.join('').replace(/^\/\(\?:\//, '(?:/')
}
