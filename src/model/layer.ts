import { CannotCheckError } from '../support/errors'
import type { Codebase } from './codebase'
import type { Element } from '../language/rules/contracts'
import type { ProjectFile } from './file'
import { nonEmpty, type Recipe } from './recipe'
import { Scope, Selection } from '../language/subjects/selection'
import { asName, rejectExtra } from '../language/subjects/subject'
import type { Place } from '../language/subjects/target'

export interface LayerParts {
  files: Recipe<ProjectFile>
  /** The plain folder that its pattern starts with. A finding about the layer as a whole stands there. */
  folder: string
  /** For a slice: all slices of its pattern. */
  siblings?: () => readonly Layer[]
}

/**
 * A named group of files that is judged as one thing. Imports inside it are not dependencies of it.
 * @example const domain = project.layer('domain', 'src/domain/**')
 */
export class Layer extends Scope<Layer> {
  readonly name: string
  readonly #parts: LayerParts
  readonly #files: Selection<ProjectFile>

  /** @internal */
  constructor(codebase: Codebase, name: string, parts: LayerParts) {
    super(codebase)
    this.name = name
    this.#parts = parts
    this.#files = new Selection(codebase, { ...parts.files, label: name })
  }

  /** @example if (element.kind === 'layer') console.log(element.name) */
  get kind(): 'layer' {
    return 'layer'
  }

  /** The layer without some of its files. @example domain.except('**\/*.test.ts') */
  except(place: Place): Layer {
    rejectExtra('except', arguments)
    return new Layer(this.codebase, this.name, { ...this.#parts, files: this.#files.except(place).recipe })
  }

  /** The layer under another name. @example slice.as('billing') */
  as(name: string): Layer {
    return new Layer(this.codebase, asName(name, 'as'), this.#parts)
  }

  /** Lets checks pass while it has no files. @example project.layer('jobs', 'src/jobs').allowEmpty() */
  allowEmpty(): Layer {
    rejectExtra('allowEmpty', arguments, 0)
    return new Layer(this.codebase, this.name, { ...this.#parts, files: this.#files.allowEmpty().recipe })
  }

  /** @internal */
  get label(): string {
    return this.name
  }

  /** @internal */
  override get fingerprint(): string {
    return this.#files.fingerprint
  }

  /** @internal */
  get parts(): LayerParts {
    return this.#parts
  }

  /** @internal Its files. Throws if it has none, unless that was allowed. */
  get members(): readonly ProjectFile[] {
    return nonEmpty(this.#files.recipe)
  }

  /** @internal */
  override elements(): readonly Element[] {
    return this.members.length > 0 ? [this] : []
  }

  /** @internal */
  override covers(path: string): boolean {
    return this.#files.covers(path)
  }

  /** @internal */
  fileRecipe(): Recipe<ProjectFile> {
    return this.#files.recipe
  }
}

/** Which of some layers each file belongs to. Where they overlap, the smaller one has it. */
export function assignFiles(layers: readonly Layer[]): (path: string) => Layer | undefined {
  const bySize = layers.toSorted((a, b) => a.members.length - b.members.length)
  const owners = new Map<string, Layer | undefined>()
  for (const layer of bySize) {
    if (layer.codebase.root !== layers[0]!.codebase.root)
      throw new CannotCheckError('These layers must come from one project.')
    const free = layer.members.filter(({ path }) => !owners.has(path))
    if (free.length === 0 && layer.members.length > 0) {
      throw new CannotCheckError(
        `Every file of ${layer.name} lies in ${owners.get(layer.members[0]!.path)!.name} or another layer too, so it would not be checked.`,
      )
    }
    for (const { path } of free) owners.set(path, layer)
  }
  // What is left is assets and excluded files, which go by the layers' patterns.
  return (path) => {
    if (!owners.has(path))
      owners.set(
        path,
        bySize.find((layer) => layer.covers(path)),
      )
    return owners.get(path)
  }
}
