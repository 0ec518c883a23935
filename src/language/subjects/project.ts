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
import { fileSubject, type ProjectFile } from './code'
import { layerSubject, type Layer, type Workspace } from './layer'
import { FileContainer } from './file-container'
import { Selection, type Element } from './selection'

/**
 * A project as it was when loaded. As a subject, it stands for all its files.
 * @example const project = loadProject()
 */
export class Project extends FileContainer<ProjectFile> {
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
    const file = this.codebase.file(normalizeGlob(asName(path, 'file'), this.root))
    if (file && !file.record.outside) return fileSubject(file)
    throw new CannotCheckError(`The project has no file ${path}.\n${explainNoMatch(this.codebase, path)}`)
  }

  /** @example const ui = project.layer('ui', 'src/ui/**') */
  layer(name: string, pattern: Pattern): Layer {
    rejectExtra('layer', arguments, 2)
    if (pattern === undefined)
      throw new CannotCheckError(`layer takes a name and a pattern: layer('ui', 'src/ui').`)
    return layerSubject(namedLayer(this.codebase, asName(name, 'layer'), pattern))
  }

  /**
   * Several layers as one selection, in the order given, so that a rule about them can be named and frozen.
   * @example project.layers({ web: 'web', data: 'server/db' }).should(beFreeOfCycles())
   */
  layers(patterns: Readonly<Record<string, Pattern>>): Selection<Layer> {
    rejectExtra('layers', arguments)
    const isRecord =
      typeof patterns === 'object' && patterns && !brandOf(patterns) && !Array.isArray(patterns)
    const entries = isRecord ? Object.entries(patterns) : []
    if (entries.length === 0)
      throw new CannotCheckError(
        `layers takes a pattern for each name, as in layers({ ui: 'src/ui', data: 'src/data' }), and was given ${isRecord ? 'none' : describeValue(patterns)}.`,
      )
    for (const [name] of entries) asName(name, 'layers')
    return this.select(namedLayers(this.codebase, entries))
  }

  /**
   * A layer for each folder with sources that matches, named by its own name. They may lie inside each other.
   * @example project.folders('src/**').should(haveName(inCase('kebab')))
   */
  folders(pattern: Pattern): Selection<Layer> {
    rejectExtra('folders', arguments)
    return this.select(foldersOf(this.codebase, pattern))
  }

  /** A layer for each folder that the `*` matches. @example project.slices('src/modules/*').should(beFreeOfCycles()) */
  slices(pattern: string): Selection<Layer> {
    rejectExtra('slices', arguments)
    return this.select(slicesOf(this.codebase, asName(pattern, 'slices')))
  }

  /**
   * A layer for each package of a monorepo, and each project of Nx or Angular. A pattern is tried on folders and on names.
   * @example project.workspaces('packages/*').should(beFreeOfCycles())
   */
  workspaces(pattern?: Pattern): Selection<Workspace> {
    rejectExtra('workspaces', arguments)
    return this.select(workspacesIn(this.codebase, pattern))
  }

  /**
   * The files where a program or a package starts: those that a package.json, an index.html or a build names, and those
   * that a framework loads by their place.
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
  fileRecipe(): Selector<FileModel> {
    return allFiles(this.codebase)
  }

  /** @internal */
  select<To extends Element>(recipe: Selector<ElementModel>): Selection<To> {
    return new Selection(this.codebase, recipe)
  }
}
