// Finds the declaration files that a tsconfig covers and the scan does not read, because git ignores them or an option
// leaves them out. The type checker still needs their globals. `next-env.d.ts` is such a file.
import { basename, child, dirname, isDeclarationFile, isWithin } from '../../support/paths'
import type { Disk } from '../disk/disk'
import type { TsConfig } from '../resolve/configs/config'
import { FileTree } from './file-tree'

const GENERATED_NAME = /gen|types|typings/i

/** `seen` holds the declaration files that the scan listed and did not read. `ignored` is `FileTree.ignored`. */
export function unreadTypings(
  config: TsConfig,
  disk: Disk,
  seen: readonly string[],
  ignored: readonly string[],
): string[] {
  const configFolder = dirname(config.path)
  // Under `**/*`, a large folder such as `target` or `coverage` is covered by accident, and is not worth listing.
  const mayHoldTypings = (folder: string): boolean =>
    config.covers(child(folder, 'any.d.ts')) &&
    (GENERATED_NAME.test(basename(folder)) ||
      config.bases.some((base) => base !== configFolder && isWithin(base, folder)))
  const ignoredBases = config.bases.filter((base) => ignored.some((folder) => isWithin(folder, base)))
  const tree = new FileTree(disk, configFolder)
  const enters = (folder: string): boolean =>
    config.covers(child(folder, 'any.d.ts')) || config.bases.includes(folder)
  for (const path of [...ignored.filter(mayHoldTypings), ...ignoredBases]) {
    const folder = disk.folder(path)
    if (folder) tree.walk(folder, { enters })
  }
  const all = new Set([...seen, ...ignored, ...config.files, ...tree.files])
  return [...all].filter((path) => isDeclarationFile(path) && config.covers(path) && disk.file(path)).sort()
}
