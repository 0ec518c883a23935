import { BRAND } from './brand'
import { assertOneOf, rejectExtra } from './checks'
import type { TextMatcher } from './text'

/**
 * A naming style: `order-row`, `orderRow`, `OrderRow`, `order_row` or `ORDER_ROW`.
 * @example const style: NameCase = 'kebab'
 */
export type NameCase = 'kebab' | 'camel' | 'pascal' | 'snake' | 'constant'

// Letters of scripts without case (`Lo`, `Lm`), such as Chinese, count as both lower and upper case.
const LOWER = String.raw`\p{Ll}\p{Lo}\p{Lm}`
const UPPER = String.raw`\p{Lu}\p{Lo}\p{Lm}`
const separated = (letters: string, separator: string): string =>
  String.raw`[${letters}\p{M}\p{N}]+(?:${separator}[${letters}\p{M}\p{N}]+)*`
const camelCased = (first: string): string => String.raw`[${first}][\p{L}\p{M}\p{N}]*`

const PATTERNS: Record<NameCase, () => string> = {
  kebab: () => separated(LOWER, '-'),
  camel: () => camelCased(LOWER),
  pascal: () => camelCased(UPPER),
  snake: () => separated(LOWER, '_'),
  constant: () => separated(UPPER, '_'),
}

/**
 * Matches a name that is written in this style. A file's name is checked only up to its first dot.
 * @example expect(project.files('src')).toHaveName(inCase('kebab'))
 */
export function inCase(style: NameCase): TextMatcher {
  rejectExtra('inCase', arguments)
  assertOneOf(style, Object.keys(PATTERNS), 'inCase')
  const pattern = new RegExp(`^${PATTERNS[style]()}$`, 'u')
  // The prefix of `@scope/name`, `.hidden` or `#private` is not part of the name.
  const matches = (text: string): boolean =>
    text
      .replace(/^[@.#]/, '')
      .split('/')
      .every((part) => pattern.test(part))
  const matchesFile = (name: string): boolean => matches(name.replace(/(?<!^)\..*/s, ''))
  return Object.assign({ description: `in ${style} case`, matches, matchesFile }, { [BRAND]: 'text' })
}
