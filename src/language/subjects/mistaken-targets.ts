// Notices for targets that look right, often because they were ported from another tool, but miss the imports they
// are meant for. Here a path never matches a package, and `packages()` never matches an alias of the project's own
// files.
import type { ImportTarget } from '../../facts/snapshot'
import type { Codebase } from '../../model/codebase'
import { packageNameOf } from '../../support/paths'
import type { PathTest } from '../../support/pattern'
import type { Packages } from '../arguments/packages'

/**
 * Prints a notice if a RegExp of paths would match an imported package in dependency-cruiser. That tool knows a
 * package by its path under `node_modules`, or by its specifier if it is built in or not installed.
 */
export function notifyOfPackageInPaths(
  codebase: Codebase,
  regExps: readonly RegExp[],
  { file, guess, package: name = guess, subpath = '' }: ImportTarget,
  isNotExcluded: PathTest,
): void {
  if (file !== undefined || name === undefined) return
  const specifier = name + subpath
  const spellings = name.startsWith('node:')
    ? [specifier, specifier.slice('node:'.length)]
    : [specifier, `node_modules/${specifier}/`]
  const found = regExps.find((each) =>
    spellings.some((path) => path.search(each) !== -1 && isNotExcluded(path)),
  )
  if (found)
    codebase.notify(
      `${found} is matched only against the project's files, so it misses the imports of the package ${name}.\n` +
        `To count them, add packages('${name}') to the target. If only files are meant, start the RegExp at a folder, as in /^src\\//.`,
    )
}

/** Made-up packages. Only a catch-all such as `packages('*')` matches them, and that is not aimed at an alias. */
const ANY_PACKAGES: ImportTarget[] = [{ package: 'zq0' }, { package: '@zq0/zq0' }]

/** Prefixes of aliases. A framework's virtual module, such as `#imports`, starts alike but counts as a package. */
const ALIAS = /^(?:[@~]\/|#|\$lib\b)/

/** Prints a notice if `packages()` matches a specifier that is really an alias of a file outside the target. */
export function notifyOfAliasInPackages(codebase: Codebase, wanted: Packages, hasFile: PathTest): void {
  const { targets } = codebase.snapshot.index
  const mapped = codebase.memoize(notifyOfAliasInPackages, () =>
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
        `${missed.mapped} is not a package: a config maps it to ${missed.file}, so "${name}" does not cover its imports.\n` +
          `Make its folder the target, as in '${missed.file!.replace(/(?:\/src)?\/[^/]*$/, '')}', or write haveImport('${missed.mapped}').`,
      )
  }
}
