import { toArray } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import { isPattern, wildcardTest } from '../../support/pattern'

/** Names, in which `*` is any text, or RegExps. */
export type IgnoredNames = string | RegExp | readonly (string | RegExp)[]

/** An `ignore` option as a test, and for `optionsInWords`. */
export function toIgnoreOption(
  receiver: string,
  ignore: IgnoredNames = [],
): { test(name: string): boolean; words: Record<string, boolean> } {
  if (!isPattern(ignore))
    throw new CannotCheckError(
      `The option ignore of ${receiver} takes a name, in which * is any text, a RegExp, or an array.`,
    )
  const tests = toArray(ignore).map(wildcardTest)
  return {
    test: (name) => tests.some((test) => test(name)),
    words: { [`ignoring ${toArray(ignore).join(', ')}`]: tests.length > 0 },
  }
}
