// Which files count for `init` and `graph`: the product's own.
import type { Project } from '../../language/subjects/project'
import type { FileModel } from '../../model/file'
import { entryPointsOf } from '../../model/packages/entries'
import { groupBy } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import { basename, dirname, isWithin, relative } from '../../support/paths'
import { listed, plural } from '../../support/text'

export interface ProductSources {
  /** For the `exclude` option. */
  exclude: string[]
  /** Those folders in `exclude` that hold the tests' helpers. */
  tests: string[]
  /** The paths of files that would count, and cannot be parsed. */
  unreadable: string[]
  /** Those that count. */
  files: FileModel[]
  /** What was left out, for a person, if anything was. */
  remark?: string
}

/** More unreadable files than this are a problem to fix first, not a list to put in a spec. */
const MOST_UNREADABLE = 20
const TESTS = ['**/*.{test,spec,test-d,stories}.*', '**/__{tests,mocks,fixtures}__']
const BESIDE_SOURCES =
  /^(?:\..*|tests?|specs?|e2e|cypress|fixtures?|docs?|examples?|scripts|bench(?:marks?)?|coverage|dist|build|out|public|static|vendor|_(?:cjs|esm|types))$/
/** A path up to its first folder of fixtures or examples. */
const SAMPLES = /^(?:[^/]+\/)*?_*(?:(?:test[-_]?)?fixtures?|examples?)_*(?=\/)/
const HOLDS_TESTS = /(?:^|\/)(?:tests?|specs?|e2e|cypress)$/
/** Top folders that are served as they are, unless a bundler takes its sources from there. */
const SERVED = /^(?:public|static)$/
const TEST_FOLDER = /\/(?:tests?|e2e|cypress)(?=\/)/g

function without({ codebase }: Project, patterns: readonly string[]): FileModel[] {
  const isExcluded = codebase.compile(patterns)
  return codebase.files.filter(({ path }) => !isExcluded(path))
}

/** Patterns for tests, fixtures, examples, and the top folders that are not the product's. */
export function nonSourcePatterns(project: Project): string[] {
  const files = without(project, TESTS)
  const beside = foldersBesideSources(files.map(({ path }) => path)).flatMap((top) =>
    SERVED.test(top) ? servedIn(top, files) : top,
  )
  return [...TESTS, ...beside, ...innerFolders(project, without(project, [...TESTS, ...beside]))]
}

export function findSources(project: Project, asked: readonly string[]): ProductSources {
  const { root, codebase } = project
  const exclude = [...new Set([...nonSourcePatterns(project), ...asked])]
  const kept = without(project, exclude)
  if (kept.length === 0) throw new CannotCheckError(`There are no source files under ${root}.`)
  const unparsed = kept.filter((file) => file.record.fault)
  const unreadable = unparsed.length > MOST_UNREADABLE ? [] : unparsed
  const files = kept.filter((file) => !unreadable.includes(file))
  const reasons = [
    ...(without(project, TESTS).length < codebase.files.length ? ['test files'] : []),
    ...exclude.slice(TESTS.length),
    ...unreadable.map(({ path }) => `${path} (cannot be parsed)`),
  ]
  const count = codebase.files.length - files.length
  const others = without(project, TESTS)
  const holdsHelpers = (folder: string): boolean => others.some(({ path }) => path.startsWith(`${folder}/`))
  return {
    exclude,
    tests: exclude.filter((each) => HOLDS_TESTS.test(each) && holdsHelpers(each)),
    unreadable: unreadable.map(({ path }) => path),
    files,
    remark: count > 0 ? `Left out ${plural(count, 'file')}: ${listed(reasons)}` : undefined,
  }
}

/** The top folders that hold code but not the product's, unless nothing else does. */
function foldersBesideSources(paths: readonly string[]): string[] {
  const tops = [...new Set(paths.flatMap((path) => /^[^/]+(?=\/)/.exec(path)?.[0] ?? []))]
  const others = tops.filter((top) => BESIDE_SOURCES.test(top))
  return others.length < tops.length ||
    paths.some((path) => !path.includes('/') && !/^\.|\.config\./.test(path))
    ? others
    : []
}

/**
 * What to leave out of a folder such as `public`: all of it, or only those of its files and folders that hold no sources.
 * Sources lie in a `src`, need compiling, or import each other. Copies of libraries may do so too, and go by their names.
 */
function servedIn(top: string, files: readonly FileModel[]): string[] {
  const isCopy = (path: string): boolean =>
    /\/(?:vendors?|third[-_]party|bower_components|build|dist)\/|\.min\.\w+$/.test(path)
  const linked = new Set(
    files.flatMap((file) =>
      file.writtenDependencies.flatMap((each) => (each.file ? [file.path, each.file] : [])),
    ),
  )
  const isSource = (path: string): boolean =>
    !isCopy(path) &&
    (path.startsWith(`${top}/src/`) || !/\.(?:[cm]?js|d\.ts)$/.test(path) || linked.has(path))
  const paths = files.map(({ path }) => path).filter((path) => path.startsWith(`${top}/`))
  if (!paths.some(isSource)) return [top]
  const byChild = groupBy(paths, (path) => path.split('/', 2).join('/'))
  return [...byChild].filter(([, inside]) => !inside.some(isSource)).map(([place]) => place)
}

/**
 * Patterns for fixtures and examples at any depth, and for each package's folder of tests.
 * A folder that the product imports is part of it, whatever its name. So is a framework's route, and a package in `apps`.
 */
function innerFolders({ codebase }: Project, files: readonly FileModel[]): string[] {
  const packages = new Set(codebase.paths.filter((path) => path.endsWith('/package.json')).map(dirname))
  const folderOf = (path: string = ''): string | undefined =>
    SAMPLES.exec(path)?.[0] ?? testFolderOf(path, packages)
  const byFolder = groupBy(files, ({ path }) => folderOf(path))
  if (!byFolder.has(undefined)) return []
  const isApplication = (folder: string): boolean =>
    packages.has(folder) && /(?:^|\/)apps\/[^/]+$/.test(folder)
  // An example with a package.json of its own is a project apart, whatever framework it shows.
  const isRoute = (folder: string, file: FileModel): boolean =>
    entryPointsOf(file).some(({ kind }) => kind === 'framework') &&
    ![...packages].some((each) => isWithin(folder, each))
  const own = [...byFolder].filter(
    ([folder, inside]) =>
      folder === undefined || isApplication(folder) || inside.some((file) => isRoute(folder, file)),
  )
  // A set's loop also visits what is added on the way.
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

/** Directly in a package or its `src`. Any deeper, a folder named `test` may well be a feature. */
function testFolderOf(path: string, packages: ReadonlySet<string>): string | undefined {
  for (const { 0: name, index } of path.matchAll(TEST_FOLDER)) {
    const parent = path.slice(0, index)
    if (parent === 'src' || packages.has(parent.replace(/\/src$/, ''))) return parent + name
  }
  return undefined
}

/** Throws if some cannot be read, with a line for each config or file and the flag that leaves it out. */
export function assertUsable(needed: readonly FileModel[]): void {
  const files = needed.filter((file) => file.fault)
  if (files.length === 0) return
  const placeOf = (file: FileModel): string =>
    file.record.fault ? file.path : relative(file.codebase.root, dirname(file.configPath!))
  const lines = [...groupBy(files, placeOf)].map(
    ([place, [first]]) => `\n  ${first!.fault}${/^(?:\.\.|$)/.test(place) ? '' : `\n    --exclude ${place}`}`,
  )
  const more = lines.length > 10 ? `\n  and ${lines.length - 10} more` : ''
  throw new CannotCheckError(
    `${plural(files.length, 'file')} could not be read. Fix the cause, or leave the files out with --exclude:${lines.slice(0, 10).join('')}${more}`,
  )
}
