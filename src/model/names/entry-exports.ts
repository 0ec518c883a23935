// What a project's entries offer to the world outside.
import type { Codebase } from '../codebase'
import type { DeclarationModel } from '../declaration'
import type { FileModel } from '../file'
import { entriesOf, type Entries, type Indexer } from '../indexes/entries'
import { exportsOf, traceExport } from './exports'

const EXPORTED: Indexer = {
  name: 'exported',
  read(entry, add) {
    const modules = new Set([entry])
    for (const file of modules) {
      for (const name of exportsOf(file).names.keys()) {
        const { declarations, module } = traceExport(file, [name])
        const running = traceExport(file, [name], true).declarations
        for (const declaration of new Set([...declarations, ...running])) add(declaration, 0)
        if (module) modules.add(module)
      }
    }
  },
}

/** All that some files export, also as parts of the modules that they pass on whole. */
export class EntryExports {
  readonly entries: Entries

  constructor(
    private readonly codebase: Codebase,
    files: readonly FileModel[],
  ) {
    this.entries = entriesOf(codebase, EXPORTED, files)
  }

  has({ file, index }: DeclarationModel): boolean {
    return this.entries.byDeclaration.at(file.index, index).length > 0
  }

  /** This decodes their files. */
  list(): DeclarationModel[] {
    const { files, declarations } = this.entries
    return Array.from(files, (file, at) => this.codebase.all[file]!.declarations[declarations[at]!]!)
  }
}
