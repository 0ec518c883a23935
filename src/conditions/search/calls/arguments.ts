// The options of `call` that test a call's arguments.
import { UNKNOWN_ARGUMENTS, type CallArguments } from '../../../facts/uses'
import { toWholeBound, type Count } from '../../../language/arguments/count'
import { toTextMatcher, type Text } from '../../../language/arguments/text'
import { rejectUnknownOptions } from '../../../loader/options'
import type { FileModel } from '../../../model/file'
import { CannotCheckError } from '../../../support/errors'
import type { Position } from '../../../support/text'

/**
 * Options of `call`.
 * @example call('fetch', { argument: startingWith('/api/') })
 */
export interface CallOptions {
  /**
   * The first argument must be a string literal that matches. Of a template literal, the text before the first `${`
   * counts.
   * @example call('localStorage.getItem', { argument: 'token' })
   */
  argument?: Text
  /**
   * The call must be written with this many arguments.
   * @example call('parseInt', { argumentCount: 1 })
   */
  argumentCount?: Count
}

/** One call. For `f.call(…)` and `f.apply(…)`, `via` is `call` or `apply`. */
interface WrittenCall extends Position {
  file: FileModel
  given: CallArguments | undefined
  via?: string
}

export interface ArgumentTest {
  /** The end of the condition's description, such as ` with 1 argument`. */
  words: string
  /** What a finding says about the arguments of a call that matches. Returns nothing for any other call. */
  describe(call: WrittenCall): string | undefined
}

export const ANY_ARGUMENTS: ArgumentTest = { words: '', describe: () => '' }

/** `f.call(self, a)` passes `a`, and `f.apply(self, list)` does not show what it passes. */
function passedOn({ given = UNKNOWN_ARGUMENTS, via }: WrittenCall): CallArguments {
  if (via !== 'call') return via === 'apply' ? UNKNOWN_ARGUMENTS : given
  const [count, , second] = given
  return [count < 0 ? Math.min(count + 1, -1) : Math.max(count - 1, 0), second]
}

export function argumentTest(options: CallOptions): ArgumentTest {
  rejectUnknownOptions('call', options, ['argument', 'argumentCount'])
  const text = 'argument' in options ? toTextMatcher(options.argument!, "call's argument") : undefined
  const bound = 'argumentCount' in options ? toWholeBound(options.argumentCount!, 'argumentCount') : undefined
  if (!text && !bound) return ANY_ARGUMENTS
  if (text && bound && bound.most < 1)
    throw new CannotCheckError(
      'No call has both a first argument and no arguments, so nothing would be checked. Remove either argument or argumentCount.',
    )
  const inWords = (count: string): string => `${count} argument${/^\D*1$/.test(count) ? '' : 's'}`
  const wanted = [
    bound && inWords(bound.description),
    text && `${typeof options.argument === 'string' ? 'the' : 'a'} first argument ${text.description}`,
  ]
  const words = ` with ${wanted.filter(Boolean).join(' and ')}`
  return {
    words,
    describe(call) {
      const [count, first] = passedOn(call)
      // A negative count means that the call has a spread, and so an unknown number of further arguments.
      const [least, most] = count < 0 ? [~count, Infinity] : [count, count]
      if (text && !(typeof first === 'string' && text.matches(first))) return undefined
      if (bound && (most < bound.least || least > bound.most)) return undefined
      if (!bound || (least >= bound.least && most <= bound.most))
        return ` with ${text ? JSON.stringify(first) : inWords(count < 0 ? `at least ${least}` : String(count))}`
      const { file, line, column } = call
      file.codebase.notify(
        `${file.path}:${line}:${column} does not show how many arguments it passes, so it is not counted as a call${words}.`,
      )
      return undefined
    },
  }
}
