import { describeValue } from '../language/arguments/brand'
import { rejectExtra } from '../language/arguments/checks'
import { toBound, toWholeBound, type Bound, type Count } from '../language/arguments/count'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { countVerdict } from '../language/define/verdicts'
import { optionsInWords } from '../language/rules/wording'
import type { ProjectFile } from '../language/subjects/code'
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
 * What `haveMetric` measures.
 * @example const size: Metric = 'lines'
 */
export type Metric = 'dependents' | 'dependencies' | 'instability' | 'abstractness' | 'lines'

/**
 * Options of `haveMetric`, for the metrics that count imports.
 * @example haveMetric('dependencies', atMost(10), { ignoreTypes: true })
 */
export type MetricOptions = Pick<ImportOptions, 'ignoreTypes' | 'imports'>

/** `from` says what the value was made of. */
type Measure = (element: FileModel | LayerModel, coupling: Coupling) => { value: number; from?: string }

const share = (part: number, whole: number): number => (whole === 0 ? 0 : part / whole)
const counting = (files: FileModel[]): ReturnType<Measure> => ({
  value: files.length,
  from: listed(
    files.map(({ path }) => path),
    5,
  ),
})

const MEASURES: Record<Metric, Measure> = {
  dependents: (element, coupling) => counting(coupling.dependentsOf(element)),
  dependencies: (element, coupling) => counting(coupling.dependenciesOf(element)),
  instability(element, coupling) {
    const [out, into] = [coupling.dependenciesOf(element).length, coupling.dependentsOf(element).length]
    return {
      value: share(out, out + into),
      from: `${plural(out, 'dependency', 'dependencies')}, ${plural(into, 'dependent')}`,
    }
  },
  abstractness(element) {
    const types = filesOf(element).flatMap((file) =>
      file.declarations.flatMap((each) => (each?.kind === 'class' || each?.kind === 'interface' ? each : [])),
    )
    const abstract = types.filter(({ kind, fact }) => kind === 'interface' || fact.abstract).length
    return {
      value: share(abstract, types.length),
      from: `${abstract} of ${types.length} classes and interfaces`,
    }
  },
  lines: (element) => ({ value: filesOf(element).reduce((sum, { record }) => sum + (record.lines ?? 0), 0) }),
}

/**
 * A measure of its size or its coupling is within a bound. A baseline stores a value over `atMost` as a ceiling.
 * @example expect(project.files('src')).toHaveMetric('lines', atMost(400))
 */
export function haveMetric(
  name: Metric,
  count: Count,
  options: MetricOptions = {},
): Condition<ProjectFile | Layer> {
  rejectExtra('haveMetric', arguments, 3)
  if (typeof name !== 'string' || !Object.hasOwn(MEASURES, name))
    throw new CannotCheckError(
      `haveMetric takes one of ${Object.keys(MEASURES).join(', ')}, and was given ${describeValue(name)}.`,
    )
  checkImportOptions('haveMetric', options)
  const taken = name === 'lines' || name === 'abstractness' ? [] : ['ignoreTypes', 'imports']
  const stray = Object.keys(options).find((option) => !taken.includes(option))
  if (stray) throw new CannotCheckError(`The option ${stray} means nothing for the metric ${name}.`)

  const isShare = name === 'instability' || name === 'abstractness'
  const bound = isShare ? toShareBound(count, name) : toWholeBound(count, 'haveMetric')
  const amount = isShare ? `an ${name} of ${bound.description}` : `${bound.description} ${name}`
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
        // The verdict is on the exact value. Messages and baselines get one that can be read.
        const shown = Number(value.toFixed(4))
        const tidy = (finding: Finding): Finding => ({
          ...finding,
          message: `${finding.key}; it has ${shown}${from ? ` (${from})` : ''}`,
          count: finding.count && shown,
        })
        return { met, findings: () => findings().map(tidy) }
      }
    },
  })
}

/** `atMost(80)`, meant as a percentage, would pass whatever the code. */
function toShareBound(count: Count, name: Metric): Bound {
  const bound = toBound(count)
  const limit = Number.isFinite(bound.most) ? bound.most : bound.least
  if (limit >= 0 && limit <= 1) return bound
  throw new CannotCheckError(
    `An ${name} lies between 0 and 1, and haveMetric was given ${bound.description}.`,
  )
}
