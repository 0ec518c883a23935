// Resolves an imported name to its binding, like the specification's ResolveExport, and collects on the way what must
// have run before a read of it gives a value.
import { HOISTED, MODULE_EXPORTS } from '../../../facts/loading'
import { remember, addIfNew } from '../../../support/collections'
import type { FileModel } from '../../file'
import { importBindingsOf, indexStars, type StarIndex } from '../../imports/bindings'
import { exportsOf } from '../../names/exports'
import type { ModuleBinding, ImportSite, ModuleRecord } from './module-record'

/**
 * The step at which a module initialises a binding. A read is early if the module has not reached it.
 * With a `site`, what counts is how far the module was when that import ran: `const { a } = require('./m')`.
 */
export interface InitPoint {
  file: FileModel
  initialisedAt: number
  site?: ImportSite
}

/** A file's namespace or `exports` object, as one import of it sees it. */
export interface Namespace {
  kind: 'namespace'
  module: ModuleRecord
  site?: ImportSite
}

/** What a name resolves to: a binding, a whole module, or neither if it cannot be followed. */
export interface ResolvedBinding {
  initPoints: InitPoint[]
  binding?: ModuleBinding
  /** The export is this member of the binding's value. */
  key?: string
  namespace?: Namespace
}

export const initPointOf = ({ module, initialisedAt }: ModuleBinding, site?: ImportSite): InitPoint[] =>
  initialisedAt === HOISTED ? [] : [{ file: module.file, initialisedAt, site }]

export function namespaceOf(importer: ModuleRecord, link: number): Namespace | undefined {
  const file = importer.moduleAt(link)
  return file && { kind: 'namespace', module: importer.loader.recordOf(file), site: importer.site(link) }
}

/** Resolves a top-level variable or an imported name. */
export function resolveBinding(module: ModuleRecord, name: string): ResolvedBinding {
  const binding = module.bindings.get(name)
  if (binding) return { binding, initPoints: initPointOf(binding) }
  const imported = module.importOf(name)
  return imported
    ? follow({ namespace: namespaceOf(module, imported.link), name: imported.name })
    : { initPoints: [] }
}

/** Resolves `namespace.key`. */
export function resolveExport(namespace: Namespace, key: string): ResolvedBinding {
  return follow({ namespace, name: key, isMember: true })
}

/** Resolves a module that is used whole to its `module.exports`, if it assigns that. `before` is the way there. */
export function resolveModuleExports(
  { module, site }: Namespace,
  before: InitPoint[] = [],
): ResolvedBinding | undefined {
  const binding = module.bindings.get(MODULE_EXPORTS)
  return binding && { binding, initPoints: [...before, ...initPointOf(binding, site)] }
}

/** A name to look up in a module. For an import, `*` and the `default` of a CommonJS module mean the whole of it. */
interface ExportRequest {
  namespace: Namespace | undefined
  name: string
  isMember?: boolean
}

/** Goes from one re-export to the next, and collects the initialisation points on the way. */
function follow(first: ExportRequest): ResolvedBinding {
  const initPoints: InitPoint[] = []
  const visited = new Set<string>()
  for (let { namespace, name, isMember } = first; namespace;) {
    if (!isMember && meansWholeModule(namespace.module, name)) return { initPoints, namespace }
    if (!addIfNew(visited, `${namespace.module.file.index} ${name}`)) break
    const next =
      lookUpInCommonJs(namespace, name, initPoints) ?? lookUpInEsModule(namespace, name, initPoints, visited)
    if (!next) break
    if ('initPoints' in next) return next
    ;({ namespace, name, isMember } = next)
  }
  return { initPoints: [] }
}

function meansWholeModule({ bindings, file }: ModuleRecord, name: string): boolean {
  if (name !== 'default') return name === '*'
  if (bindings.has('exports.default')) return false
  return bindings.has(MODULE_EXPORTS) || !exportsOf(file).names.has(name)
}

/** Looks a name up in what the file assigns to `exports` or `module.exports`. */
function lookUpInCommonJs(
  { module, site }: Namespace,
  key: string,
  initPoints: InitPoint[],
): ResolvedBinding | undefined {
  const [own, moduleExports] = [module.bindings.get(`exports.${key}`), module.bindings.get(MODULE_EXPORTS)]
  if (!moduleExports) return own && { binding: own, initPoints: [...initPoints, ...initPointOf(own)] }
  if (!own && key in Object.prototype) return { initPoints: [] }
  // A file that required this one before it replaced `module.exports` keeps the old object, with its members.
  if (own && own.initialisedAt < moduleExports.initialisedAt)
    return { binding: moduleExports, key, initPoints: [...initPoints, ...initPointOf(own)] }
  initPoints.push(...initPointOf(moduleExports, site))
  return own
    ? { binding: own, initPoints: [...initPoints, ...initPointOf(own)] }
    : { binding: moduleExports, key, initPoints }
}

function lookUpInEsModule(
  { module, site }: Namespace,
  key: string,
  initPoints: InitPoint[],
  visited: ReadonlySet<string>,
): ResolvedBinding | ExportRequest | undefined {
  const { file, bindings, format } = module
  const entry = exportsOf(file).names.get(key)
  if (!entry) return undefined
  const through = (importIndex: number, copiedAt?: ImportSite): Namespace | undefined => {
    const isStatement = format !== 'esm' || file.imports[importIndex]!.kind === 'require'
    const initialisedAt = isStatement ? module.loadedAt(importIndex) : undefined
    if (initialisedAt !== undefined) initPoints.push({ file, initialisedAt, site: copiedAt })
    return namespaceOf(module, importIndex)
  }

  if (entry.file !== file) {
    const [importIndex, other] = starIndexOf(module)(key).filter(
      (each) => !visited.has(`${module.moduleAt(each)!.index} ${key}`),
    )
    if (importIndex === undefined) return undefined
    // A compiled `export *` copies only the names that exist when it runs. A second one may supply what it missed.
    const namespace = through(importIndex, site && isCopyingStar(module, site) ? site : undefined)!
    if (other !== undefined) namespace.site = undefined
    return { namespace, name: key, isMember: true }
  }

  const { from: importIndex, imported, local = key } = entry.fact
  if (importIndex !== undefined) return { namespace: through(importIndex), name: imported! }
  const binding = (key === 'default' && bindings.get(key)) || bindings.get(local)
  if (binding) {
    if (binding.exportedAt !== HOISTED) initPoints.push({ file, initialisedAt: binding.exportedAt })
    return { binding, initPoints }
  }
  const importBinding = importBindingsOf(file).get(local)
  return importBinding && { namespace: through(importBinding.importIndex), name: importBinding.imported.name }
}

/** Whether an import site is an `export *` that is compiled to copying the names. */
const isCopyingStar = ({ loader }: ModuleRecord, { file, link }: ImportSite): boolean =>
  file.facts('exports').stars.includes(link) &&
  (loader.formatOf(file) !== 'esm' || file.imports[link]!.kind === 'require')

const starIndexes = new WeakMap<ModuleRecord, StarIndex>()

function starIndexOf(module: ModuleRecord): StarIndex {
  const namesBehind = (star: number): Iterable<string> => {
    const source = module.moduleAt(star)
    return source ? exportsOf(source).names.keys() : []
  }
  return remember(starIndexes, module, () => indexStars(module.file, namesBehind))
}
