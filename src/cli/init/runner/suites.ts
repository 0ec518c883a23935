// Which files a runner takes for tests. It is asked for its resolved config, for which it runs no test and no set-up.
import { fromNative, isWithin, join, relative } from '../../../support/paths'
import { isExclusion, picomatch } from '../../../support/pattern'
import { askRunner, isConfigured, jestProjects, type JestProject, type Toolchain } from './toolchain'

/** One of a runner's projects. Paths are absolute. */
export interface TestSuite {
  folder: string
  /** The folders that its config confines tests to. */
  roots: string[]
  finds(path: string): boolean
  /** Its tests run in Node, and not in a browser or a worker of another kind. */
  isNode: boolean
  /** Such a set-up may start a server or reset a database, so `init` does not run it. */
  hasGlobalSetup: boolean
  /** An environment other than Node's or a plain DOM. One such as Nuxt's starts the application, so `init` does not run it. */
  environment?: string
  /** Thresholds of coverage would fail a run of one file. */
  measuresCoverage: boolean
}

const ASK_VITEST = `
const { resolve } = await import('node:path')
const { createVitest } = await import('vitest/node')
process.env.VITEST = process.env.TEST = 'true'
process.env.NODE_ENV ??= 'test'
const vitest = await createVitest('test', { config: process.argv[1] || undefined, watch: false, api: false })
const projects = vitest.projects.map(({ config }) => ({
  folder: resolve(config.root, config.dir ?? ''),
  include: config.include,
  exclude: config.exclude,
  isNode: !config.browser?.enabled && /^(?:forks|threads|vmForks|vmThreads)$/.test(config.pool?.name ?? config.pool ?? 'forks'),
  hasGlobalSetup: [config, vitest.config].some(({ globalSetup = [] }) => globalSetup.length > 0),
  environment: /^(?:node|jsdom|happy-dom)$/.test(config.environment) ? undefined : config.environment,
  measuresCoverage: vitest.config.coverage?.enabled === true,
}))
console.log('\\n' + JSON.stringify(projects))
process.exit()`

type VitestProject = Omit<TestSuite, 'finds' | 'roots'> & { include: string[]; exclude: string[] }

const TEST_NAMES = '**/*.{test,spec}.?(c|m)[jt]s?(x)'
const PLAIN = { isNode: true, hasGlobalSetup: false, measuresCoverage: false }

/** Undefined, if the runner cannot load its config. */
export function suitesOf(toolchain: Toolchain): TestSuite[] | undefined {
  const { folder, runner, installed } = toolchain
  if (!installed || !isConfigured(toolchain)) {
    const include = [TEST_NAMES, ...(runner === 'jest' ? ['**/__tests__/**'] : [])]
    return [ofVitest({ ...PLAIN, folder, include, exclude: [] })]
  }
  return runner === 'jest'
    ? jestProjects(toolchain)?.map(ofJest)
    : askRunner<VitestProject[]>(toolchain, ASK_VITEST)?.map(ofVitest)
}

function globTest(globs: readonly string[]): (path: string) => boolean {
  const test = (list: string[]): ((path: string) => boolean) => picomatch()(list, { dot: true })
  const isWanted = test(globs.filter((glob) => !isExclusion(glob)))
  const isUnwanted = test(globs.filter(isExclusion).map((glob) => glob.slice(1)))
  return (path) => isWanted(path) && !isUnwanted(path)
}

/** The plain folders that the globs start with. */
const basesOf = (folder: string, globs: readonly string[]): string[] =>
  globs
    .filter((glob) => !isExclusion(glob))
    .map((glob) => join(folder, picomatch().scan(glob, { unescape: true }).base))

function ofVitest({ include, exclude, ...project }: VitestProject): TestSuite {
  const folder = fromNative(project.folder)
  const globs = [...include, ...exclude.map((glob) => `!${glob}`)].map((glob) =>
    glob.replace(`${folder}/`, '').replace(/^(!?)\.\//, '$1'),
  )
  const matches = globTest(globs)
  return {
    ...project,
    folder,
    roots: basesOf(folder, include),
    finds: (path) => matches(relative(folder, path)),
  }
}

function ofJest(project: JestProject): TestSuite {
  const { testMatch, testRegex, testPathIgnorePatterns, moduleFileExtensions } = project
  const folder = fromNative(project.rootDir)
  const roots = project.roots.map((root) => fromNative(root))
  const matches = globTest(testMatch)
  // On Windows, Jest has turned the slashes of its patterns into backslashes.
  const fits = (sources: string[], path: string): boolean =>
    sources.some((source) => [path, path.replaceAll('/', '\\')].some((each) => new RegExp(source).test(each)))
  return {
    folder,
    roots: [...basesOf(folder, testMatch), ...roots],
    finds: (path) =>
      roots.some((root) => isWithin(root, path)) &&
      moduleFileExtensions.some((extension) => path.endsWith(`.${extension}`)) &&
      (testRegex.length > 0 ? fits(testRegex, path) : matches(path)) &&
      !fits(testPathIgnorePatterns, path),
    isNode: /jest-runner[\\/]/.test(project.runner),
    hasGlobalSetup: Boolean(project.globalSetup),
    measuresCoverage: project.collectCoverage === true,
  }
}
