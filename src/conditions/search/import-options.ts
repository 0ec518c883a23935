// The options that all conditions on imports share: which imports count, and how far they are followed.
import { assertOneOf } from '../../language/arguments/checks'
import type { Place } from '../../language/subjects/place'
import { bindTarget, describeTarget, fingerprintTarget } from '../../language/subjects/target'
import { rejectUnknownOptions } from '../../loader/options'
import type { Codebase } from '../../model/codebase'
import type { FileModel } from '../../model/file'
import { passesFilter, isInDecoratorMetadata, keepsName } from '../../model/imports/timing'
import type { Reference } from '../../model/names/references'
import { CannotCheckError } from '../../support/errors'

/** Options that say which imports count. @example beFreeOfCycles({ imports: 'eager' }) */
export interface ImportOptions {
  /** Skip imports that are written as type-only. @example dependOn(data, { ignoreTypes: true }) */
  ignoreTypes?: boolean
  /**
   * Count only the imports that survive compilation (`'runtime'`), or only those that run while the file loads
   * (`'eager'`).
   * @example beFreeOfCycles({ imports: 'eager' })
   */
  imports?: 'runtime' | 'eager'
  /**
   * Follow imports through other files. In a rule between layers, through the files that are in no layer.
   * @example dependOn(server, { transitive: true })
   */
  transitive?: boolean
  /**
   * With `transitive`, do not follow the imports of these files.
   * @example dependOn(data, { transitive: true, stopAt: services })
   */
  stopAt?: Place
}

/** Validates the shared options, and allows the further ones that `apiName` has. */
export function checkImportOptions(
  apiName: string,
  options: ImportOptions,
  otherOptions: readonly string[] = [],
  booleanOptions: readonly string[] = [],
): void {
  rejectUnknownOptions(
    apiName,
    options,
    [...otherOptions, 'imports', 'stopAt'],
    [...booleanOptions, 'ignoreTypes', 'transitive'],
  )
  const { imports, stopAt, transitive } = options
  if (imports !== undefined) assertOneOf(imports, ['runtime', 'eager'], `The option imports of ${apiName}()`)
  if (stopAt !== undefined && !transitive)
    throw new CannotCheckError(`The option stopAt of ${apiName}() needs transitive: true.`)
}

/** The shared options for `optionsInWords`. They come after a condition's own. */
export function importOptionWords({ ignoreTypes, imports, stopAt }: ImportOptions): Record<string, unknown> {
  return {
    'ignoring types': ignoreTypes,
    'at run time': imports === 'runtime',
    'at load': imports === 'eager',
    ...(stopAt !== undefined && { [`stopping at ${describeTarget(stopAt)}`]: true }),
  }
}

export const stopAtFingerprint = ({ stopAt }: ImportOptions): string =>
  stopAt === undefined ? '' : ` stopping at ${fingerprintTarget(stopAt)}`

/** The files in `stopAt`. It may match none: following more imports cannot hide a violation. */
export function stopAtFiles({ stopAt }: ImportOptions, codebase: Codebase): FileModel[] {
  if (stopAt === undefined) return []
  const { hasFile, listsDeclarations, listsPackages } = bindTarget(stopAt, codebase, { mayBeEmpty: true })
  if (listsDeclarations || listsPackages)
    throw new CannotCheckError(
      `The option stopAt needs files, layers or patterns, but got ${describeTarget(stopAt)}.`,
    )
  return codebase.all.filter(({ path }) => hasFile(path))
}

/** Filters references by `ignoreTypes` and `imports`. */
export function countedReferences(references: Reference[], options: ImportOptions): Reference[] {
  const written = options.ignoreTypes ? references.filter(({ typeOnly }) => !typeOnly) : references
  return options.imports ? written.flatMap((reference) => runtimeReference(reference, options)) : written
}

/** What is left of a reference after compilation, or `[]` if it is erased. */
function runtimeReference(reference: Reference, options: ImportOptions): Reference | [] {
  const { file, fact, name, typeOnly, line, column } = reference
  if (!fact) return typeOnly ? [] : reference
  const from = file.imports.indexOf(fact)
  if (!passesFilter(options, file, from)) return []
  if (name === undefined) return reference
  const own = fact.names.findIndex(
    (each) => each.line === line && each.column === column && each.name === name,
  )
  // A declaration's reference has the position of the use, not of the import, so fall back on the name.
  const at = own === -1 ? fact.names.findIndex((each) => each.name === name) : own
  if (keepsName(file, from, at)) {
    return !typeOnly || isInDecoratorMetadata(file, from, at) ? { ...reference, typeOnly: false } : []
  }
  // All names are erased but the module is still loaded. Report that once, as an import without a name.
  if (own !== 0 || !fact.typeOnly) return []
  const { target } = reference
  return { file, fact, target, typeOnly: false, line: fact.line, column: fact.column, origins: () => [] }
}
