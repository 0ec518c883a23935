// Finds the file that a path in an import means: `./a` or `./a.js` may be `a.ts`, or `a/index.ts`. The compiler's rules
// for extensions come first, and then what only bundlers accept.
import type { ResolutionOptions } from '../../facts/request'
import { firstOf, remember } from '../../support/collections'
import { basename, child, dirname, join } from '../../support/paths'
import type { Disk } from '../disk/disk'
import { workspacesOf } from './manifests/workspaces'

const TS_SUFFIXES = ['.ts', '.tsx', '.d.ts']
const JS_SUFFIXES = ['.js', '.jsx']
/** The endings that only a bundler adds to a path. */
const BUNDLER_SUFFIXES = ['.mts', '.mjs', '.cts', '.cjs', '.json', '.vue', '.svelte'].concat(
  ['.native', '.ios', '.android', '.web'].flatMap((platform) =>
    ['.ts', '.tsx', ...JS_SUFFIXES].map((end) => platform + end),
  ),
)

const DEFAULT_SUFFIXES = [...TS_SUFFIXES, ...JS_SUFFIXES]
const JSX_SUFFIXES = ['.tsx', '.ts', '.d.ts', '.jsx', '.js']
const ESM_SUFFIXES = ['.mts', '.d.mts', '.mjs']
const CJS_SUFFIXES = ['.cts', '.d.cts', '.cjs']
/** For an extension in an import, those that the file may have instead, in the compiler's order. */
const SUBSTITUTES: Record<string, string[]> = {
  '.js': DEFAULT_SUFFIXES,
  '.ts': DEFAULT_SUFFIXES,
  '.d.ts': ['.d.ts', ...DEFAULT_SUFFIXES],
  '.jsx': JSX_SUFFIXES,
  '.tsx': JSX_SUFFIXES,
  '.mjs': ESM_SUFFIXES,
  '.mts': ESM_SUFFIXES,
  '.d.mts': ['.d.mts', ...ESM_SUFFIXES],
  '.cjs': CJS_SUFFIXES,
  '.cts': CJS_SUFFIXES,
  '.d.cts': ['.d.cts', ...CJS_SUFFIXES],
}
export const CODE_SUFFIX = /(?:\.d)?\.[cm]?ts$|\.[cm]?js$|\.[jt]sx$/

type SuffixFilter = (suffix: string) => boolean
const anySuffix: SuffixFilter = () => true
const isTsSuffix: SuffixFilter = (suffix) => /tsx?$/.test(suffix)

export function usesNode10(options: ResolutionOptions): boolean {
  return /^(?:node|node10|classic)$/.test(options.moduleResolution ?? '')
}

export class FileLookup {
  readonly #results = new Map<string, string | undefined>()
  /** The tsconfig's `moduleSuffixes`, such as `.ios`. */
  readonly #moduleSuffixes: string[]
  readonly #passes: SuffixFilter[]

  constructor(
    private readonly disk: Disk,
    options: ResolutionOptions,
  ) {
    this.#moduleSuffixes = options.moduleSuffixes?.length ? options.moduleSuffixes : ['']
    // `node10` looks everywhere for TypeScript first, so it prefers `a/index.ts` to `a.js`. Newer algorithms make one pass.
    this.#passes = usesNode10(options) ? [isTsSuffix, anySuffix] : [anySuffix]
  }

  /** A trailing slash means a folder. */
  at(path: string): string | undefined {
    return this.first([path])
  }

  /** The first file at any of the paths. The compiler's rules are tried on all of them before a bundler's are on any. */
  first(paths: readonly string[]): string | undefined {
    return remember(this.#results, paths.join('\0'), () => {
      const atAnyPath = (
        find: (file: string | undefined, folder: string) => string | undefined,
      ): string | undefined =>
        firstOf(paths, (path) =>
          path.endsWith('/') ? find(undefined, dirname(`${path}.`)) : find(path, path),
        )
      return (
        firstOf(this.#passes, (accepts) =>
          atAnyPath(
            (file, folder) => (file && this.#asFile(file, accepts)) ?? this.#asFolder(folder, accepts),
          ),
        ) ??
        atAnyPath(
          (file, folder) =>
            (file && this.#withSuffix(file, ['', ...BUNDLER_SUFFIXES])) ??
            this.#withSuffix(child(folder, 'index'), BUNDLER_SUFFIXES),
        )
      )
    })
  }

  #asFile(path: string, accepts: SuffixFilter): string | undefined {
    const written = CODE_SUFFIX.exec(path)?.[0]
    if (written) {
      const substitute = this.#withSuffix(
        path.slice(0, -written.length),
        SUBSTITUTES[written]!.filter(accepts),
      )
      if (substitute) return substitute
    }
    // `a.css` and `a.vue` mean those files, even where a typing such as `a.css.d.ts` stands beside them.
    const asset =
      !written && basename(path).includes('.') ? this.#withSuffix(path, ['.ts', '.tsx', '']) : undefined
    return asset ?? this.#withSuffix(path, DEFAULT_SUFFIXES.filter(accepts))
  }

  #asFolder(path: string, accepts: SuffixFilter): string | undefined {
    const folder = this.disk.folder(path)
    if (!folder) return undefined
    const index = (at: string): string | undefined =>
      this.#withSuffix(child(at, 'index'), DEFAULT_SUFFIXES.filter(accepts))
    const json = workspacesOf(this.disk).manifestIn(folder)?.json ?? {}
    const entry = firstOf([json.typings, json.types, json.main], (field) =>
      typeof field === 'string'
        ? (this.#asFile(join(folder, field), accepts) ?? index(join(folder, field)))
        : undefined,
    )
    return entry ?? index(folder)
  }

  #withSuffix(stem: string, suffixes: readonly string[]): string | undefined {
    const folder = this.disk.folder(dirname(stem))
    if (!folder) return undefined
    const name = basename(stem)
    const moduleSuffixes = this.#moduleSuffixes
    for (const suffix of suffixes) {
      for (const platform of suffix ? moduleSuffixes : ['']) {
        const found = this.disk.findIn(folder, name + platform + suffix)
        if (found?.kind === 'file') return found.path
      }
    }
    return undefined
  }
}
