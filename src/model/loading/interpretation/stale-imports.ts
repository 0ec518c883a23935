// Uses of an import that can be wrong for good, however late they run. `const a = require('./a')` during a cycle keeps
// the `{}` that `module.exports = …` then replaces, and a compiled `export *` misses the names that come after it.
import { Op, OWN_EXPORTS, StepFlag, type Term } from '../../../facts/loading'
import { Use } from '../../../facts/uses'
import type { FileModel } from '../../file'
import { timingOf } from '../../imports/timing'
import { importBindingsOf } from '../../names/exports'
import { rootNameOf } from '../../names/references'
import { MODULE_EXPORTS, nameOf, type Binding, type ModuleRecord } from '../linking/module-record'
import {
  initPointOf,
  namespaceOf,
  resolveBinding,
  resolveExport,
  type InitPoint,
  type Namespace,
  type Resolution,
} from '../linking/resolve-export'
import { keepsRead } from './compiled'
import type { ReadEffect } from './effect'

/** The module that a `require` has put into a variable, or into a member of an object literal in it. */
function requiredIn({ module, value }: Binding, key: string | undefined): Namespace | undefined {
  let term = module.terms[value]
  if (key !== undefined)
    term =
      term?.[0] === Op.object
        ? module.terms[term[2].findLast(([name]) => name === key)?.[1] ?? -1]
        : undefined
  return term?.[0] === Op.module && term[1] !== OWN_EXPORTS ? namespaceOf(module, term[1]) : undefined
}

/** Follows `a.b.c` for as long as it leads to modules. */
function resolveUse(module: ModuleRecord, [root, ...keys]: string[]): Resolution {
  const initPoints: InitPoint[] = []
  for (let found = resolveBinding(module, root!); ;) {
    initPoints.push(...found.initPoints)
    const { binding } = found
    let namespace = found.namespace ?? (binding && requiredIn(binding, found.key))
    if (!namespace && binding && found.key === undefined && keys.length > 0)
      namespace = requiredIn(binding, keys.shift())
    if (!namespace) return { ...found, initPoints }
    if (keys.length > 0) found = resolveExport(namespace, keys.shift()!)
    else {
      const whole = namespace.module.bindings.get(MODULE_EXPORTS)
      return whole
        ? { binding: whole, initPoints: [...initPoints, ...initPointOf(whole, namespace.site)] }
        : { ...found, initPoints }
    }
  }
}

/** The variables at the top of a file that may hold what an import gave during a cycle. */
function suspectsIn(module: ModuleRecord, isTangled: (file: FileModel) => boolean): Set<string> {
  const { file, terms } = module
  const mayBeStale = (from: number): boolean => {
    const source = from === OWN_EXPORTS ? undefined : module.moduleAt(from)
    if (!source || !isTangled(source) || timingOf(file, from) !== 'eager') return false
    const { bindings, format } = module.loader.recordOf(source)
    if (file.imports[from]!.kind === 'require') return true
    // Under Babel, a file may have `export default A` beside `module.exports = A`. The old object then gets it too.
    return bindings.has(MODULE_EXPORTS) ? !bindings.has('default') : format !== 'esm'
  }
  const holdsModule = (term: Term | undefined): boolean => term?.[0] === Op.module && mayBeStale(term[1])
  const names = new Set<string>()
  for (const [name, { importIndex: from }] of importBindingsOf(file)) if (mayBeStale(from)) names.add(name)
  for (const { name, value } of module.bindings.values()) {
    const term = terms[value]
    if (term?.[0] === Op.object && term[2].some(([, member]) => holdsModule(terms[member]))) names.add(name)
  }
  return names
}

/** The first use of each such name. It has one initialisation point, which counts at the time of an import. */
export function staleUsesIn(module: ModuleRecord, isTangled: (file: FileModel) => boolean): ReadEffect[] {
  const { file } = module
  const names = suspectsIn(module, isTangled)
  if (names.size === 0) return []

  const uses = file.facts('uses').filter(([, flags]) => flags & Use.module && !(flags & Use.type))
  // A variable that is assigned again may have been put right.
  for (const [name, flags] of uses) if (flags & Use.write) names.delete(name)
  const seen = new Set<string>()
  const reads = new Map<string, ReadEffect>()
  for (const [written, , , line, column] of uses) {
    if (!names.has(rootNameOf(written)) || seen.size === seen.add(written).size) continue
    const { binding, key, initPoints } = resolveUse(module, written.split('.'))
    const here = { file, line, column, flags: StepFlag.deferred, time: 0 }
    if (!binding || !keepsRead(here, binding, key)) continue
    for (const point of initPoints) {
      if (!point.site || !isTangled(point.file)) continue
      const isReplaced = module.loader.recordOf(point.file).bindings.has(MODULE_EXPORTS)
      const [owner, name] = isReplaced ? [point.file, MODULE_EXPORTS] : [binding.module.file, nameOf(binding)]
      const id = `${owner.index} ${name} ${point.site.file.index} ${point.site.link}`
      if (!reads.has(id))
        reads.set(id, { kind: 'read', ...here, initPoints: [point], owner, name, written, throws: false })
    }
  }
  return [...reads.values()]
}

/** Each `require` that a CommonJS barrel exports as it is: `exports.A = require('./a')`, also in an object literal. */
export function staleExportsOf(module: ModuleRecord, isTangled: (file: FileModel) => boolean): ReadEffect[] {
  const { file, terms } = module
  const exported = [...module.bindings.values()].flatMap(({ name, value }): [string, number][] => {
    const term = terms[value]
    if (name === MODULE_EXPORTS) return term?.[0] === Op.object ? term[2] : [[MODULE_EXPORTS, value]]
    return name.startsWith('exports.') ? [[name.slice('exports.'.length), value]] : []
  })
  return exported.flatMap(([written, value]): ReadEffect[] => {
    const term = terms[value]
    const from = term?.[0] === Op.module && term[1] !== OWN_EXPORTS ? term[1] : undefined
    const owner = from === undefined ? undefined : module.moduleAt(from)
    const whole = owner && isTangled(owner) && module.loader.recordOf(owner).bindings.get(MODULE_EXPORTS)
    if (!whole) return []
    const { line, column } = file.imports[from!]!
    const here = { file, line, column, flags: StepFlag.deferred, time: 0 }
    const initPoints = initPointOf(whole, module.site(from!))
    return [
      {
        kind: 'read',
        ...here,
        initPoints,
        owner,
        name: MODULE_EXPORTS,
        written,
        throws: false,
        importIndex: from,
      },
    ]
  })
}
