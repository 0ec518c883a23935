import { blankNonCode } from '../../support/code/blank-non-code'

export const MOST_BYTES = 32 * 2 ** 20
export const MOST_NESTING = 2000

/** A syntax tree is too deep for this thread's stack. The scan starts again, on a larger one. */
export class NeedsCareError extends Error {}

/** The offset at which brackets nest past the limit, if they do. Deeper ones can crash the native parser. */
export function findExcessNesting(text: string): number | undefined {
  if (text.length <= MOST_NESTING || !hasManyBrackets(text)) return undefined
  // The first count is quick, and takes in the brackets of strings and comments too.
  return excessIn(text) === undefined ? undefined : excessIn(blankNonCode(text))
}

/** Quicker than a look at each character, and it rules out all but long files. */
function hasManyBrackets(text: string): boolean {
  let count = 0
  for (const bracket of '([{')
    for (let at = text.indexOf(bracket); at !== -1; at = text.indexOf(bracket, at + 1))
      if (++count > MOST_NESTING) return true
  return false
}

function excessIn(text: string): number | undefined {
  let depth = 0
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (code === 40 || code === 91 || code === 123) {
      if (++depth > MOST_NESTING) return at
    } else if ((code === 41 || code === 93 || code === 125) && depth > 0) depth--
  }
  return undefined
}
