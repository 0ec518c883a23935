// Proposes paths for the spec, best first: beside the other tests, named like them and in their language.
import { groupBy } from '../../../support/collections'
import { ancestors, child, dirname, isWithin, relative } from '../../../support/paths'
import type { TestSuite } from './suites'
import { jestLoadsModules, type Toolchain } from './toolchain'

export const SPEC_STEM = 'architecture'

/** Folders that may hold any test. In a more specific one, such as `src/routes`, a new file could have a meaning. */
const GENERIC_FOLDER = /^(?:src|lib|app|tests?|specs?|__tests__|unit)$/

/** The distinct keys, the most frequent first. */
function byFrequency<T>(items: readonly T[], keyOf: (item: T) => string): string[] {
  return [...groupBy(items, keyOf)].sort((a, b) => b[1].length - a[1].length).map(([key]) => key)
}

/** The extension for a spec that is written in JavaScript. */
export function plainExtension(toolchain: Toolchain): string {
  const { runner, manifest, installed } = toolchain
  // Jest finds .cjs files from version 30 on. Before that, it reads a .js file as CommonJS even in a module package.
  const findsCjs = runner === 'jest' && Number.parseInt(installed?.version ?? '30') >= 30
  return findsCjs && manifest.type === 'module' && !jestLoadsModules(toolchain) ? 'cjs' : 'js'
}

function extensionsFor(toolchain: Toolchain, tests: readonly string[], isTyped: boolean): string[] {
  const { runner, config, declares } = toolchain
  const compiles =
    runner === 'vitest' ||
    declares('@babel/preset-typescript') ||
    (config !== undefined && (tests.length > 0 || ['ts-jest', '@swc/jest'].some(declares)))
  const plain = plainExtension(toolchain)
  const used = byFrequency(tests, (path) => /\.(\w+?)x?$/.exec(path)![1]!.replace(/^js$/, plain))
  const all = [...(tests.length > 0 ? used : isTyped ? ['ts'] : []), plain, 'js', 'ts', 'mjs']
  return all.filter(
    (each) =>
      (compiles || !each.endsWith('ts')) &&
      (each !== 'mjs' || runner === 'vitest' || jestLoadsModules(toolchain)),
  )
}

function foldersFor({ folder, roots }: TestSuite, tests: readonly string[]): string[] {
  const topOf = (path: string): string => relative(folder, dirname(path)).replace(/(?<!\.\.)\/.*/s, '')
  const general = byFrequency(tests, topOf).flatMap((top) => {
    if (top === '' || top === '.') return folder
    if (!GENERIC_FOLDER.test(top.replace(/^(?:\.\.\/)+/, ''))) return []
    const inside = tests.filter((path) => topOf(path) === top)
    const chain = ancestors(dirname(inside[0]!)).filter((each) =>
      inside.every((path) => isWithin(each, path)),
    )
    // Go down to `tests/unit` if it holds every test in `tests`, but not to a specific folder such as `src/cart`.
    return (
      chain.find((each) =>
        relative(folder, each)
          .split('/')
          .every((name) => name === '..' || GENERIC_FOLDER.test(name)),
      ) ?? []
    )
  })
  const above = byFrequency(tests, dirname).flatMap((each) =>
    ancestors(each)
      .reverse()
      .filter((one) => one !== folder && isWithin(folder, one)),
  )
  const named = above.filter((each) => /\/(?:src|tests?|__tests__)$/.test(each))
  // Jest's rootDir is often `src` itself.
  const own = /\/(?:src|tests?)$/.test(folder) ? [folder] : []
  return [...new Set([...own, ...general, child(folder, 'test'), ...named, ...roots, ...above])]
}

/** `tests` are the suite's own. `isTyped` says whether the project is written in TypeScript. Paths are absolute. */
export function specPathsFor(
  toolchain: Toolchain,
  suite: TestSuite,
  tests: readonly string[],
  isTyped: boolean,
): string[] {
  const endingsBy = (shape: RegExp): string[] => byFrequency(tests, (path) => shape.exec(path)?.[1] ?? 'test')
  // `cart.service.spec.ts` suggests `.spec`. A longer ending such as `.unit.test` is tried last, in case the runner
  // finds only that.
  const endings = [
    ...endingsBy(/\.(test|spec)\.\w+$/),
    'test',
    'spec',
    ...endingsBy(/\/[^./]+(?:\.[^/]+?)??\.((?:[^./]+\.)?[^./]+)\.\w+$/),
  ]
  const folders = foldersFor(suite, tests).slice(0, 20)
  return [...new Set(extensionsFor(toolchain, tests, isTyped))].flatMap((extension) =>
    folders.flatMap((folder) =>
      [...new Set(endings)].map((ending) => child(folder, `${SPEC_STEM}.${ending}.${extension}`)),
    ),
  )
}
