// This folder turns the results of the load check into findings. An *early read* is a read of a variable before its
// module has initialised it. An *entry* here is the file that is imported first.
import { StepFlag } from '../../../facts/loading'
import type { Codebase } from '../../../model/codebase'
import type { FileModel } from '../../../model/file'
import type { EarlyRead } from '../../../model/loading/evaluation/simulator'
import { isStale, type ReadEffect } from '../../../model/loading/interpretation/effect'
import { LoadCheck, type LoadFailure } from '../../../model/loading/load-check'
import { isEntry } from '../../../model/packages/entries'
import type { Finding } from '../../../report/finding'
import { remember } from '../../../support/collections'
import { earlyReadFinding, entryFinding, throws } from './findings'
import { storedFindings, type FindingsOf } from './stored-findings'

/** All early reads of one variable in one file are one violation. This is the entry and read chosen to show it. */
interface ReadExample {
  early: EarlyRead
  failure: LoadFailure
  finding?: Finding
}

const idOf = ({ file, owner, name }: ReadEffect): string => `${file.index} ${owner.index} ${name}`

/**
 * Ranks examples, lowest first. A program's entry is the most convincing, then a test. Next, prefer the entry's first
 * early read, where it really stops, and then an entry that is itself in the cycle.
 */
function rankOf({ early, failure: { entry, runner, reads, graph } }: ReadExample): number {
  const isInside =
    graph.inSameTangle(entry, early.initPoint.file) || graph.inSameTangle(entry, early.read.file)
  return (
    (isEntry(entry) ? 0 : runner ? 8 : 16) +
    4 * Number(isStale(early.read)) +
    2 * Number(reads[0] !== early) +
    Number(!isInside)
  )
}

const isBetter = (a: ReadExample, b: ReadExample): boolean =>
  (rankOf(a) - rankOf(b) || a.early.depth - b.early.depth) < 0

function byRead(codebase: Codebase, entries: readonly FileModel[]): FindingsOf {
  const loading = LoadCheck.of(codebase)
  const failures = new Map(entries.map((entry) => [entry, loading.failuresOf(entry)]))
  const byId = new Map<string, ReadExample>()
  const examples = new Map<ReadEffect, ReadExample>()
  for (const failure of [...failures.values()].flat()) {
    for (const early of failure.reads) {
      const example = { early, failure }
      const known = remember(examples, early.read, () => remember(byId, idOf(early.read), () => example))
      if (isBetter(example, known)) Object.assign(known, example)
    }
  }
  const findingOf = ({ read }: EarlyRead): Finding => {
    const example = examples.get(read)!
    return (example.finding ??= earlyReadFinding(example.early, example.failure))
  }
  const lists = new Map<readonly EarlyRead[], Finding[]>()
  return (entry) =>
    failures
      .get(entry)!
      .flatMap(({ reads }) => remember(lists, reads, () => [...new Set(reads.map(findingOf))]))
}

/** Stops at the first read that is certain to throw, because nothing after it runs. */
function byEntry(codebase: Codebase): FindingsOf {
  return (entry) => {
    const findings = new Map<string, Finding>()
    for (const failure of LoadCheck.of(codebase).failuresOf(entry)) {
      for (const early of failure.reads) {
        const { read } = early
        remember(findings, `${read.file.index} ${read.name}`, () => entryFinding(early, failure))
        const isFatal = throws(early) || read.flags & StepFlag.baseClass
        if (isFatal && [read, ...failure.trace(early)].every(({ flags }) => !(flags & StepFlag.conditional)))
          break
      }
    }
    return [...findings.values()]
  }
}

export function findEarlyReads(
  codebase: Codebase,
  entries: readonly FileModel[],
  by: 'read' | 'entry',
): FindingsOf {
  const find = (): FindingsOf => (by === 'read' ? byRead(codebase, entries) : byEntry(codebase))
  return storedFindings(codebase, `early reads by ${by}`, entries, find)
}
