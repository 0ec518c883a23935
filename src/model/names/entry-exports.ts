// The declarations that a project's entry files export. Code outside may use them, so they never count as unused.
import type { Codebase } from '../codebase'
import type { DeclarationModel } from '../declaration'
import type { FileModel } from '../file'
import { indexRowsOf, type IndexRows, type Indexer } from '../indexes/cached-index'
import { exportsOf, traceExport } from './exports'

const EXPORTED: Indexer = {
  name: 'exported',
  read(entry, add) {
    const modules = new Set([entry])
    for (const file of modules) {
      for (const name of exportsOf(file).names.keys()) {
        const { declarations, module } = traceExport(file, [name])
        const atRunTime = traceExport(file, [name], true).declarations
        for (const declaration of new Set([...declarations, ...atRunTime])) add(declaration, 0)
        if (module) modules.add(module)
      }
    }
  },
}

/** All that some files export, also through modules that they re-export whole, as in `export * as api`. */
export class EntryExports {
  readonly rows: IndexRows

  constructor(
    private readonly codebase: Codebase,
    files: readonly FileModel[],
  ) {
    this.rows = indexRowsOf(codebase, EXPORTED, files)
  }

  has({ file, index }: DeclarationModel): boolean {
    return this.rows.byDeclaration.at(file.index, index).length > 0
  }

  /** Unlike `has`, this decodes the declarations' files. */
  list(): DeclarationModel[] {
    const { files, declarations } = this.rows
    return Array.from(files, (file, at) => this.codebase.all[file]!.declarations[declarations[at]!]!)
  }
}
