// Which binding an imported name is, and what must have run before it has a value.
import { HOISTED } from '../../../facts/loading'
import { remember } from '../../../support/collections'
import type { FileModel } from '../../file'
import { importBindingsOf, exportsOf } from '../../names/exports'
import { MODULE_EXPORTS, type Binding, type ImportSite, type ModuleRecord } from './module-record'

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

/** A binding, a whole module, or neither. */
export interface Resolution {
  initPoints: InitPoint[]
  binding?: Binding
  /** The export is this member of the binding's value. */
  key?: string
  namespace?: Namespace
}

export const initPointOf = ({ module, initialisedAt }: Binding, site?: ImportSite): InitPoint[] =>
  initialisedAt === HOISTED ? [] : [{ file: module.file, initialisedAt, site }]

export function namespaceOf(importer: ModuleRecord, link: number): Namespace | undefined {
  const file = importer.moduleAt(link)
  return file && { kind: 'namespace', module: importer.loader.recordOf(file), site: importer.site(link) }
}

/** What a name at the top of a file is. */
export function resolveBinding(module: ModuleRecord, name: string): Resolution {
  const binding = module.bindings.get(name)
  if (binding) return { binding, initPoints: initPointOf(binding) }
  const imported = module.importOf(name)
  return imported
    ? follow({ namespace: namespaceOf(module, imported.link), name: imported.name })
    : { initPoints: [] }
}

/** What reading a member of a namespace gives. */
export function resolveExport(namespace: Namespace, key: string): Resolution {
  return follow({ namespace, name: key, isMember: true })
}

/** The names that can be read of a module one by one. */
export function keysOf({ module }: Namespace): string[] {
  return [...exportsOf(module.file).names.keys()]
}

/** A name to look up in a module. For an import, `*` and the `default` of a CommonJS module mean the whole of it. */
interface Request {
  namespace: Namespace | undefined
  name: string
  isMember?: boolean
}

/** Goes from one re-export to the next, and collects the initialisation points on the way. */
function follow(first: Request): Resolution {
  const initPoints: InitPoint[] = []
  const visited = new Set<string>()
  for (let { namespace, name, isMember } = first; namespace;) {
    if (!isMember && isWhole(namespace.module, name)) return { initPoints, namespace }
    if (visited.size === visited.add(`${namespace.module.file.index} ${name}`).size) break
    const next = inCommonJs(namespace, name, initPoints) ?? inModule(namespace, name, initPoints, visited)
    if (!next) break
    if ('initPoints' in next) return next
    ;({ namespace, name, isMember } = next)
  }
  return { initPoints: [] }
}

function isWhole({ bindings, file }: ModuleRecord, name: string): boolean {
  if (name !== 'default') return name === '*'
  return (
    !bindings.has('exports.default') && (bindings.has(MODULE_EXPORTS) || !exportsOf(file).names.has(name))
  )
}

/** Of what the file assigns to `exports` or `module.exports`. */
function inCommonJs(
  { module, site }: Namespace,
  key: string,
  initPoints: InitPoint[],
): Resolution | undefined {
  const [own, whole] = [module.bindings.get(`exports.${key}`), module.bindings.get(MODULE_EXPORTS)]
  if (!whole) return own && { binding: own, initPoints: [...initPoints, ...initPointOf(own)] }
  if (!own && key in Object.prototype) return { initPoints: [] }
  // Who required the file before it replaced its `exports` holds the old object for good.
  if (own && own.initialisedAt < whole.initialisedAt)
    return { binding: whole, key, initPoints: [...initPoints, ...initPointOf(own)] }
  initPoints.push(...initPointOf(whole, site))
  return own
    ? { binding: own, initPoints: [...initPoints, ...initPointOf(own)] }
    : { binding: whole, key, initPoints }
}

function inModule(
  { module, site }: Namespace,
  key: string,
  initPoints: InitPoint[],
  visited: ReadonlySet<string>,
): Resolution | Request | undefined {
  const { file, bindings, format } = module
  const found = exportsOf(file).names.get(key)
  if (!found) return undefined
  const through = (from: number, copiedAt?: ImportSite): Namespace | undefined => {
    const isStatement = format !== 'esm' || file.imports[from]!.kind === 'require'
    const initialisedAt = isStatement ? module.loadedAt(from) : undefined
    if (initialisedAt !== undefined) initPoints.push({ file, initialisedAt, site: copiedAt })
    return namespaceOf(module, from)
  }

  if (found.file !== file) {
    const [from, other] = starsWith(module, key).filter(
      (each) => !visited.has(`${module.moduleAt(each)!.index} ${key}`),
    )
    if (from === undefined) return undefined
    // A compiled `export *` copies the names that are there at that moment. Another one may make up for what it missed.
    const namespace = through(from, site && copies(module, site) ? site : undefined)!
    return {
      namespace: other === undefined ? namespace : { ...namespace, site: undefined },
      name: key,
      isMember: true,
    }
  }

  const { from, imported, local = key } = found.fact
  if (from !== undefined) return { namespace: through(from), name: imported! }
  const binding = (key === 'default' && bindings.get(key)) || bindings.get(local)
  if (binding) {
    if (binding.exportedAt !== HOISTED) initPoints.push({ file, initialisedAt: binding.exportedAt })
    return { binding, initPoints }
  }
  const importEntry = importBindingsOf(file).get(local)
  return importEntry && { namespace: through(importEntry.importIndex), name: importEntry.imported.name }
}

const copies = ({ loader }: ModuleRecord, { file, link }: ImportSite): boolean =>
  file.facts('exports').stars.includes(link) &&
  (loader.formatOf(file) !== 'esm' || file.imports[link]!.kind === 'require')

const starsByName = new WeakMap<ModuleRecord, Map<string, number[]>>()

/** The `export *` statements of a barrel that pass a name on. */
function starsWith(module: ModuleRecord, key: string): number[] {
  return remember(
    remember(starsByName, module, () => new Map<string, number[]>()),
    key,
    () =>
      module.file.facts('exports').stars.filter((from) => {
        const source = module.moduleAt(from)
        return source && exportsOf(source).names.has(key)
      }),
  )
}
