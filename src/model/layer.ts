import { CannotCheckError } from '../support/errors'
import type { Json } from '../support/json'
import type { PathTest } from '../support/pattern'
import type { Codebase } from './codebase'
import type { FileModel } from './file'
import { coverageOf, listedOnce, nonEmpty, type Recipe } from './recipe'

export interface LayerParts {
  files: Recipe<FileModel>
  /** The plain folder that its pattern starts with. A finding about the layer as a whole stands there. */
  folder: string
  /** For a slice or a workspace: all those of its pattern. */
  siblings?: () => readonly LayerModel[]
  /** For a workspace: its package.json. */
  manifest?: Json
}

/** A named group of files. */
export class LayerModel {
  readonly files: Recipe<FileModel>
  /** Whether a path lies in it, an asset's too. */
  readonly covers: PathTest

  constructor(
    readonly codebase: Codebase,
    readonly name: string,
    readonly parts: LayerParts,
  ) {
    this.files = listedOnce({ ...parts.files, label: name })
    this.covers = coverageOf(this.files)
  }

  get kind(): 'layer' {
    return 'layer'
  }

  get label(): string {
    return this.name
  }

  get fingerprint(): string {
    return this.files.fingerprint
  }

  /** Its files. Throws if it has none, unless that was allowed. */
  get members(): readonly FileModel[] {
    return nonEmpty(this.files)
  }
}

/** Which of some layers each file belongs to. Where they overlap, the smaller one has it. */
export function assignFiles(layers: readonly LayerModel[]): (path: string) => LayerModel | undefined {
  const bySize = layers.toSorted((a, b) => a.members.length - b.members.length)
  const owners = new Map<string, LayerModel | undefined>()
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
