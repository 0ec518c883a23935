import type { Json } from '../support/json'
import type { PathTest } from '../support/pattern'
import type { Codebase } from './codebase'
import type { FileModel } from './file'
import { pathTestOf, withCachedList, listOrThrow, type Selector } from './selector'

export interface LayerDefinition {
  files: Selector<FileModel>
  /** The plain folder that its pattern starts with. A finding about the layer as a whole stands there. */
  folder: string
  /** For a layer out of a selection, such as a slice or a workspace: all those of that selection. */
  siblings?: () => readonly LayerModel[]
  /** What tells it from its siblings, where its folder does not. */
  id?: string
  /** It is a folder, whose files may all lie in the folders inside it. */
  isNestingFolder?: boolean
  /** For a workspace: its package.json. */
  manifest?: Json
  /** For a workspace: it has no source file, and is selected for its manifest. */
  isCodeless?: boolean
  /** For a workspace. */
  tags?: readonly string[]
  /** For a project of Nx or Angular: `application` or `library`. */
  projectType?: string
}

/** A named group of files. */
export class LayerModel {
  readonly files: Selector<FileModel>
  /** Whether a path lies in it, an asset's too. */
  readonly covers: PathTest
  /** How often its files have been asked for. It tells a condition about code from one about a name or a manifest. */
  listings: number = 0

  constructor(
    readonly codebase: Codebase,
    readonly name: string,
    readonly definition: LayerDefinition,
  ) {
    const files = withCachedList({ ...definition.files, label: name })
    const list = (): readonly FileModel[] => {
      this.listings++
      return files.list()
    }
    this.files = { ...files, list }
    this.covers = pathTestOf(this.files)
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
    return this.definition.isCodeless ? this.files.list() : listOrThrow(this.files)
  }

  /** Its siblings, with itself in its place, since it may have been renamed or narrowed. */
  get withSiblings(): readonly LayerModel[] | undefined {
    const idOf = ({ definition: parts }: LayerModel): string => parts.id ?? parts.folder
    return this.definition.siblings?.().map((each) => (idOf(each) === idOf(this) ? this : each))
  }
}
