// Tells production code from tests, fixtures, examples and tooling, which `init`, `cycles` and `graph` leave out.
import type { Project } from '../../language/subjects/project'
import type { FileModel } from '../../model/file'
import { entryPointsOf } from '../../model/packages/entries'
import { groupBy } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import { basename, dirname, isWithin, relative } from '../../support/paths'
import { listed, plural } from '../../support/text'

export interface ProductSources {
  /** Patterns for `loadProject`'s `exclude` option. */
  exclude: string[]
  /** The folders in `exclude` that hold test helpers. */
  tests: string[]
  /** The production files that cannot be parsed. */
  unreadable: string[]
  /** The other production files. */
  files: FileModel[]
  /** A sentence about what was left out, if anything was. */
  remark?: string
}

/** More unparsable files than this are an error to fix first, not a list to put in a spec. */
const MAX_UNREADABLE = 20
const TESTS = ['**/*.{test,spec,test-d,stories}.*', '**/__{tests,mocks,fixtures}__']
const NON_SOURCE_FOLDER =
  /^(?:\..*|tests?|specs?|e2e|cypress|fixtures?|docs?|examples?|scripts|bench(?:marks?)?|coverage|dist|build|out|public|static|vendor|_(?:cjs|esm|types))$/
/** Matches a path up to its first folder of fixtures or examples. */
const SAMPLES = /^(?:[^/]+\/)*?_*(?:(?:test[-_]?)?fixtures?|examples?)_*(?=\/)/
const HOLDS_TESTS = /(?:^|\/)(?:tests?|specs?|e2e|cypress)$/
/** Top-level folders that are usually served as they are, though some projects keep their sources there. */
const SERVED = /^(?:public|static)$/
const TEST_FOLDER = /\/(?:tests?|e2e|cypress)(?=\/)/g

function filesExcept({ codebase }: Project, patterns: readonly string[]): FileModel[] {
  const isExcluded = codebase.compile(patterns)
  return codebase.files.filter(({ path }) => !isExcluded(path))
}

/** Patterns for tests, fixtures, examples, and the top-level folders that hold no production code. */
export function nonSourcePatterns(project: Project): string[] {
  const files = filesExcept(project, TESTS)
  const beside = nonSourceFolders(files.map(({ path }) => path)).flatMap((top) =>
    SERVED.test(top) ? servedIn(top, files) : top,
  )
  return [...TESTS, ...beside, ...innerFolders(project, filesExcept(project, [...TESTS, ...beside]))]
}

export function findSources(project: Project, excluded: readonly string[]): ProductSources {
  const { root, codebase } = project
  const exclude = [...new Set([...nonSourcePatterns(project), ...excluded])]
  const kept = filesExcept(project, exclude)
  if (kept.length === 0) throw new CannotCheckError(`There are no source files under ${root}.`)
  const unparsed = kept.filter((file) => file.record.fault)
  const unreadable = unparsed.length > MAX_UNREADABLE ? [] : unparsed
  const files = kept.filter((file) => !unreadable.includes(file))
  const reasons = [
    ...(filesExcept(project, TESTS).length < codebase.files.length ? ['test files'] : []),
    ...exclude.slice(TESTS.length),
    ...unreadable.map(({ path }) => `${path} (cannot be parsed)`),
  ]
  const count = codebase.files.length - files.length
  const others = filesExcept(project, TESTS)
  const holdsHelpers = (folder: string): boolean => others.some(({ path }) => path.startsWith(`${folder}/`))
  return {
    exclude,
    tests: exclude.filter((each) => HOLDS_TESTS.test(each) && holdsHelpers(each)),
    unreadable: unreadable.map(({ path }) => path),
    files,
    remark: count > 0 ? `Left out ${plural(count, 'file')}: ${listed(reasons)}` : undefined,
  }
}

/**
 * The top-level folders, such as `docs` and `scripts`, that are not production code. Empty if the repository has no
 * other code.
 */
function nonSourceFolders(paths: readonly string[]): string[] {
  const tops = [...new Set(paths.flatMap((path) => /^[^/]+(?=\/)/.exec(path)?.[0] ?? []))]
  const others = tops.filter((top) => NON_SOURCE_FOLDER.test(top))
  return others.length < tops.length ||
    paths.some((path) => !path.includes('/') && !/^\.|\.config\./.test(path))
    ? others
    : []
}

/**
 * What to leave out of a folder such as `public`: all of it, or only its children that hold no sources. A file counts
 * as a source if it is in `src`, needs compiling, or imports or is imported by another. Vendored libraries are told
 * by their paths.
 */
function servedIn(top: string, files: readonly FileModel[]): string[] {
  const isVendored = (path: string): boolean =>
    /\/(?:vendors?|third[-_]party|bower_components|build|dist)\/|\.min\.\w+$/.test(path)
  const linked = new Set(
    files.flatMap((file) =>
      file.writtenDependencies.flatMap((each) => (each.file ? [file.path, each.file] : [])),
    ),
  )
  const isSource = (path: string): boolean =>
    !isVendored(path) &&
    (path.startsWith(`${top}/src/`) || !/\.(?:[cm]?js|d\.ts)$/.test(path) || linked.has(path))
  const paths = files.map(({ path }) => path).filter((path) => path.startsWith(`${top}/`))
  if (!paths.some(isSource)) return [top]
  const byChild = groupBy(paths, (path) => path.split('/', 2).join('/'))
  return [...byChild].filter(([, inside]) => !inside.some(isSource)).map(([place]) => place)
}

/**
 * Patterns for fixtures and examples at any depth, and for each package's test folder. Such a folder is kept if
 * production code imports it, if it holds a framework's routes, or if it is a package in `apps`.
 */
function innerFolders({ codebase }: Project, files: readonly FileModel[]): string[] {
  const packages = new Set(codebase.paths.filter((path) => path.endsWith('/package.json')).map(dirname))
  const folderOf = (path: string = ''): string | undefined =>
    SAMPLES.exec(path)?.[0] ?? testFolderOf(path, packages)
  const byFolder = groupBy(files, ({ path }) => folderOf(path))
  if (!byFolder.has(undefined)) return []
  const isApplication = (folder: string): boolean =>
    packages.has(folder) && /(?:^|\/)apps\/[^/]+$/.test(folder)
  // An example with its own package.json is a separate project, so its routes do not count.
  const isRoute = (folder: string, file: FileModel): boolean =>
    entryPointsOf(file).some(({ kind }) => kind === 'framework') &&
    ![...packages].some((each) => isWithin(folder, each))
  const own = [...byFolder].filter(
    ([folder, inside]) =>
      folder === undefined || isApplication(folder) || inside.some((file) => isRoute(folder, file)),
  )
  // Iterating a Set also visits the items that are added meanwhile.
  const used = new Set(own.map(([folder]) => folder))
  for (const folder of used) {
    for (const file of byFolder.get(folder) ?? [])
      for (const dependency of file.writtenDependencies) used.add(folderOf(dependency.file))
  }
  const folders = [...byFolder.keys()].filter((folder) => folder !== undefined)
  return [...groupBy(folders, basename)].flatMap(([name, same]) => {
    const unused = same.filter((folder) => !used.has(folder))
    return unused.length === same.length && SAMPLES.test(`${name}/`) ? `**/${name}` : unused
  })
}

/**
 * The test folder that contains the path, if it is directly in a package or its `src`. A deeper `test` folder may be
 * a feature.
 */
function testFolderOf(path: string, packages: ReadonlySet<string>): string | undefined {
  for (const { 0: name, index } of path.matchAll(TEST_FOLDER)) {
    const parent = path.slice(0, index)
    if (parent === 'src' || packages.has(parent.replace(/\/src$/, ''))) return parent + name
  }
  return undefined
}

/** Throws if some files cannot be read, with a line for each broken file or config, and the flag that leaves it out. */
export function assertUsable(needed: readonly FileModel[]): void {
  const files = needed.filter((file) => file.fault)
  if (files.length === 0) return
  const pathToExclude = (file: FileModel): string =>
    file.record.fault ? file.path : relative(file.codebase.root, dirname(file.configPath!))
  const lines = [...groupBy(files, pathToExclude)].map(
    ([place, [first]]) => `\n  ${first!.fault}${/^(?:\.\.|$)/.test(place) ? '' : `\n    --exclude ${place}`}`,
  )
  const more = lines.length > 10 ? `\n  and ${lines.length - 10} more` : ''
  throw new CannotCheckError(
    `${plural(files.length, 'file')} could not be read. Fix the cause, or leave the files out with --exclude:${lines.slice(0, 10).join('')}${more}`,
  )
}
