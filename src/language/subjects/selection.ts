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
import { declarationSubject, fileSubject, type Declaration, type ProjectFile } from './file-and-declaration'
import { layerSubject, type Layer } from './layer'
import { FileContainer } from './file-container'
import { bindTarget, describeTarget, fingerprintTarget, type AnyPlace } from './target'

/**
 * One thing that a condition is checked on: a file, a layer or a declaration.
 * @example condition<Element>('have a short name', (element) => element.name.length < 30)
 */
export type Element = ProjectFile | Layer | Declaration

/** The model behind a public element, which is what a built-in condition receives. */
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
 * A set of files, layers or declarations, found lazily. A condition must hold for every element, or under `.not` and
 * `shouldNot` for none. Checking an empty selection is an error, unless you call `allowEmpty()`.
 * @example const entities = project.classes().that(extend('Entity')).as('entities')
 */
export class Selection<E extends Element = Element> extends FileContainer<E> implements Iterable<E> {
  /** The selection as a rule's sentence words it. @example project.classes('src').description // 'classes in src' */
  readonly description: string
  readonly #selector: Selector<ElementModel>
  #covers: PathTest | undefined

  /** @internal */
  constructor(codebase: Codebase, selector: Selector<ElementModel>) {
    super(codebase)
    this.description = selector.label
    this.#selector = withCachedList(selector)
  }

  /** Keeps the elements that meet a condition. @example project.classes().that(extend('Entity')) */
  that(condition: ConditionOn<E>): Selection<E> {
    rejectExtra('that', arguments)
    const filter = asCondition(condition, 'that')
    const conjunction = this.#selector.filtered ? 'and' : 'that'
    const changes = {
      label: `${this.label} ${conjunction} ${filter.filterPhrase}`,
      kinds: this.#selector.kinds,
      fingerprint: filter.fingerprint,
      filtered: true,
    }
    return this.#derive(changes, (peers) =>
      withEvaluator({ ...this.#context(), peers }, peers, filter, (evaluate) =>
        peers.filter((element) => evaluate(element).met),
      ),
    )
  }

  /** Drops the elements that lie in a place, or that meet a condition. @example project.files().except('src/legacy') */
  except(excluded: AnyPlace | ConditionOn<E>): Selection<E> {
    rejectExtra('except', arguments)
    const { kinds, coversPath } = this.#selector
    if (typeof excluded === 'object' && 'prepare' in excluded) {
      const unwanted = this.that(excluded)
      const changes = {
        label: `${this.label} except those that ${excluded.filterPhrase}`,
        kinds,
        fingerprint: `not ${excluded.fingerprint}`,
      }
      return this.#derive(changes, (list) => {
        const dropped = new Set(unwanted.#selector.list())
        return list.filter((element) => !dropped.has(element))
      })
    }
    let bound: ReturnType<typeof bindTarget> | undefined
    const place = (): ReturnType<typeof bindTarget> =>
      (bound ??= bindTarget(excluded, this.codebase, { mayBeEmpty: true }))
    const changes = {
      label: `${this.label} except ${describeTarget(excluded)}`,
      kinds,
      fingerprint: `except ${fingerprintTarget(excluded)}`,
      coversPath: coversPath && ((path: string): boolean => coversPath(path) && !place().hasFile(path)),
    }
    const isNamed = (element: ElementModel): boolean =>
      element.kind === 'layer' && [excluded].flat().includes(element.name)
    return this.#derive(changes, (list) =>
      list.filter((element) => !isNamed(element) && !place().holds(element)),
    )
  }

  /** Names the selection, for rules' sentences. @example project.classes().that(extend('Entity')).as('entities') */
  as(name: string): Selection<E> {
    return new Selection(this.codebase, { ...this.#selector, label: asName(name, 'as'), filtered: false })
  }

  /** Lets rules pass when nothing is selected. @example project.enums().allowEmpty().should(beExported()) */
  allowEmpty(): Selection<E> {
    rejectExtra('allowEmpty', arguments, 0)
    const { list, listIfMayBeEmpty = list } = this.#selector
    return new Selection(this.codebase, { ...this.#selector, list: listIfMayBeEmpty, mayBeEmpty: true })
  }

  /** Selects their own methods, properties and constructors. @example entities.members().shouldNot(beStatic()) */
  members(this: WithMembers | Selection<Declaration<'enum'>>): Selection<Declaration<MemberKind>> {
    rejectExtra('members', arguments, 0)
    return this.select(membersOf(this.selector, 'members', MEMBER_KINDS, ({ fact }) => !fact.implicit))
  }

  /**
   * Selects their parameters, from every overload. For a class, those of its constructor.
   * @example handlers.methods().parameters().shouldNot(beOptional())
   */
  parameters(this: WithParameters): Selection<Declaration<'parameter'>> {
    rejectExtra('parameters', arguments, 0)
    return this.select(parametersOf(this.selector))
  }

  /**
   * Selects their own methods.
   * @example project.classes().methods().that(haveName(endingWith('Async'))).should(beAsync())
   */
  methods(this: WithMembers): Selection<Declaration<'method'>> {
    rejectExtra('methods', arguments, 0)
    return this.select(membersOf(this.selector, 'methods', ['method']))
  }

  /**
   * Selects their own properties, including accessors and parameter properties.
   * @example entities.properties().should(beReadonly())
   */
  properties(this: WithMembers | Selection<Declaration<'enum'>>): Selection<Declaration<'property'>> {
    rejectExtra('properties', arguments, 0)
    return this.select(membersOf(this.selector, 'properties', ['property']))
  }

  /**
   * Selects their constructors, including implicit ones.
   * @example entities.constructors().should(haveVisibility('private'))
   */
  constructors(this: WithMembers): Selection<Declaration<'constructor'>> {
    rejectExtra('constructors', arguments, 0)
    return this.select(membersOf(this.selector, 'constructors', ['constructor']))
  }

  /**
   * Iterates over the elements. Throws if a pattern matches no file, since `test.each` would run no test and pass.
   * @example const paths = [...project.files('src')].map((file) => file.path)
   */
  [Symbol.iterator](): Iterator<E> {
    const list = this.#selector.list()
    const models = list.length === 0 && this.#selector.whyEmpty().mistake ? this.elements() : list
    return (models.map(subjectOf) as E[]).values()
  }

  /** @internal */
  get label(): string {
    return this.description
  }

  /** @internal */
  get fingerprint(): string {
    return this.#selector.fingerprint
  }

  /** @internal */
  get selector(): Selector<ElementModel> {
    return this.#selector
  }

  /** @internal */
  elements(): readonly ElementModel[] {
    return listOrThrow(this.#selector)
  }

  /** @internal */
  context(): ConditionContext {
    return { ...this.#context(), peers: this.elements() }
  }

  /** @internal */
  covers(path: string): boolean {
    const { coversPath, kinds, list } = this.#selector
    if (!coversPath && kinds.includes('layer'))
      return list().some((each) => 'covers' in each && each.covers(path))
    return (this.#covers ??= pathTestOf(this.#selector as Selector<FileModel>))(path)
  }

  /** @internal */
  fileSelector(): Selector<FileModel> {
    return filesHeldBy(this.#selector)
  }

  /** @internal */
  select<To extends Element>(selector: Selector<ElementModel>): Selection<To> {
    return new Selection(this.codebase, selector)
  }

  #context(): ConditionContext {
    return { codebase: this.codebase, label: this.label, kinds: this.#selector.kinds }
  }

  #derive(
    changes: Parameters<typeof deriveSelector>[1],
    transform: (list: readonly ElementModel[]) => readonly ElementModel[],
  ): Selection<E> {
    return new Selection(this.codebase, deriveSelector(this.#selector, changes, this.label, transform))
  }
}

export function subjectOf(model: ElementModel): Element {
  if (model.kind === 'layer') return layerSubject(model)
  return model.kind === 'file' ? fileSubject(model) : declarationSubject(model)
}
