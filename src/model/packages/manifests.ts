import { remember } from '../../support/collections'
import { CannotCheckError, messageOf } from '../../support/errors'
import { statOf } from '../../support/files'
import { isObject, parseConfig, type Json, type Manifest } from '../../support/json'
import { lazy } from '../../support/lazy'
import { child, dirname, storedPath } from '../../support/paths'
import { readText } from '../../support/text'
import { workspaceGlobs } from '../../support/workspace-globs'

const yaml = lazy<typeof import('yaml')>('yaml')

/** A package.json with only these fields is no package. It only tells Node or a bundler how to treat a folder's files. */
const MARKER_FIELDS = new Set(['type', 'sideEffects'])

/**
 * Reads package.json and similar files from disk. Each instance serves one check or one selection and is then dropped,
 * so an edit cannot leave a stale answer. Folders are absolute paths.
 */
export class Manifests {
  readonly #files = new Map<string, Json | undefined>()
  readonly #texts = new Map<string, string | undefined>()
  readonly #above = new Map<string, Manifest[]>()

  constructor(private readonly root: string) {}

  /** A folder's package.json, or else its Deno config. */
  in(folder: string): Json | undefined {
    return this.read(folder, 'package.json') ?? this.#deno(folder)
  }

  /** The package.json files of the packages that hold a folder, nearest first. */
  above(folder: string): Manifest[] {
    return remember(this.#above, folder, () => {
      const json = this.read(folder, 'package.json')
      const fields = Object.keys(json ?? {})
      const isOnlyMarker = fields.length > 0 && fields.every((field) => MARKER_FIELDS.has(field))
      const rest = dirname(folder) === folder ? [] : this.above(dirname(folder))
      return json && !(isOnlyMarker && rest.length > 0) ? [{ folder, json }, ...rest] : rest
    })
  }

  workspaceGlobs(folder: string): string[] {
    return workspaceGlobs({
      manifest: this.read(folder, 'package.json'),
      pnpm: this.read(folder, 'pnpm-workspace.yaml'),
      lerna: this.read(folder, 'lerna.json'),
      deno: this.#deno(folder),
    })
  }

  #deno(folder: string): Json | undefined {
    return this.read(folder, 'deno.json') ?? this.read(folder, 'deno.jsonc')
  }

  text(folder: string, name: string): string | undefined {
    return remember(this.#texts, child(folder, name), (path) =>
      statOf(path)?.isFile() ? readText(path) : undefined,
    )
  }

  read(folder: string, name: string): Json | undefined {
    return remember(this.#files, child(folder, name), (path) => {
      if (!statOf(path)?.isFile()) return undefined
      const shown = storedPath(this.root, path)
      try {
        const value: unknown = name.endsWith('.yaml')
          ? yaml().parse(readText(path))
          : parseConfig(readText(path), shown)
        return isObject(value) ? value : {}
      } catch (error) {
        throw new CannotCheckError(`This check needs ${shown}, which cannot be read: ${messageOf(error)}`)
      }
    })
  }
}
