import { CannotCheckError } from '../../support/errors'
import { isRegExp } from '../../support/pattern'
import { BRAND, brandOf, describeValue } from './brand'
import { rejectExtra } from './checks'

/**
 * Made by `startingWith`, `endingWith`, `containing` and `inCase`.
 * @example const suffix: TextMatcher = endingWith('Service')
 */
export interface TextMatcher {
  readonly description: string
  matches(text: string): boolean
  /** @internal Where it has a way of its own with a file's name. */
  matchesFile?(name: string): boolean
}

/**
 * Such as `expect.stringMatching()`.
 * @example haveName(expect.stringMatching(/^use/))
 */
export interface AsymmetricMatcher {
  asymmetricMatch(value: unknown): boolean
}

/**
 * An exact string, a RegExp, a text matcher, or an asymmetric matcher.
 * @example haveName(/Service$/)
 */
export type Text = string | RegExp | TextMatcher | AsymmetricMatcher

function textMatcher(words: string, part: string, matches: (text: string) => boolean): TextMatcher {
  if (typeof part !== 'string' || part === '') {
    throw new CannotCheckError(
      `"${words}" needs a text that is not empty, and was given ${describeValue(part)}.`,
    )
  }
  return Object.assign({ description: `${words} ${part}`, matches }, { [BRAND]: 'text' })
}

/** @example haveName(startingWith('I')) */
export function startingWith(prefix: string): TextMatcher {
  rejectExtra('startingWith', arguments)
  return textMatcher('starting with', prefix, (text) => text.startsWith(prefix))
}

/** @example haveName(endingWith('Controller')) */
export function endingWith(suffix: string): TextMatcher {
  rejectExtra('endingWith', arguments)
  return textMatcher('ending with', suffix, (text) => text.endsWith(suffix))
}

/** @example haveName(containing('Legacy')) */
export function containing(part: string): TextMatcher {
  rejectExtra('containing', arguments)
  return textMatcher('containing', part, (text) => text.includes(part))
}

export function isAsymmetric(value: unknown): value is AsymmetricMatcher {
  return typeof (value as Partial<AsymmetricMatcher> | null | undefined)?.asymmetricMatch === 'function'
}

export function isText(value: unknown): value is Text {
  return typeof value === 'string' || isRegExp(value) || brandOf(value) === 'text' || isAsymmetric(value)
}

/** In the same words under every runner, since they end up in a baseline's key. */
export function describeAsymmetric(matcher: AsymmetricMatcher): string {
  const { sample } = matcher as { sample?: unknown }
  const shown =
    typeof sample === 'function' ? sample.name : isRegExp(sample) ? String(sample) : JSON.stringify(sample)
  return `matching ${String(matcher)}(${shown ?? ''})`
}

export function toTextMatcher(text: Text, receiver: string): TextMatcher {
  if (!isText(text) || text === '') {
    throw new CannotCheckError(
      `${receiver} takes a string, a RegExp or a text matcher such as endingWith(…), and was given ${describeValue(text)}.`,
    )
  }
  if (typeof text === 'string') return { description: text, matches: (other) => other === text }
  if (isRegExp(text))
    return { description: `matching ${text}`, matches: (other) => other.search(text) !== -1 }
  return isAsymmetric(text)
    ? { description: describeAsymmetric(text), matches: (other) => text.asymmetricMatch(other) }
    : text
}

/** `Entity`, or `a name ending with Entity`. */
export function textInWords(text: Text, matcher: TextMatcher, noun: string): string {
  return typeof text === 'string' ? text : `${noun} ${matcher.description}`
}
