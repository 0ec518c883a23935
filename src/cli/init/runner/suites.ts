// Finds out which files a runner treats as tests, from its resolved config. No test and no set-up file is run for this.
import { fromNative, isWithin, join, relative } from '../../../support/paths'
import { isExclusion, picomatch } from '../../../support/pattern'
import { queryVitest, isConfigured, jestProjects, type JestProject, type Toolchain } from './toolchain'

/** One of a runner's projects, as Vitest and Jest call them. Paths are absolute. */
export interface TestSuite {
  folder: string
  /** The folders that its config confines tests to. */
  roots: string[]
  finds(path: string): boolean
  /** Its tests run in Node, and not in a browser or a worker of another kind. */
  isNode: boolean
  /** A global set-up may start a server or reset a database, so `init` avoids running it. */
  hasGlobalSetup: boolean
  /**
   * A test environment other than Node or a plain DOM. Some, such as Nuxt's, start the application, so `init` avoids
   * them.
   */
  environment?: string
  /** Coverage thresholds would fail a run of just one file. */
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
const DEFAULT_TRAITS = { isNode: true, hasGlobalSetup: false, measuresCoverage: false }

/** Undefined if the runner cannot load its config. */
export function suitesOf(toolchain: Toolchain): TestSuite[] | undefined {
  const { folder, runner, installed } = toolchain
  if (!installed || !isConfigured(toolchain)) {
    const include = [TEST_NAMES, ...(runner === 'jest' ? ['**/__tests__/**'] : [])]
    return [fromVitest({ ...DEFAULT_TRAITS, folder, include, exclude: [] })]
  }
  return runner === 'jest'
    ? jestProjects(toolchain)?.map(fromJest)
    : queryVitest<VitestProject[]>(toolchain, ASK_VITEST)?.map(fromVitest)
}

function globTest(globs: readonly string[]): (path: string) => boolean {
  const test = (list: string[]): ((path: string) => boolean) => picomatch()(list, { dot: true })
  const isWanted = test(globs.filter((glob) => !isExclusion(glob)))
  const isUnwanted = test(globs.filter(isExclusion).map((glob) => glob.slice(1)))
  return (path) => isWanted(path) && !isUnwanted(path)
}

/** The literal folder that each glob starts with. */
const basesOf = (folder: string, globs: readonly string[]): string[] =>
  globs
    .filter((glob) => !isExclusion(glob))
    .map((glob) => join(folder, picomatch().scan(glob, { unescape: true }).base))

function fromVitest({ include, exclude, ...project }: VitestProject): TestSuite {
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

function fromJest(project: JestProject): TestSuite {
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
