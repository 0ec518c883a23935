// A subject is what a rule is about: the project, a layer, a file, a declaration, or a selection of those. Subjects
// are the public wrappers around the model's elements, so the model needs to know nothing about rules.
import type { Codebase } from '../../model/codebase'
import type { ElementModel } from '../../model/element'
import { remember } from '../../support/collections'
import { BRAND, type Brand } from '../arguments/brand'
import { rejectExtra } from '../arguments/checks'
import type { ConditionOn, ConditionContext, Rule } from '../rules/contracts'
import { asCondition } from '../rules/apply-condition'
import { clauseOf, ruleOf } from '../rules/rule'

/** The base class of all subjects. The codebase is private, so that printing a subject does not print the project. */
export abstract class Subject<E = unknown> {
  readonly #codebase: Codebase

  /** @internal */
  constructor(codebase: Codebase) {
    this.#codebase = codebase
  }

  /**
   * Makes a rule that the condition is met. In a selection, every element must meet it.
   * @example project.interfaces().should(haveName(startingWith('I')))
   */
  should(condition: ConditionOn<E>): Rule {
    rejectExtra('should', arguments)
    return ruleOf(clauseOf(this, asCondition(condition, 'should'), false))
  }

  /**
   * Makes a rule that the condition is not met. In a selection, no element may meet it.
   * @example domain.shouldNot(dependOn(data))
   */
  shouldNot(condition: ConditionOn<E>): Rule {
    rejectExtra('shouldNot', arguments)
    return ruleOf(clauseOf(this, asCondition(condition, 'shouldNot'), true))
  }

  /** The subject as a rule's sentence words it. @example String(project.classes()) // 'classes' */
  toString(): string {
    return this.label
  }

  /** @internal */
  get codebase(): Codebase {
    return this.#codebase
  }

  /** @internal */
  get [BRAND](): Brand {
    return 'subject'
  }

  /** @internal */
  abstract get label(): string

  /** @internal Distinguishes two subjects that have the same label. */
  abstract get fingerprint(): string

  /** @internal The elements to check. Throws if there are none, unless `allowEmpty()` was called. */
  abstract elements(): readonly ElementModel[]

  /** @internal */
  abstract context(): ConditionContext

  /** @internal Whether a path, from this project's root, lies in the subject. Does not apply to declarations. */
  abstract covers(path: string): boolean
}

/** The context of a subject that is one element. */
export function contextOf({ codebase, label, kind }: ElementModel): ConditionContext {
  return { codebase, label, kinds: [kind] }
}

/** Returns the same subject for an element every time, even across the ESM and CommonJS builds, so that `===` works. */
export function subjectFor<S>(model: ElementModel, make: () => S): S {
  const subjects = model.codebase.memoize('subjects', () => new WeakMap<ElementModel, unknown>())
  return remember(subjects, model, make) as S
}
