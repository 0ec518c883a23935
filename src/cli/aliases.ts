// Bundler aliases for a command: from `--alias`, and from the runner's config.
import type { ProjectFile } from '../model/file'
import type { Project } from '../model/project'
import type { ImportFact } from '../source/facts'
import { toAliasData } from '../source/options'
import { fromNative, isAbsolute, relative } from '../source/paths'
import { fromPatternData, type AliasData } from '../source/request'
import { applyAliases } from '../source/resolve/aliases'
import { attempt } from '../source/stamps'
import { UsageError } from './command'
import { askRunner, type Toolchain } from './init/toolchain'

export interface Alias {
  find: string | RegExp
  replacement: string
}

export function parseAliases(flags: readonly string[] = []): Alias[] {
  return flags.map((flag) => {
    const [, find, replacement] = /^([^=]+)=(.+)$/.exec(flag) ?? []
    if (find && replacement) return { find, replacement }
    throw new UsageError(`--alias takes a name and a path, as in @=./src, and not '${flag}'.`)
  })
}

const ASK_VITEST = `
const { viteConfig } = await (await import('vitest/node')).resolveConfig({ config: process.argv[1] })
const toData = (find) => (typeof find === 'string' ? find : { source: find.source, flags: find.flags })
console.log('\\n' + JSON.stringify(viteConfig.resolve.alias.map(({ find, replacement }) => [toData(find), replacement])))
process.exit()`

/** The unresolved imports that an alias could explain. */
export function possibleAliases(files: readonly ProjectFile[]): ImportFact[] {
  return files
    .flatMap((file) => (file.fault ? [] : file.unresolvedImports))
    .filter(({ specifier, computed }) => !computed && !specifier.startsWith('.'))
}

/** The runner's aliases that fit an import which is unresolved without them. Others may stand for mocks. */
export function aliasesOfRunner(
  { root, codebase }: Project,
  { runner, installed, config }: Toolchain,
): Alias[] {
  const missed = possibleAliases(codebase.files)
  if (missed.length === 0 || !installed || !config) return []
  const args =
    runner === 'jest'
      ? [installed.program, '--showConfig', '--config', config]
      : ['--input-type=module', '-e', ASK_VITEST, config]
  const { stdout } = askRunner(root, args)
  const pairs = attempt((): [AliasData['find'], unknown][] => {
    if (runner === 'vitest') return JSON.parse(stdout.trim().split('\n').at(-1)!)
    const { configs } = JSON.parse(stdout) as {
      configs: { moduleNameMapper: [string, string | string[]][] }[]
    }
    // Jest replaces the whole name, which is the same only for a pattern that matches all of it.
    return configs
      .flatMap((each) => each.moduleNameMapper)
      .filter(([source]) => /^\^.*[$)]$|\(\.[*+]\)\$?$/.test(source))
      .map(([source, to]) => [{ source, flags: '' }, [to].flat()[0]])
  })
  const fromRoot = (path: string): string =>
    isAbsolute(path) && path.startsWith(root) ? `./${relative(root, path)}` : path
  return (pairs ?? [])
    .flatMap(([find, to]): Alias[] =>
      typeof to === 'string' ? [{ find: fromPatternData(find), replacement: fromRoot(fromNative(to)) }] : [],
    )
    .filter((alias) => missed.some(({ specifier }) => applyAliases(toAliasData([alias]), specifier)))
}
