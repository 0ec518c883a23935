// `loadSafely`. `model/loading` simulates module evaluation, and `search/early-reads` words what it finds.
import { assertOneOf, rejectExtra } from '../language/arguments/checks'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { verdict } from '../language/define/verdicts'
import type { ProjectFile } from '../language/subjects/file-and-declaration'
import type { Layer } from '../language/subjects/layer'
import { rejectUnknownOptions } from '../loader/options'
import { filesOf } from '../model/element'
import type { FileModel } from '../model/file'
import { ImportGraph } from '../model/imports/import-graph'
import { LoadCheck } from '../model/loading/load-check'
import type { Finding } from '../report/finding'
import type { FindingsOf } from './search/early-reads/stored-findings'
import { findEarlyReads } from './search/early-reads/find-early-reads'

/**
 * Options of `loadSafely`.
 * @example expect(project.entries()).toLoadSafely({ by: 'entry' })
 */
export interface LoadOptions {
  /**
   * What counts as one violation: each early `read` (the default), or each `entry` file that leads to one. With
   * `entry`, a read that the baseline allows for one entry is still a new violation for another.
   * @example loadSafely({ by: 'entry' })
   */
  by?: 'read' | 'entry'
}

/**
 * The file can be imported first without any module reading a variable before it is initialised, as happens in import
 * cycles ("Cannot access 'X' before initialization").
 * @example expect(project.files()).toLoadSafely()
 */
export function loadSafely(options: LoadOptions = {}): Condition<ProjectFile | Layer> {
  rejectExtra('loadSafely', arguments)
  rejectUnknownOptions('loadSafely', options, ['by'])
  const { by = 'read' } = options
  assertOneOf(by, ['read', 'entry'], 'The option by of loadSafely()')
  const description = by === 'entry' ? 'load safely, entry by entry' : 'load safely'
  return defineCondition({
    description,
    kinds: ['file', 'layer'],
    prepare({ codebase }) {
      const graph = ImportGraph.of(codebase, { ignoreTypes: true })
      const traversed = new Set<number>()
      const entries = new Set<FileModel>()
      /** Computed lazily for all the entries that have failed so far, so that each read is shown by its best entry. */
      let findingsOf: FindingsOf | undefined

      return (element) => {
        const files = filesOf(element)
        graph.checkReachableFiles(
          files.map(({ index }) => index),
          () => false,
          traversed,
        )
        const unsafe = files.filter((file) => !LoadCheck.of(codebase).isSafe(file))
        if (unsafe.length === 0) return verdict(element, true, description)
        const before = entries.size
        for (const file of unsafe) entries.add(file)
        if (entries.size > before) findingsOf = undefined
        const findings = (): Finding[] => [
          ...new Set(unsafe.flatMap((findingsOf ??= findEarlyReads(codebase, [...entries], by)))),
        ]
        return { met: false, findings }
      }
    },
  })
}
