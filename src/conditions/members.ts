import { describeValue } from '../language/arguments/brand'
import { rejectExtra } from '../language/arguments/checks'
import { toWholeBound, type Count } from '../language/arguments/count'
import { toTextMatcher, type Text } from '../language/arguments/text'
import type { Condition } from '../language/define/condition'
import { defineCondition, predicate } from '../language/define/define'
import { nestedCondition } from '../language/define/nested'
import { countVerdict, verdict } from '../language/define/verdicts'
import type { Verdict } from '../language/rules/contracts'
import type { Declaration } from '../language/subjects/code'
import { CALLABLE_KINDS, DECLARATION_KINDS, type CallableKind } from '../model/kinds'
import { isFromGenericBase, memberNames, membersNamed } from '../model/names/members'
import { CannotCheckError } from '../support/errors'
import { listed } from '../support/text'

const SHAPED = [
  'class',
  'interface',
  'enum',
  'namespace',
  'typeAlias',
  'variable',
  'property',
  'parameter',
] as const

type Callable = Declaration<CallableKind>

/**
 * It has a member, its own or inherited. Of a variable, property or parameter, this asks the type.
 * @example expect(file.export('Cart')).toHaveMember('empty', beStatic().and(haveInitializer()))
 */
export function haveMember(
  name: Text,
  condition?: Condition<Declaration>,
): Condition<Declaration<(typeof SHAPED)[number]>> {
  rejectExtra('haveMember', arguments, 2)
  const matcher = toTextMatcher(name, 'haveMember')
  const nested = nestedCondition(condition, 'haveMember', 'a member')
  const description = `have a member ${matcher.description}`
  return defineCondition<Declaration>({
    description: description + (nested?.words ?? ''),
    kinds: SHAPED,
    fingerprint: nested?.fingerprint,
    prepare({ codebase }) {
      const judge = nested?.prepare(codebase, DECLARATION_KINDS)
      return (holder) => {
        const names = typeof name === 'string' ? [name] : memberNames(holder, matcher.matches)
        const members = names.flatMap((each) => membersNamed(holder, each))
        const isFilledIn = members.some((each) => isFromGenericBase(each, holder))
        const judgeHere = isFilledIn ? nested?.prepare(codebase, DECLARATION_KINDS, holder) : judge
        if (members.length > 0) return judgeHere?.(members) ?? verdict(holder, true, description)
        return verdict(
          holder,
          false,
          description,
          () => `it has ${listed(memberNames(holder, () => true)) || 'none'}`,
        )
      }
    },
  })
}

/** It is given a value where it is declared. @example expect(project.enums().properties()).toHaveInitializer() */
export function haveInitializer(): Condition<
  Declaration<'property' | 'variable' | 'parameter' | 'function'>
> {
  rejectExtra('haveInitializer', arguments, 0)
  return predicate<Declaration>(
    'have an initializer',
    ['property', 'variable', 'parameter', 'function'],
    ({ fact }) => fact.initializer,
  )
}

/**
 * It takes this many parameters, optional ones included. A class is judged by its constructor. Every overload counts.
 * @example expect(project.classes().constructors()).toHaveParameterCount(atMost(3))
 */
export function haveParameterCount(count: Count): Condition<Callable> {
  rejectExtra('haveParameterCount', arguments)
  const bound = toWholeBound(count, 'haveParameterCount')
  const description = `have ${bound.description} parameter${/(?:^| )1$/.test(bound.description) ? '' : 's'}`
  return defineCondition<Declaration>({
    description,
    kinds: CALLABLE_KINDS,
    prepare: () => (declaration) => {
      const counts = declaration.signatures().map(({ length }) => length)
      if (counts.length === 0) return verdict(declaration, false, description, () => 'it cannot be called')
      // An implementation makes optional what some overloads lack, so the longest stands for all.
      const judged = declaration.isImplemented ? [Math.max(...counts)] : counts.toSorted((a, b) => b - a)
      return ofEvery(judged.map((each) => countVerdict(declaration, each, bound, description)))
    },
  })
}

/**
 * It has a parameter at this index, counted from 0.
 * @example expect(render).toHaveParameter(0, haveType('object'))
 */
export function haveParameter(index: number, condition?: Condition<Declaration>): Condition<Callable> {
  rejectExtra('haveParameter', arguments, 2)
  if (!Number.isInteger(index) || index < 0)
    throw new CannotCheckError(`haveParameter takes an index from 0, and was given ${describeValue(index)}.`)
  const nested = nestedCondition(condition, 'haveParameter', 'a parameter')
  const description = `have a parameter at index ${index}`
  return defineCondition<Declaration>({
    description: description + (nested?.words ?? ''),
    kinds: CALLABLE_KINDS,
    fingerprint: nested?.fingerprint,
    prepare({ codebase, heir }) {
      const judge = nested?.prepare(codebase, ['parameter'], heir)
      return (declaration) => {
        const parameters = declaration.signatures().flatMap((each) => each[index] ?? [])
        if (!judge || parameters.length === 0) return verdict(declaration, parameters.length > 0, description)
        const isOwn = declaration.isImplemented && declaration.signatures().at(-1)![index] !== undefined
        const implementation = isOwn ? judge([parameters.pop()!]) : undefined
        if (implementation?.met || parameters.length === 0) return implementation!
        const overloads = ofEvery(parameters.map((each) => judge([each])))
        return overloads.met || overloads.partly ? overloads : (implementation ?? overloads)
      }
    },
  })
}

/** Where overloads disagree, neither the condition nor its negation holds. */
function ofEvery(verdicts: Verdict[]): Verdict {
  const unmet = verdicts.find(({ met }) => !met)
  if (!unmet) return verdicts[0]!
  const partly = verdicts.find(({ met }) => met)?.findings ?? verdicts.find((each) => each.partly)?.partly
  return { ...unmet, partly }
}
