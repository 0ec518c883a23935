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

type StringRecord = Readonly<Record<string, string>>

/** The contents of a package.json. @example workspace.manifest.dependencies?.react */
export interface PackageManifest {
  readonly name?: string
  readonly version?: string
  readonly private?: boolean
  readonly scripts?: StringRecord
  readonly dependencies?: StringRecord
  readonly devDependencies?: StringRecord
  readonly peerDependencies?: StringRecord
  readonly optionalDependencies?: StringRecord
  readonly [field: string]: unknown
}

/**
 * One package of a monorepo, or one project of Nx or Angular.
 * @example condition<Workspace>('be private', ({ manifest }) => manifest.private === true)
 */
export interface Workspace extends Layer {
  /**
   * The workspace's package.json. Empty for an Nx or Angular project that has none.
   * @example workspace.manifest.private
   */
  readonly manifest: PackageManifest
  /**
   * The workspace's tags, from its project.json, `nx.tags` in its package.json, or its turbo.json.
   * @example workspace.tags.includes('type:ui')
   */
  readonly tags: readonly string[]
}

/**
 * A named group of files that is checked as a whole. Imports between its own files are not its dependencies.
 * @example const domain = project.layer('domain', 'src/domain/**')
 */
export class Layer extends FileContainer<Layer> {
  /** The layer's name in rules and messages. @example layer.name // 'domain' */
  readonly name: string
  readonly #model: LayerModel

  /** @internal */
  constructor(model: LayerModel) {
    super(model.codebase)
    this.name = model.name
    this.#model = model
  }

  /** Tells a layer from other elements. @example if (element.kind === 'layer') console.log(element.name) */
  get kind(): 'layer' {
    return 'layer'
  }

  /** The package.json of a workspace, or `undefined` for other layers. @example layer.manifest?.private */
  get manifest(): PackageManifest | undefined {
    return this.#model.definition.manifest
  }

  /** The tags of a workspace, or `undefined` for other layers. @example layer.tags?.includes('type:ui') */
  get tags(): readonly string[] | undefined {
    return this.#model.definition.tags
  }

  /** The layer without some of its files. @example domain.except('**\/*.test.ts') */
  except(place: AnyPlace): Layer {
    rejectExtra('except', arguments)
    return this.#with(this.name, this.select(this.#model.files).except(place).fileSelector())
  }

  /** The layer under another name. @example slice.as('billing') */
  as(name: string): Layer {
    return this.#with(asName(name, 'as'), this.#model.definition.files)
  }

  /** Lets rules pass while the layer has no files. @example project.layer('jobs', 'src/jobs').allowEmpty() */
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
    // A workspace without code still has a package.json to check.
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
  fileSelector(): Selector<FileModel> {
    return this.#model.files
  }

  /** @internal */
  select<To extends Element>(selector: Selector<ElementModel>): Selection<To> {
    return new Selection(this.codebase, selector)
  }

  #with(name: string, files: Selector<FileModel>): Layer {
    return layerSubject(new LayerModel(this.codebase, name, { ...this.#model.definition, files }))
  }
}

export function layerSubject(model: LayerModel): Layer {
  return subjectFor(model, () => new Layer(model))
}
