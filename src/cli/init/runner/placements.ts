// Where the spec can go, and how it runs there. `init` tries these places in turn, and keeps the first where it passes.
import { existsSync } from 'node:fs'
import type { Codebase } from '../../../model/codebase'
import { attempt } from '../../../support/errors'
import { basename, child, dirname, isWithin, join, relative } from '../../../support/paths'
import { specPathsFor, plainExtension, SPEC_STEM } from './spec-paths'
import { execWords, type PackageManager } from './package-manager'
import { suitesOf, type TestSuite } from './suites'
import {
  findToolchain,
  installedFolderOf,
  jestLoadsModules,
  listsJestProjects,
  otherRunnerOf,
  listsDependency,
  RUNNER_TITLES,
  type RunnerName,
  type Toolchain,
} from './toolchain'

/** Paths are absolute. */
export interface SpecPlacement {
  /** The package whose runner runs the spec. */
  toolchain: Toolchain
  spec: string
  /** Whether any of the runner's projects takes a file for a test. */
  isTest(path: string): boolean
  /** A config for the spec alone, and why it needs one. */
  ownConfig?: { path: string; reason: string; isNotFound: boolean }
  /** What runs the spec, from the root. */
  command: string[]
  /** `expect-arch/vitest` or `expect-arch/jest` works with this runner. Otherwise the spec extends `expect` itself. */
  hasSetUp: boolean
}

/** What the places depend on. */
export interface InitContext {
  /** With the tests. */
  codebase: Codebase
  rootToolchain: Toolchain
  manager: PackageManager
  /** Their absolute folders. */
  workspaces: string[]
  asked: { runner?: RunnerName; spec?: string }
}

const MOST_TRIED = 2
const NOT_FOUND = "the project's config does not find it"
const TEST = /\.(?:test|spec)\.[cm]?[jt]sx?$/
const END_TO_END = /(?:^|[/.-])(?:e2e|cypress|playwright|fixtures?|examples?)[/.-]/

/** Such a tool skips a workspace's tests while that workspace is unchanged, and the spec is about all of them. */
export function taskCacheIn(root: string): string | undefined {
  const tools = { 'nx.json': 'Nx', 'turbo.json': 'Turborepo', 'turbo.jsonc': 'Turborepo' }
  return Object.entries(tools).find(([file]) => existsSync(child(root, file)))?.[1]
}

/** From package.json, as the build found it. Each is a least version, such as `>=3.2`. */
declare const SUPPORTED: Record<RunnerName, string>

const isTooOld = ({ runner, installed }: Toolchain): boolean =>
  installed !== undefined &&
  installed.version.localeCompare(SUPPORTED[runner].slice(2), 'en', { numeric: true }) < 0

/** The unit tests, by their absolute paths. */
function testsIn({ files, root }: Codebase, isTest: (path: string) => boolean): string[] {
  return files
    .filter(({ path }) => !END_TO_END.test(path) && isTest(join(root, path)))
    .filter((file) => !file.imports.some(({ specifier }) => specifier === '@playwright/test'))
    .map(({ path }) => join(root, path))
}

/** The workspaces that have a runner, best first. */
function workspaceHosts({
  codebase,
  rootToolchain: top,
  workspaces,
  asked: { runner, spec },
}: InitContext): Toolchain[] {
  const tests = testsIn(codebase, (path) => TEST.test(path))
  const hostAt = (folder: string): Toolchain | [] => {
    const own = attempt(() => findToolchain(folder, runner))
    if (!own?.installed) return []
    if (listsDependency(own.manifest, own.runner)) return own
    // Nx's projects have a config each, and the root has the runner.
    return own.config && own.runner === 'jest' && top.runner === 'jest' && top.installed && top.config
      ? { ...top, config: relative(top.folder, join(folder, own.config)), namesConfig: true }
      : []
  }
  // Jest would apply one workspace's aliases to all of them. And a workspace whose tests are not run guards nothing.
  const drawbacks = (each: Toolchain): number =>
    4 * Number(isTooOld(each)) + 2 * Number(!each.startsRunner) + Number(each.runner === 'jest')
  return workspaces
    .filter((folder) => spec === undefined || isWithin(folder, spec))
    .map((folder) => ({ folder, count: tests.filter((path) => isWithin(folder, path)).length }))
    .filter(({ count }) => count > 0 || !top.installed)
    .sort((a, b) => b.count - a.count)
    .flatMap(({ folder }) => hostAt(folder))
    .sort((a, b) => drawbacks(a) - drawbacks(b))
    .slice(0, MOST_TRIED)
}

/** The packages whose runner could take the spec, best first, each with its suites if the runner can tell them. */
function hostsOf(site: InitContext): { host: Toolchain; suites?: TestSuite[] }[] {
  const { rootToolchain: top } = site
  const asking = (host: Toolchain): ReturnType<typeof hostsOf>[0] => ({ host, suites: suitesOf(host) })
  const isCached = taskCacheIn(top.folder) !== undefined && top.declares(top.runner)
  const root = top.installed && (top.config || top.startsRunner || isCached) ? asking(top) : undefined
  if (root?.suites) return [root]
  const hosts = [...(root ? [root] : []), ...workspaceHosts(site).map(asking)]
  return hosts.length > 0 ? hosts : [asking(top)]
}

export function placementsFor(site: InitContext): SpecPlacement[] {
  const { codebase, rootToolchain: top, asked } = site
  const isTyped = codebase.files.some(({ path }) => /\.tsx?$/.test(path))
  const hosts = hostsOf(site)
  const inSuites = hosts.flatMap(({ host, suites = [] }) => {
    if (isTooOld(host) || otherRunnerOf(host)) return []
    // A workspace's Jest project would apply its aliases to the whole repository. A written list can take one more.
    const wantsOwnProject = asked.spec === undefined && listsJestProjects(host)
    const isFree = (path: string): boolean =>
      isWithin(top.folder, path) && suites.every((each) => each.isNode || !each.finds(path))
    return suites
      .filter((suite) => suite.isNode && !(wantsOwnProject && suite.folder !== host.folder))
      .map((suite) => ({ suite, tests: testsIn(codebase, suite.finds) }))
      .sort((a, b) => b.tests.length - a.tests.length)
      .slice(0, MOST_TRIED)
      .flatMap(({ suite, tests }) => {
        const paths = asked.spec === undefined ? specPathsFor(host, suite, tests, isTyped) : [asked.spec]
        const spec = paths.find((path) => suite.finds(path) && isFree(path))
        return spec === undefined ? [] : placementOf(site, host, suites, spec)
      })
  })
  const tried = inSuites
    .filter(({ spec }, at) => inSuites.findIndex((each) => each.spec === spec) === at)
    .slice(0, MOST_TRIED)

  // The last resort lies where no config finds it, so that it cannot fail the other tests.
  const { host, suites } = hosts[0]!
  const other = otherRunnerOf(host)
  const endings = (other ? ['check'] : ['test', 'check']).map(
    (kind) => `${SPEC_STEM}.${kind}.${plainExtension(host)}`,
  )
  const apart = (other ? [SPEC_STEM] : ['test', SPEC_STEM]).flatMap((folder) =>
    endings.map((name) => child(host.folder, `${folder}/${name}`)),
  )
  const spec =
    asked.spec ?? apart.find((path) => !suites?.some((suite) => suite.finds(path))) ?? apart.at(-1)!
  const whyApart = (): string => {
    const name = RUNNER_TITLES[host.runner]
    if (other) return `the other tests run under ${other}`
    if (isTooOld(host))
      return `${name} ${host.installed!.version} is older than the versions that expect-arch is tested with`
    if (!suites) return `${name} could not load the project's config`
    return tried.length === 0 ? NOT_FOUND : "it fails under the project's config"
  }
  return [...tried, placementOf(site, host, suites ?? [], spec, whyApart())]
}

function placementOf(
  { rootToolchain: top, manager }: InitContext,
  host: Toolchain,
  suites: readonly TestSuite[],
  spec: string,
  whyApart?: string,
): SpecPlacement {
  const { folder, runner, installed, config, namesConfig } = host
  const own = suites.filter((suite) => suite.finds(spec))
  const hasGlobalSetup = own.some((suite) => suite.hasGlobalSetup)
  // Jest has flags that turn the global set-up off, and Vitest has none.
  const environment = own.find((suite) => suite.environment)?.environment
  const needless =
    hasGlobalSetup && runner === 'vitest'
      ? 'a global set-up'
      : environment && `the environment ${environment}`
  const reason =
    whyApart ?? (needless && `the project's config has ${needless}, which the spec does not need`)
  const path = child(
    dirname(spec),
    `${runner}.${basename(spec).replace(/\..*/s, '')}.config.${runner === 'jest' ? 'cjs' : 'mjs'}`,
  )
  const file = relative(folder, spec)
  const flags =
    reason !== undefined
      ? ['--config', relative(folder, path)]
      : [
          // Jest takes a path for a regular expression.
          ...(runner === 'jest' && !/^[\w@/.-]+$/.test(file) ? ['--runTestsByPath'] : []),
          file,
          ...(namesConfig ? ['--config', config!] : []),
          ...(hasGlobalSetup ? ['--globalSetup=', '--globalTeardown='] : []),
          ...(own.some((suite) => suite.measuresCoverage) ? ['--coverage=false'] : []),
        ]
  return {
    toolchain: host,
    spec,
    isTest: (each) => suites.some((suite) => suite.finds(each)),
    ownConfig: reason === undefined ? undefined : { path, reason, isNotFound: reason === NOT_FOUND },
    command: [...startWords(manager, top, host), ...flags],
    hasSetUp:
      !isTooOld(host) &&
      (runner === 'jest' ||
        !installed ||
        Boolean(process.versions.pnp) ||
        installedFolderOf('vitest', installedFolderOf('expect-arch', folder) ?? folder) === installed.home),
  }
}

function startWords(manager: PackageManager, top: Toolchain, host: Toolchain): string[] {
  const { folder, runner, installed } = host
  const exec = execWords(manager, folder === top.folder ? '' : relative(top.folder, folder))
  if (!jestLoadsModules(host)) return [...exec, runner, ...(runner === 'vitest' ? ['run'] : [])]
  // NODE_OPTIONS in front of the command would work only in sh.
  const flag = '--experimental-vm-modules'
  if (manager === 'npm') return [...exec, `--node-options=${flag}`, 'jest']
  const near = 'node_modules/jest/bin/jest.js'
  return [
    ...exec,
    'node',
    flag,
    installed && !existsSync(child(folder, near)) ? relative(folder, installed.program) : near,
  ]
}
