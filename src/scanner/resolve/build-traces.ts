// Finds the source of a built file whose path does not reveal it, such as `dist/my-lib.umd.js`. The clues are its
// source map, and the package's build scripts and bundler config.
import { attempt } from '../../support/errors'
import { isObject, readJson, strings, type Json, type Manifest } from '../../support/json'
import { basename, child, dirname, fromNative, isSourceFile, isWithin, join } from '../../support/paths'
import type { Disk } from '../disk/disk'

const SOURCE_MAP_COMMENT = /^\/\/[#@] sourceMappingURL=(\S+)\s*$/gm
const BUNDLER_CONFIG = /^(?:vite|tsup|tsdown|rollup|rolldown|webpack|rslib|esbuild|build)\.config\./
/**
 * Group 2 is the path of a source file. Group 1 is the key before it, as in `admin: resolve(__dirname,
 * 'src/admin.ts')`.
 */
const NAMED_PATH =
  /(?:([\w-]+)['"]?\s*:\s*(?:[\w.]+\(|[\w.]+,\s*|new URL\(|['"`])*)?((?:\.\/)?[\w-][\w./-]*\.[cm]?[jt]sx?)\b/g

const stemOf = (path: string): string => basename(path).split('.')[0]!

/** The source in the package that an output's source map or declaration map names. */
export function sourceFromSourceMap(disk: Disk, packageFolder: string, output: string): string | undefined {
  const map = sourceMapOf(disk, output)
  if (!map) return undefined
  const { sourceRoot } = map.json
  const base = typeof sourceRoot === 'string' ? join(map.folder, sourceRoot) : map.folder
  const sources = (strings(map.json.sources) ?? [])
    .map((source) => fromNative(source))
    // webpack gives paths from the package, behind a scheme and the package's name.
    .map((source) =>
      source.startsWith('webpack:')
        ? join(packageFolder, source.replace(/^.*?\/\.\//, ''))
        : join(base, source),
    )
    .flatMap((path) => disk.file(path) ?? [])
    .filter(
      (path) =>
        isSourceFile(path) &&
        isWithin(packageFolder, path) &&
        !path.includes('/node_modules/', packageFolder.length),
    )
  // A bundler writes the entry last.
  return sources.findLast((source) => stemOf(source) === stemOf(output)) ?? sources.at(-1)
}

/** The source map of a file, with the folder that its paths start from. It may lie beside the file, or be inline. */
function sourceMapOf(disk: Disk, output: string): Manifest | undefined {
  const inFile = (path: string): Manifest | undefined => {
    const json = readJson(disk, path)
    return json && { folder: dirname(path), json }
  }
  const beside = inFile(`${output}.map`)
  if (beside) return beside
  const url = [...(disk.text(output) ?? '').matchAll(SOURCE_MAP_COMMENT)].at(-1)?.[1]
  if (!url) return undefined
  if (!url.startsWith('data:')) return inFile(join(dirname(output), url))
  const json: unknown = attempt(() => JSON.parse(Buffer.from(url.replace(/^.*?,/, ''), 'base64').toString()))
  return isObject(json) ? { folder: dirname(output), json } : undefined
}

function buildScripts({ scripts }: Json): string[] {
  return Object.entries(isObject(scripts) ? scripts : {})
    .filter(([name]) => /^(?:build|bundle|compile|prepare|prepack|prepublish)/.test(name))
    .map(([, script]) => String(script))
}

/** The folders to which the package's build scripts write: `lib` for `babel src -d lib`. */
export function outputFoldersInScripts({ folder, json }: Manifest): string[] {
  return buildScripts(json)
    .flatMap((script) => [...script.matchAll(/\s(?:-d|--out-?dir)[ =](?:\.\/)?(\w[\w/-]*)/gi)])
    .map(([, output]) => join(folder, output!))
    .filter((output) => !isWithin(child(folder, 'src'), output))
}

/**
 * Of the source files that the build scripts and the bundler's config mention: the one with the output's name. For the
 * package's main entry, a single one counts whatever its name.
 */
export function sourceFromBuildConfig(
  disk: Disk,
  { folder, json }: Manifest,
  output: string,
  isMain: boolean,
): string | undefined {
  const configs = disk.namesIn(folder).filter((name) => BUNDLER_CONFIG.test(name))
  const texts = [...buildScripts(json), ...configs.map((name) => disk.text(child(folder, name)) ?? '')]
  const entries = texts
    .flatMap((text) => [...text.matchAll(NAMED_PATH)])
    .flatMap(([, name, path]) => {
      const file = disk.file(join(folder, path!))
      const isToolingOrOutput = /\b(?:dist|build|out|scripts?|tests?|config|setup)\b/.test(path!)
      return file && !isToolingOrOutput ? [{ name, file }] : []
    })
  const stem = stemOf(output)
  const named = entries.find(({ name }) => name === stem) ?? entries.find(({ file }) => stemOf(file) === stem)
  const isOnly = isMain && new Set(entries.map(({ file }) => file)).size === 1
  return (named ?? (isOnly ? entries[0] : undefined))?.file
}
