// Which of `panel.ios.ts`, `panel.android.ts` and `panel.ts` an import of `./panel` loads. A build takes one platform.
import { platformOf } from '../../../frameworks/platforms'
import { firstOf, groupBy } from '../../../support/collections'
import { isDeclarationFile } from '../../../support/paths'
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

interface VariantGroups {
  /** The platforms, in groups that pick the same files and so need only one check. */
  platforms: string[][]
  /** For each file that has variants, all of them, itself included. */
  groups: Map<FileModel, FileModel[]>
}

function findVariants(codebase: Codebase): VariantGroups {
  const groups = new Map<FileModel, FileModel[]>()
  for (const [path, others] of platformVariantsIn(codebase)) {
    const group = [codebase.file(path)!, ...others]
    for (const file of group) groups.set(file, group)
  }
  const suffixes = [...groups.keys()].flatMap(({ path }) => platformOf(path) ?? [])
  const platforms = suffixes.flatMap((suffix) =>
    suffix === 'native' ? ['ios', 'android', 'web'] : ['ios', 'android', suffix],
  )
  const pickedFiles = (platform: string): string =>
    [...groups.values()].map((group) => variantFor(platform, group)?.index).join()
  return { platforms: [...groupBy(new Set(platforms), pickedFiles).values()], groups }
}

/** The groups of platforms on which a file can be loaded. A project without variants has one empty group. */
export function platformsOf(file: FileModel): string[][] {
  const { platforms, groups } = file.codebase.memoize(findVariants, () => findVariants(file.codebase))
  if (platforms.length === 0) return [[]]
  const own = platforms.filter((group) =>
    group.some((platform) => variantFor(platform, groups.get(file) ?? [file]) === file),
  )
  return own.length > 0 ? own : [[platformOf(file.path) ?? 'web']]
}
