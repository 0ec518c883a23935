// How compiling changes a read: some are erased or inlined, and some throw in one module format but not in another.
import { BindingKind, StepFlag } from '../../../facts/loading'
import { isJavaScript } from '../../../support/paths'
import type { FileModel } from '../../file'
import { emitOptionsOf } from '../../imports/emit-options'
import { exportsOf } from '../../names/exports'
import type { ModuleBinding, ModuleRecord } from '../linking/module-record'
import type { EffectBase } from './effect'

/**
 * Whether an early read throws, or else gives `undefined`. Native modules and SWC's getters throw for importers too.
 * Under the other compilers an importer reads a property of `exports`, and under tsc so does the exporting file.
 */
export function throwsEarly({ bindingKind, module, name }: ModuleBinding, reader: ModuleRecord): boolean {
  const { format, file } = module
  if (bindingKind > BindingKind.class) return false
  if (format === 'esm' || format === 'swc') return true
  const isProperty =
    format === 'tsc' &&
    bindingKind !== BindingKind.class &&
    !isJavaScript(file.path) &&
    exportsOf(file).names.has(name)
  return module === reader && !isProperty
}

/** Whether the compiled code still has the read. */
export function keepsRead(
  { flags, file }: EffectBase,
  { bindingKind, module }: ModuleBinding,
  key: string | undefined,
): boolean {
  if (flags & StepFlag.metadata) return bindingKind === BindingKind.class && key === undefined
  const isInlined =
    bindingKind === BindingKind.constEnum ||
    (bindingKind === BindingKind.enum && (flags & StepFlag.inEnum) !== 0)
  const compilesAlone =
    (module.format !== 'esm' && module.format !== 'tsc') || emitOptionsOf(file).isolatedModules
  return !isInlined || (module.file !== file && compilesAlone)
}

/** Whether the compiled code has a step that depends on a compiler option, such as `emitDecoratorMetadata`. */
export function keepsStep(file: FileModel, flags: number): boolean {
  if (flags & StepFlag.fieldKey) return isJavaScript(file.path) || emitOptionsOf(file).useDefineForClassFields
  if (!(flags & StepFlag.metadata)) return true
  const { emitDecoratorMetadata, strictNullChecks } = emitOptionsOf(file)
  return emitDecoratorMetadata && !(flags & StepFlag.nullable && strictNullChecks)
}
