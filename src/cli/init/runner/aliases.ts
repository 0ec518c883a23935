// Reads import aliases from the runner's config, for the imports that no tsconfig resolves.
import { applyAliases } from '../../../facts/aliases'
import { fromPatternData, type AliasData } from '../../../facts/request'
import { toAliasData, type Alias } from '../../../loader/options'
import type { FileModel } from '../../../model/file'
import { fromNative, isAbsolute, isWithin, relative } from '../../../support/paths'
import { queryVitest, jestProjects, type Toolchain } from './toolchain'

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

const MOCK_NAME = /(?<![a-z])(?:mock|stub|fake|tests?(?![a-z]))|Mock|Stub|Fake/

/** The runner's aliases that match an otherwise unresolved import, without those that stand for a mock. */
export function aliasesOfRunner(sources: readonly FileModel[], toolchain: Toolchain): Alias[] {
  const root = toolchain.folder
  const unresolved = sources
    .flatMap((file) => file.unresolvedImports)
    .filter(({ specifier, computed }) => !computed && !specifier.startsWith('.'))
  if (unresolved.length === 0) return []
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
  const isSource = (target: string | undefined): boolean =>
    target !== undefined &&
    sources.some(({ path }) => ['.', '/index.'].some((end) => `./${path}.`.startsWith(target + end)))
  return all.filter((alias, at) => {
    const matching = unresolved.filter(({ specifier }) => leadsTo([alias], specifier))
    // A test-only alias is a mock if the application's own alias, or a broader one, resolves the same imports to a
    // source file.
    const others = all.filter(({ forTests }, index) => index > at || !forTests)
    const replaces = alias.forTests && matching.every(({ specifier }) => isSource(leadsTo(others, specifier)))
    return matching.length > 0 && !replaces && !looksLikeMock(alias)
  })
}

function looksLikeMock({ find, replacement }: Alias): boolean {
  // An alias that maps many modules to one file is a stub, as for style sheets.
  if (typeof find !== 'string' && /[.\]][*+]/.test(find.source) && !replacement.includes('$')) return true
  if (isAbsolute(replacement)) return false
  return MOCK_NAME.test(replacement) && !MOCK_NAME.test(String(find))
}

type RunnerAlias = [find: AliasData['find'], replacement: unknown, forTests: boolean]

function askVitest(toolchain: Toolchain): RunnerAlias[] {
  return (toolchain.config && queryVitest<RunnerAlias[]>(toolchain, ASK_VITEST)) || []
}

function askJest(toolchain: Toolchain): RunnerAlias[] {
  // Jest replaces the whole specifier, even if the pattern matches only part of it.
  const whole = (source: string): string =>
    /^\^.*(?:\$|\(\.[*+]\))$/.test(source) ? source : `^.*?(?:${source}).*$`
  return (jestProjects(toolchain) ?? [])
    .flatMap((each) => each.moduleNameMapper)
    .map(([source, to]) => [{ source: whole(source), flags: '' }, [to].flat()[0], true])
}
