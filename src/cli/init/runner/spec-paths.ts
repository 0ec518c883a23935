// Paths for a spec, best first: where the other tests are, named like them and in their language.
import { groupBy } from '../../../support/collections'
import { ancestors, child, dirname, isWithin, relative } from '../../../support/paths'
import type { TestSuite } from './suites'
import { jestLoadsModules, type Toolchain } from './toolchain'

export const SPEC_STEM = 'architecture'

/** Folders that hold tests of any subject. A deeper one, such as `src/routes`, may give its files a meaning. */
const GENERAL = /^(?:src|lib|app|tests?|specs?|__tests__|unit)$/

/** The distinct keys, the most frequent first. */
function commonest<T>(items: readonly T[], keyOf: (item: T) => string): string[] {
  return [...groupBy(items, keyOf)].sort((a, b) => b[1].length - a[1].length).map(([key]) => key)
}

/** The extension of a spec in JavaScript. */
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
  const used = commonest(tests, (path) => /\.(\w+?)x?$/.exec(path)![1]!.replace(/^js$/, plain))
  const all = [...(tests.length > 0 ? used : isTyped ? ['ts'] : []), plain, 'js', 'ts', 'mjs']
  return all.filter(
    (each) =>
      (compiles || !each.endsWith('ts')) &&
      (each !== 'mjs' || runner === 'vitest' || jestLoadsModules(toolchain)),
  )
}

function foldersFor({ folder, roots }: TestSuite, tests: readonly string[]): string[] {
  const topOf = (path: string): string => relative(folder, dirname(path)).replace(/(?<!\.\.)\/.*/s, '')
  const general = commonest(tests, topOf).flatMap((top) => {
    if (top === '' || top === '.') return folder
    if (!GENERAL.test(top.replace(/^(?:\.\.\/)+/, ''))) return []
    const inside = tests.filter((path) => topOf(path) === top)
    const chain = ancestors(dirname(inside[0]!)).filter((each) =>
      inside.every((path) => isWithin(each, path)),
    )
    // `tests/unit` if it holds all of `tests`, but not `src/cart`.
    return (
      chain.find((each) =>
        relative(folder, each)
          .split('/')
          .every((name) => name === '..' || GENERAL.test(name)),
      ) ?? []
    )
  })
  const above = commonest(tests, dirname).flatMap((each) =>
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
  const kindOf = (shape: RegExp): string[] => commonest(tests, (path) => shape.exec(path)?.[1] ?? 'test')
  // `cart.service.spec.ts` asks for `.spec`. Only if the runner finds no such name does `.unit.test` stay whole.
  const kinds = [
    ...kindOf(/\.(test|spec)\.\w+$/),
    'test',
    'spec',
    ...kindOf(/\/[^./]+(?:\.[^/]+?)??\.((?:[^./]+\.)?[^./]+)\.\w+$/),
  ]
  const folders = foldersFor(suite, tests).slice(0, 20)
  return [...new Set(extensionsFor(toolchain, tests, isTyped))].flatMap((extension) =>
    folders.flatMap((folder) =>
      [...new Set(kinds)].map((kind) => child(folder, `${SPEC_STEM}.${kind}.${extension}`)),
    ),
  )
}
