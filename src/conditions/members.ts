import { describeValue } from '../language/arguments/brand'
import { rejectExtra } from '../language/arguments/checks'
import { toWholeBound, type Count } from '../language/arguments/count'
import { toTextMatcher, type Text } from '../language/arguments/text'
import type { Condition } from '../language/define/condition'
import { defineCondition, predicate } from '../language/define/define'
import { nest } from '../language/define/nested'
import { countVerdict, verdict } from '../language/define/verdicts'
import type { Declaration } from '../language/subjects/code'
import type { DeclarationModel } from '../model/declaration'
import { DECLARATION_KINDS } from '../model/kinds'
import { lineageOf } from '../model/names/heritage'
import { membersNamed } from '../model/names/members'
import { CannotCheckError } from '../support/errors'
import { listed } from '../support/text'

const CALLABLE = [
  'class',
  'function',
  'method',
  'constructor',
  'property',
  'variable',
  'parameter',
  'typeAlias',
] as const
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

type Callable = Declaration<(typeof CALLABLE)[number]>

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
  const nested = nest(condition, 'haveMember', 'a member')
  const description = `have a member ${matcher.description}`
  const namesIn = (holder: DeclarationModel): string[] => {
    if (!holder.fact.shaped) return holder.resolved().memberNames()
    const all = [holder, ...lineageOf(holder).extended.flatMap((base) => base.declarations)].flatMap(
      ({ members }) => members,
    )
    return [...new Set(all.filter(({ fact }) => !fact.implicit).map((member) => member.name))]
  }
  return defineCondition<Declaration>({
    description: description + (nested?.words ?? ''),
    kinds: SHAPED,
    fingerprint: nested?.fingerprint,
    prepare({ codebase }) {
      const judge = nested?.prepare(codebase, DECLARATION_KINDS)
      return (holder) => {
        const names = typeof name === 'string' ? [name] : namesIn(holder).filter(matcher.matches)
        const members = names.flatMap((each) => membersNamed(holder, each))
        if (members.length > 0) return judge?.(members) ?? verdict(holder, true, description)
        return verdict(holder, false, description, () => `it has ${listed(namesIn(holder)) || 'none'}`)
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
 * It takes this many parameters, optional ones included. A class is judged by its constructor.
 * @example expect(project.classes().constructors()).toHaveParameterCount(atMost(3))
 */
export function haveParameterCount(count: Count): Condition<Callable> {
  rejectExtra('haveParameterCount', arguments)
  const bound = toWholeBound(count, 'haveParameterCount')
  const description = `have ${bound.description} parameter${/(?:^| )1$/.test(bound.description) ? '' : 's'}`
  return defineCondition<Declaration>({
    description,
    kinds: CALLABLE,
    prepare: () => (declaration) => {
      const parameters = declaration.parameters()
      return parameters
        ? countVerdict(declaration, parameters.length, bound, description)
        : verdict(declaration, false, description, () => 'it cannot be called')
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
  const nested = nest(condition, 'haveParameter', 'a parameter')
  const description = `have a parameter at index ${index}`
  return defineCondition<Declaration>({
    description: description + (nested?.words ?? ''),
    kinds: CALLABLE,
    fingerprint: nested?.fingerprint,
    prepare({ codebase }) {
      const judge = nested?.prepare(codebase, ['parameter'])
      return (declaration) => {
        const parameter = declaration.parameters()?.[index]
        return parameter && judge
          ? judge([parameter])
          : verdict(declaration, parameter !== undefined, description)
      }
    },
  })
}
