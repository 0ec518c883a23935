import type { Codebase } from '../codebase'
import type { FileModel } from '../file'

/** For the file that an import leads to first, the other platforms' files. */
export function platformVariantsIn(codebase: Codebase): Map<string | undefined, FileModel[]> {
  return codebase.memoize(platformVariantsIn, () => {
    const variants = new Map<string | undefined, FileModel[]>()
    for (const file of codebase.all.filter(({ record }) => record.repeats)) {
      for (const from of new Set(file.record.repeats)) {
        const [first, ...others] = file
          .linksOf(from)
          .filter((link) => !file.targetOf(link).passes)
          .flatMap((link) => codebase.moduleOf(file.targetOf(link)) ?? [])
        if (first && !file.fault && !file.imports[from]!.filePattern) variants.set(first.path, others)
      }
    }
    return variants
  })
}
