// What a build leaves, or is told, about the source of an output whose place does not give it away.
import { attempt } from '../../support/errors'
import { isObject, readJson, strings, type Json, type Manifest } from '../../support/json'
import { basename, child, dirname, fromNative, isSourceFile, isWithin, join } from '../../support/paths'
import type { Disk } from '../disk/disk'

const MAP_COMMENT = /^\/\/[#@] sourceMappingURL=(\S+)\s*$/gm
const BUNDLER_CONFIG = /^(?:vite|tsup|tsdown|rollup|rolldown|webpack|rslib|esbuild|build)\.config\./
/** A path, with the name that stands before it in `name: resolve(__dirname, 'path')`. */
const NAMED_PATH =
  /(?:([\w-]+)['"]?\s*:\s*(?:[\w.]+\(|[\w.]+,\s*|new URL\(|['"`])*)?((?:\.\/)?[\w-][\w./-]*\.[cm]?[jt]sx?)\b/g

const stemOf = (path: string): string => basename(path).split('.')[0]!

/** The source in the package that an output's source map or declaration map names. */
export function sourceFromSourceMap(disk: Disk, home: string, output: string): string | undefined {
  const map = mapOf(disk, output)
  if (!map) return undefined
  const { sourceRoot } = map.json
  const base = typeof sourceRoot === 'string' ? join(map.folder, sourceRoot) : map.folder
  const sources = (strings(map.json.sources) ?? [])
    .map((source) => fromNative(source))
    // webpack gives paths from the package, behind a scheme and the package's name.
    .map((source) =>
      source.startsWith('webpack:') ? join(home, source.replace(/^.*?\/\.\//, '')) : join(base, source),
    )
    .flatMap((path) => disk.file(path) ?? [])
    .filter(
      (path) => isSourceFile(path) && isWithin(home, path) && !path.includes('/node_modules/', home.length),
    )
  // A bundler writes the entry last.
  return sources.findLast((source) => stemOf(source) === stemOf(output)) ?? sources.at(-1)
}

function mapOf(disk: Disk, output: string): Manifest | undefined {
  const inFile = (path: string): Manifest | undefined => {
    const json = readJson(disk, path)
    return json && { folder: dirname(path), json }
  }
  const beside = inFile(`${output}.map`)
  if (beside) return beside
  const url = [...(disk.text(output) ?? '').matchAll(MAP_COMMENT)].at(-1)?.[1]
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

/** Where the package's build scripts write, as in `babel src -d lib`. */
export function outputFoldersInScripts({ folder, json }: Manifest): string[] {
  return buildScripts(json)
    .flatMap((script) => [...script.matchAll(/\s(?:-d|--out-?dir)[ =](?:\.\/)?(\w[\w/-]*)/gi)])
    .map(([, output]) => join(folder, output!))
    .filter((output) => !isWithin(child(folder, 'src'), output))
}

/** The entry that the package's build script or bundler config gives the output's name, or else its only one. */
export function sourceFromBuildConfig(
  disk: Disk,
  { folder, json }: Manifest,
  output: string,
  isMain: boolean,
): string | undefined {
  const configs = [...(disk.list(folder)?.keys() ?? [])].filter((name) => BUNDLER_CONFIG.test(name))
  const texts = [...buildScripts(json), ...configs.map((name) => disk.text(child(folder, name)) ?? '')]
  const entries = texts
    .flatMap((text) => [...text.matchAll(NAMED_PATH)])
    .flatMap(([, name, path]) => {
      const file = disk.file(join(folder, path!))
      const isOther = /\b(?:dist|build|out|scripts?|tests?|config|setup)\b/.test(path!)
      return file && !isOther ? [{ name, file }] : []
    })
  const stem = stemOf(output)
  const named = entries.find(({ name }) => name === stem) ?? entries.find(({ file }) => stemOf(file) === stem)
  const isOnly = isMain && new Set(entries.map(({ file }) => file)).size === 1
  return (named ?? (isOnly ? entries[0] : undefined))?.file
}
