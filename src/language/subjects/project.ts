import { CannotCheckError } from '../../support/errors'
import { globsOf, tidyGlob, type Pattern } from '../../support/pattern'
import type { Codebase } from '../../model/codebase'
import type { Context, Element } from '../rules/contracts'
import { explainNoMatch } from '../../model/no-match'
import type { ProjectFile } from '../../model/file'
import { Layer } from '../../model/layer'
import { allFiles, matching, type Recipe } from '../../model/recipe'
import { Scope, Selection } from './selection'
import { slicesOf } from '../../model/slices'
import { asName, rejectExtra } from './subject'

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
    if (file && !file.record.outside) return file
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
    return new Layer(codebase, name, { files, folder })
  }

  /** A layer for each folder that the `*` matches. @example project.slices('src/modules/*').should(beFreeOfCycles()) */
  slices(pattern: string): Selection<Layer> {
    rejectExtra('slices', arguments)
    return new Selection(this.codebase, slicesOf(this.codebase, asName(pattern, 'slices')))
  }

  /** @internal */
  get label(): string {
    return 'files'
  }

  /** @internal */
  override get fingerprint(): string {
    return this.root
  }

  /** @internal */
  override elements(): readonly Element[] {
    return this.files().elements()
  }

  /** @internal */
  override context(): Context {
    return this.files().context()
  }

  /** @internal */
  override covers(path: string): boolean {
    return !path.startsWith('../') || this.codebase.file(path)?.record.outside !== true
  }

  /** @internal */
  fileRecipe(): Recipe<ProjectFile> {
    return allFiles(this.codebase)
  }
}
