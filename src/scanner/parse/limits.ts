import { lazy } from '../../support/lazy'

const tokenize = lazy<typeof import('js-tokens')>('js-tokens')

export const MOST_BYTES = 32 * 2 ** 20
export const MOST_NESTING = 2000

/** A syntax tree is too deep for this thread's stack. The scan starts again, on a larger one. */
export class NeedsCareError extends Error {}

/** The offset at which brackets nest past the limit, if they do. Deeper ones can crash the native parser. */
export function findExcessNesting(text: string): number | undefined {
  if (text.length <= MOST_NESTING || !hasManyBrackets(text) || !mayNestTooDeeply(text)) return undefined
  let depth = 0
  let offset = 0
  for (const { type, value } of tokenize()(text)) {
    if (type === 'TemplateHead' || (type === 'Punctuator' && '([{'.includes(value))) depth++
    else if (type === 'TemplateTail' || (type === 'Punctuator' && ')]}'.includes(value))) depth--
    if (depth > MOST_NESTING) return offset
    offset += value.length
  }
  return undefined
}

/** Quicker than a look at each character, and it rules out all but long files. */
function hasManyBrackets(text: string): boolean {
  let count = 0
  for (const bracket of '([{')
    for (let at = text.indexOf(bracket); at !== -1; at = text.indexOf(bracket, at + 1))
      if (++count > MOST_NESTING) return true
  return false
}

/** Quick, and counts the brackets in strings and comments too. */
function mayNestTooDeeply(text: string): boolean {
  let depth = 0
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (code === 40 || code === 91 || code === 123) {
      if (++depth > MOST_NESTING) return true
    } else if ((code === 41 || code === 93 || code === 125) && depth > 0) depth--
  }
  return false
}
