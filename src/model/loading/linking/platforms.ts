// Which of `panel.ios.ts`, `panel.android.ts` and `panel.ts` an import of `./panel` loads. A build takes one platform.
import { firstOf, groupBy } from '../../../support/collections'
import { isDeclarationFile } from '../../../support/paths'
import { platformOf } from '../../../frameworks/platforms'
import type { Codebase } from '../../codebase'
import type { FileModel } from '../../file'
import { platformVariantsIn } from '../../imports/variants'

/** `.native` stands for every platform but the web. The file without a suffix serves all that have no other. */
export function variantFor(platform: string, variants: readonly FileModel[]): FileModel | undefined {
  const suffixes = platform === 'web' ? [platform, undefined] : [platform, 'native', undefined]
  return firstOf(suffixes, (suffix) =>
    variants.find(({ path }) => platformOf(path) === suffix && !isDeclarationFile(path)),
  )
}

interface Variants {
  /** Those that pick the same files are in one list. */
  platforms: string[][]
  /** For each file that has variants, those and itself. */
  groups: Map<FileModel, FileModel[]>
}

function findVariants(codebase: Codebase): Variants {
  const groups = new Map<FileModel, FileModel[]>()
  for (const [path, others] of platformVariantsIn(codebase)) {
    const group = [codebase.file(path)!, ...others]
    for (const file of group) groups.set(file, group)
  }
  const suffixes = [...groups.keys()].flatMap(({ path }) => platformOf(path) ?? [])
  const platforms = suffixes.flatMap((suffix) =>
    suffix === 'native' ? ['ios', 'android', 'web'] : ['ios', 'android', suffix],
  )
  const picks = (platform: string): string =>
    [...groups.values()].map((group) => variantFor(platform, group)?.index).join()
  return { platforms: [...groupBy(new Set(platforms), picks).values()], groups }
}

/** Those on which a file can be loaded, in lists that load alike. Without any variants, there is one empty list. */
export function platformsOf(file: FileModel): string[][] {
  const { platforms, groups } = file.codebase.memoize(findVariants, () => findVariants(file.codebase))
  if (platforms.length === 0) return [[]]
  const own = platforms.filter((alike) =>
    alike.some((platform) => variantFor(platform, groups.get(file) ?? [file]) === file),
  )
  return own.length > 0 ? own : [[platformOf(file.path) ?? 'web']]
}
