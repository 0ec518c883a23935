import type { Codebase } from '../../model/codebase'
import type { DeclarationModel } from '../../model/declaration'
import type { ElementModel } from '../../model/element'
import type { FileModel } from '../../model/file'
import { MEMBER_KINDS, type CallableKind, type MemberKind, type TopKind } from '../../model/kinds'
import type { LayerModel } from '../../model/layer'
import { pathTestOf, deriveSelector, withCachedList, listOrThrow, type Selector } from '../../model/selector'
import { filesHeldBy, membersOf, parametersOf } from '../../model/derived-selectors'
import type { PathTest } from '../../support/pattern'
import { asName, rejectExtra } from '../arguments/checks'
import type { ConditionOn, ConditionContext } from '../rules/contracts'
import { asCondition, withEvaluator } from '../rules/apply-condition'
import { declarationSubject, fileSubject, type Declaration, type ProjectFile } from './code'
import { layerSubject, type Layer } from './layer'
import { FileContainer } from './file-container'
import { bindTarget, describeTarget, fingerprintTarget, type AnyPlace } from './target'

/**
 * One thing that a condition can judge.
 * @example condition<Element>('have a short name', (element) => element.name.length < 30)
 */
export type Element = ProjectFile | Layer | Declaration

/** What a condition is given to judge, for an element of a spec. */
export type ModelOf<E extends Element> = E extends { kind: 'file' }
  ? FileModel
  : E extends { kind: 'layer' }
    ? LayerModel
    : DeclarationModel

type WithMembers =
  | Selection<Declaration<'class'>>
  | Selection<Declaration<'interface'>>
  | Selection<Declaration<TopKind>>
  | Selection<Declaration<'typeAlias'>>
  | Selection<Declaration>

type WithParameters =
  | { [K in CallableKind]: Selection<Declaration<K>> }[CallableKind]
  | Selection<Declaration<MemberKind>>
  | Selection<Declaration<TopKind>>
  | Selection<Declaration>

/**
 * Files, layers or declarations, found when first needed. A condition must hold for each, and under
 * `.not` or `shouldNot` for none. One that selects nothing fails every check.
 * @example const entities = project.classes().that(extend('Entity')).as('entities')
 */
export class Selection<E extends Element = Element> extends FileContainer<E> implements Iterable<E> {
  /** Its part in a rule's sentence. */
  readonly description: string
  readonly #recipe: Selector<ElementModel>
  #covers: PathTest | undefined

  /** @internal */
  constructor(codebase: Codebase, recipe: Selector<ElementModel>) {
    super(codebase)
    this.description = recipe.label
    this.#recipe = withCachedList(recipe)
  }

  /** Keeps the elements that meet a condition. @example project.classes().that(extend('Entity')) */
  that(condition: ConditionOn<E>): Selection<E> {
    rejectExtra('that', arguments)
    const filter = asCondition(condition, 'that')
    const joint = this.#recipe.filtered ? 'and' : 'that'
    const own = {
      label: `${this.label} ${joint} ${filter.filterPhrase}`,
      kinds: this.#recipe.kinds,
      fingerprint: filter.fingerprint,
      filtered: true,
    }
    return this.#derive(own, (peers) =>
      withEvaluator({ ...this.#context(), peers }, peers, filter, (judge) =>
        peers.filter((element) => judge(element).met),
      ),
    )
  }

  /** Leaves out what lies in a place, or meets a condition. @example project.files().except('src/legacy') */
  except(excluded: AnyPlace | ConditionOn<E>): Selection<E> {
    rejectExtra('except', arguments)
    const { kinds, coversPath } = this.#recipe
    if (typeof excluded === 'object' && 'prepare' in excluded) {
      const unwanted = this.that(excluded)
      const own = {
        label: `${this.label} except those that ${excluded.filterPhrase}`,
        kinds,
        fingerprint: `not ${excluded.fingerprint}`,
      }
      return this.#derive(own, (list) => {
        const dropped = new Set(unwanted.#recipe.list())
        return list.filter((element) => !dropped.has(element))
      })
    }
    let bound: ReturnType<typeof bindTarget> | undefined
    const place = (): ReturnType<typeof bindTarget> =>
      (bound ??= bindTarget(excluded, this.codebase, { mayBeEmpty: true }))
    const own = {
      label: `${this.label} except ${describeTarget(excluded)}`,
      kinds,
      fingerprint: `except ${fingerprintTarget(excluded)}`,
      coversPath: coversPath && ((path: string): boolean => coversPath(path) && !place().hasFile(path)),
    }
    const isNamed = (element: ElementModel): boolean =>
      element.kind === 'layer' && [excluded].flat().includes(element.name)
    return this.#derive(own, (list) => list.filter((element) => !isNamed(element) && !place().holds(element)))
  }

  /** Gives it a name for rules' sentences. @example project.classes().that(extend('Entity')).as('entities') */
  as(name: string): Selection<E> {
    return new Selection(this.codebase, { ...this.#recipe, label: asName(name, 'as'), filtered: false })
  }

  /** Lets checks pass when it selects nothing. @example project.enums().allowEmpty().should(beExported()) */
  allowEmpty(): Selection<E> {
    rejectExtra('allowEmpty', arguments, 0)
    const { list, listIfMayBeEmpty = list } = this.#recipe
    return new Selection(this.codebase, { ...this.#recipe, list: listIfMayBeEmpty, mayBeEmpty: true })
  }

  /** The methods, properties and constructors that are written in it. @example entities.members().shouldNot(beStatic()) */
  members(this: WithMembers | Selection<Declaration<'enum'>>): Selection<Declaration<MemberKind>> {
    rejectExtra('members', arguments, 0)
    return this.select(membersOf(this.recipe, 'members', MEMBER_KINDS, ({ fact }) => !fact.implicit))
  }

  /** Those of every overload; for a class, its constructor's. @example handlers.methods().parameters().shouldNot(beOptional()) */
  parameters(this: WithParameters): Selection<Declaration<'parameter'>> {
    rejectExtra('parameters', arguments, 0)
    return this.select(parametersOf(this.recipe))
  }

  /** @example project.classes().methods().that(haveName(endingWith('Async'))).should(beAsync()) */
  methods(this: WithMembers): Selection<Declaration<'method'>> {
    rejectExtra('methods', arguments, 0)
    return this.select(membersOf(this.recipe, 'methods', ['method']))
  }

  /** With accessors and parameter properties. @example entities.properties().should(beReadonly()) */
  properties(this: WithMembers | Selection<Declaration<'enum'>>): Selection<Declaration<'property'>> {
    rejectExtra('properties', arguments, 0)
    return this.select(membersOf(this.recipe, 'properties', ['property']))
  }

  /** With the implicit one. @example entities.constructors().should(haveVisibility('private')) */
  constructors(this: WithMembers): Selection<Declaration<'constructor'>> {
    rejectExtra('constructors', arguments, 0)
    return this.select(membersOf(this.recipe, 'constructors', ['constructor']))
  }

  /** Throws if its pattern matches no file, since `test.each` would then run no test and pass. */
  [Symbol.iterator](): Iterator<E> {
    const list = this.#recipe.list()
    const models = list.length === 0 && this.#recipe.whyEmpty().mistake ? this.elements() : list
    return (models.map(subjectOf) as E[]).values()
  }

  /** @internal */
  get label(): string {
    return this.description
  }

  /** @internal */
  get fingerprint(): string {
    return this.#recipe.fingerprint
  }

  /** @internal */
  get recipe(): Selector<ElementModel> {
    return this.#recipe
  }

  /** @internal */
  elements(): readonly ElementModel[] {
    return listOrThrow(this.#recipe)
  }

  /** @internal */
  context(): ConditionContext {
    return { ...this.#context(), peers: this.elements() }
  }

  /** @internal */
  covers(path: string): boolean {
    const { coversPath, kinds, list } = this.#recipe
    if (!coversPath && kinds.includes('layer'))
      return list().some((each) => 'covers' in each && each.covers(path))
    return (this.#covers ??= pathTestOf(this.#recipe as Selector<FileModel>))(path)
  }

  /** @internal */
  fileRecipe(): Selector<FileModel> {
    return filesHeldBy(this.#recipe)
  }

  /** @internal */
  select<To extends Element>(recipe: Selector<ElementModel>): Selection<To> {
    return new Selection(this.codebase, recipe)
  }

  #context(): ConditionContext {
    return { codebase: this.codebase, label: this.label, kinds: this.#recipe.kinds }
  }

  #derive(
    own: Parameters<typeof deriveSelector>[1],
    transform: (list: readonly ElementModel[]) => readonly ElementModel[],
  ): Selection<E> {
    return new Selection(this.codebase, deriveSelector(this.#recipe, own, this.label, transform))
  }
}

export function subjectOf(model: ElementModel): Element {
  if (model.kind === 'layer') return layerSubject(model)
  return model.kind === 'file' ? fileSubject(model) : declarationSubject(model)
}
