// From a path as an import writes it to the file that it means: the compiler's suffix rules first, then
// what only bundlers accept.
import type { ResolutionOptions } from '../../facts/request'
import { firstOf, remember } from '../../support/collections'
import { basename, child, dirname, join } from '../../support/paths'
import type { Disk } from '../disk/disk'
import { workspacesOf } from './manifests/workspaces'

const TYPED = ['.ts', '.tsx', '.d.ts']
const UNTYPED = ['.js', '.jsx']
const BUNDLED = ['.mts', '.mjs', '.cts', '.cjs', '.json', '.vue', '.svelte'].concat(
  ['.native', '.ios', '.android', '.web'].flatMap((platform) =>
    ['.ts', '.tsx', ...UNTYPED].map((end) => platform + end),
  ),
)

const PLAIN = [...TYPED, ...UNTYPED]
const WITH_JSX = ['.tsx', '.ts', '.d.ts', '.jsx', '.js']
const MODULE = ['.mts', '.d.mts', '.mjs']
const COMMON = ['.cts', '.d.cts', '.cjs']
const STANDS_FOR: Record<string, string[]> = {
  '.js': PLAIN,
  '.ts': PLAIN,
  '.d.ts': ['.d.ts', ...PLAIN],
  '.jsx': WITH_JSX,
  '.tsx': WITH_JSX,
  '.mjs': MODULE,
  '.mts': MODULE,
  '.d.mts': ['.d.mts', ...MODULE],
  '.cjs': COMMON,
  '.cts': COMMON,
  '.d.cts': ['.d.cts', ...COMMON],
}
export const CODE_SUFFIX = /(?:\.d)?\.[cm]?ts$|\.[cm]?js$|\.[jt]sx$/

type Accepts = (suffix: string) => boolean
const anySuffix: Accepts = () => true
const typedSuffix: Accepts = (suffix) => /tsx?$/.test(suffix)

export function usesNode10(options: ResolutionOptions): boolean {
  return /^(?:node|node10|classic)$/.test(options.moduleResolution ?? '')
}

export class FileLookup {
  readonly #results = new Map<string, string | undefined>()
  readonly #platforms: string[]
  readonly #passes: Accepts[]

  constructor(
    private readonly disk: Disk,
    options: ResolutionOptions,
  ) {
    this.#platforms = options.moduleSuffixes?.length ? options.moduleSuffixes : ['']
    // The old algorithm prefers `a/index.ts` to `a.js`. The newer ones go by place first.
    this.#passes = usesNode10(options) ? [typedSuffix, anySuffix] : [anySuffix]
  }

  /** A trailing slash means a folder. */
  at(path: string): string | undefined {
    return this.first([path])
  }

  /** Each pass tries every place, so that what only a bundler accepts never hides the compiler's answer. */
  first(paths: readonly string[]): string | undefined {
    return remember(this.#results, paths.join('\0'), () => {
      const inAny = (
        find: (file: string | undefined, folder: string) => string | undefined,
      ): string | undefined =>
        firstOf(paths, (path) =>
          path.endsWith('/') ? find(undefined, dirname(`${path}.`)) : find(path, path),
        )
      return (
        firstOf(this.#passes, (accepts) =>
          inAny((file, folder) => (file && this.#file(file, accepts)) ?? this.#folder(folder, accepts)),
        ) ??
        inAny(
          (file, folder) =>
            (file && this.#withSuffix(file, ['', ...BUNDLED])) ??
            this.#withSuffix(child(folder, 'index'), BUNDLED),
        )
      )
    })
  }

  #file(path: string, accepts: Accepts): string | undefined {
    const written = CODE_SUFFIX.exec(path)?.[0]
    if (written) {
      const swapped = this.#withSuffix(path.slice(0, -written.length), STANDS_FOR[written]!.filter(accepts))
      if (swapped) return swapped
    }
    // `a.css` and `a.vue` mean those files, even where a typing such as `a.css.d.ts` stands beside them.
    const asset =
      !written && basename(path).includes('.') ? this.#withSuffix(path, ['.ts', '.tsx', '']) : undefined
    return asset ?? this.#withSuffix(path, PLAIN.filter(accepts))
  }

  #folder(path: string, accepts: Accepts): string | undefined {
    const folder = this.disk.folder(path)
    if (!folder) return undefined
    const index = (at: string): string | undefined =>
      this.#withSuffix(child(at, 'index'), PLAIN.filter(accepts))
    const json = workspacesOf(this.disk).manifestIn(folder)?.json ?? {}
    const entry = firstOf([json.typings, json.types, json.main], (field) =>
      typeof field === 'string'
        ? (this.#file(join(folder, field), accepts) ?? index(join(folder, field)))
        : undefined,
    )
    return entry ?? index(folder)
  }

  #withSuffix(stem: string, suffixes: readonly string[]): string | undefined {
    const folder = this.disk.folder(dirname(stem))
    if (!folder) return undefined
    const name = basename(stem)
    for (const suffix of suffixes) {
      const platforms = this.#platforms
      for (const platform of suffix ? platforms : ['']) {
        const found = this.disk.findIn(folder, name + platform + suffix)
        if (found?.kind === 'file') return found.path
      }
    }
    return undefined
  }
}
