// A package's toolchain: which test runner it uses, that runner's config, and how to get the resolved config from it.
import { spawnSync, type SpawnSyncReturns } from 'node:child_process'
import { existsSync, readdirSync, realpathSync } from 'node:fs'
import { createRequire } from 'node:module'
import { firstOf } from '../../../support/collections'
import { attempt } from '../../../support/errors'
import { isObject, parseConfig, type Json } from '../../../support/json'
import { ancestors, child, fromNative, join } from '../../../support/paths'
import { readText } from '../../../support/text'

export const RUNNERS = ['vitest', 'jest'] as const
export type RunnerName = (typeof RUNNERS)[number]

export const RUNNER_TITLES: Record<RunnerName, string> = { vitest: 'Vitest', jest: 'Jest' }

export interface Toolchain {
  /** The package's absolute folder. */
  folder: string
  runner: RunnerName
  /** The installed runner, if the package can start it. `home` is its folder, with symlinks resolved. */
  installed?: { version: string; home: string; program: string }
  /** The runner's config file, relative to `folder`. */
  config?: string
  /** The test script passes that file with --config, so the runner would not find it by itself. */
  namesConfig: boolean
  manifest: Json
  /** The `test` script starts the runner itself, and not through another tool. */
  startsRunner: boolean
  /** Whether this package.json, or one above it, lists the dependency. */
  declares(name: string): boolean
}

const CONFIGS: Record<RunnerName, RegExp[]> = {
  vitest: [/^vitest\.config\.[cm]?[jt]s$/, /^vite\.config\.[cm]?[jt]s$/],
  jest: [/^jest\.config\.(?:[cm]?[jt]s|json)$/],
}

export function manifestIn(folder: string): Json {
  const path = child(folder, 'package.json')
  return existsSync(path) ? parseConfig(readText(path), 'package.json') : {}
}

export function listsDependency({ dependencies, devDependencies }: Json, name: string): boolean {
  return [dependencies, devDependencies].some((each) => isObject(each) && name in each)
}

export function findToolchain(folder: string, requested: RunnerName | undefined): Toolchain {
  const manifest = manifestIn(folder)
  const manifests = ancestors(folder).map((each) => attempt(() => manifestIn(each)) ?? {})
  const declares = (name: string): boolean => manifests.some((each) => listsDependency(each, name))
  const names = readdirSync(folder)
  const script = isObject(manifest.scripts) ? String(manifest.scripts.test) : ''
  const isStarted = (runner: RunnerName): boolean => new RegExp(String.raw`\b${runner}\b`).test(script)
  const clues: ((runner: RunnerName) => boolean)[] = [
    isStarted,
    (runner) => names.some((name) => CONFIGS[runner][0]!.test(name)) || runner in manifest,
    (runner) => listsDependency(manifest, runner),
    declares,
    (runner) => installedFolderOf(runner, folder) !== undefined,
  ]
  const runner = requested ?? clues.flatMap((clue) => RUNNERS.filter(clue))[0] ?? 'vitest'
  const named = new RegExp(String.raw`\b${runner}\b[^&|;]*\s(?:--config|-c)[= ]["']?(?:\./)?([^\s"']+)`).exec(
    script,
  )?.[1]
  const namesConfig = named !== undefined && existsSync(join(folder, named))
  const [config] = namesConfig
    ? [named]
    : CONFIGS[runner].flatMap((shape) => names.filter((name) => shape.test(name)))
  return {
    folder,
    runner,
    installed: installedRunner(folder, runner),
    config: config ?? (runner === 'jest' && 'jest' in manifest ? 'package.json' : undefined),
    namesConfig,
    manifest,
    startsRunner: isStarted(runner),
    declares,
  }
}

/**
 * The real folder of a package that `from` can import. Node's own lookup would also search NODE_PATH, which pnpm
 * points at its store.
 */
export function installedFolderOf(name: string, from: string): string | undefined {
  const manifest = process.versions.pnp
    ? attempt(() => createRequire(child(from, 'package.json')).resolve(`${name}/package.json`))
    : firstOf(ancestors(from), (folder) =>
        attempt(() => realpathSync(child(folder, `node_modules/${name}/package.json`))),
      )
  return manifest && join(fromNative(manifest), '..')
}

function installedRunner(folder: string, runner: RunnerName): Toolchain['installed'] {
  const home = installedFolderOf(runner, folder)
  if (home === undefined) return undefined
  const { version, bin } = manifestIn(home) as { version: string; bin?: string | Record<RunnerName, string> }
  return bin ? { version, home, program: join(home, typeof bin === 'string' ? bin : bin[runner]) } : undefined
}

/** Whether the runner reads any config here. Vitest also takes one from a folder above, and a workspace file. */
export function isConfigured({ folder, runner, config }: Toolchain): boolean {
  const isConfig = (name: string): boolean =>
    /^(?:vite(?:st)?\.config|vitest\.(?:workspace|projects))\.\w+$/.test(name)
  return (
    config !== undefined ||
    (runner === 'vitest' &&
      ancestors(folder).some((each) => attempt(() => readdirSync(each))?.some(isConfig)))
  )
}

/**
 * The name of another test runner that the package uses, such as Mocha. It would load a spec among its tests, and
 * fail on it.
 */
export function otherRunnerOf({ runner, manifest, startsRunner, declares }: Toolchain): string | undefined {
  const scripts = isObject(manifest.scripts) ? manifest.scripts : {}
  const commands = declares(runner) ? [scripts.test] : Object.values(scripts)
  const other = /\b(?:mocha|ava|tap|tape|uvu|jasmine|karma|(?:ng|bun|deno) test)\b|\s--test(?!\S)/.exec(
    commands.join('\n'),
  )?.[0]
  return startsRunner ? undefined : other?.replace(/\s--test/, 'node --test')
}

/** Whether Jest's config has its `projects` written out, and not computed. */
export function listsJestProjects({ folder, runner, config }: Toolchain): boolean {
  return (
    runner === 'jest' &&
    config !== undefined &&
    /\bprojects["']?\s*:\s*\[/.test(readText(join(folder, config)))
  )
}

/** Whether Jest is started so that it loads ES modules. */
export function jestLoadsModules({ runner, manifest }: Toolchain): boolean {
  return runner === 'jest' && JSON.stringify(manifest.scripts ?? {}).includes('experimental-vm-modules')
}

function runNode({ folder, installed }: Toolchain, args: readonly string[]): SpawnSyncReturns<string> {
  // pnpm starts a runner with its store on NODE_PATH, and a config may rely on that.
  const store = /^.*\/\.pnpm\//.exec(installed!.home)?.[0]
  // A Jest config that asks Nx for its projects would leave Nx's daemon running.
  const env = { NX_DAEMON: 'false', ...process.env, ...(store && { NODE_PATH: `${store}node_modules` }) }
  return spawnSync(process.execPath, args, {
    cwd: folder,
    env,
    encoding: 'utf8',
    timeout: 60_000,
    maxBuffer: Infinity,
  })
}

/**
 * Runs a script that loads Vitest's config, and returns the JSON on its last line of output. The script's argument is
 * the config's path.
 */
export function queryVitest<T>(toolchain: Toolchain, script: string): T | undefined {
  if (!toolchain.installed) return undefined
  const { stdout } = runNode(toolchain, ['--input-type=module', '-e', script, toolchain.config ?? ''])
  return attempt(() => JSON.parse(stdout.trim().split('\n').at(-1)!) as T)
}

export interface JestProject {
  rootDir: string
  roots: string[]
  testMatch: string[]
  testRegex: string[]
  testPathIgnorePatterns: string[]
  moduleFileExtensions: string[]
  moduleNameMapper: [string, string | string[]][]
  setupFilesAfterEnv: string[]
  dependencyExtractor?: string
  runner: string
  /** This and `collectCoverage` include what is set for the whole run, and not only for the project. */
  globalSetup?: string
  collectCoverage?: boolean
}

const jestProjectsCache = new WeakMap<Toolchain, JestProject[] | undefined>()

/** Jest's resolved config for each project, from `jest --showConfig`. Undefined if that fails. */
export function jestProjects(toolchain: Toolchain): JestProject[] | undefined {
  const { installed, config } = toolchain
  if (!installed || !config) return undefined
  if (jestProjectsCache.has(toolchain)) return jestProjectsCache.get(toolchain)
  const { stdout } = runNode(toolchain, [installed.program, '--showConfig', '--config', config])
  type ShownConfig = Partial<JestProject> & { globalTeardown?: string }
  const projects = attempt(() => {
    // A config may print something of its own first.
    const { configs, globalConfig } = JSON.parse(stdout.slice(stdout.search(/^\{\s+"configs"/m))) as {
      configs: ShownConfig[]
      globalConfig: ShownConfig
    }
    return configs.map((each) => ({
      ...each,
      globalSetup:
        each.globalSetup ?? each.globalTeardown ?? globalConfig.globalSetup ?? globalConfig.globalTeardown,
      collectCoverage: globalConfig.collectCoverage,
    })) as JestProject[]
  })
  jestProjectsCache.set(toolchain, projects)
  return projects
}
