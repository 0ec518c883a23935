// Finds the lists of auto-imports that a project's frameworks generate, and the folders that each serves.
import type { AutoImportScope } from '../../facts/auto-imports'
import { digestOf } from '../../facts/stamps'
import type { AutoImportList } from '../../frameworks/framework'
import { dirname, isWithin, join, storedPath } from '../../support/paths'
import type { Disk } from '../disk/disk'
import type { FrameworkUse } from './detect-frameworks'

export function findAutoImportScopes(
  disk: Disk,
  root: string,
  uses: readonly FrameworkUse[],
): AutoImportScope[] {
  const stored = (path: string): string => storedPath(root, path)
  return uses.flatMap((use) => {
    const { name: framework, autoImports } = use.framework
    if (!autoImports) return []
    const innerPackages = use.filesMatching(['*/**/package.json']).map(dirname)
    // Git usually ignores a list, so a plain path is looked up on the disk. A glob finds no ignored file.
    const filesFor = ({ paths, marker }: AutoImportList): string[] =>
      paths
        .flatMap((path) =>
          path.includes('*')
            ? use
                .filesMatching([path])
                .filter((file) => !innerPackages.some((folder) => isWithin(folder, file)))
            : use.expand(path).flatMap((each) => disk.file(join(use.folder, each)) ?? []),
        )
        .filter((file) => marker?.test(disk.text(file) ?? '') ?? true)
    return autoImports.lists.flatMap((list) => {
      const files = [...new Set(filesFor(list))]
      // A missing list counts only for a package that lists the framework itself.
      if (files.length === 0 && !use.isListed) return []
      const usualPath = stored(join(use.folder, use.expand(list.paths[0]!)[0]!))
      const scope = {
        framework,
        kind: list.kind,
        lists: files.map(stored),
        digest: digestOf(files.map((file) => disk.text(file)).join('\0')),
        module: list.module,
        missing: files.length === 0 ? { list: usualPath, packages: innerPackages.map(stored) } : undefined,
        howToGenerate: autoImports.howToGenerate,
      }
      return use
        .foldersMatching(list.folders ?? ['.'])
        .map((folder) => ({ ...scope, folder: stored(folder) }))
    })
  })
}
