// The basis of an index is the state of the project that it was built from. Comparing it with today's tells which
// files' rows are outdated.
import { DIGEST_LENGTH } from '../../facts/tables/tables'
import { PackedLists } from '../../graph/packed-lists'
import type { Codebase } from '../codebase'
import type { FileModel } from '../file'
import { platformVariantsIn } from '../imports/variants'

/** `paths` and `digests` are kept as bytes, so that a run without changes need not decode them. */
export interface IndexBasis {
  paths: Uint8Array
  digests: Uint8Array
  /** `counterpartsIn` as JSON. If that changes, every row is outdated. */
  variants: string
  /** For each import, the index of the file that it leads to, or -1. A file's imports start at its `linkStarts`. */
  modules: Int32Array
  linkStarts: Uint32Array
}

const textOf = (bytes: Uint8Array): string =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString()

/**
 * Files that are imported as one: a name from `a.ios.ts` also refers to `a.android.ts`, and one from `a.d.ts` to
 * `a.js`.
 */
function counterpartsIn(codebase: Codebase): [first: string | undefined, others: FileModel[]][] {
  const implementations = codebase.all.flatMap(({ path }): [string, FileModel[]][] => {
    const implementation = codebase.implementationOf(path)
    return implementation ? [[path, [implementation]]] : []
  })
  return [...platformVariantsIn(codebase), ...implementations]
}

export function basisOf(codebase: Codebase): IndexBasis {
  return codebase.memoize(basisOf, () => {
    const { tables, index } = codebase.snapshot
    const moduleOfTarget = index.targets.map(
      (target) => (codebase.moduleOf(target) ?? codebase.file(target.augments))?.index ?? -1,
    )
    const variants = counterpartsIn(codebase).map(([first, others]) => [
      first,
      others.map(({ path }) => path),
    ])
    return {
      paths: Buffer.from(tables.paths.join('\0')),
      digests: Buffer.from(tables.digests),
      variants: JSON.stringify(variants),
      modules: tables.links.map((link) => moduleOfTarget[link >> 1]!),
      linkStarts: tables.linkStarts,
    }
  })
}

interface BasisChanges {
  /** For each file of the earlier basis, its index today, or -1. */
  moved: Int32Array
  /** Today's indexes of the files in which a name may now refer to something else. */
  outdated: ReadonlySet<number>
}

export function changesSince(earlier: IndexBasis, codebase: Codebase): BasisChanges {
  const basis = basisOf(codebase)
  const moved = Int32Array.from(textOf(earlier.paths).split('\0'), (path) => codebase.file(path)?.index ?? -1)
  const [before, now] = [textOf(earlier.digests), textOf(basis.digests)]
  const digestAt = (digests: string, at: number): string =>
    digests.slice(at * DIGEST_LENGTH, (at + 1) * DIGEST_LENGTH)

  const hasSameLinks = (was: number, is: number): boolean => {
    const [oldStart, start] = [earlier.linkStarts[was]!, basis.linkStarts[is]!]
    const count = basis.linkStarts[is + 1]! - start
    if (earlier.linkStarts[was + 1]! - oldStart !== count) return false
    for (let at = 0; at < count; at++) {
      const [oldModule, module] = [earlier.modules[oldStart + at]!, basis.modules[start + at]!]
      if (module === -1 ? oldModule !== -1 : moved[oldModule] !== module) return false
    }
    return true
  }
  const isSame = new Uint8Array(codebase.all.length)
  if (earlier.variants === basis.variants)
    moved.forEach((is, was) => {
      if (is !== -1 && digestAt(before, was) === digestAt(now, is) && hasSameLinks(was, is)) isSame[is] = 1
    })
  const changed = codebase.all.filter(({ index, fault }) => !isSame[index] || fault)
  return { moved, outdated: affectedBy(changed, codebase) }
}

/** The changed files, the files that re-export from them, directly or not, and the importers of all those. */
function affectedBy(changed: readonly FileModel[], codebase: Codebase): Set<number> {
  const { all } = codebase
  const { modules, linkStarts } = basisOf(codebase)
  const importers = new PackedLists(linkStarts, modules).inverted(all.length)
  const counterparts = counterpartsIn(codebase)
  const sources = new Set(changed)
  const affected = new Set(changed.map(({ index }) => index))
  for (const source of sources) {
    for (const [first, others] of counterparts)
      if (others.includes(source)) sources.add(codebase.file(first)!)
    for (const index of importers.at(source.index))
      if (affected.size < affected.add(index).size && reexports(all[index]!)) sources.add(all[index]!)
  }
  return affected
}

function reexports(file: FileModel): boolean {
  const { named, stars } = file.facts('exports')
  const imported = new Set(file.imports.flatMap(({ names }) => names.map(({ local }) => local)))
  return (
    stars.length > 0 ||
    named.some(({ from, local }) => from !== undefined || (local && imported.has(local.split('.')[0])))
  )
}
