// The search behind `haveFile`: finds the files that match a pattern such as `{name}.test.ts` for one file or layer.
import type { Codebase } from '../../model/codebase'
import type { FileModel } from '../../model/file'
import type { LayerModel } from '../../model/layer'
import { baseFoldersOf } from '../../model/layers/folders'
import { compareText, groupBy, lowerBound, remember } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import { basename, fromNative, isWithin, join, relative, storedPath } from '../../support/paths'
import { escapeRegExp, isExclusion, splitGlob, normalizeGlob, type PathTest } from '../../support/pattern'

/**
 * Replaces the subject's name in both the glob and the paths. So a glob is compiled once for all subjects, and a name
 * such as `[id]` is never read as glob syntax.
 */
const PLACEHOLDER = 'SUBJECTSNAME'

/** One part of the pattern, for one subject. */
interface CompanionQuery {
  /** The pattern as a message shows it, from the project's root. */
  shown: string
  candidates(): readonly string[]
  matches(path: string): boolean
}

const stemOf = (name: string): string => name.split('.', 1)[0]!

/** Every way to replace up to `max` occurrences of `name` in a path by the placeholder, including none. */
function withPlaceholders(path: string, name: string, max: number): string[] {
  const at = max > 0 ? path.indexOf(name) : -1
  if (at === -1) return [path]
  return [
    ...withPlaceholders(path.slice(at + name.length), name, max - 1).map(
      (rest) => path.slice(0, at) + PLACEHOLDER + rest,
    ),
    ...withPlaceholders(path.slice(at + 1), name, max).map((rest) => path.slice(0, at + 1) + rest),
  ]
}

export class CompanionSearch {
  readonly #tests = new Map<string, PathTest>()

  constructor(
    private readonly codebase: Codebase,
    private readonly parts: readonly (string | RegExp)[],
  ) {}

  from(element: FileModel | LayerModel): { found: string[]; expected: string[] } {
    const isFile =
      element.kind === 'file' || this.codebase.file(element.definition.folder)?.name === element.name
    const name = isFile ? element.name.replace(/(?<!^)\.[^.]*$/, '') : element.name
    const folders = element.kind === 'file' ? [element.path.replace(/\/?[^/]*$/, '')] : baseFoldersOf(element)
    const queries = (part: string | RegExp): CompanionQuery[] =>
      folders.map((folder) =>
        typeof part === 'string'
          ? this.#globQuery(part, folder, name)
          : this.#regExpQuery(part, folder, name),
      )
    const unwanted = this.parts.filter(isExclusion).flatMap((part) => queries(part.slice(1)))
    const wanted = this.parts.filter((part) => !isExclusion(part))
    const found = wanted.flatMap((part) => {
      // A file does not count as its own companion, although `{name}.*` matches it.
      const itself = element.kind === 'file' && /\{name\\?\}/.test(String(part)) ? element.path : undefined
      return queries(part).flatMap(({ candidates, matches }) =>
        candidates().filter((path) => path !== itself && matches(path)),
      )
    })
    return {
      found: [...new Set(found)].filter((path) => !unwanted.some(({ matches }) => matches(path))),
      get expected() {
        return [...new Set(wanted.flatMap(queries).map(({ shown }) => shown))]
      },
    }
  }

  #globQuery(written: string, folder: string, name: string): CompanionQuery {
    const { root } = this.codebase
    const onDisk = fromNative(written, '\\')
    // Refuse an absolute path, unless it is ambiguous: in a container the root may be `/app` and hold a folder `app`.
    if (isWithin(root, onDisk) && !this.codebase.has(root.split('/')[1]!))
      throw new CannotCheckError(
        `In haveFile(), a leading / stands for the project's root. Write /${relative(root, onDisk)} in place of ${written}.`,
      )
    const marked = written.replaceAll('{name}', PLACEHOLDER)
    const from = /^[/\\]/.test(marked) ? root : join(root, folder || '.')
    const [, above, glob] = /^((?:\.\.(?:\/|$))*)(.*)$/s.exec(
      normalizeGlob(marked.replace(/^[/\\]/, ''), from),
    )!
    const start = storedPath(root, join(from, above || '.'))
    if (isWithin('..', start))
      throw new CannotCheckError(
        `${written} leads from ${folder || 'the root'} out of ${root}, where no file is known. Load the project from a folder that holds both.`,
      )
    const prefix = start && `${start}/`
    const named = (text: string): string => text.split(PLACEHOLDER).join(name)
    const { base, rest } = splitGlob(glob!, () => false)
    const test = remember(this.#tests, glob!, () => this.codebase.compile(glob || '**'))
    const marks = glob!.split(PLACEHOLDER).length - 1
    // For `/test/**\/{name}.test.ts`, testing every path for every subject would take quadratic time.
    const canLookUpByStem = rest.includes('/') && basename(rest).startsWith(`${PLACEHOLDER}.`)
    return {
      shown: prefix + named(glob!),
      candidates: () =>
        canLookUpByStem ? this.#withStem(stemOf(basename(name))) : this.#startingWith(prefix + named(base)),
      matches: (path) =>
        path.startsWith(prefix) && withPlaceholders(path.slice(prefix.length), name, marks).some(test),
    }
  }

  #regExpQuery({ source, flags }: RegExp, folder: string, name: string): CompanionQuery {
    const prefix = folder && `${folder}/`
    const expression = new RegExp(source.split(/\\?\{name\\?\}/).join(escapeRegExp(name)), flags)
    return {
      shown: `${expression} in ${folder || 'the root'}`,
      candidates: () => this.#startingWith(prefix),
      matches: (path) => path.startsWith(prefix) && path.slice(prefix.length).search(expression) !== -1,
    }
  }

  #startingWith(prefix: string): readonly string[] {
    const { codebase } = this
    const hidden = codebase.snapshot.index.unlisted.find((folder) => prefix.startsWith(`${folder}/`))
    if (hidden)
      throw new CannotCheckError(`Cannot list the files in ${hidden}. Check the folder's permissions.`)
    const sorted = codebase.memoize('sorted paths', () => codebase.paths.toSorted(compareText))
    return sorted.slice(lowerBound(sorted, prefix), lowerBound(sorted, `${prefix}\uffff`))
  }

  #withStem(stem: string): readonly string[] {
    const { codebase } = this
    return (
      codebase
        .memoize('paths by stem', () => groupBy(codebase.paths, (path) => stemOf(basename(path))))
        .get(stem) ?? []
    )
  }
}
