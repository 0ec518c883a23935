// The bundler's aliases, as the runner's config has them.
import { applyAliases } from '../../../facts/aliases'
import { fromPatternData, type AliasData } from '../../../facts/request'
import { toAliasData } from '../../../loader/options'
import type { FileModel } from '../../../model/file'
import { fromNative, isAbsolute, isWithin, relative } from '../../../support/paths'
import type { Alias } from '../../shared/aliases'
import { askRunner, jestProjects, type Toolchain } from './toolchain'

// Vitest merges `test.alias` into Vite's aliases, so a plugin takes it out first.
const ASK_VITEST = `
let written
const handler = ({ test = {} }) => { written = test.alias; delete test.alias }
const plugins = [{ name: 'expect-arch', config: { order: 'pre', handler } }]
const { viteConfig } = await (await import('vitest/node')).resolveConfig({ config: process.argv[1] }, { plugins })
const ofTests = Array.isArray(written) ? written : Object.entries(written ?? {}).map(([find, replacement]) => ({ find, replacement }))
const toData = (forTests) => ({ find, replacement }) =>
  [typeof find === 'string' ? find : { source: find.source, flags: find.flags }, replacement, forTests]
console.log('\\n' + JSON.stringify([...viteConfig.resolve.alias.map(toData(false)), ...ofTests.map(toData(true))]))
process.exit()`

const STAND_IN = /(?<![a-z])(?:mock|stub|fake|tests?(?![a-z]))|Mock|Stub|Fake/

/** The runner's aliases that fit an import which is unresolved without them, and that stand for no mock. */
export function aliasesOfRunner(sources: readonly FileModel[], toolchain: Toolchain): Alias[] {
  const root = toolchain.folder
  const missed = sources
    .flatMap((file) => file.unresolvedImports)
    .filter(({ specifier, computed }) => !computed && !specifier.startsWith('.'))
  if (missed.length === 0) return []
  const fromRoot = (path: string): string =>
    isAbsolute(path) && isWithin(root, path) ? `./${relative(root, path)}` : path
  const all = (toolchain.runner === 'jest' ? askJest : askVitest)(toolchain).flatMap(
    ([find, to, forTests]) =>
      typeof to === 'string'
        ? { find: fromPatternData(find), replacement: fromRoot(fromNative(to)), forTests }
        : [],
  )
  const leadsTo = (aliases: Alias[], specifier: string): string | undefined =>
    applyAliases(toAliasData(aliases), specifier)?.[0]
  const isSource = (place: string | undefined): boolean =>
    place !== undefined &&
    sources.some(({ path }) => ['.', '/index.'].some((end) => `./${path}.`.startsWith(place + end)))
  return all.filter((alias, at) => {
    const fitting = missed.filter(({ specifier }) => leadsTo([alias], specifier))
    // One that only tests have replaces a source file, if the application's own or a wider one leads to that file.
    const others = all.filter(({ forTests }, index) => index > at || !forTests)
    const replaces = alias.forTests && fitting.every(({ specifier }) => isSource(leadsTo(others, specifier)))
    return fitting.length > 0 && !replaces && !looksLikeMock(alias)
  })
}

function looksLikeMock({ find, replacement }: Alias): boolean {
  // Many modules that become one, as style sheets do.
  if (typeof find !== 'string' && /[.\]][*+]/.test(find.source) && !replacement.includes('$')) return true
  if (isAbsolute(replacement)) return false
  return STAND_IN.test(replacement) && !STAND_IN.test(String(find))
}

type RunnerAlias = [find: AliasData['find'], replacement: unknown, forTests: boolean]

function askVitest(toolchain: Toolchain): RunnerAlias[] {
  return (toolchain.config && askRunner<RunnerAlias[]>(toolchain, ASK_VITEST)) || []
}

function askJest(toolchain: Toolchain): RunnerAlias[] {
  // Jest replaces the whole name, however little of it the pattern matches.
  const whole = (source: string): string =>
    /^\^.*(?:\$|\(\.[*+]\))$/.test(source) ? source : `^.*?(?:${source}).*$`
  return (jestProjects(toolchain) ?? [])
    .flatMap((each) => each.moduleNameMapper)
    .map(([source, to]) => [{ source: whole(source), flags: '' }, [to].flat()[0], true])
}
