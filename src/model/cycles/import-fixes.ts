// The two ways to take an import out of a cycle without moving code: write `import type`, or import past a barrel.
import { RuntimeUse, ImportPlacement } from '../../facts/emit'
import { groupBy } from '../../support/collections'
import { isJavaScript } from '../../support/paths'
import { listed } from '../../support/text'
import type { FileModel } from '../file'
import { emitOptionsOf } from '../imports/emit-options'
import { meaningOf } from '../imports/meaning'
import { isInDecoratorMetadata, timingOf } from '../imports/timing'
import { lastExportOf } from '../names/exports'

/** A name that a barrel re-exports, and the file that exports it first. */
export interface BarrelSource {
  name: string
  file: FileModel
  /** Its name there. */
  exported: string
}

export type ImportFix = { kind: 'import-type' } | { kind: 'skip-barrel'; sources: BarrelSource[] }

/** Whether none of the names of these imports is needed at run time. */
export function importsOnlyTypes(file: FileModel, links: readonly number[]): boolean {
  return links.every((link) => {
    const { typeOnly, names } = file.imports[link]!
    if (typeOnly || timingOf(file, link) === 'erased') return true
    return names.length > 0 && names.every((_, at) => isNeededOnlyAsType(file, link, at))
  })
}

/** The compiler keeps such a name only under `verbatimModuleSyntax`, or in a file that it compiles on its own. */
function isNeededOnlyAsType(file: FileModel, link: number, at: number): boolean {
  const { kind, names } = file.imports[link]!
  const { name, typeOnly } = names[at]!
  if (typeOnly) return true
  if (isJavaScript(file.path) || (kind !== 'import' && kind !== 're-export')) return false
  if (meaningOf(file, link, [name]) === 'type') return true
  const { isJavaScriptComponent, jsx, imports } = file.facts('emit')
  const { verbatimModuleSyntax, jsxFactory, jsxFragmentFactory } = emitOptionsOf(file)
  const factories = jsx ? [jsx.factory, jsx.fragmentFactory, jsxFactory, jsxFragmentFactory, 'React'] : []
  if (factories.some((factory) => factory?.split('.')[0] === names[at]!.local)) return false
  if (!verbatimModuleSyntax || isJavaScriptComponent || kind !== 'import') return false
  const [placement, ...needs] = imports[link]!
  if (placement !== ImportPlacement.elidable) return false
  return !(needs[at]! & (RuntimeUse.value | RuntimeUse.exported)) && !isInDecoratorMetadata(file, link, at)
}

/** Whether writing `import type` would change anything. Under some configs, `import { type A }` still loads the file. */
export function lacksImportType(file: FileModel, links: readonly number[]): boolean {
  return links.some((link) => !file.imports[link]!.typeOnly || timingOf(file, link) !== 'erased')
}

/** The sources of these imports' names, if the imported file only re-exports every one. */
export function sourcesBehindBarrel(file: FileModel, links: readonly number[]): BarrelSource[] | undefined {
  const sources = new Map<string, BarrelSource>()
  for (const link of links) {
    const target = file.targetOf(link)
    const barrel = file.codebase.moduleOf(target)
    const { names } = file.imports[link]!
    // Do not advise reaching past another package's entry.
    if (!barrel || target.package !== undefined || names.length === 0) return undefined
    for (const { name } of names) {
      const source = lastExportOf(barrel, name, readableModuleAt)
      if (!source || source.file === barrel || source.file === file) return undefined
      sources.set(name, { name, file: source.file, exported: source.fact.name })
    }
  }
  return [...sources.values()]
}

/** The file that a link leads to, if it is readable and in the same package. */
function readableModuleAt(file: FileModel, link: number): FileModel | undefined {
  const target = file.targetOf(link)
  const module = target.package === undefined ? file.codebase.moduleOf(target) : undefined
  return module?.fault ? undefined : module
}

export function describeImportFix(fix: ImportFix): string {
  if (fix.kind === 'import-type') return 'It takes only types: with `import type` it never runs.'
  const written = ({ name, exported }: BarrelSource): string =>
    exported === name ? name : `${exported} as ${name}`
  const parts = [...groupBy(fix.sources, ({ file }) => file.path)].map(
    ([path, sources]) => `${listed(sources.map(written), 3)} from ${path}`,
  )
  const more = parts.length > 3 ? `; and ${parts.length - 3} more` : ''
  return `In place of the barrel, import ${parts.slice(0, 3).join('; ')}${more}.`
}
