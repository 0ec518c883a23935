// What a repository tests with, and so where its spec goes and how that is written.
import { spawnSync } from 'node:child_process'
import { existsSync, readdirSync } from 'node:fs'
import { createRequire } from 'node:module'
import { groupBy } from '../../support/collections'
import { attempt } from '../../support/errors'
import { isObject, parseConfig, type Json } from '../../support/json'
import { ancestors, child, dirname } from '../../support/paths'
import { picomatch } from '../../support/pattern'
import { readText } from '../../support/text'

export const RUNNERS = ['vitest', 'jest'] as const
export type Runner = (typeof RUNNERS)[number]

export const NAMES: Record<Runner, string> = { vitest: 'Vitest', jest: 'Jest' }

export interface Toolchain {
  runner: Runner
  /** The runner's version and program, if it is installed. */
  installed?: { major: number; program: string }
  /** The file that configures the runner, from the root. */
  config?: string
  manifest: Json
  /** What `npm test` runs. */
  script: string
  hasWorkspaces: boolean
  declares(name: string): boolean
}

const CONFIGS: Record<Runner, RegExp[]> = {
  vitest: [/^vitest\.config\.[cm]?[jt]s$/, /^vite\.config\.[cm]?[jt]s$/],
  jest: [/^jest\.config\.(?:[cm]?[jt]s|json)$/],
}

export function findToolchain(root: string, asked: Runner | undefined): Toolchain {
  const read = (folder: string): Json[] =>
    existsSync(child(folder, 'package.json'))
      ? [parseConfig(readText(child(folder, 'package.json')), 'package.json')]
      : []
  const [manifest = {}] = read(root)
  const manifests = [
    manifest,
    ...ancestors(root)
      .slice(1)
      .flatMap((folder) => attempt(() => read(folder)) ?? []),
  ]
  const declares = (name: string, among: Json[] = manifests): boolean =>
    among.some(({ dependencies, devDependencies }) =>
      [dependencies, devDependencies].some((each) => isObject(each) && name in each),
    )
  const names = readdirSync(root)
  const script = isObject(manifest.scripts) ? String(manifest.scripts.test) : ''
  const signs: ((runner: Runner) => boolean)[] = [
    (runner) => new RegExp(String.raw`\b${runner}\b`).test(script),
    (runner) => names.some((name) => CONFIGS[runner][0]!.test(name)) || runner in manifest,
    (runner) => declares(runner, [manifest]),
    (runner) => declares(runner),
    (runner) => installedRunner(root, runner) !== undefined,
  ]
  const runner = asked ?? signs.flatMap((sign) => RUNNERS.filter(sign))[0] ?? 'vitest'
  const named = new RegExp(String.raw`\b${runner}\b[^&|;]*\s(?:--config|-c)[= ]["']?(?:\./)?([^\s"']+)`).exec(
    script,
  )?.[1]
  const [config] =
    named && existsSync(child(root, named))
      ? [named]
      : CONFIGS[runner].flatMap((shape) => names.filter((name) => shape.test(name)))
  return {
    runner,
    installed: installedRunner(root, runner),
    config: config ?? (runner === 'jest' && 'jest' in manifest ? 'package.json' : undefined),
    manifest,
    script,
    hasWorkspaces:
      'workspaces' in manifest || names.includes('pnpm-workspace.yaml') || names.includes('lerna.json'),
    declares,
  }
}

function installedRunner(root: string, runner: Runner): Toolchain['installed'] {
  return attempt(() => {
    const path = createRequire(child(root, 'package.json')).resolve(`${runner}/package.json`)
    const { version, bin } = JSON.parse(readText(path)) as {
      version: string
      bin: string | Record<Runner, string>
    }
    return {
      major: Number.parseInt(version),
      program: path.replace(/package\.json$/, typeof bin === 'string' ? bin : bin[runner]),
    }
  })
}

/** Runs Node with arguments that make the runner load its config and answer, without running a test. */
export function askRunner(root: string, args: readonly string[]): { status: number | null; stdout: string } {
  return spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8', timeout: 30_000 })
}

interface JestProject {
  moduleNameMapper: [string, string | string[]][]
  setupFilesAfterEnv: string[]
  dependencyExtractor?: string
}

/** Jest's settings as it resolves them. None, if it cannot be asked. */
export function jestProjects(root: string, { installed, config }: Toolchain): JestProject[] {
  if (!installed || !config) return []
  const { stdout } = askRunner(root, [installed.program, '--showConfig', '--config', config])
  return attempt(() => (JSON.parse(stdout) as { configs: JestProject[] }).configs) ?? []
}

/** Whether Jest is started so that it loads ES modules. */
function jestLoadsModules({ manifest }: Toolchain): boolean {
  return JSON.stringify(manifest.scripts ?? {}).includes('experimental-vm-modules')
}

export function usesImport(toolchain: Toolchain, spec: string): boolean {
  if (toolchain.runner === 'vitest' || /\.(?:mjs|[cm]?ts)$/.test(spec)) return true
  return spec.endsWith('.js') && toolchain.manifest.type === 'module' && jestLoadsModules(toolchain)
}

/** Named and placed like the tests that there are, since the runner finds those. Failing that, as its config asks. */
export function chooseSpecPath(root: string, toolchain: Toolchain, paths: readonly string[]): string {
  const { runner, config, manifest, installed, declares } = toolchain
  const tests = paths.filter(
    (path) =>
      /\.(?:test|spec)\.[cm]?[jt]sx?$/.test(path) && !/(?:^|\/)(?:e2e|cypress|playwright)\//.test(path),
  )
  const commonest = (keyOf: (path: string) => string): string[] =>
    [...groupBy(tests, keyOf)].sort((a, b) => b[1].length - a[1].length).map(([key]) => key)

  const compilesTypeScript =
    runner === 'vitest' ||
    ['ts-jest', '@swc/jest', '@babel/preset-typescript'].some(
      (name) => declares(name) && (config !== undefined || name.startsWith('@babel')),
    )
  const isTyped =
    (tests.length > 0 ? tests : paths).some((path) => /\.tsx?$/.test(path)) && compilesTypeScript
  // Jest finds .cjs files from version 30 on. Before that, it reads a .js file as CommonJS even in a module package.
  const needsCjs =
    runner === 'jest' &&
    manifest.type === 'module' &&
    !jestLoadsModules(toolchain) &&
    (installed?.major ?? 30) >= 30
  const extensions = [
    ...(isTyped ? ['ts'] : []),
    ...(needsCjs ? ['cjs'] : []),
    'js',
    ...(runner === 'vitest' ? ['ts', 'mjs'] : []),
  ]

  const settings = config ? readText(child(root, config)) : ''
  const listed =
    /\b(?:include|testMatch)["']?\s*:\s*\[((?:"[^"]*"|'[^']*'|[\s,])*)\]/.exec(settings)?.[1] ?? ''
  const globs = [...listed.matchAll(/["']([^"']*(?:test|spec)[^"']*)["']/g)].map(([, glob]) =>
    glob!.replace(/^(?:<rootDir>|\.)\//, ''),
  )
  const confined = /\b(?:roots?|rootDir|dir)["']?\s*:\s*\[?\s*["'](?:<rootDir>\/|\.\/)?(\w[\w/-]*)["']/.exec(
    settings,
  )?.[1]
  const folders = confined
    ? [confined]
    : [
        ...(toolchain.hasWorkspaces
          ? []
          : commonest((path) => path.split('/').slice(0, -1)[0] ?? '.').filter((folder) =>
              /^(?:src|lib|tests?|specs?|__tests__|\.)$/.test(folder),
            )),
        'test',
        ...globs.map((glob) => dirname(`/${glob.replace(/[*{(?].*/s, '*')}`).slice(1) || '.'),
      ]
  const kinds = [
    ...commonest((path) => (/\.spec\.\w+$/.test(path) ? 'spec' : 'test')),
    ...(/testRegex.*\.spec/.test(settings) ? ['spec'] : []),
    'test',
    'spec',
  ]
  const candidates = folders.flatMap((folder) =>
    kinds.flatMap((kind) =>
      extensions.map((extension) => `${folder}/architecture.${kind}.${extension}`.replace(/^\.\//, '')),
    ),
  )
  return candidates.find((path) => globs.some((glob) => picomatch()(glob)(path))) ?? candidates[0]!
}
