// Lists where the spec can go and how it runs there. `init` tries these placements in turn, and keeps the first that passes.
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
  /** Whether any of the runner's projects treats a file as a test. */
  isTest(path: string): boolean
  /**
   * A separate config for the spec, and why it needs one. `isNotFound` means that the project's own config does not
   * find the spec.
   */
  ownConfig?: { path: string; reason: string; isNotFound: boolean }
  /** The command that runs the spec, from the root. */
  command: string[]
  /** `expect-arch/vitest` or `expect-arch/jest` works with this runner. Otherwise the spec extends `expect` itself. */
  hasSetUp: boolean
}

/** What `init` knows of the repository, and the flags that it was given. */
export interface InitContext {
  /** Every file, including the tests. */
  codebase: Codebase
  rootToolchain: Toolchain
  manager: PackageManager
  /** The workspaces' absolute folders. */
  workspaces: string[]
  flags: { runner?: RunnerName; spec?: string }
}

const MAX_ATTEMPTS = 2
const NOT_FOUND = "the project's config does not find it"
const TEST = /\.(?:test|spec)\.[cm]?[jt]sx?$/
const END_TO_END = /(?:^|[/.-])(?:e2e|cypress|playwright|fixtures?|examples?)[/.-]/

/** Nx or Turborepo, if in use. They skip an unchanged workspace's tests, but the spec checks every workspace. */
export function taskCacheIn(root: string): string | undefined {
  const tools = { 'nx.json': 'Nx', 'turbo.json': 'Turborepo', 'turbo.jsonc': 'Turborepo' }
  return Object.entries(tools).find(([file]) => existsSync(child(root, file)))?.[1]
}

/** The minimum versions from package.json, such as `>=3.2`, which the build fills in. */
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
function workspaceToolchains({ codebase, rootToolchain: root, workspaces, flags }: InitContext): Toolchain[] {
  const { runner, spec } = flags
  const tests = testsIn(codebase, (path) => TEST.test(path))
  const toolchainAt = (folder: string): Toolchain | [] => {
    const own = attempt(() => findToolchain(folder, runner))
    if (!own?.installed) return []
    if (listsDependency(own.manifest, own.runner)) return own
    // Nx's projects have a config each, and the root has the runner.
    if (!own.config || own.runner !== 'jest' || root.runner !== 'jest' || !root.installed || !root.config)
      return []
    return { ...root, config: relative(root.folder, join(folder, own.config)), namesConfig: true }
  }
  // Prefer Vitest, since Jest would apply one workspace's aliases to all of them. Avoid a workspace whose test script
  // does not start the runner.
  const drawbacks = (each: Toolchain): number =>
    4 * Number(isTooOld(each)) + 2 * Number(!each.startsRunner) + Number(each.runner === 'jest')
  return workspaces
    .filter((folder) => spec === undefined || isWithin(folder, spec))
    .map((folder) => ({ folder, count: tests.filter((path) => isWithin(folder, path)).length }))
    .filter(({ count }) => count > 0 || !root.installed)
    .sort((a, b) => b.count - a.count)
    .flatMap(({ folder }) => toolchainAt(folder))
    .sort((a, b) => drawbacks(a) - drawbacks(b))
    .slice(0, MAX_ATTEMPTS)
}

/** A package's toolchain, with its suites if its config can be loaded. */
type TestHost = { toolchain: Toolchain; suites?: TestSuite[] }

const hostOf = (toolchain: Toolchain): TestHost => ({ toolchain, suites: suitesOf(toolchain) })

/** The packages whose runner could run the spec, best first. */
function hostsOf(context: InitContext): TestHost[] {
  const root = context.rootToolchain
  const hasTaskCache = taskCacheIn(root.folder) !== undefined && root.declares(root.runner)
  const atRoot = root.installed && (root.config || root.startsRunner || hasTaskCache) ? [hostOf(root)] : []
  if (atRoot[0]?.suites) return atRoot
  const hosts = [...atRoot, ...workspaceToolchains(context).map(hostOf)]
  return hosts.length > 0 ? hosts : [hostOf(root)]
}

export function placementsFor(context: InitContext): SpecPlacement[] {
  const hosts = hostsOf(context)
  const amongTests = hosts
    .flatMap((host) => placementsAmongTests(context, host))
    .filter(({ spec }, at, all) => all.findIndex((each) => each.spec === spec) === at)
    .slice(0, MAX_ATTEMPTS)
  return [...amongTests, lastResort(context, hosts[0]!, amongTests.length > 0)]
}

/** Paths at which the runner's own config finds the spec, in the suites that have most tests. */
function placementsAmongTests(context: InitContext, { toolchain, suites = [] }: TestHost): SpecPlacement[] {
  if (isTooOld(toolchain) || otherRunnerOf(toolchain)) return []
  const { codebase, flags } = context
  const isTyped = codebase.files.some(({ path }) => /\.tsx?$/.test(path))
  // A workspace's Jest project would apply its aliases to the whole repository. If `projects` is a literal list,
  // the user can add one for the spec.
  const wantsOwnProject = flags.spec === undefined && listsJestProjects(toolchain)
  const runsOnlyInNode = (path: string): boolean =>
    isWithin(context.rootToolchain.folder, path) && suites.every((each) => each.isNode || !each.finds(path))
  return suites
    .filter((suite) => suite.isNode && !(wantsOwnProject && suite.folder !== toolchain.folder))
    .map((suite) => ({ suite, tests: testsIn(codebase, suite.finds) }))
    .sort((a, b) => b.tests.length - a.tests.length)
    .slice(0, MAX_ATTEMPTS)
    .flatMap(({ suite, tests }) => {
      const paths = flags.spec === undefined ? specPathsFor(toolchain, suite, tests, isTyped) : [flags.spec]
      const spec = paths.find((path) => suite.finds(path) && runsOnlyInNode(path))
      return spec === undefined ? [] : placementOf(context, toolchain, suites, spec)
    })
}

/** A path that no config finds, with a config of its own, so that the spec cannot break the other tests. */
function lastResort(
  context: InitContext,
  { toolchain, suites }: TestHost,
  hasOthers: boolean,
): SpecPlacement {
  const other = otherRunnerOf(toolchain)
  const endings = (other ? ['check'] : ['test', 'check']).map(
    (kind) => `${SPEC_STEM}.${kind}.${plainExtension(toolchain)}`,
  )
  const separatePaths = (other ? [SPEC_STEM] : ['test', SPEC_STEM]).flatMap((folder) =>
    endings.map((name) => child(toolchain.folder, `${folder}/${name}`)),
  )
  const unfound = separatePaths.find((path) => !suites?.some((suite) => suite.finds(path)))
  const spec = context.flags.spec ?? unfound ?? separatePaths.at(-1)!
  const whySeparate = (): string => {
    const name = RUNNER_TITLES[toolchain.runner]
    if (other) return `the other tests run under ${other}`
    if (isTooOld(toolchain))
      return `${name} ${toolchain.installed!.version} is older than the versions that expect-arch is tested with`
    if (!suites) return `${name} could not load the project's config`
    return hasOthers ? "it fails under the project's config" : NOT_FOUND
  }
  return placementOf(context, toolchain, suites ?? [], spec, whySeparate())
}

function placementOf(
  { rootToolchain, manager }: InitContext,
  toolchain: Toolchain,
  suites: readonly TestSuite[],
  spec: string,
  whySeparate?: string,
): SpecPlacement {
  const { folder, runner, installed, config, namesConfig } = toolchain
  const own = suites.filter((suite) => suite.finds(spec))
  const hasGlobalSetup = own.some((suite) => suite.hasGlobalSetup)
  // Jest has flags that turn the global set-up off, and Vitest has none.
  const environment = own.find((suite) => suite.environment)?.environment
  const needless =
    hasGlobalSetup && runner === 'vitest'
      ? 'a global set-up'
      : environment && `the environment ${environment}`
  const reason =
    whySeparate ?? (needless && `the project's config has ${needless}, which the spec does not need`)
  const path = child(
    dirname(spec),
    `${runner}.${basename(spec).replace(/\..*/s, '')}.config.${runner === 'jest' ? 'cjs' : 'mjs'}`,
  )
  const file = relative(folder, spec)
  const flags =
    reason !== undefined
      ? ['--config', relative(folder, path)]
      : [
          // Jest reads a path argument as a regular expression.
          ...(runner === 'jest' && !/^[\w@/.-]+$/.test(file) ? ['--runTestsByPath'] : []),
          file,
          ...(namesConfig ? ['--config', config!] : []),
          ...(hasGlobalSetup ? ['--globalSetup=', '--globalTeardown='] : []),
          ...(own.some((suite) => suite.measuresCoverage) ? ['--coverage=false'] : []),
        ]
  return {
    toolchain,
    spec,
    isTest: (each) => suites.some((suite) => suite.finds(each)),
    ownConfig: reason === undefined ? undefined : { path, reason, isNotFound: reason === NOT_FOUND },
    command: [...runnerCommand(manager, rootToolchain.folder, toolchain), ...flags],
    // `expect-arch/vitest` imports Vitest, and must get the same copy that runs the spec.
    hasSetUp:
      !isTooOld(toolchain) &&
      (runner === 'jest' ||
        !installed ||
        Boolean(process.versions.pnp) ||
        installedFolderOf('vitest', installedFolderOf('expect-arch', folder) ?? folder) === installed.home),
  }
}

/** The command that starts the runner, without its arguments. */
function runnerCommand(manager: PackageManager, root: string, toolchain: Toolchain): string[] {
  const { folder, runner, installed } = toolchain
  const exec = execWords(manager, relative(root, folder))
  if (!jestLoadsModules(toolchain)) return [...exec, runner, ...(runner === 'vitest' ? ['run'] : [])]
  // NODE_OPTIONS in front of the command would work only in sh.
  const flag = '--experimental-vm-modules'
  if (manager === 'npm') return [...exec, `--node-options=${flag}`, 'jest']
  const local = 'node_modules/jest/bin/jest.js'
  const program = installed && !existsSync(child(folder, local)) ? relative(folder, installed.program) : local
  return [...exec, 'node', flag, program]
}
