// Finds the test runner that loads a test file, and the modules that the test mocks.
import { firstOf, remember } from '../../../support/collections'
import { attempt } from '../../../support/errors'
import { isObject, type Json } from '../../../support/json'
import { dirname, isRelative, join } from '../../../support/paths'
import type { Codebase } from '../../codebase'
import type { FileModel } from '../../file'
import { Manifests } from '../../packages/manifests'
import type { ModuleGraph } from './module-graph'
import type { ModuleFormat } from './module-record'

export interface TestRunner {
  name: 'Vitest' | 'Jest'
  /** The format to which it compiles every module. */
  format: ModuleFormat
}

const TEST = /[.-](?:test|spec)\.[cm]?[jt]sx?$|(?:^|\/)__tests__\//
/** These load a test as Node or a browser would. */
const OTHER_RUNNERS = /^(?:(?:node|bun):test|@playwright\/test|mocha|ava|tap|tape|uvu|karma|jasmine)$/
const RUNNER_CONFIG = /^(.*\/|)(vitest|jest)\.config\.\w+$/
const JEST_PACKAGES = ['jest', 'ts-jest', 'jest-expo', 'react-scripts']
const JEST_FORMATS = ['esm', 'tsc', 'swc', 'babel'] as const
/** The cache holds each file's runner as an index into this list. */
const RUNNERS: readonly (TestRunner | undefined)[] = [
  undefined,
  { name: 'Vitest', format: 'vitest' },
  ...JEST_FORMATS.map((format): TestRunner => ({ name: 'Jest', format })),
]

export const isTest = ({ path }: FileModel): boolean => TEST.test(path)

const declares = ({ dependencies, devDependencies }: Json, name: string): boolean =>
  [dependencies, devDependencies].some((each) => isObject(each) && name in each)
const scriptsOf = ({ scripts }: Json): Json => (isObject(scripts) ? scripts : {})

function formatUnderJest(manifests: readonly Json[]): ModuleFormat {
  const has = (...names: string[]): boolean =>
    manifests.some((json) => names.some((name) => declares(json, name)))
  const keepsModules = manifests.some((json) =>
    JSON.stringify(scriptsOf(json)).includes('experimental-vm-modules'),
  )
  if (keepsModules) return 'esm'
  return has('ts-jest', 'jest-preset-angular') ? 'tsc' : has('@swc/jest', 'next') ? 'swc' : 'babel'
}

/** The runner of a package.json: the one in its `test` script, or else one among its dependencies. */
function runnerIn(json: Json): string | undefined {
  const words = String(scriptsOf(json).test).split(/[\s/]+/)
  const run = words.find((word) => word === 'vitest' || word === 'jest' || OTHER_RUNNERS.test(word))
  if (run || words.includes('--test')) return run ?? 'node:test'
  if (declares(json, 'vitest')) return 'vitest'
  return 'jest' in json || JEST_PACKAGES.some((name) => declares(json, name)) ? 'jest' : undefined
}

/** A file's own import of a runner says more than any manifest. */
function runnerImportedBy(file: FileModel): string | undefined {
  return firstOf(file.record.links.keys(), (link) => {
    const { package: name, guess } = file.targetOf(link)
    const own = name ?? guess ?? ''
    return own === '@jest/globals' ? 'jest' : own === 'vitest' || OTHER_RUNNERS.test(own) ? own : undefined
  })
}

/** The runner whose config lies nearest above a file. */
function runnerConfiguredFor({ codebase, path }: FileModel): string | undefined {
  const configs = codebase.memoize(runnerConfiguredFor, () =>
    codebase.paths.map((each) => RUNNER_CONFIG.exec(each)).filter((match) => match !== null),
  )
  return configs
    .filter(([, folder]) => path.startsWith(folder!))
    .sort((a, b) => b[1]!.length - a[1]!.length)[0]?.[2]
}

/** Each file's index into `RUNNERS`. It can be cached, since the scan reads and watches the same manifests. */
function findRunners(codebase: Codebase): { indexes: Uint8Array } {
  const reader = new Manifests(codebase.root)
  const underJest = new Map<Json | undefined, ModuleFormat>()
  const formatOf = (file: FileModel): ModuleFormat | undefined => {
    const manifests = attempt(() => reader.above(dirname(file.diskPath)).map(({ json }) => json)) ?? []
    const name = runnerImportedBy(file) ?? firstOf(manifests, runnerIn) ?? runnerConfiguredFor(file)
    if (name === 'jest') return remember(underJest, manifests[0], () => formatUnderJest(manifests))
    return name === 'vitest' ? name : undefined
  }
  const indexes = Uint8Array.from(codebase.all, (file) => {
    const format = isTest(file) ? formatOf(file) : undefined
    return RUNNERS.findIndex((runner) => runner?.format === format)
  })
  return { indexes }
}

export function runnerOf({ codebase, index }: FileModel): TestRunner | undefined {
  const find = (): { indexes: Uint8Array } =>
    codebase.stored.index('test runners', () => findRunners(codebase))
  return RUNNERS[codebase.memoize(runnerOf, find).indexes[index]!]
}

const withoutExtension = (path: string): string => path.replace(/(?:\/index)?(?:\.[cm]?[jt]sx?)?$/, '')

/** The files that `vi.mock` or `jest.mock` keeps from loading. An alias is resolved by finding an import that uses it. */
export function mockedBy(test: FileModel, graph: ModuleGraph): FileModel[] {
  const [, , , specifiers] = test.facts('loading')
  if (!specifiers) return []
  const loaded = [...graph.withDependencies([test])].filter(({ fault }) => !fault)
  return specifiers.flatMap((specifier) => {
    const path = withoutExtension(join(dirname(test.diskPath), specifier))
    if (isRelative(specifier)) return loaded.filter(({ diskPath }) => withoutExtension(diskPath) === path)
    const aliased = (file: FileModel): FileModel | undefined => {
      const link = file.imports.findIndex((each) => each.specifier === specifier)
      return link === -1 ? undefined : graph.env.moduleAt(file, link)
    }
    return firstOf(loaded, aliased) ?? []
  })
}
