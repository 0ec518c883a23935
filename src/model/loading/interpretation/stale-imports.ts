// Finds uses of an import that may be stale: wrong for good, however late they run. In a cycle, a `require` keeps the
// `{}` that `module.exports = …` then replaces, and a compiled `export *` misses the names that are added later.
import {
  Op,
  OWN_EXPORTS,
  StepFlag,
  MODULE_EXPORTS,
  Slot,
  UNKNOWN,
  type MemberTerms,
} from '../../../facts/loading'
import { UseFlag } from '../../../facts/uses'
import { addIfNew } from '../../../support/collections'
import type { FileModel } from '../../file'
import { importBindingsOf } from '../../imports/bindings'
import { timingOf } from '../../imports/timing'
import { rootNameOf } from '../../names/references'
import { reportedNameOf, type ModuleBinding, type ModuleRecord } from '../linking/module-record'
import {
  namespaceOf,
  resolveBinding,
  resolveExport,
  resolveModuleExports,
  type InitPoint,
  type Namespace,
  type ResolvedBinding,
} from '../linking/resolve-export'
import { keepsRead } from './compiled'
import type { ReadEffect } from './effect'

/** The module that a `require` has put into a variable, or into a member of an object literal in it. */
function requiredIn({ module, value }: ModuleBinding, key: string | undefined): Namespace | undefined {
  const term = key === undefined ? value : membersOf(module, value).findLast(([name]) => name === key)?.[1]
  const importIndex = requireOf(module, term)
  return importIndex === undefined ? undefined : namespaceOf(module, importIndex)
}

/** The import's index, if a term is the result of a `require`. */
function requireOf({ terms }: ModuleRecord, index: number = UNKNOWN): number | undefined {
  const term = terms[index]
  return term?.[0] === Op.module && term[1] !== OWN_EXPORTS ? term[1] : undefined
}

/** The members of a term, if it is an object. */
function membersOf({ terms }: ModuleRecord, index: number): MemberTerms {
  const term = terms[index]
  return term?.[0] === Op.object ? term[Slot.ownMembers] : []
}

/** Follows `a.b.c` for as long as it leads to modules. */
function resolveUse(module: ModuleRecord, [root, ...keys]: string[]): ResolvedBinding {
  const initPoints: InitPoint[] = []
  for (let resolved = resolveBinding(module, root!); ;) {
    initPoints.push(...resolved.initPoints)
    const { binding } = resolved
    let namespace = resolved.namespace ?? (binding && requiredIn(binding, resolved.key))
    if (!namespace && binding && resolved.key === undefined && keys.length > 0)
      namespace = requiredIn(binding, keys.shift())
    if (!namespace) return { ...resolved, initPoints }
    if (keys.length === 0) return resolveModuleExports(namespace, initPoints) ?? { ...resolved, initPoints }
    resolved = resolveExport(namespace, keys.shift()!)
  }
}

/** The top-level variables that may hold what an import gave in the middle of a cycle. */
function possiblyStaleNames(module: ModuleRecord, isInTangle: (file: FileModel) => boolean): Set<string> {
  const { file } = module
  const mayBeStale = (importIndex: number | undefined): boolean => {
    if (importIndex === undefined) return false
    const source = module.moduleAt(importIndex)
    if (!source || !isInTangle(source) || timingOf(file, importIndex) !== 'eager') return false
    const { bindings, format } = module.loader.recordOf(source)
    if (file.imports[importIndex]!.kind === 'require') return true
    // Under Babel, a file may have `export default A` beside `module.exports = A`. The old object then gets it too.
    return bindings.has(MODULE_EXPORTS) ? !bindings.has('default') : format !== 'esm'
  }

  const names = new Set<string>()
  for (const [name, { importIndex }] of importBindingsOf(file)) if (mayBeStale(importIndex)) names.add(name)
  for (const { name, value } of module.bindings.values())
    if (membersOf(module, value).some(([, member]) => mayBeStale(requireOf(module, member)))) names.add(name)
  return names
}

/** The first use of each name that may be stale. Its one initialisation point must be reached when the import runs. */
export function staleUsesIn(module: ModuleRecord, isInTangle: (file: FileModel) => boolean): ReadEffect[] {
  const { file } = module
  const names = possiblyStaleNames(module, isInTangle)
  if (names.size === 0) return []

  const uses = file.facts('uses').filter(([, flags]) => flags & UseFlag.module && !(flags & UseFlag.type))
  // A variable that is assigned again may have got the right value by then.
  for (const [name, flags] of uses) if (flags & UseFlag.write) names.delete(name)
  const seen = new Set<string>()
  const reads = new Map<string, ReadEffect>()
  for (const [written, , , line, column] of uses) {
    if (!names.has(rootNameOf(written)) || !addIfNew(seen, written)) continue
    const { binding, key, initPoints } = resolveUse(module, written.split('.'))
    const here = { file, line, column, flags: StepFlag.deferred, stepNumber: 0 }
    if (!binding || !keepsRead(here, binding, key)) continue
    for (const point of initPoints) {
      if (!point.site || !isInTangle(point.file)) continue
      const isReplaced = module.loader.recordOf(point.file).bindings.has(MODULE_EXPORTS)
      const [owner, name] = isReplaced
        ? [point.file, MODULE_EXPORTS]
        : [binding.module.file, reportedNameOf(binding)]
      const id = `${owner.index} ${name} ${point.site.file.index} ${point.site.link}`
      if (!reads.has(id))
        reads.set(id, { kind: 'read', ...here, initPoints: [point], owner, name, written, throws: false })
    }
  }
  return [...reads.values()]
}

/** Each `require` that a CommonJS barrel exports directly: `exports.A = require('./a')`, also in an object literal. */
export function staleExportsOf(module: ModuleRecord, isInTangle: (file: FileModel) => boolean): ReadEffect[] {
  const { file } = module
  const exported = [...module.bindings.values()].flatMap(({ name, value }): MemberTerms => {
    if (name === MODULE_EXPORTS) return [[name, value], ...membersOf(module, value)]
    return name.startsWith('exports.') ? [[name.slice('exports.'.length), value]] : []
  })
  return exported.flatMap(([written, value]): ReadEffect[] => {
    const importIndex = requireOf(module, value)
    const owner = importIndex === undefined ? undefined : module.moduleAt(importIndex)
    const resolved = owner && isInTangle(owner) && resolveModuleExports(namespaceOf(module, importIndex!)!)
    if (!resolved) return []
    const { line, column } = file.imports[importIndex!]!
    const here = { file, line, column, flags: StepFlag.deferred, stepNumber: 0, importIndex }
    const { initPoints } = resolved
    return [{ kind: 'read', ...here, initPoints, owner, name: MODULE_EXPORTS, written, throws: false }]
  })
}
