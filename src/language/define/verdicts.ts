// The verdicts and findings that most conditions give.
import type { ElementModel } from '../../model/element'
import type { Finding } from '../../report/finding'
import type { Bound } from '../arguments/count'
import type { Verdict } from '../rules/contracts'
import { singularForm } from '../rules/wording'

/** A finding that stands at an element and says something of it. `detail` is left out of its identity. */
export function findingAt(element: ElementModel, says: string, detail?: string): Finding {
  const key = element.kind === 'file' ? says : `${element.label} ${says}`
  const message = detail ? `${key}; ${detail}` : key
  if (element.kind === 'file' || element.kind === 'layer') {
    return {
      file: element.kind === 'file' ? element.path : element.definition.folder,
      line: 1,
      column: 1,
      whole: true,
      key,
      message,
    }
  }
  return { file: element.file.path, line: element.line, column: element.column, key, message }
}

/** A verdict with one finding, which repeats the description. */
export function verdict(
  element: ElementModel,
  met: boolean,
  description: string,
  detail?: () => string | undefined,
): Verdict {
  return { met, findings: () => [findingAt(element, singularForm(description, !met), detail?.())] }
}

/** A verdict that rests on things found. With none, its one finding repeats the description. */
export function verdictFrom(
  element: ElementModel,
  description: string,
  metIfFound: boolean,
  found: readonly Finding[],
): Verdict {
  return found.length > 0
    ? { met: metIfFound, findings: () => found }
    : verdict(element, !metIfFound, description)
}

export function countVerdict(
  element: ElementModel,
  actual: number,
  { least, most }: Bound,
  description: string,
): Verdict {
  const detail = `it has ${actual}`
  if (!(actual > most)) return verdict(element, actual >= least, description, () => detail)
  return {
    met: false,
    findings: () => [{ ...findingAt(element, singularForm(description, true), detail), count: actual }],
  }
}
