import { toArray } from '../../support/collections'
import { isPattern, wildcardTest } from '../../support/pattern'
import { wrongArgument } from './checks'

/** One or more names to ignore: strings, in which `*` matches any text, or RegExps. */
export type IgnoredNames = string | RegExp | readonly (string | RegExp)[]

/** Checks an `ignore` option. Returns a test for names, and the option's `words` for `optionsInWords`. */
export function toIgnoreOption(
  apiName: string,
  ignore: IgnoredNames = [],
): { test(name: string): boolean; words: Record<string, boolean> } {
  if (!isPattern(ignore))
    throw wrongArgument(
      `The option ignore of ${apiName}()`,
      'a name (* matches any text), a RegExp or an array',
      ignore,
    )
  const tests = toArray(ignore).map(wildcardTest)
  return {
    test: (name) => tests.some((test) => test(name)),
    words: { [`ignoring ${toArray(ignore).join(', ')}`]: tests.length > 0 },
  }
}
