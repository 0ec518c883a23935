import { CannotCheckError } from '../../support/errors'
import { BRAND, describeValue } from './brand'
import { rejectExtra } from './checks'
import type { TextMatcher } from './text'

/**
 * `order-row`, `orderRow`, `OrderRow`, `order_row` and `ORDER_ROW`.
 * @example const style: NameCase = 'kebab'
 */
export type NameCase = 'kebab' | 'camel' | 'pascal' | 'snake' | 'constant'

// A letter of a script without case (`Lo`, `Lm`) fits wherever a letter does.
const LOWER = String.raw`\p{Ll}\p{Lo}\p{Lm}`
const UPPER = String.raw`\p{Lu}\p{Lo}\p{Lm}`
const joined = (letters: string, joint: string): string =>
  String.raw`[${letters}\p{M}\p{N}]+(?:${joint}[${letters}\p{M}\p{N}]+)*`
const humped = (first: string): string => String.raw`[${first}][\p{L}\p{M}\p{N}]*`

const SHAPES: Record<NameCase, () => string> = {
  kebab: () => joined(LOWER, '-'),
  camel: () => humped(LOWER),
  pascal: () => humped(UPPER),
  snake: () => joined(LOWER, '_'),
  constant: () => joined(UPPER, '_'),
}

/**
 * A name that is written in this case. A file is judged up to its first dot.
 * @example expect(project.files('src')).toHaveName(inCase('kebab'))
 */
export function inCase(style: NameCase): TextMatcher {
  rejectExtra('inCase', arguments)
  if (typeof style !== 'string' || !Object.hasOwn(SHAPES, style))
    throw new CannotCheckError(
      `inCase takes one of ${Object.keys(SHAPES).join(', ')}, and was given ${describeValue(style)}.`,
    )
  const shape = new RegExp(`^${SHAPES[style]()}$`, 'u')
  // The marks of a scope, a hidden file and a private member are no part of the name.
  const matches = (text: string): boolean =>
    text
      .replace(/^[@.#]/, '')
      .split('/')
      .every((part) => shape.test(part))
  const matchesFile = (name: string): boolean => matches(name.replace(/(?<!^)\..*/s, ''))
  return Object.assign({ description: `in ${style} case`, matches, matchesFile }, { [BRAND]: 'text' })
}
