import { describeValue } from '../language/arguments/brand'
import { rejectExtra } from '../language/arguments/checks'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { verdict } from '../language/define/verdicts'
import type { ProjectFile } from '../language/subjects/code'
import type { Layer } from '../language/subjects/layer'
import { rejectUnknownOptions } from '../loader/options'
import { filesOf } from '../model/element'
import type { FileModel } from '../model/file'
import { ImportGraph } from '../model/imports/import-graph'
import { LoadCheck } from '../model/loading/load-check'
import type { Finding } from '../report/finding'
import { CannotCheckError } from '../support/errors'
import type { FindingsOf } from './search/early-reads/stored-findings'
import { findEarlyReads } from './search/early-reads/find-early-reads'

/**
 * Options of `loadSafely`.
 * @example expect(project.entries()).toLoadSafely({ by: 'entry' })
 */
export interface LoadOptions {
  /**
   * What one violation is: a `read` that comes too early, however many files lead to it (the default), or each `entry`
   * that gets to one. In a baseline, a read that is frozen for one entry is then new for another.
   */
  by?: 'read' | 'entry'
}

/**
 * Imported first, it loads without any module reading a variable before that is initialised.
 * @example expect(project.files()).toLoadSafely()
 */
export function loadSafely(options: LoadOptions = {}): Condition<ProjectFile | Layer> {
  rejectExtra('loadSafely', arguments)
  rejectUnknownOptions('loadSafely', options, ['by'])
  const { by = 'read' } = options
  if (by !== 'read' && by !== 'entry')
    throw new CannotCheckError(
      `The option by of loadSafely takes 'read' or 'entry', and was given ${describeValue(by)}.`,
    )
  const description = by === 'entry' ? 'load safely, entry by entry' : 'load safely'
  return defineCondition({
    description,
    kinds: ['file', 'layer'],
    prepare({ codebase }) {
      const graph = ImportGraph.of(codebase, { ignoreTypes: true })
      const traversed = new Set<number>()
      const entries = new Set<FileModel>()
      /** Made when the first is asked for, from all entries that have failed by then. */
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
