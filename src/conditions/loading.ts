import { rejectExtra } from '../language/arguments/checks'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { verdict } from '../language/define/verdicts'
import type { ProjectFile } from '../language/subjects/code'
import type { Layer } from '../language/subjects/layer'
import { filesOf } from '../model/element'
import { ImportGraph } from '../model/imports/import-graph'
import type { Read } from '../model/loading/effect'
import { Loading, type Mishap } from '../model/loading/loading'
import type { EarlyRead } from '../model/loading/player'
import type { Finding } from '../report/finding'
import { remember } from '../support/collections'
import { earlyReadFinding } from './search/early-read-findings'

/** All reads of one variable in one file are one violation, shown by the best way that any entry has to it. */
interface Sighting {
  early: EarlyRead
  mishap: Mishap
  finding?: Finding
}

/** A read that no other comes before is the one that the entry really stops at. */
const rankOf = ({ early, mishap }: Sighting): number =>
  2 * Number(mishap.reads[0] !== early) + Number(!mishap.isInside)

const isBetter = (a: Sighting, b: Sighting): boolean =>
  (rankOf(a) - rankOf(b) || a.early.depth - b.early.depth) < 0

/**
 * Imported first, it loads without any module reading a variable before that is initialised.
 * @example expect(project.files()).toLoadSafely()
 */
export function loadSafely(): Condition<ProjectFile | Layer> {
  rejectExtra('loadSafely', arguments, 0)
  const description = 'load safely'
  return defineCondition({
    description,
    kinds: ['file', 'layer'],
    prepare({ codebase }) {
      const graph = ImportGraph.of(codebase, { ignoreTypes: true })
      const traversed = new Set<number>()
      const byKey = new Map<string, Sighting>()
      const byRead = new Map<Read, Sighting>()
      const lists = new Map<readonly EarlyRead[], Finding[]>()

      const sight = (early: EarlyRead, mishap: Mishap): void => {
        const { file, owner, name } = early.read
        const sighting = { early, mishap }
        const known = remember(byRead, early.read, () =>
          remember(byKey, `${file.index} ${owner.index} ${name}`, () => sighting),
        )
        if (isBetter(sighting, known)) Object.assign(known, sighting)
      }
      const findingOf = ({ read }: EarlyRead): Finding => {
        const sighting = byRead.get(read)!
        const { early, mishap } = sighting
        return (sighting.finding ??= earlyReadFinding(
          early,
          mishap.trace(early),
          Loading.of(codebase).tangles,
        ))
      }
      const findingsOf = ({ reads }: Mishap): Finding[] =>
        remember(lists, reads, () => [...new Set(reads.map(findingOf))])

      return (element) => {
        const files = filesOf(element)
        graph.traverse(
          files.map(({ index }) => index),
          () => false,
          traversed,
        )
        const mishaps = files.flatMap((file) => Loading.of(codebase).mishapsOf(file))
        if (mishaps.length === 0) return verdict(element, true, description)
        for (const mishap of mishaps) for (const early of mishap.reads) sight(early, mishap)
        const findings = (): Finding[] =>
          mishaps.length === 1 ? findingsOf(mishaps[0]!) : [...new Set(mishaps.flatMap(findingsOf))]
        return { met: false, findings }
      }
    },
  })
}
