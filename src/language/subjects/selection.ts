import { CannotCheckError } from '../../support/errors'
import type { DeclarationKind } from '../../facts/facts'
import { describePattern, type Pattern } from '../../support/pattern'
import type { Codebase } from '../../model/codebase'
import type { Condition, Context, Element } from '../rules/contracts'
import type { Declaration } from '../../model/declaration'
import type { ProjectFile } from '../../model/file'
import type { Layer } from '../../model/layer'
import { assertReadable } from '../../model/readable'
import { derive, matching, nonEmpty, type Recipe } from '../../model/recipe'
import { asCondition, asName, Subject, rejectExtra } from './subject'
import { judging } from '../rules/judging'
import { describeTarget, fingerprintTarget, bindTarget, type Place } from './target'

/** The kinds that `.declarations()` selects: all but members and parameters. */
export type TopKind = Exclude<DeclarationKind, 'method' | 'property' | 'constructor' | 'parameter'>

export const TOP_KINDS: readonly TopKind[] = [
  'class',
  'interface',
  'function',
  'enum',
  'typeAlias',
  'variable',
  'namespace',
]

type OfFiles = Scope<ProjectFile> | Scope<Layer>
type WithMembers =
  | Selection<Declaration<'class'>>
  | Selection<Declaration<'interface'>>
  | Selection<Declaration<TopKind>>
  | Selection<Declaration<'typeAlias'>>
  | Selection<Declaration>

/** A project, a layer or a selection of files: whatever holds files to select from. */
export abstract class Scope<E> extends Subject<E> {
  /** @internal Its files. */
  abstract fileRecipe(): Recipe<ProjectFile>

  /** @example project.files('src/**\/*View.ts') */
  files(this: OfFiles, pattern?: Pattern): Selection<ProjectFile> {
    rejectExtra('files', arguments)
    return new Selection(this.codebase, filesIn(this, 'files', pattern))
  }

  /** @example project.classes('src/domain').should(beExported()) */
  classes(this: OfFiles, pattern?: Pattern): Selection<Declaration<'class'>> {
    rejectExtra('classes', arguments)
    return declarationsIn(this, 'classes', ['class'], pattern)
  }

  /** @example project.interfaces().should(haveName(startingWith('I'))) */
  interfaces(this: OfFiles, pattern?: Pattern): Selection<Declaration<'interface'>> {
    rejectExtra('interfaces', arguments)
    return declarationsIn(this, 'interfaces', ['interface'], pattern)
  }

  /** With `const f = () => …`, and without functions inside functions. @example domain.functions().shouldNot(beAsync()) */
  functions(this: OfFiles, pattern?: Pattern): Selection<Declaration<'function'>> {
    rejectExtra('functions', arguments)
    return declarationsIn(this, 'functions', ['function'], pattern)
  }

  /** @example project.enums().should(resideIn('src/domain')) */
  enums(this: OfFiles, pattern?: Pattern): Selection<Declaration<'enum'>> {
    rejectExtra('enums', arguments)
    return declarationsIn(this, 'enums', ['enum'], pattern)
  }

  /** @example project.typeAliases().should(beExported()) */
  typeAliases(this: OfFiles, pattern?: Pattern): Selection<Declaration<'typeAlias'>> {
    rejectExtra('typeAliases', arguments)
    return declarationsIn(this, 'type aliases', ['typeAlias'], pattern)
  }

  /** Those of a module or a namespace, not locals. @example project.variables().should(beReadonly()) */
  variables(this: OfFiles, pattern?: Pattern): Selection<Declaration<'variable'>> {
    rejectExtra('variables', arguments)
    return declarationsIn(this, 'variables', ['variable'], pattern)
  }

  /** All but members and parameters. @example project.declarations().that(beExported()).should(beUsed()) */
  declarations(this: OfFiles, pattern?: Pattern): Selection<Declaration<TopKind>> {
    rejectExtra('declarations', arguments)
    return declarationsIn(this, 'declarations', TOP_KINDS, pattern)
  }
}

/**
 * Files, layers or declarations, found when first needed. A condition must hold for each, and under
 * `.not` or `shouldNot` for none. One that selects nothing fails every check.
 * @example const entities = project.classes().that(extend('Entity')).as('entities')
 */
export class Selection<E extends Element = Element> extends Scope<E> implements Iterable<E> {
  /** Its part in a rule's sentence. */
  readonly description: string
  readonly #recipe: Recipe<E>
  #paths: Set<string> | undefined

  /** @internal */
  constructor(codebase: Codebase, recipe: Recipe<E>) {
    super(codebase)
    let list: readonly E[] | undefined
    this.description = recipe.label
    this.#recipe = { ...recipe, list: (): readonly E[] => (list ??= recipe.list()) }
  }

  /** Keeps the elements that meet a condition. @example project.classes().that(extend('Entity')) */
  that(condition: Condition<E>): Selection<E> {
    rejectExtra('that', arguments)
    const filter = asCondition(condition, 'that')
    const joint = this.#recipe.filtered ? 'and' : 'that'
    const own = {
      label: `${this.label} ${joint} ${filter.clause}`,
      kinds: this.#recipe.kinds,
      fingerprint: filter.fingerprint,
      filtered: true,
    }
    return this.#derive(own, (peers) =>
      judging({ ...this.#context(), peers }, peers, filter, (judge) =>
        peers.filter((element) => judge(element).met),
      ),
    )
  }

  /** Leaves out what lies in a place, or meets a condition. @example project.files().except('src/legacy') */
  except(excluded: Place | Condition<E>): Selection<E> {
    rejectExtra('except', arguments)
    const { kinds, area } = this.#recipe
    if (typeof excluded === 'object' && 'prepare' in excluded) {
      const unwanted = this.that(excluded)
      const own = {
        label: `${this.label} except those that ${excluded.clause}`,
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
      area: area && ((path: string): boolean => area(path) && !place().hasFile(path)),
    }
    const isNamed = (element: E): boolean =>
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
    return new Selection(this.codebase, { ...this.#recipe, mayBeEmpty: true })
  }

  /** @example project.classes().methods().that(haveName(endingWith('Async'))).should(beAsync()) */
  methods(this: WithMembers): Selection<Declaration<'method'>> {
    rejectExtra('methods', arguments, 0)
    return membersOf(this, 'methods', 'method')
  }

  /** With accessors and parameter properties. @example entities.properties().should(beReadonly()) */
  properties(this: WithMembers | Selection<Declaration<'enum'>>): Selection<Declaration<'property'>> {
    rejectExtra('properties', arguments, 0)
    return membersOf(this, 'properties', 'property')
  }

  /** With the implicit one. @example entities.constructors().should(haveVisibility('private')) */
  constructors(this: WithMembers): Selection<Declaration<'constructor'>> {
    rejectExtra('constructors', arguments, 0)
    return membersOf(this, 'constructors', 'constructor')
  }

  /** Throws if its pattern matches no file, since `test.each` would then run no test and pass. */
  [Symbol.iterator](): Iterator<E> {
    const list = this.#recipe.list()
    return (list.length === 0 && this.#recipe.whyEmpty().mistake ? this.elements() : list)[Symbol.iterator]()
  }

  /** @internal */
  get label(): string {
    return this.description
  }

  /** @internal */
  override get fingerprint(): string {
    return this.#recipe.fingerprint
  }

  /** @internal */
  get recipe(): Recipe<E> {
    return this.#recipe
  }

  /** @internal */
  override elements(): readonly E[] {
    return nonEmpty(this.#recipe)
  }

  /** @internal */
  override context(): Context {
    return { ...this.#context(), peers: this.elements() }
  }

  /** @internal */
  override covers(path: string): boolean {
    const { area, kinds, list } = this.#recipe
    if (area) return area(path)
    if (kinds.includes('layer')) return list().some((layer) => layer.covers(path))
    this.#paths ??= new Set(list().flatMap((element) => (element.kind === 'file' ? element.path : [])))
    return this.#paths.has(path)
  }

  /** @internal */
  fileRecipe(): Recipe<ProjectFile> {
    const { kinds } = this.#recipe
    if (kinds.includes('file')) return this.#recipe as Recipe<Element> as Recipe<ProjectFile>
    if (!kinds.includes('layer'))
      throw new CannotCheckError(`${this.label} are declarations, and hold no files to select from.`)
    const own = { label: this.label, kinds: ['file'] as const }
    return derive(this.#recipe, own, this.label, (layers) => [
      ...new Set((layers as readonly Element[] as Layer[]).flatMap((layer) => layer.fileRecipe().list())),
    ])
  }

  #context(): Context {
    return { codebase: this.codebase, label: this.label, kinds: this.#recipe.kinds }
  }

  #derive<To extends Element>(
    own: Parameters<typeof derive>[1],
    transform: (list: readonly E[]) => readonly To[],
  ): Selection<To> {
    return new Selection(this.codebase, derive(this.#recipe, own, this.label, transform))
  }
}

function filesIn(scope: OfFiles, noun: string, pattern: Pattern | undefined): Recipe<ProjectFile> {
  const outer = scope.fileRecipe()
  const places = [
    pattern === undefined ? '' : describePattern(pattern),
    outer.label.replace(/^files(?: in |$)/, ''),
  ]
  const label = [noun, ...places.filter(Boolean)].join(' in ')
  return pattern === undefined ? { ...outer, label } : matching(scope.codebase, outer, pattern, label)
}

function declarationsIn<K extends TopKind>(
  scope: OfFiles,
  noun: string,
  kinds: readonly K[],
  pattern: Pattern | undefined,
): Selection<Declaration<K>> {
  const files = filesIn(scope, noun, pattern)
  const wanted = (each: Declaration | undefined): each is Declaration<K> => kinds.includes(each?.kind as K)
  const recipe = derive(files, { label: files.label, kinds }, 'files', (list) => {
    assertReadable(list)
    return list.flatMap((file) => file.declarations.filter(wanted))
  })
  return new Selection(scope.codebase, recipe)
}

function membersOf<K extends DeclarationKind>(
  { codebase, recipe }: { codebase: Codebase; recipe: Recipe<Declaration> },
  noun: string,
  kind: K,
): Selection<Declaration<K>> {
  if (!recipe.kinds.some((each) => /^(?:class|interface|typeAlias|enum)$/.test(each))) {
    throw new CannotCheckError(`${recipe.label} have no ${noun}. Select classes or interfaces first.`)
  }
  const wanted = (member: Declaration): member is Declaration<K> => member.kind === kind
  const own = { label: `${noun} of ${recipe.label}`, kinds: [kind] }
  return new Selection(
    codebase,
    derive(recipe, own, recipe.label, (owners) => owners.flatMap((owner) => owner.members.filter(wanted))),
  )
}
