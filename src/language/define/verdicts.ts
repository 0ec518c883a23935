// Helpers that build the verdicts and findings of most conditions.
import type { ElementModel } from '../../model/element'
import type { Finding } from '../../report/finding'
import type { Bound } from '../arguments/count'
import type { Verdict } from '../rules/contracts'
import { singularForm } from '../rules/wording'

/** A finding at an element, such as "class Cart is not exported". `detail` is added to the message but not to the key. */
export function findingAt(element: ElementModel, statement: string, detail?: string): Finding {
  const key = element.kind === 'file' ? statement : `${element.label} ${statement}`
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

/** A verdict whose one finding is made from the description: "be exported" gives "is exported" or "is not exported". */
export function verdict(
  element: ElementModel,
  met: boolean,
  description: string,
  detail?: () => string | undefined,
): Verdict {
  return { met, findings: () => [findingAt(element, singularForm(description, !met), detail?.())] }
}

/** The verdict of a condition that needs something to be `found`, as `dependOn` needs an import. */
export function metIfFound(element: ElementModel, description: string, found: readonly Finding[]): Verdict {
  return found.length > 0 ? { met: true, findings: () => found } : verdict(element, false, description)
}

/** The verdict of a condition that anything `found` breaks, as a cycle breaks `beFreeOfCycles`. */
export function metIfNone(element: ElementModel, description: string, found: readonly Finding[]): Verdict {
  return found.length > 0 ? { met: false, findings: () => found } : verdict(element, true, description)
}

/** Compares a number with a bound. A number over the limit goes into the finding, so that a baseline can cap it. */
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
