import type { Codebase } from '../codebase'
import type { FileModel } from '../file'

/** React Native's platform variants. For the file that an import resolves to first, such as `a.ios.ts`: the others. */
export function platformVariantsIn(codebase: Codebase): Map<string | undefined, FileModel[]> {
  return codebase.memoize(platformVariantsIn, () => {
    const variants = new Map<string | undefined, FileModel[]>()
    for (const file of codebase.all.filter(({ record }) => record.repeats)) {
      for (const importIndex of new Set(file.record.repeats)) {
        const [first, ...others] = file
          .linksOf(importIndex)
          .filter((link) => !file.targetOf(link).passes)
          .flatMap((link) => codebase.moduleOf(file.targetOf(link)) ?? [])
        if (first && !file.fault && !file.imports[importIndex]!.filePattern) variants.set(first.path, others)
      }
    }
    return variants
  })
}
