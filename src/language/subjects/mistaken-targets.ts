// Targets that read right, as they were ported from another tool, and would miss the imports that they are meant for.
// A path never matches a package here, and `packages()` never matches what a config maps to the project's own files.
import type { Target as Destination } from '../../facts/snapshot'
import type { Codebase } from '../../model/codebase'
import { packageNameOf } from '../../support/paths'
import type { PathTest } from '../../support/pattern'
import type { Packages } from '../arguments/packages'

/**
 * Names a package that a RegExp of paths would find in dependency-cruiser, which knows it by its path under
 * `node_modules` or, if it is built in or not installed, by its specifier. `isKept` tells what no exclusion removes.
 */
export function noticePackageInPaths(
  codebase: Codebase,
  expressions: readonly RegExp[],
  { file, guess, package: name = guess, subpath = '' }: Destination,
  isKept: PathTest,
): void {
  if (file !== undefined || name === undefined) return
  const specifier = name + subpath
  const spellings = name.startsWith('node:')
    ? [specifier, specifier.slice('node:'.length)]
    : [specifier, `node_modules/${specifier}/`]
  const found = expressions.find((each) => spellings.some((path) => path.search(each) !== -1 && isKept(path)))
  if (found)
    codebase.notify(
      `${found} is tried only on the project's files, so it does not find the imports of the package ${name}.\n` +
        `To count them, add packages('${name}') to the target. If only files are meant, start the RegExp at a folder, as in /^src\\//.`,
    )
}

/** Only a name that stands for every package matches one of these, and that is not meant for an alias. */
const ANY_PACKAGES: Destination[] = [{ package: 'zq0' }, { package: '@zq0/zq0' }]

/** No package is named so. A framework's own modules, such as `#imports`, are packages where they are imported. */
const ALIAS = /^(?:[@~]\/|#|\$lib\b)/

/** Names an import that `packages()` fits as it is written, and that leads to a file which the target leaves out. */
export function noticeMappedNames(codebase: Codebase, wanted: Packages, hasFile: PathTest): void {
  const { targets } = codebase.snapshot.index
  const mapped = codebase.memoize(noticeMappedNames, () =>
    targets.filter((each) => each.mapped !== undefined),
  )
  for (const name of wanted.each()) {
    const [written] = name.names
    if (typeof written === 'string' && ALIAS.test(written) && !targets.some((each) => name.includes(each)))
      codebase.notify(
        `${written} is an alias, and packages() does not cover the files that it leads to. Make their folder the target, or use haveImport.`,
      )
    if (ANY_PACKAGES.some((each) => name.includes(each))) continue
    const missed = mapped.find(({ mapped: specifier, file }) => {
      const head = packageNameOf(specifier!)
      return name.includes({ package: head, subpath: specifier!.slice(head.length) }) && !hasFile(file!)
    })
    if (missed)
      codebase.notify(
        `${missed.mapped} is no package: a config maps it to ${missed.file}, so "${name}" does not cover its imports.\n` +
          `Make its folder the target, as in '${missed.file!.replace(/(?:\/src)?\/[^/]*$/, '')}', or write haveImport('${missed.mapped}').`,
      )
  }
}
