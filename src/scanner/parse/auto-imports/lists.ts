// The names that a file may use without an import. Each parsing thread reads the lists once.
import type { AutoImportScope } from '../../../facts/auto-imports'
import { remember } from '../../../support/collections'
import { attempt } from '../../../support/errors'
import { dirname, isAbsolute, isRelative, join, relative } from '../../../support/paths'
import { readText } from '../../../support/text'
import { readForwardedNames, type NameSource } from './forwarded-names'

type Listed = Record<AutoImportScope['kind'], Map<string, NameSource>>

const INSTALLED = /.*\/node_modules\/(.+)/s
const known = new Map<string, Listed>()

/** A specifier that was relative to its list is an absolute path here, or names its package. */
function listedIn(root: string, scope: AutoImportScope): Listed {
  const listed: Listed = { names: new Map(), tags: new Map() }
  for (const list of scope.lists.map((path) => join(root, path))) {
    const { exports, globals, components } = readForwardedNames(list, attempt(() => readText(list)) ?? '')
    const add = (from: ReadonlyMap<string, NameSource | undefined>, to: Map<string, NameSource>): void => {
      for (const [name, source] of from) {
        // A class is listed as a value and again as a type.
        if (!source || (source.typeOnly && to.has(name))) continue
        const isPath = isRelative(source.specifier) || isAbsolute(source.specifier)
        const path = isPath ? join(dirname(list), source.specifier) : source.specifier
        const installed = isPath && INSTALLED.exec(`/${relative(root, path)}`)?.[1]
        to.set(name, { ...source, specifier: installed || path })
      }
    }
    add(exports, listed[scope.kind])
    add(globals, listed.names)
    add(components, listed.tags)
  }
  return listed
}

export class AutoImportLists {
  readonly #lists: Listed[]

  constructor(
    root: string,
    private readonly file: string,
    readonly scopes: readonly AutoImportScope[],
  ) {
    this.#lists = scopes.map((scope) =>
      remember(known, [root, scope.kind, scope.digest, ...scope.lists].join('\0'), () =>
        listedIn(root, scope),
      ),
    )
  }

  /** With a specifier that the file itself could have written. */
  find(of: AutoImportScope['kind'], name: string): NameSource | undefined {
    const source = this.#lists.findLast((list) => list[of].has(name))?.[of].get(name)
    if (!source || !isAbsolute(source.specifier)) return source
    const path = relative(dirname(this.file), source.specifier)
    return { ...source, specifier: path.startsWith('../') ? path : `./${path}` }
  }

  /** A recursive component names its own tag, which is no import. */
  isOwn({ specifier }: NameSource): boolean {
    return isRelative(specifier) && join(dirname(this.file), specifier) === this.file
  }
}
