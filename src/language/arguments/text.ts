import { isRegExp } from '../../support/pattern'
import { BRAND, brandOf } from './brand'
import { rejectExtra, wrongArgument } from './checks'

/**
 * A test for a name or other text. Made by `startingWith`, `endingWith`, `containing` and `inCase`.
 * @example const suffix: TextMatcher = endingWith('Service')
 */
export interface TextMatcher {
  /** The test in words. @example endingWith('Service').description // 'ending with Service' */
  readonly description: string
  /** Runs the test. @example endingWith('Service').matches('UserService') // true */
  matches(text: string): boolean
  /** @internal Replaces `matches` for the name of a file, which has extensions. */
  matchesFile?(name: string): boolean
}

/**
 * An asymmetric matcher of Jest or Vitest, such as `expect.stringMatching()`.
 * @example haveName(expect.stringMatching(/^use/))
 */
export interface AsymmetricMatcher {
  asymmetricMatch(value: unknown): boolean
}

/**
 * A way to match text: an exact string, a RegExp, a matcher such as `endingWith('Service')`, or an asymmetric
 * matcher.
 * @example haveName(/Service$/)
 */
export type Text = string | RegExp | TextMatcher | AsymmetricMatcher

function textMatcher(
  apiName: string,
  words: string,
  part: string,
  matches: TextMatcher['matches'],
): TextMatcher {
  if (typeof part !== 'string' || part === '') throw wrongArgument(apiName, 'a non-empty string', part)
  return Object.assign({ description: `${words} ${part}`, matches }, { [BRAND]: 'text' })
}

/** Matches text that starts with the prefix. @example haveName(startingWith('I')) */
export function startingWith(prefix: string): TextMatcher {
  rejectExtra('startingWith', arguments)
  return textMatcher('startingWith', 'starting with', prefix, (text) => text.startsWith(prefix))
}

/** Matches text that ends with the suffix. @example haveName(endingWith('Controller')) */
export function endingWith(suffix: string): TextMatcher {
  rejectExtra('endingWith', arguments)
  return textMatcher('endingWith', 'ending with', suffix, (text) => text.endsWith(suffix))
}

/** Matches text that contains the part. @example haveName(containing('Legacy')) */
export function containing(part: string): TextMatcher {
  rejectExtra('containing', arguments)
  return textMatcher('containing', 'containing', part, (text) => text.includes(part))
}

export function isAsymmetric(value: unknown): value is AsymmetricMatcher {
  return typeof (value as Partial<AsymmetricMatcher> | null | undefined)?.asymmetricMatch === 'function'
}

export function isText(value: unknown): value is Text {
  return typeof value === 'string' || isRegExp(value) || brandOf(value) === 'text' || isAsymmetric(value)
}

/** Describes an asymmetric matcher in the same words under every runner, because they become part of a baseline. */
export function describeAsymmetric(matcher: AsymmetricMatcher): string {
  const { sample } = matcher as { sample?: unknown }
  const shown =
    typeof sample === 'function' ? sample.name : isRegExp(sample) ? String(sample) : JSON.stringify(sample)
  return `matching ${String(matcher)}(${shown ?? ''})`
}

export function toTextMatcher(text: Text, apiName: string): TextMatcher {
  if (!isText(text) || text === '')
    throw wrongArgument(apiName, 'a string, a RegExp or a text matcher such as endingWith(…)', text)
  if (typeof text === 'string') return { description: text, matches: (other) => other === text }
  if (isRegExp(text))
    return { description: `matching ${text}`, matches: (other) => other.search(text) !== -1 }
  return isAsymmetric(text)
    ? { description: describeAsymmetric(text), matches: (other) => text.asymmetricMatch(other) }
    : text
}

/** Words a text for a description: `Entity` if it is exact, else the noun first, as in `a name ending with Entity`. */
export function textInWords(text: Text, matcher: TextMatcher, noun: string): string {
  return typeof text === 'string' ? text : `${noun} ${matcher.description}`
}
