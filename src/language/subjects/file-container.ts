import type { ElementModel } from '../../model/element'
import type { FileModel } from '../../model/file'
import { TOP_KINDS, type TopKind } from '../../model/kinds'
import type { Selector } from '../../model/selector'
import { declarationsIn, filesIn } from '../../model/derived-selectors'
import type { Pattern } from '../../support/pattern'
import { rejectExtra } from '../arguments/checks'
import type { Declaration, ProjectFile } from './code'
import type { Layer } from './layer'
import type { Element, Selection } from './selection'
import { Subject } from './subject'

type OfFiles = FileContainer<ProjectFile> | FileContainer<Layer>

/** A project, a layer or a selection of files: whatever holds files to select from. */
export abstract class FileContainer<E> extends Subject<E> {
  /** @internal Its files. */
  abstract fileRecipe(): Selector<FileModel>

  /** @internal A selection extends this class, which therefore cannot make one. */
  abstract select<To extends Element>(recipe: Selector<ElementModel>): Selection<To>

  /** @example project.files('src/**\/*View.ts') */
  files(this: OfFiles, pattern?: Pattern): Selection<ProjectFile> {
    rejectExtra('files', arguments)
    return this.select(filesIn(this.codebase, this.fileRecipe(), 'files', pattern))
  }

  /** @example project.classes('src/domain').should(beExported()) */
  classes(this: OfFiles, pattern?: Pattern): Selection<Declaration<'class'>> {
    rejectExtra('classes', arguments)
    return selectDeclarations(this, 'classes', ['class'], pattern)
  }

  /** @example project.interfaces().should(haveName(startingWith('I'))) */
  interfaces(this: OfFiles, pattern?: Pattern): Selection<Declaration<'interface'>> {
    rejectExtra('interfaces', arguments)
    return selectDeclarations(this, 'interfaces', ['interface'], pattern)
  }

  /** With `const f = () => …`, and without functions inside functions. @example domain.functions().shouldNot(beAsync()) */
  functions(this: OfFiles, pattern?: Pattern): Selection<Declaration<'function'>> {
    rejectExtra('functions', arguments)
    return selectDeclarations(this, 'functions', ['function'], pattern)
  }

  /** @example project.enums().should(resideIn('src/domain')) */
  enums(this: OfFiles, pattern?: Pattern): Selection<Declaration<'enum'>> {
    rejectExtra('enums', arguments)
    return selectDeclarations(this, 'enums', ['enum'], pattern)
  }

  /** @example project.typeAliases().should(beExported()) */
  typeAliases(this: OfFiles, pattern?: Pattern): Selection<Declaration<'typeAlias'>> {
    rejectExtra('typeAliases', arguments)
    return selectDeclarations(this, 'type aliases', ['typeAlias'], pattern)
  }

  /** Those of a module or a namespace, not locals. @example project.variables().should(beReadonly()) */
  variables(this: OfFiles, pattern?: Pattern): Selection<Declaration<'variable'>> {
    rejectExtra('variables', arguments)
    return selectDeclarations(this, 'variables', ['variable'], pattern)
  }

  /** All but members and parameters. @example project.declarations().that(beExported()).should(beUsed()) */
  declarations(this: OfFiles, pattern?: Pattern): Selection<Declaration<TopKind>> {
    rejectExtra('declarations', arguments)
    return selectDeclarations(this, 'declarations', TOP_KINDS, pattern)
  }
}

function selectDeclarations<K extends TopKind>(
  scope: OfFiles,
  noun: string,
  kinds: readonly K[],
  pattern: Pattern | undefined,
): Selection<Declaration<K>> {
  return scope.select(declarationsIn(filesIn(scope.codebase, scope.fileRecipe(), noun, pattern), kinds))
}
