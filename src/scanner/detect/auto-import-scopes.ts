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
    const inner = use.filesMatching(['*/**/package.json']).map(dirname)
    // A path is looked up on the disk, since git usually ignores a list. A glob finds those that it does not.
    const filesFor = ({ paths, sign }: AutoImportList): string[] =>
      paths
        .flatMap((path) =>
          path.includes('*')
            ? use.filesMatching([path]).filter((file) => !inner.some((folder) => isWithin(folder, file)))
            : use.expand(path).flatMap((each) => disk.file(join(use.folder, each)) ?? []),
        )
        .filter((file) => sign?.test(disk.text(file) ?? '') ?? true)
    return autoImports.lists.flatMap((list) => {
      const files = [...new Set(filesFor(list))]
      if (files.length === 0 && !use.isListed) return []
      const usual = stored(join(use.folder, use.expand(list.paths[0]!)[0]!))
      const scope = {
        framework,
        kind: list.of,
        lists: files.map(stored),
        digest: digestOf(files.map((file) => disk.text(file)).join('\0')),
        module: list.module,
        missing: files.length === 0 ? { list: usual, packages: inner.map(stored) } : undefined,
        howToGenerate: autoImports.advice,
      }
      return use.foldersMatching(list.for ?? ['.']).map((folder) => ({ ...scope, folder: stored(folder) }))
    })
  })
}
