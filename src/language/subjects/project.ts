import type { Codebase } from '../../model/codebase'
import type { ElementModel } from '../../model/element'
import type { FileModel } from '../../model/file'
import { foldersOf } from '../../model/layers/folders'
import { namedLayer, namedLayers } from '../../model/layers/named'
import { slicesOf } from '../../model/layers/slices'
import { explainNoMatch } from '../../model/no-match'
import { allFiles, type Selector } from '../../model/selector'
import { entriesIn } from '../../model/packages/entries'
import { workspacesIn } from '../../model/packages/workspaces'
import { CannotCheckError } from '../../support/errors'
import { normalizeGlob, type Pattern } from '../../support/pattern'
import { brandOf, describeValue } from '../arguments/brand'
import { asName, rejectExtra } from '../arguments/checks'
import type { ConditionContext } from '../rules/contracts'
import { fileSubject, type ProjectFile } from './file-and-declaration'
import { layerSubject, type Layer, type Workspace } from './layer'
import { FileContainer } from './file-container'
import { Selection, type Element } from './selection'

/**
 * A project's code, as it was when loaded. In a rule, it stands for all its files.
 * @example const project = loadProject()
 */
export class Project extends FileContainer<ProjectFile> {
  /** The absolute path of the folder that paths and patterns start from. @example join(project.root, file.path) */
  readonly root: string

  /** @internal */
  constructor(codebase: Codebase) {
    super(codebase)
    this.root = codebase.root
  }

  /** One source file, by its path from the root. Throws if there is none. @example project.file('src/index.ts') */
  file(path: string): ProjectFile {
    rejectExtra('file', arguments)
    const file = this.codebase.file(normalizeGlob(asName(path, 'file'), this.root))
    if (file && !file.record.outside) return fileSubject(file)
    throw new CannotCheckError(`The project has no file ${path}.\n${explainNoMatch(this.codebase, path)}`)
  }

  /** Makes a named layer of the files that match. @example const ui = project.layer('ui', 'src/ui/**') */
  layer(name: string, pattern: Pattern): Layer {
    rejectExtra('layer', arguments, 2)
    if (pattern === undefined)
      throw new CannotCheckError(`layer() needs a name and a pattern, as in layer('ui', 'src/ui').`)
    return layerSubject(namedLayer(this.codebase, asName(name, 'layer'), pattern))
  }

  /**
   * Makes several layers as one selection, in the order given, so that one rule can cover them all.
   * @example project.layers({ web: 'web', data: 'server/db' }).should(beFreeOfCycles())
   */
  layers(patterns: Readonly<Record<string, Pattern>>): Selection<Layer> {
    rejectExtra('layers', arguments)
    const isRecord =
      typeof patterns === 'object' && patterns && !brandOf(patterns) && !Array.isArray(patterns)
    const entries = isRecord ? Object.entries(patterns) : []
    if (entries.length === 0)
      throw new CannotCheckError(
        `layers() needs a pattern for each name, as in layers({ ui: 'src/ui', data: 'src/data' }), but got ${isRecord ? 'none' : describeValue(patterns)}.`,
      )
    for (const [name] of entries) asName(name, 'layers')
    return this.select(namedLayers(this.codebase, entries))
  }

  /**
   * Makes a layer of each matching folder that has source files, named after the folder. The layers may be nested.
   * @example project.folders('src/**').should(haveName(inCase('kebab')))
   */
  folders(pattern: Pattern): Selection<Layer> {
    rejectExtra('folders', arguments)
    return this.select(foldersOf(this.codebase, pattern))
  }

  /**
   * Makes a layer, called a slice, of each folder that the `*` matches.
   * @example project.slices('src/modules/*').should(beFreeOfCycles())
   */
  slices(pattern: string): Selection<Layer> {
    rejectExtra('slices', arguments)
    return this.select(slicesOf(this.codebase, asName(pattern, 'slices')))
  }

  /**
   * Makes a layer of each package in a monorepo, and of each Nx or Angular project. A pattern may match a folder or a
   * name.
   * @example project.workspaces('packages/*').should(beFreeOfCycles())
   */
  workspaces(pattern?: Pattern): Selection<Workspace> {
    rejectExtra('workspaces', arguments)
    return this.select(workspacesIn(this.codebase, pattern))
  }

  /**
   * Selects the files where a program or a package starts: those that a package.json, an index.html or a build config
   * names, and those that a framework loads by convention, such as routes.
   * @example project.files('src').should(beUsed({ entries: project.entries() }))
   */
  entries(): Selection<ProjectFile> {
    rejectExtra('entries', arguments, 0)
    return this.select(entriesIn(this.codebase))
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
  context(): ConditionContext {
    return this.files().context()
  }

  /** @internal */
  covers(path: string): boolean {
    return !path.startsWith('../') || this.codebase.file(path)?.record.outside !== true
  }

  /** @internal */
  fileSelector(): Selector<FileModel> {
    return allFiles(this.codebase)
  }

  /** @internal */
  select<To extends Element>(selector: Selector<ElementModel>): Selection<To> {
    return new Selection(this.codebase, selector)
  }
}
