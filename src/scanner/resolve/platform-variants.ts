// `a.ios.ts` beside `a.android.ts`: which of them an import of `./a` loads depends on the build.
import { remember } from '../../support/collections'
import { basename, child, dirname, isSourceFile } from '../../support/paths'
import { PLATFORM } from '../../frameworks/platforms'
import type { Disk } from '../disk/disk'
import { workspacesOf } from './manifests/workspaces'

const SUFFIXES = ['.ts', '.tsx', '.js', '.jsx']
const NATIVE_PACKAGES = ['react-native', 'react-native-web', 'expo']

const stemOf = (name: string): string => name.replace(PLATFORM, '').replace(/(?:\.d)?\.[jt]sx?$/, '')

export class PlatformVariants {
  /** For each folder, the names that have a platform in them. */
  readonly #marked = new Map<string, string[]>()

  constructor(private readonly disk: Disk) {}

  /** The other files that an import can load in place of the one that it was resolved to. */
  variantsOf(file: string | undefined, importer: string, specifier: string): string[] {
    if (!file) return []
    const folder = dirname(file)
    const marked = remember(this.#marked, folder, () =>
      [...(this.disk.list(folder)?.values() ?? [])]
        .map(({ name }) => name)
        .filter((name) => PLATFORM.test(name)),
    )
    if (
      marked.length === 0 ||
      !isSourceFile(file) ||
      isSourceFile(specifier) ||
      PLATFORM.test(`${specifier}.js`)
    )
      return []
    const stem = stemOf(basename(file))
    const variants = marked.filter((name) => stemOf(name) === stem).sort()
    if (variants.length === 0) return []
    // Outside React Native, `config.web.ts` is a name like any other, and `moduleSuffixes` rules out the plain file.
    const isNative = NATIVE_PACKAGES.some((name) =>
      workspacesOf(this.disk).declaredRange(dirname(importer), name),
    )
    if (!isNative && variants.every((name) => name.includes('.web.'))) return []
    const shared = SUFFIXES.map((end) => stem + end).filter(
      (name) => isNative && this.disk.findIn(folder, name),
    )
    return [...variants, ...shared.slice(0, 1)]
      .map((name) => child(folder, name))
      .filter((path) => path !== file && path !== importer)
  }
}
