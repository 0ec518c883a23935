import { toArray } from './collections'
import { CannotCheckError } from './errors'
import { lazy } from './lazy'
import { describeGlob, normalizeGlob } from './system/normalize-glob'

export { normalizeGlob }

/**
 * Paths relative to the project's root: a glob (`!` excludes), a folder, a file, a RegExp, or an array.
 * @example project.files(['src/**', '!src/generated'])
 */
export type Pattern = string | RegExp | readonly (string | RegExp)[]

export type PathTest = (path: string) => boolean

export const picomatch = lazy<typeof import('picomatch')>('picomatch')

const ROUTE = /(?<=^|\/)(?:\([^|()/]*\)|\[+\.\.\.\w+\]+|\[+\w{2,}\]+(?=\/|$))/g
const GLOB_SYNTAX = /[*?[\]{}()]/

/** Unlike `instanceof`, this also recognises a RegExp from another realm, such as Jest's sandbox. */
export function isRegExp(value: unknown): value is RegExp {
  return Object.prototype.toString.call(value) === '[object RegExp]'
}

export function isPattern(value: unknown): value is Pattern {
  return toArray(value).every((part) => typeof part === 'string' || isRegExp(part))
}

export function isExclusion(part: unknown): part is string {
  return typeof part === 'string' && part.startsWith('!') && !part.startsWith('!(')
}

/** The pattern's strings, without its `!` exclusions. */
export function globsOf(pattern: Pattern): string[] {
  return toArray(pattern).filter((part): part is string => typeof part === 'string' && !isExclusion(part))
}

/** A pattern as it appears in a rule's sentence, with its paths normalised. Baselines depend on this text. */
export function describePattern(pattern: Pattern): string {
  const describe = (part: string | RegExp): string =>
    typeof part !== 'string'
      ? String(part)
      : isExclusion(part)
        ? `!${describeGlob(part.slice(1))}`
        : describeGlob(part)
  return toArray(pattern).map(describe).join(', ')
}

export function escapeRegExp(text: string): string {
  return text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&')
}

/** Matches names and other text that is not a path. In a string `*` matches anything, and a RegExp may match anywhere. */
export function wildcardTest(pattern: string | RegExp): (text: string) => boolean {
  const expression =
    typeof pattern === 'string'
      ? new RegExp(`^${pattern.split('*').map(escapeRegExp).join('.*')}$`, 's')
      : pattern
  return (text) => text.search(expression) !== -1
}

/**
 * Compiles a pattern to a test for paths from the root. `exists` tells whether a path is a real file or folder: the
 * brackets in a real name, such as `app/[id]`, are not glob syntax.
 */
export function compilePattern(pattern: Pattern, root: string, exists: PathTest): PathTest {
  if (!isPattern(pattern)) {
    throw new CannotCheckError(`A pattern is a string, a RegExp or an array of those, not ${typeof pattern}.`)
  }
  const includes: PathTest[] = []
  const excludes: PathTest[] = []
  for (const part of toArray(pattern)) {
    if (typeof part !== 'string') includes.push((path) => path.search(part) !== -1)
    else if (isExclusion(part)) excludes.push(compileGlob(normalizeGlob(part.slice(1), root), exists))
    else includes.push(part === '' ? (): boolean => false : compileGlob(normalizeGlob(part, root), exists))
  }
  if (excludes.length === 0 && includes.length === 1) return includes[0]!
  if (excludes.length > 0 && includes.length === 0) includes.push(() => true)
  return (path) => includes.some((test) => test(path)) && !excludes.some((test) => test(path))
}

/** Splits a glob after its leading literal folders: `src/ui/*.ts` has the base `src/ui` and the rest `*.ts`. */
export function splitGlob(glob: string, exists: PathTest): { base: string; rest: string } {
  const segments = glob.split('/')
  let plain = 0
  for (const segment of segments) {
    const literal = !/[*?]/.test(segment) && (!GLOB_SYNTAX.test(segment) || exists(upTo(segments, plain + 1)))
    if (!literal) break
    plain++
  }
  return { base: upTo(segments, plain), rest: segments.slice(plain).join('/') }
}

function upTo(segments: string[], count: number): string {
  return segments.slice(0, count).join('/')
}

function compileGlob(glob: string, exists: PathTest): PathTest {
  const { base, rest } = splitGlob(glob, exists)
  const prefix = base === '' ? '' : `${base}/`
  if (rest === '' || rest === '**' || rest === '**/*')
    return (path) => path === base || path.startsWith(prefix)
  const matches = globTest(rest)
  return (path) => path.startsWith(prefix) && matches(path.slice(prefix.length))
}

function globTest(glob: string): PathTest {
  // `(group)` and `[id]` are route folders far more often than regular expressions, so they are taken literally.
  const escaped = glob.replace(ROUTE, (route) => route.replace(/[()[\].]/g, '\\$&'))
  // Like a plain folder, `src/{a,b}` includes everything below it. `src/*` matches one level only.
  const globs = /\*[^/]*$/.test(glob) ? [escaped] : [escaped, `${escaped}/**`]
  const expressions = globs.map((each) => picomatch().makeRe(each, { dot: true, windows: false }))
  return (path) => expressions.some((expression) => expression.test(path))
}
