// The compiler options that decide what a file compiles to, from the tsconfig that covers it.
import type { EmitConfig } from '../../facts/emit'
import { remember } from '../../support/collections'
import type { FileModel } from '../file'

/** The options as they take effect, with their defaults and what one implies for another. */
export interface EmitOptions extends EmitConfig {
  verbatimModuleSyntax: boolean
  isolatedModules: boolean
  preserveConstEnums: boolean
  emitDecoratorMetadata: boolean
  useDefineForClassFields: boolean
  strictNullChecks: boolean
}

const NO_CONFIG: EmitConfig = {}
const byConfig = new WeakMap<object, EmitOptions>()

/** Whether a `target` is older than ES2022, so that class fields are compiled to assignments. */
export const lacksClassFields = (target: string = ''): boolean => /^es(?:[356]|201\d|202[01])$/.test(target)

function effectiveOptions(config: EmitConfig): EmitOptions {
  // The two older options together are what `verbatimModuleSyntax` replaced, and either keeps the module.
  const verbatimModuleSyntax =
    config.verbatimModuleSyntax === true ||
    config.preserveValueImports === true ||
    /^(?:preserve|error)$/.test(config.importsNotUsedAsValues ?? '')
  const isolatedModules = verbatimModuleSyntax || config.isolatedModules === true
  return {
    ...config,
    verbatimModuleSyntax,
    isolatedModules,
    preserveConstEnums: isolatedModules || config.preserveConstEnums === true,
    emitDecoratorMetadata: config.emitDecoratorMetadata === true,
    useDefineForClassFields: config.useDefineForClassFields ?? !lacksClassFields(config.target),
    strictNullChecks: config.strictNullChecks ?? config.strict ?? true,
  }
}

/** For a user's own ts-morph project. The compiler's API has enum numbers where a tsconfig has names. */
function fromCompilerApi(options: Record<string, unknown>): EmitConfig {
  const { jsx, target, module, importsNotUsedAsValues, ...rest } = options
  return {
    ...rest,
    jsx: (jsx as number) >= 4 ? 'react-jsx' : undefined,
    target: (target as number) < 9 ? 'es2021' : undefined,
    module: module === 1 ? 'commonjs' : undefined,
    importsNotUsedAsValues: importsNotUsedAsValues ? 'preserve' : undefined,
  }
}

export function emitOptionsOf({ codebase, record, diskPath }: FileModel): EmitOptions {
  const own = codebase.user?.nodes.get(diskPath)?.getProject()
  if (own) return codebase.memoize(own, () => effectiveOptions(fromCompilerApi(own.getCompilerOptions())))
  const config = codebase.snapshot.index.configs[record.config ?? -1]?.emit ?? NO_CONFIG
  return remember(byConfig, config, effectiveOptions)
}
