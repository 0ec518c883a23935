// Looks names up in the lists of auto-imports that apply to a file. Each parsing thread reads a list only once.
import type { AutoImportScope } from '../../../facts/auto-imports'
import { remember } from '../../../support/collections'
import { attempt } from '../../../support/errors'
import { dirname, isAbsolute, isRelative, join, pathInNodeModules, relative } from '../../../support/paths'
import { readText } from '../../../support/text'
import { readForwardedNames, type NameSource } from './forwarded-names'

type SourcesByKind = Record<AutoImportScope['kind'], Map<string, NameSource>>

const cache = new Map<string, SourcesByKind>()

/** A path in a list becomes an absolute path here. One that leads into node_modules becomes a package's specifier. */
function readLists(root: string, scope: AutoImportScope): SourcesByKind {
  const sources: SourcesByKind = { names: new Map(), tags: new Map() }
  for (const list of scope.lists.map((path) => join(root, path))) {
    const { exports, globals, components } = readForwardedNames(list, attempt(() => readText(list)) ?? '')
    const add = (from: ReadonlyMap<string, NameSource | undefined>, to: Map<string, NameSource>): void => {
      for (const [name, source] of from) {
        // A class is listed as a value and again as a type.
        if (!source || (source.typeOnly && to.has(name))) continue
        const isPath = isRelative(source.specifier) || isAbsolute(source.specifier)
        const path = isPath ? join(dirname(list), source.specifier) : source.specifier
        const installed = isPath && pathInNodeModules(relative(root, path))
        to.set(name, { ...source, specifier: installed || path })
      }
    }
    add(exports, sources[scope.kind])
    add(globals, sources.names)
    add(components, sources.tags)
  }
  return sources
}

export class AutoImportLists {
  readonly #lists: SourcesByKind[]

  constructor(
    root: string,
    private readonly file: string,
    readonly scopes: readonly AutoImportScope[],
  ) {
    this.#lists = scopes.map((scope) =>
      remember(cache, [root, scope.kind, scope.digest, ...scope.lists].join('\0'), () =>
        readLists(root, scope),
      ),
    )
  }

  /** Where a name comes from, with a specifier that is relative to the file, as if the file had written the import. */
  find(kind: AutoImportScope['kind'], name: string): NameSource | undefined {
    const source = this.#lists.findLast((list) => list[kind].has(name))?.[kind].get(name)
    if (!source || !isAbsolute(source.specifier)) return source
    const path = relative(dirname(this.file), source.specifier)
    return { ...source, specifier: path.startsWith('../') ? path : `./${path}` }
  }

  /** Whether a source is the file itself. A recursive component uses its own tag, and that is no import. */
  isSameFile({ specifier }: NameSource): boolean {
    return isRelative(specifier) && join(dirname(this.file), specifier) === this.file
  }
}
