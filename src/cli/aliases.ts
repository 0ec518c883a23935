// Bundler aliases for a command: from `--alias`, and from the runner's config.
import type { ProjectFile } from '../model/file'
import { toAliasData } from '../source/options'
import { fromNative, isAbsolute, isWithin, relative } from '../source/paths'
import { fromPatternData, type AliasData } from '../source/request'
import { applyAliases } from '../source/resolve/aliases'
import { attempt } from '../source/stamps'
import { UsageError } from './command'
import { askRunner, jestProjects, type Toolchain } from './init/toolchain'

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

const STAND_IN = /(?:^|[^a-zA-Z])(?:mock|stub|fake)s?(?![a-z])|(?:^|[^A-Z])(?:Mock|Stub|Fake)s?(?![a-z])/

/** The runner's aliases that fit an import which is unresolved without them, and that stand for no mock. */
export function aliasesOfRunner(
  root: string,
  sources: readonly ProjectFile[],
  toolchain: Toolchain,
): Alias[] {
  const missed = sources
    .flatMap((file) => file.unresolvedImports)
    .filter(({ specifier, computed }) => !computed && !specifier.startsWith('.'))
  if (missed.length === 0) return []
  const fromRoot = (path: string): string =>
    isAbsolute(path) && isWithin(root, path) ? `./${relative(root, path)}` : path
  const isMock = ({ find, replacement }: Alias): boolean =>
    // Many modules that become one, as style sheets do.
    (typeof find !== 'string' && /[.\]][*+]/.test(find.source) && !replacement.includes('$')) ||
    (!isAbsolute(replacement) && STAND_IN.test(replacement) && !STAND_IN.test(String(find))) ||
    /^\.\/(?:.*\/)?(?:tests?|__tests__)\//.test(replacement)
  return (toolchain.runner === 'jest' ? askJest : askVitest)(root, toolchain)
    .flatMap(([find, to]): Alias[] =>
      typeof to === 'string' ? [{ find: fromPatternData(find), replacement: fromRoot(fromNative(to)) }] : [],
    )
    .filter((alias) => missed.some(({ specifier }) => applyAliases(toAliasData([alias]), specifier)))
    .filter((alias) => !isMock(alias))
}

type Pair = [find: AliasData['find'], replacement: unknown]

function askVitest(root: string, { installed, config }: Toolchain): Pair[] {
  if (!installed || !config) return []
  const { stdout } = askRunner(root, ['--input-type=module', '-e', ASK_VITEST, config])
  return attempt(() => JSON.parse(stdout.trim().split('\n').at(-1)!) as Pair[]) ?? []
}

function askJest(root: string, toolchain: Toolchain): Pair[] {
  // Jest replaces the whole name, however little of it the pattern matches.
  const whole = (source: string): string =>
    /^\^.*(?:\$|\(\.[*+]\))$/.test(source) ? source : `^.*?(?:${source}).*$`
  return jestProjects(root, toolchain)
    .flatMap((each) => each.moduleNameMapper)
    .map(([source, to]) => [{ source: whole(source), flags: '' }, [to].flat()[0]])
}
