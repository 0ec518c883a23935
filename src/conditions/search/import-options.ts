// The options that say which imports count, and where a chain ends. Every condition about imports shares them.
import type { Place } from '../../language/subjects/place'
import { bindTarget, describeTarget, fingerprintTarget } from '../../language/subjects/target'
import { rejectUnknownOptions } from '../../loader/options'
import type { Codebase } from '../../model/codebase'
import type { FileModel } from '../../model/file'
import { passesFilter, isInDecoratorMetadata, keepsName } from '../../model/imports/timing'
import type { Reference } from '../../model/names/references'
import { CannotCheckError } from '../../support/errors'

export interface ImportOptions {
  /** Skip the imports that are written as type-only. */
  ignoreTypes?: boolean
  /** Count only the imports that are left after compiling (`'runtime'`), or only those that run at load (`'eager'`). */
  imports?: 'runtime' | 'eager'
  /** Follow imports through other files. In a rule between layers, those are the files in no layer. */
  transitive?: boolean
  /** With `transitive`: a chain does not go on through these files. */
  stopAt?: Place
}

/** `others` and `switches` are the receiver's own options. */
export function checkImportOptions(
  receiver: string,
  options: ImportOptions,
  others: readonly string[] = [],
  switches: readonly string[] = [],
): void {
  rejectUnknownOptions(
    receiver,
    options,
    [...others, 'imports', 'stopAt'],
    [...switches, 'ignoreTypes', 'transitive'],
  )
  const { imports, stopAt, transitive } = options
  if (imports !== undefined && imports !== 'runtime' && imports !== 'eager')
    throw new CannotCheckError(
      `The option imports of ${receiver} takes 'runtime' or 'eager', and was given ${JSON.stringify(imports)}.`,
    )
  if (stopAt !== undefined && !transitive)
    throw new CannotCheckError(`The option stopAt of ${receiver} ends chains, so it needs transitive: true.`)
}

/** For `optionsInWords`, after the receiver's own. */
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

/** There may be none: a chain that goes on finds more, and hides nothing. */
export function stopAtFiles({ stopAt }: ImportOptions, codebase: Codebase): FileModel[] {
  if (stopAt === undefined) return []
  const { hasFile, listsDeclarations, listsPackages } = bindTarget(stopAt, codebase, { mayBeEmpty: true })
  if (listsDeclarations || listsPackages)
    throw new CannotCheckError(`stopAt takes files, layers or patterns, and not ${describeTarget(stopAt)}.`)
  return codebase.all.filter(({ path }) => hasFile(path))
}

/** The references that count. */
export function countedReferences(references: Reference[], options: ImportOptions): Reference[] {
  const written = options.ignoreTypes ? references.filter(({ typeOnly }) => !typeOnly) : references
  return options.imports ? written.flatMap((reference) => whatRuns(reference, options)) : written
}

function whatRuns(reference: Reference, options: ImportOptions): Reference | [] {
  const { file, fact, name, typeOnly, line, column } = reference
  if (!fact) return typeOnly ? [] : reference
  const from = file.imports.indexOf(fact)
  if (!passesFilter(options, file, from)) return []
  if (name === undefined) return reference
  const own = fact.names.findIndex(
    (each) => each.line === line && each.column === column && each.name === name,
  )
  // A declaration's reference stands at its use.
  const at = own === -1 ? fact.names.findIndex((each) => each.name === name) : own
  if (keepsName(file, from, at)) {
    return !typeOnly || isInDecoratorMetadata(file, from, at) ? { ...reference, typeOnly: false } : []
  }
  // All names are gone, and the module still runs: that is one import without a name.
  if (own !== 0 || !fact.typeOnly) return []
  const { target } = reference
  return { file, fact, target, typeOnly: false, line: fact.line, column: fact.column, origins: () => [] }
}
