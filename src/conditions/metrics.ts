import { assertOneOf, rejectExtra } from '../language/arguments/checks'
import { toBound, toWholeBound, type Bound, type Count } from '../language/arguments/count'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { countVerdict } from '../language/define/verdicts'
import { optionsInWords } from '../language/rules/wording'
import type { ProjectFile } from '../language/subjects/file-and-declaration'
import type { Layer } from '../language/subjects/layer'
import { Coupling } from '../model/imports/coupling'
import type { FileModel } from '../model/file'
import type { LayerModel } from '../model/layer'
import { filesOf } from '../model/element'
import { assertReadable } from '../model/readable'
import type { Finding } from '../report/finding'
import { CannotCheckError } from '../support/errors'
import { listed, plural } from '../support/text'
import { checkImportOptions, importOptionWords, type ImportOptions } from './search/import-options'

/**
 * What `haveMetric` measures. `dependents` and `dependencies` count files. `instability` is dependencies /
 * (dependencies + dependents). `abstractness` is the share of classes and interfaces that are abstract or interfaces.
 * @example const size: Metric = 'lines'
 */
export type Metric = 'dependents' | 'dependencies' | 'instability' | 'abstractness' | 'lines'

/**
 * Options of `haveMetric`, for the metrics that count imports.
 * @example haveMetric('dependencies', atMost(10), { ignoreTypes: true })
 */
export type MetricOptions = Pick<ImportOptions, 'ignoreTypes' | 'imports'>

/** Computes a metric. `from` explains the value in a message, as in "3 dependencies, 1 dependent". */
type Measure = (element: FileModel | LayerModel, coupling: Coupling) => { value: number; from?: string }

const ratio = (part: number, whole: number): number => (whole === 0 ? 0 : part / whole)
const countOf = (files: FileModel[]): ReturnType<Measure> => ({
  value: files.length,
  from: listed(
    files.map(({ path }) => path),
    5,
  ),
})

const MEASURES: Record<Metric, Measure> = {
  dependents: (element, coupling) => countOf(coupling.dependentsOf(element)),
  dependencies: (element, coupling) => countOf(coupling.dependenciesOf(element)),
  instability(element, coupling) {
    const [out, into] = [coupling.dependenciesOf(element).length, coupling.dependentsOf(element).length]
    return {
      value: ratio(out, out + into),
      from: `${plural(out, 'dependency', 'dependencies')}, ${plural(into, 'dependent')}`,
    }
  },
  abstractness(element) {
    const types = filesOf(element).flatMap((file) =>
      file.declarations.flatMap((each) => (each?.kind === 'class' || each?.kind === 'interface' ? each : [])),
    )
    const abstract = types.filter(({ kind, fact }) => kind === 'interface' || fact.abstract).length
    return {
      value: ratio(abstract, types.length),
      from: `${abstract} of ${types.length} classes and interfaces`,
    }
  },
  lines: (element) => ({ value: filesOf(element).reduce((sum, { record }) => sum + (record.lines ?? 0), 0) }),
}

/**
 * A metric of size or coupling is within a limit. A baseline stores a value over `atMost`, and fails if it grows.
 * @example expect(project.files('src')).toHaveMetric('lines', atMost(400))
 */
export function haveMetric(
  name: Metric,
  count: Count,
  options: MetricOptions = {},
): Condition<ProjectFile | Layer> {
  rejectExtra('haveMetric', arguments, 3)
  assertOneOf(name, Object.keys(MEASURES), 'haveMetric')
  checkImportOptions('haveMetric', options)
  const supported = name === 'lines' || name === 'abstractness' ? [] : ['ignoreTypes', 'imports']
  const unsupported = Object.keys(options).find((option) => !supported.includes(option))
  if (unsupported)
    throw new CannotCheckError(`The option ${unsupported} does not apply to the metric ${name}. Remove it.`)

  const isRatio = name === 'instability' || name === 'abstractness'
  const bound = isRatio ? toRatioBound(count, name) : toWholeBound(count, 'haveMetric')
  const amount = isRatio ? `an ${name} of ${bound.description}` : `${bound.description} ${name}`
  const description = `have ${amount}${optionsInWords(importOptionWords(options))}`
  return defineCondition({
    description,
    kinds: ['file', 'layer'],
    prepare({ codebase, peers }) {
      const coupling = new Coupling(codebase, options, peers)
      return (element) => {
        assertReadable(filesOf(element))
        const { value, from } = MEASURES[name](element, coupling)
        const { met, findings } = countVerdict(element, value, bound, description)
        // The verdict uses the exact value. Messages and baselines get a rounded one.
        const shown = Number(value.toFixed(4))
        const withRoundedValue = (finding: Finding): Finding => ({
          ...finding,
          message: `${finding.key}; it has ${shown}${from ? ` (${from})` : ''}`,
          count: finding.count && shown,
        })
        return { met, findings: () => findings().map(withRoundedValue) }
      }
    },
  })
}

/** Refuses a limit outside 0 to 1: `atMost(80)`, meant as a percentage, would always pass. */
function toRatioBound(count: Count, name: Metric): Bound {
  const bound = toBound(count)
  const limit = Number.isFinite(bound.most) ? bound.most : bound.least
  if (limit >= 0 && limit <= 1) return bound
  throw new CannotCheckError(`An ${name} lies between 0 and 1, but haveMetric() got ${bound.description}.`)
}
