// The limits that keep a huge or deeply nested file from crashing the parser.
import { blankNonCode } from '../../support/code/blank-non-code'

export const MAX_BYTES = 32 * 2 ** 20
export const MAX_NESTING = 2000

/**
 * A syntax tree is too deep for this thread's stack. The worker repeats the job in safe mode, which has a larger one.
 */
export class StackOverflowError extends Error {}

/** The offset at which brackets nest past the limit, if they do. Deeper ones can crash the native parser. */
export function findExcessNesting(text: string): number | undefined {
  if (text.length <= MAX_NESTING || !hasManyBrackets(text)) return undefined
  // The first pass is quick, but also counts the brackets in strings and comments. The second is exact.
  return excessIn(text) === undefined ? undefined : excessIn(blankNonCode(text))
}

/**
 * Whether the text has enough opening brackets to pass the limit. Most files do not, and `indexOf` tells that quickly.
 */
function hasManyBrackets(text: string): boolean {
  let count = 0
  for (const bracket of '([{')
    for (let at = text.indexOf(bracket); at !== -1; at = text.indexOf(bracket, at + 1))
      if (++count > MAX_NESTING) return true
  return false
}

function excessIn(text: string): number | undefined {
  let depth = 0
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (code === 40 || code === 91 || code === 123) {
      if (++depth > MAX_NESTING) return at
    } else if ((code === 41 || code === 93 || code === 125) && depth > 0) depth--
  }
  return undefined
}
