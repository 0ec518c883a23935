import type { Codebase } from '../../model/codebase'
import type { ElementModel } from '../../model/element'
import { remember } from '../../support/collections'
import { BRAND, type Brand } from '../arguments/brand'
import { rejectExtra } from '../arguments/checks'
import type { ConditionOn, ConditionContext, Rule } from '../rules/contracts'
import { asCondition } from '../rules/apply-condition'
import { clauseOf, ruleOf } from '../rules/rule'

/** Whatever a rule can be about. Its project is kept private, so that printing one never prints the other. */
export abstract class Subject<E = unknown> {
  readonly #codebase: Codebase

  /** @internal */
  constructor(codebase: Codebase) {
    this.#codebase = codebase
  }

  /**
   * A rule that the condition holds: for each element, if this is a selection.
   * @example project.interfaces().should(haveName(startingWith('I')))
   */
  should(condition: ConditionOn<E>): Rule {
    rejectExtra('should', arguments)
    return ruleOf(clauseOf(this, asCondition(condition, 'should'), false))
  }

  /**
   * A rule that the condition does not hold: for no element, if this is a selection.
   * @example domain.shouldNot(dependOn(data))
   */
  shouldNot(condition: ConditionOn<E>): Rule {
    rejectExtra('shouldNot', arguments)
    return ruleOf(clauseOf(this, asCondition(condition, 'shouldNot'), true))
  }

  /** Its part in a rule's sentence. @example String(project.classes()) // 'classes' */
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

  /** @internal Tells apart two subjects with one label. */
  abstract get fingerprint(): string

  /** @internal What it stands for. Throws rather than give nothing, unless that was allowed. */
  abstract elements(): readonly ElementModel[]

  /** @internal */
  abstract context(): ConditionContext

  /** @internal Whether a path of its own project lies in it. Not for declarations. */
  abstract covers(path: string): boolean
}

/** The context of a subject that is one element. */
export function contextOf({ codebase, label, kind }: ElementModel): ConditionContext {
  return { codebase, label, kinds: [kind] }
}

/** One subject for each element, so that a spec can compare them. The builds for ESM and CommonJS share them. */
export function subjectFor<S>(model: ElementModel, make: () => S): S {
  const subjects = model.codebase.memoize('subjects', () => new WeakMap<ElementModel, unknown>())
  return remember(subjects, model, make) as S
}
