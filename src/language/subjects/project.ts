import type { Codebase } from '../../model/codebase'
import type { ElementModel } from '../../model/element'
import type { FileModel } from '../../model/file'
import { LayerModel } from '../../model/layer'
import { explainNoMatch } from '../../model/no-match'
import { allFiles, matching, type Recipe } from '../../model/recipe'
import { slicesOf } from '../../model/slices'
import { workspacesIn } from '../../model/packages/workspaces'
import { CannotCheckError } from '../../support/errors'
import { globsOf, tidyGlob, type Pattern } from '../../support/pattern'
import { asName, rejectExtra } from '../arguments/checks'
import type { Context } from '../rules/contracts'
import { fileSubject, type ProjectFile } from './code'
import { layerSubject, type Layer, type Workspace } from './layer'
import { Scope } from './scope'
import { Selection, type Element } from './selection'

/**
 * A project as it was when loaded. As a subject, it stands for all its files.
 * @example const project = loadProject()
 */
export class Project extends Scope<ProjectFile> {
  /** The absolute path that patterns start from. */
  readonly root: string

  /** @internal */
  constructor(codebase: Codebase) {
    super(codebase)
    this.root = codebase.root
  }

  /** Throws if the project has no such file. @example project.file('src/index.ts') */
  file(path: string): ProjectFile {
    rejectExtra('file', arguments)
    const file = this.codebase.file(tidyGlob(asName(path, 'file'), this.root))
    if (file && !file.record.outside) return fileSubject(file)
    throw new CannotCheckError(`The project has no file ${path}.\n${explainNoMatch(this.codebase, path)}`)
  }

  /** @example const ui = project.layer('ui', 'src/ui/**') */
  layer(name: string, pattern: Pattern): Layer {
    rejectExtra('layer', arguments, 2)
    const { codebase } = this
    if (pattern === undefined)
      throw new CannotCheckError(`layer takes a name and a pattern: layer('ui', 'src/ui').`)
    const files = matching(codebase, allFiles(codebase), pattern, asName(name, 'layer'))
    const folder = codebase.split(globsOf(pattern)[0] ?? '').base || '.'
    return layerSubject(new LayerModel(codebase, name, { files, folder }))
  }

  /** A layer for each folder that the `*` matches. @example project.slices('src/modules/*').should(beFreeOfCycles()) */
  slices(pattern: string): Selection<Layer> {
    rejectExtra('slices', arguments)
    return this.select(slicesOf(this.codebase, asName(pattern, 'slices')))
  }

  /**
   * A layer for each package of a monorepo, named by its package.json. A pattern is tried on folders and on names.
   * @example project.workspaces('packages/*').should(beFreeOfCycles())
   */
  workspaces(pattern?: Pattern): Selection<Workspace> {
    rejectExtra('workspaces', arguments)
    return this.select(workspacesIn(this.codebase, pattern))
  }

  /** @internal */
  get label(): string {
    return 'files'
  }

  /** @internal */
  get fingerprint(): string {
    return this.root
  }

  /** @internal */
  elements(): readonly ElementModel[] {
    return this.files().elements()
  }

  /** @internal */
  context(): Context {
    return this.files().context()
  }

  /** @internal */
  covers(path: string): boolean {
    return !path.startsWith('../') || this.codebase.file(path)?.record.outside !== true
  }

  /** @internal */
  fileRecipe(): Recipe<FileModel> {
    return allFiles(this.codebase)
  }

  /** @internal */
  select<To extends Element>(recipe: Recipe<ElementModel>): Selection<To> {
    return new Selection(this.codebase, recipe)
  }
}
