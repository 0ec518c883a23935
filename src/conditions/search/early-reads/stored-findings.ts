// Caches the findings of `loadSafely` on disk, so that a later run on the same code can skip the simulation.
import type { Codebase } from '../../../model/codebase'
import type { FileModel } from '../../../model/file'
import type { Hop } from '../../../model/imports/import-graph'

import type { Finding } from '../../../report/finding'
import { remember } from '../../../support/collections'

export type FindingsOf = (entry: FileModel) => Finding[]

interface StoredFindings {
  /** The entries' file indexes, joined. Empty if there were too many findings to store. */
  entries: string
  findings: (Omit<Finding, 'chain' | 'details' | 'fix'> & {
    hops: Hop[]
    lines: string[]
    advice: string[]
  })[]
  /** For each entry, the indexes of its findings. */
  lists: number[][]
}

/** Storing a finding means computing its chain, details and fix, which is too slow for many. */
const MAX_STORED = 100
/** A placeholder for the path prefix, which depends on the working directory. */
const PREFIX = '\0'

const idOf = (entries: readonly FileModel[]): string => entries.map(({ index }) => index).join()

function toStored(entries: readonly FileModel[], findingsOf: FindingsOf): StoredFindings {
  const numbers = new Map<Finding, number>()
  const lists: number[][] = []
  for (const entry of entries) {
    lists.push(findingsOf(entry).map((finding) => remember(numbers, finding, () => numbers.size)))
    if (numbers.size > MAX_STORED) return { entries: '', findings: [], lists: [] }
  }
  const findings = [...numbers.keys()].map(({ chain, details, fix, ...rest }) => ({
    ...rest,
    hops: chain!(),
    lines: details!(PREFIX),
    advice: [fix!(PREFIX), fix!(PREFIX, true)],
  }))
  return { entries: idOf(entries), findings, lists }
}

export function storedFindings(
  { stored }: Codebase,
  name: string,
  entries: readonly FileModel[],
  find: () => FindingsOf,
): FindingsOf {
  let found: FindingsOf | undefined
  const compute: FindingsOf = (entry) => (found ??= find())(entry)
  const cached =
    stored.keepsIndexes && stored.index(`${name} from ${entries.length}`, () => toStored(entries, compute))
  if (!cached || cached.entries !== idOf(entries)) return compute
  const findings = cached.findings.map(({ hops, lines, advice, ...rest }): Finding => ({
    ...rest,
    chain: () => hops,
    details: (prefix) => lines.map((line) => line.replaceAll(PREFIX, () => prefix)),
    fix: (prefix, forAll = false) => advice[Number(forAll)]!.replaceAll(PREFIX, () => prefix),
  }))
  const lists = new Map(entries.map((entry, at) => [entry, cached.lists[at]!]))
  return (entry) => lists.get(entry)!.map((at) => findings[at]!)
}
