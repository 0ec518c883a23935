import type { Json } from '../support/json'
import type { PathTest } from '../support/pattern'
import type { Codebase } from './codebase'
import type { FileModel } from './file'
import { pathTestOf, withCachedList, listOrThrow, type Selector } from './selector'

export interface LayerDefinition {
  files: Selector<FileModel>
  /** The folder that its pattern starts with, before any wildcard. A finding about the whole layer is reported there. */
  folder: string
  /** For a layer from a selection, such as a slice or a workspace: all layers of that selection. */
  siblings?: () => readonly LayerModel[]
  /** Tells it from its siblings, where its folder does not. */
  id?: string
  /** It comes from `project.folders`, so its siblings may lie inside it and hold all its files. */
  isNestingFolder?: boolean
  /** For a workspace: its package.json. */
  manifest?: Json
  /** For a workspace: it has no source file, and is selected for its manifest. */
  isCodeless?: boolean
  /** For a workspace: its tags, from Nx or Turborepo. */
  tags?: readonly string[]
  /** For a project of Nx or Angular: `application` or `library`. */
  projectType?: string
}

/** A named group of files. */
export class LayerModel {
  readonly files: Selector<FileModel>
  /** Whether a path belongs to it. The path may be an asset's. */
  readonly covers: PathTest
  /** How often its files have been listed. It shows whether a condition looked at code, or only at a name or a manifest. */
  fileListReads: number = 0

  constructor(
    readonly codebase: Codebase,
    readonly name: string,
    readonly definition: LayerDefinition,
  ) {
    const files = withCachedList({ ...definition.files, label: name })
    const list = (): readonly FileModel[] => {
      this.fileListReads++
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

  /** Its siblings, with this object in place of its original, since it may have been renamed or narrowed. */
  get withSiblings(): readonly LayerModel[] | undefined {
    const idOf = ({ definition }: LayerModel): string => definition.id ?? definition.folder
    return this.definition.siblings?.().map((each) => (idOf(each) === idOf(this) ? this : each))
  }
}
