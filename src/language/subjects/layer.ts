import type { ElementModel } from '../../model/element'
import type { FileModel } from '../../model/file'
import { LayerModel } from '../../model/layer'
import type { Selector } from '../../model/selector'
import { asName, rejectExtra } from '../arguments/checks'
import type { ConditionContext } from '../rules/contracts'
import { FileContainer } from './file-container'
import { Selection, type Element } from './selection'
import { contextOf, subjectFor } from './subject'
import type { AnyPlace } from './target'

type Ranges = Readonly<Record<string, string>>

/**
 * A package.json, as it is written.
 * @example workspace.manifest.dependencies?.react
 */
export interface PackageManifest {
  readonly name?: string
  readonly version?: string
  readonly private?: boolean
  readonly scripts?: Ranges
  readonly dependencies?: Ranges
  readonly devDependencies?: Ranges
  readonly peerDependencies?: Ranges
  readonly optionalDependencies?: Ranges
  readonly [field: string]: unknown
}

/**
 * One package of a monorepo, or one project of Nx or Angular.
 * @example condition<Workspace>('be private', ({ manifest }) => manifest.private === true)
 */
export interface Workspace extends Layer {
  /** Its package.json. A project of Nx or Angular that has none has an empty one. @example workspace.manifest.private */
  readonly manifest: PackageManifest
  /** From its project.json, from `nx.tags` in its package.json, or from its turbo.json. @example workspace.tags.includes('type:ui') */
  readonly tags: readonly string[]
}

/**
 * A named group of files that is judged as one thing. Imports inside it are not dependencies of it.
 * @example const domain = project.layer('domain', 'src/domain/**')
 */
export class Layer extends FileContainer<Layer> {
  readonly name: string
  readonly #model: LayerModel

  /** @internal */
  constructor(model: LayerModel) {
    super(model.codebase)
    this.name = model.name
    this.#model = model
  }

  /** @example if (element.kind === 'layer') console.log(element.name) */
  get kind(): 'layer' {
    return 'layer'
  }

  /** The package.json of a workspace. Other layers have none. @example layer.manifest?.private */
  get manifest(): PackageManifest | undefined {
    return this.#model.definition.manifest
  }

  /** The tags of a workspace. Other layers have none. @example layer.tags?.includes('type:ui') */
  get tags(): readonly string[] | undefined {
    return this.#model.definition.tags
  }

  /** The layer without some of its files. @example domain.except('**\/*.test.ts') */
  except(place: AnyPlace): Layer {
    rejectExtra('except', arguments)
    return this.#with(this.name, this.select(this.#model.files).except(place).fileRecipe())
  }

  /** The layer under another name. @example slice.as('billing') */
  as(name: string): Layer {
    return this.#with(asName(name, 'as'), this.#model.definition.files)
  }

  /** Lets checks pass while it has no files. @example project.layer('jobs', 'src/jobs').allowEmpty() */
  allowEmpty(): Layer {
    rejectExtra('allowEmpty', arguments, 0)
    return this.#with(this.name, { ...this.#model.files, mayBeEmpty: true })
  }

  /** @internal */
  get model(): LayerModel {
    return this.#model
  }

  /** @internal */
  get label(): string {
    return this.name
  }

  /** @internal */
  get fingerprint(): string {
    return this.#model.fingerprint
  }

  /** @internal */
  elements(): readonly ElementModel[] {
    // A workspace without code still has a manifest to judge.
    return this.#model.members.length > 0 || this.manifest ? [this.#model] : []
  }

  /** @internal */
  context(): ConditionContext {
    return contextOf(this.#model)
  }

  /** @internal */
  covers(path: string): boolean {
    return this.#model.covers(path)
  }

  /** @internal */
  fileRecipe(): Selector<FileModel> {
    return this.#model.files
  }

  /** @internal */
  select<To extends Element>(recipe: Selector<ElementModel>): Selection<To> {
    return new Selection(this.codebase, recipe)
  }

  #with(name: string, files: Selector<FileModel>): Layer {
    return layerSubject(new LayerModel(this.codebase, name, { ...this.#model.definition, files }))
  }
}

export function layerSubject(model: LayerModel): Layer {
  return subjectFor(model, () => new Layer(model))
}
