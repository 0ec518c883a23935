// Validates the arguments of `loadProject`, and turns them into the request that the scanner gets.
import { existsSync, realpathSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { toPatternData, type AliasData, type LoadRequest, type PatternData } from '../facts/request'
import { toArray } from '../support/collections'
import { CannotCheckError } from '../support/errors'
import { statOf } from '../support/files'
import {
  absolute,
  ancestors,
  basename,
  child,
  dirname,
  fromNative,
  isSourceFile,
  join,
} from '../support/paths'
import { isPattern, type Pattern } from '../support/pattern'
import { runnerAliases } from './runner-aliases'

/**
 * Bundler aliases, as an object or in Vite's array form. Relative paths start from the project's root.
 * @example loadProject('.', { alias: { '@': './src' } })
 */
export type Aliases = Readonly<Record<string, string | readonly string[]>> | readonly Alias[]

/**
 * One alias in Vite's array form.
 * @example loadProject('.', { alias: [{ find: /^~(.*)/, replacement: './src/$1' }] })
 */
export type Alias = { find: string | RegExp; replacement: string }

/**
 * The compiler options that decide which imports and reads are left after compiling.
 * @example loadProject('.', { compilerOptions: { emitDecoratorMetadata: false } })
 */
export interface BuildOptions {
  /**
   * Whether a class in the signature of something decorated is read at run time.
   * @example loadProject('.', { compilerOptions: { emitDecoratorMetadata: false } })
   */
  emitDecoratorMetadata?: boolean
  /**
   * Whether class fields are compiled as JavaScript defines them, and not as assignments.
   * @example loadProject('.', { compilerOptions: { useDefineForClassFields: true } })
   */
  useDefineForClassFields?: boolean
  /**
   * Whether each file is compiled alone, so that a re-exported type or a `const enum` keeps its import.
   * @example loadProject('.', { compilerOptions: { isolatedModules: true } })
   */
  isolatedModules?: boolean
  /**
   * Whether every import that is not marked `type` is kept.
   * @example loadProject('.', { compilerOptions: { verbatimModuleSyntax: true } })
   */
  verbatimModuleSyntax?: boolean
}

const BUILD_OPTIONS = [
  'emitDecoratorMetadata',
  'useDefineForClassFields',
  'isolatedModules',
  'verbatimModuleSyntax',
]

/**
 * Options of `loadProject`.
 * @example loadProject('.', { exclude: 'src/generated', cache: false })
 */
export interface ProjectOptions {
  /**
   * Keeps only the files that match.
   * @example loadProject('.', { include: 'src' })
   */
  include?: Pattern
  /**
   * Leaves the files that match out of every selection. Imports that lead to them still count.
   * @example loadProject('.', { exclude: ['test', 'src/generated'] })
   */
  exclude?: Pattern
  /**
   * Import aliases that are in no tsconfig, such as a bundler's.
   * @example loadProject('.', { alias: { '@': './src' } })
   */
  alias?: Aliases
  /**
   * Overrides every tsconfig, for a build that compiles with other options.
   * @example loadProject('.', { compilerOptions: { isolatedModules: true } })
   */
  compilerOptions?: BuildOptions
  /**
   * The folder of the disk cache, from the project's root, or `false` for no cache.
   * @example loadProject('.', { cache: '.cache/expect-arch' })
   */
  cache?: string | false
  /**
   * Import specifiers that are known not to resolve. In a string, `*` matches any text.
   * @example loadProject('.', { ignoreUnresolved: ['virtual:*'] })
   */
  ignoreUnresolved?: string | RegExp | readonly (string | RegExp)[]
  /**
   * Whether a check that meets any other unresolved import prints a warning (the default) or fails.
   * @example loadProject('.', { onUnresolved: 'fail' })
   */
  onUnresolved?: 'warn' | 'fail'
}

const OPTION_NAMES = [
  'include',
  'exclude',
  'alias',
  'compilerOptions',
  'cache',
  'ignoreUnresolved',
  'onUnresolved',
]

/** `cwd` replaces the working directory as the start of a relative location. */
export function toRequest(given: string | URL, options: ProjectOptions, cwd?: string): LoadRequest {
  rejectUnknownOptions('loadProject', options, OPTION_NAMES)
  const { compilerOptions = {} } = options
  rejectUnknownOptions('compilerOptions', compilerOptions, [], BUILD_OPTIONS)
  const overrides = Object.entries(compilerOptions).filter(([, value]) => typeof value === 'boolean')
  const location = locate(given, cwd)
  const from = statOf(location)?.isDirectory() ? 'folder' : location.endsWith('.json') ? 'config' : 'entry'
  if (
    from === 'entry' ? !isSourceFile(location) : from === 'config' && basename(location) === 'package.json'
  ) {
    throw new CannotCheckError(
      `loadProject takes a folder, a tsconfig or a source file, and ${location} is none of these.`,
    )
  }
  const folder = from === 'folder' ? location : dirname(location)
  return {
    from,
    location,
    root: from === 'entry' ? packageFolderOf(folder) : folder,
    include: patternData('include', options.include),
    exclude: patternData('exclude', options.exclude),
    aliases: [...toAliasData(options.alias ?? []), ...runnerAliases()],
    compilerOptions: overrides.length > 0 ? Object.fromEntries(overrides) : undefined,
  }
}

/**
 * Throws for an unknown option, and for one of the `switches` that is not a boolean. A misspelt name, or `'false'`,
 * would otherwise check something else without a word.
 */
export function rejectUnknownOptions(
  owner: string,
  options: unknown,
  others: readonly string[],
  switches: readonly string[] = [],
): void {
  const names = [...others, ...switches]
  const takes = `${owner} takes the options ${names.join(', ')}`
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new CannotCheckError(
      `${takes}, in an object, but got ${JSON.stringify(options) ?? typeof options}.`,
    )
  }
  const unknown = Object.keys(options).find((name) => !names.includes(name))
  if (unknown) throw new CannotCheckError(`${takes}, and has none named ${unknown}.`)
  for (const [name, value] of Object.entries(options)) {
    if (switches.includes(name) && typeof (value ?? false) !== 'boolean')
      throw new CannotCheckError(
        `The option ${name} of ${owner} takes true or false, but got ${JSON.stringify(value)}.`,
      )
  }
}

export function toAliasData(aliases: Aliases): AliasData[] {
  const pairs: [string | RegExp, string | readonly string[]][] = Array.isArray(aliases)
    ? aliases.map(({ find, replacement }) => [find, replacement])
    : Object.entries(aliases)
  return pairs.map(([find, to]) => ({
    find: toPatternData(find),
    replacements: toArray(to).map((path) => fromNative(path)),
  }))
}

export function packageFolderOf(folder: string): string {
  return ancestors(folder).find((each) => existsSync(child(each, 'package.json'))) ?? folder
}

/** Resolves the symlinks in a path, whose last parts need not exist. */
export function realPath(path: string): string {
  if (existsSync(path)) return fromNative(realpathSync.native(path))
  return dirname(path) === path ? path : child(realPath(dirname(path)), basename(path))
}

function locate(given: string | URL, cwd: string | undefined): string {
  const text = String(given)
  if (typeof given !== 'string' && !text.startsWith('file:')) {
    throw new CannotCheckError('loadProject takes a path first, then options: loadProject(".", { … }).')
  }
  const written = text.startsWith('file:') ? fileURLToPath(text) : text
  const path = cwd === undefined ? absolute(written) : join(cwd, fromNative(written))
  if (existsSync(path)) return realPath(path)
  const nearest = ancestors(path).find((folder) => existsSync(folder))
  throw new CannotCheckError(`Cannot load ${text}: ${path} does not exist. The nearest folder is ${nearest}.`)
}

function patternData(option: string, pattern: Pattern | undefined): PatternData | undefined {
  if (pattern === undefined) return undefined
  if (!isPattern(pattern)) throw new CannotCheckError(`${option} takes a glob, a path, a RegExp or an array.`)
  return toArray(pattern).map(toPatternData)
}
