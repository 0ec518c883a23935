import type { ElementModel } from '../../model/element'
import type { FileModel } from '../../model/file'
import { TOP_KINDS, type TopKind } from '../../model/kinds'
import type { Selector } from '../../model/selector'
import { declarationsIn, filesIn } from '../../model/derived-selectors'
import type { Pattern } from '../../support/pattern'
import { rejectExtra } from '../arguments/checks'
import type { Declaration, ProjectFile } from './file-and-declaration'
import type { Layer } from './layer'
import type { Element, Selection } from './selection'
import { Subject } from './subject'

type OfFiles = FileContainer<ProjectFile> | FileContainer<Layer>

/** A subject that holds files to select from: a project, a layer, or a selection of files or layers. */
export abstract class FileContainer<E> extends Subject<E> {
  /** @internal */
  abstract fileSelector(): Selector<FileModel>

  /** @internal Makes a `Selection`. Abstract, because `Selection` extends this class and cannot be imported here. */
  abstract select<To extends Element>(selector: Selector<ElementModel>): Selection<To>

  /** Selects its source files, or those that match a pattern. @example project.files('src/**\/*View.ts') */
  files(this: OfFiles, pattern?: Pattern): Selection<ProjectFile> {
    rejectExtra('files', arguments)
    return this.select(filesIn(this.codebase, this.fileSelector(), 'files', pattern))
  }

  /**
   * Selects its classes, or those in the files that match.
   * @example project.classes('src/domain').should(beExported())
   */
  classes(this: OfFiles, pattern?: Pattern): Selection<Declaration<'class'>> {
    rejectExtra('classes', arguments)
    return selectDeclarations(this, 'classes', ['class'], pattern)
  }

  /**
   * Selects its interfaces, or those in the files that match.
   * @example project.interfaces().should(haveName(startingWith('I')))
   */
  interfaces(this: OfFiles, pattern?: Pattern): Selection<Declaration<'interface'>> {
    rejectExtra('interfaces', arguments)
    return selectDeclarations(this, 'interfaces', ['interface'], pattern)
  }

  /**
   * Selects its functions, including `const f = () => …` but not functions inside functions.
   * @example domain.functions().shouldNot(beAsync())
   */
  functions(this: OfFiles, pattern?: Pattern): Selection<Declaration<'function'>> {
    rejectExtra('functions', arguments)
    return selectDeclarations(this, 'functions', ['function'], pattern)
  }

  /** Selects its enums, or those in the files that match. @example project.enums().should(resideIn('src/domain')) */
  enums(this: OfFiles, pattern?: Pattern): Selection<Declaration<'enum'>> {
    rejectExtra('enums', arguments)
    return selectDeclarations(this, 'enums', ['enum'], pattern)
  }

  /** Selects its type aliases, or those in the files that match. @example project.typeAliases().should(beExported()) */
  typeAliases(this: OfFiles, pattern?: Pattern): Selection<Declaration<'typeAlias'>> {
    rejectExtra('typeAliases', arguments)
    return selectDeclarations(this, 'type aliases', ['typeAlias'], pattern)
  }

  /**
   * Selects the variables of its modules and namespaces, but no locals.
   * @example project.variables().should(beReadonly())
   */
  variables(this: OfFiles, pattern?: Pattern): Selection<Declaration<'variable'>> {
    rejectExtra('variables', arguments)
    return selectDeclarations(this, 'variables', ['variable'], pattern)
  }

  /**
   * Selects its declarations of every kind, except members and parameters.
   * @example project.declarations().that(beExported()).should(beUsed())
   */
  declarations(this: OfFiles, pattern?: Pattern): Selection<Declaration<TopKind>> {
    rejectExtra('declarations', arguments)
    return selectDeclarations(this, 'declarations', TOP_KINDS, pattern)
  }
}

function selectDeclarations<K extends TopKind>(
  container: OfFiles,
  noun: string,
  kinds: readonly K[],
  pattern: Pattern | undefined,
): Selection<Declaration<K>> {
  return container.select(
    declarationsIn(filesIn(container.codebase, container.fileSelector(), noun, pattern), kinds),
  )
}
