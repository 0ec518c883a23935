// Conditions on the members of a class or type, and on the parameters of a function.
import { rejectExtra, wrongArgument } from '../language/arguments/checks'
import { toWholeBound, type Count } from '../language/arguments/count'
import { toTextMatcher, type Text } from '../language/arguments/text'
import type { Condition } from '../language/define/condition'
import { defineCondition, predicate } from '../language/define/define'
import { nestedCondition } from '../language/define/nested'
import { countVerdict, verdict } from '../language/define/verdicts'
import type { Verdict } from '../language/rules/contracts'
import type { Declaration } from '../language/subjects/file-and-declaration'
import { CALLABLE_KINDS, DECLARATION_KINDS, type CallableKind } from '../model/kinds'
import { isFromGenericBase, memberNames, membersNamed } from '../model/names/members'
import { listed } from '../support/text'

const KINDS_WITH_MEMBERS = [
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
 * The declaration has this member, own or inherited. For a variable, property or parameter, its type does. If a
 * condition is given, the member must meet it.
 * @example expect(file.export('Cart')).toHaveMember('empty', beStatic().and(haveInitializer()))
 */
export function haveMember(
  name: Text,
  condition?: Condition<Declaration>,
): Condition<Declaration<(typeof KINDS_WITH_MEMBERS)[number]>> {
  rejectExtra('haveMember', arguments, 2)
  const matcher = toTextMatcher(name, 'haveMember')
  const nested = nestedCondition(condition, 'haveMember', 'a member')
  const description = `have a member ${matcher.description}`
  return defineCondition<Declaration>({
    description: description + (nested?.words ?? ''),
    kinds: KINDS_WITH_MEMBERS,
    fingerprint: nested?.fingerprint,
    prepare({ codebase }) {
      const evaluate = nested?.prepare(codebase, DECLARATION_KINDS)
      return (owner) => {
        const names = typeof name === 'string' ? [name] : memberNames(owner, matcher.matches)
        const members = names.flatMap((each) => membersNamed(owner, each))
        const hasGenericBase = members.some((each) => isFromGenericBase(each, owner))
        const evaluateHere = hasGenericBase ? nested?.prepare(codebase, DECLARATION_KINDS, owner) : evaluate
        if (members.length > 0) return evaluateHere?.(members) ?? verdict(owner, true, description)
        return verdict(
          owner,
          false,
          description,
          () => `it has ${listed(memberNames(owner, () => true)) || 'none'}`,
        )
      }
    },
  })
}

/** The declaration has an initial value. @example expect(project.enums().properties()).toHaveInitializer() */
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
 * Every overload takes this many parameters, including optional ones. For a class, its constructor does.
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
      // An implementation treats as optional what some overloads lack, so only the longest signature is checked.
      const checked = declaration.isImplemented ? [Math.max(...counts)] : counts.toSorted((a, b) => b - a)
      return allOverloads(checked.map((each) => countVerdict(declaration, each, bound, description)))
    },
  })
}

/**
 * The function has a parameter at this index, from 0. If a condition is given, the parameter must meet it.
 * @example expect(render).toHaveParameter(0, haveType('object'))
 */
export function haveParameter(index: number, condition?: Condition<Declaration>): Condition<Callable> {
  rejectExtra('haveParameter', arguments, 2)
  if (!Number.isInteger(index) || index < 0) throw wrongArgument('haveParameter', 'an index from 0', index)
  const nested = nestedCondition(condition, 'haveParameter', 'a parameter')
  const description = `have a parameter at index ${index}`
  return defineCondition<Declaration>({
    description: description + (nested?.words ?? ''),
    kinds: CALLABLE_KINDS,
    fingerprint: nested?.fingerprint,
    prepare({ codebase, heir }) {
      const evaluate = nested?.prepare(codebase, ['parameter'], heir)
      return (declaration) => {
        const parameters = declaration.signatures().flatMap((each) => each[index] ?? [])
        if (!evaluate || parameters.length === 0)
          return verdict(declaration, parameters.length > 0, description)
        const isOwn = declaration.isImplemented && declaration.signatures().at(-1)![index] !== undefined
        const implementation = isOwn ? evaluate([parameters.pop()!]) : undefined
        if (implementation?.met || parameters.length === 0) return implementation!
        const overloads = allOverloads(parameters.map((each) => evaluate([each])))
        return overloads.met || overloads.partly ? overloads : (implementation ?? overloads)
      }
    },
  })
}

/** Combines the verdicts of overloads. If they disagree, neither the condition nor its negation holds. */
function allOverloads(verdicts: Verdict[]): Verdict {
  const unmet = verdicts.find(({ met }) => !met)
  if (!unmet) return verdicts[0]!
  const partly = verdicts.find(({ met }) => met)?.findings ?? verdicts.find((each) => each.partly)?.partly
  return { ...unmet, partly }
}
