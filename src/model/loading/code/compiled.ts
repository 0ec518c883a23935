// What compiling makes of a file's imports and reads.
import { Binds, Step } from '../../../facts/loading'
import { isJavaScript } from '../../../support/paths'
import type { FileModel } from '../../file'
import { emitOf } from '../../imports/emit-options'
import { exportsOf } from '../../names/exports'
import type { Placed } from './effect'
import type { Cell, Unit } from './unit'

/** Whether an import runs before all of its file's code. */
export function isHoisted(unit: Unit, from: number): boolean {
  const { kind, reach } = unit.file.imports[from]!
  if (kind !== 'import' && kind !== 're-export') return reach?.eager === true
  return !unit.isCommonJs || unit.loadedAt(from) === undefined
}

/** Another file's variable is, in CommonJS, a member of its `exports`, and so is a compiled `export const`. */
export function throwsEarly({ binds, unit, name }: Cell, reader: Unit): boolean {
  if (binds > Binds.class || !unit.isCommonJs) return binds <= Binds.class
  const isMember =
    binds !== Binds.class && !isJavaScript(unit.file.path) && exportsOf(unit.file).names.has(name)
  return unit === reader && !isMember
}

/** Whether the compiled code still has the read. */
export function keepsRead({ flags, file }: Placed, { binds, unit }: Cell, key: string | undefined): boolean {
  if (flags & Step.metadata) return binds === Binds.class && key === undefined
  const isInlined = binds === Binds.constEnum || (binds === Binds.enum && (flags & Step.folded) !== 0)
  return !isInlined || (unit.file !== file && emitOf(file).isolatedModules)
}

export function hasMetadata(file: FileModel, flags: number): boolean {
  const { emitDecoratorMetadata, strictNullChecks } = emitOf(file)
  return emitDecoratorMetadata && !(flags & Step.nullable && strictNullChecks)
}
