// Which files share a program, and which global declarations that program must always hold.
//
// A program holds only the files that rules ask about, and what those import. But `declare global` and
// `declare module` change types in files that never import them. Each program starts with all such declarations, so
// that an answer is the same whatever else is asked.
import type { ImportTarget } from '../../facts/snapshot'
import { compareText, remember } from '../../support/collections'
import { isDeclarationFile } from '../../support/paths'
import type { CheckedFile, CheckedProject } from '../project'

/**
 * The files of one tsconfig share a program. Files that their nearest tsconfig does not include share a second one,
 * where they get that config's options and globals without adding their own globals to the first.
 */
export function programKeyOf({ configPath = '', record }: CheckedFile): string {
  return record.uncovered ? `${configPath}\0left out` : configPath
}

export interface GlobalInputs {
  /** The project's own files that declare globals or augment modules. */
  globals: CheckedFile[]
  /** The imports of installed packages, whose typings may do the same. Sorted by specifier. */
  packages: Map<string, [importer: CheckedFile, link: number][]>
  /** The absolute paths of the tsconfig's `.d.ts` files that the scan left out, such as those that git ignores. */
  unscannedTypings: readonly string[]
}

export function targetsOf(file: CheckedFile): ImportTarget[] {
  return Array.from(file.record.links, (_, link) => file.targetOf(link))
}

/** The global inputs of the program that a file belongs to. */
export function globalInputsOf({ configPath, record }: CheckedFile, project: CheckedProject): GlobalInputs {
  const isInProgram = (file: CheckedFile): boolean =>
    file.configPath === configPath &&
    (record.uncovered ||
      !file.record.uncovered ||
      (file.record.global === true && isDeclarationFile(file.path)))
  const reached = new Set(project.all.filter(isInProgram))
  const packages: GlobalInputs['packages'] = new Map()
  for (const file of reached) {
    targetsOf(file).forEach(({ file: path, package: name, subpath = '' }, link) => {
      const next = project.file(path)
      if (next) reached.add(next)
      else if (name !== undefined && path === undefined)
        remember(packages, name + subpath, () => []).push([file, link])
    })
  }
  return {
    globals: project.all.filter((file) => file.record.global && reached.has(file)),
    packages: new Map([...packages].sort(([a], [b]) => compareText(a, b))),
    unscannedTypings:
      project.snapshot.index.configs.find(({ path }) => path === configPath)?.unreadTypings ?? [],
  }
}
