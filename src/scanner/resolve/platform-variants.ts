// Where `a.ios.ts` lies beside `a.android.ts`, the build decides which one an import of `./a` loads. So the import gets
// a link to each.
import { remember } from '../../support/collections'
import { basename, child, dirname, isSourceFile } from '../../support/paths'
import { PLATFORM } from '../../frameworks/platforms'
import type { Disk } from '../disk/disk'
import { workspacesOf } from './manifests/workspaces'

const SUFFIXES = ['.ts', '.tsx', '.js', '.jsx']
const NATIVE_PACKAGES = ['react-native', 'react-native-web', 'expo']

const stemOf = (name: string): string => name.replace(PLATFORM, '').replace(/(?:\.d)?\.[jt]sx?$/, '')

export class PlatformVariants {
  /** For each folder, the names of its files for one platform. */
  readonly #platformFiles = new Map<string, string[]>()

  constructor(private readonly disk: Disk) {}

  /** The other files that an import can load in place of the one that it was resolved to. */
  variantsOf(file: string | undefined, importer: string, specifier: string): string[] {
    if (!file) return []
    const folder = dirname(file)
    const platformFiles = remember(this.#platformFiles, folder, () =>
      this.disk
        .entriesIn(folder)
        .map(({ name }) => name)
        .filter((name) => PLATFORM.test(name)),
    )
    // A specifier with an extension or a platform names one file.
    if (
      platformFiles.length === 0 ||
      !isSourceFile(file) ||
      isSourceFile(specifier) ||
      PLATFORM.test(`${specifier}.js`)
    )
      return []
    const stem = stemOf(basename(file))
    const variants = platformFiles.filter((name) => stemOf(name) === stem).sort()
    if (variants.length === 0) return []
    // Outside React Native, `config.web.ts` is a name like any other. There the variants come from `moduleSuffixes`,
    // which rules out the file without a platform.
    const isNative = NATIVE_PACKAGES.some((name) =>
      workspacesOf(this.disk).declaredRange(dirname(importer), name),
    )
    if (!isNative && variants.every((name) => name.includes('.web.'))) return []
    const withoutPlatform = SUFFIXES.map((end) => stem + end).filter(
      (name) => isNative && this.disk.findIn(folder, name),
    )
    return [...variants, ...withoutPlatform.slice(0, 1)]
      .map((name) => child(folder, name))
      .filter((path) => path !== file && path !== importer)
  }
}
