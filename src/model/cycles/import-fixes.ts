// Ways to take an import out of a cycle without moving any code.
import { RuntimeUse, ImportPlacement } from '../../facts/emit'
import { groupBy, addIfNew } from '../../support/collections'
import { isJavaScript } from '../../support/paths'
import { listed } from '../../support/text'
import type { FileModel } from '../file'
import { emitOptionsOf } from '../imports/emit-options'
import { meaningOf } from '../imports/meaning'
import { isInDecoratorMetadata, timingOf } from '../imports/timing'
import { importBindingsOf, exportsOf } from '../names/exports'

/** A name that a barrel passes on, and where it is exported first. */
export interface NameSource {
  name: string
  file: FileModel
  /** Its name there. */
  exported: string
}

export type ImportFix = { kind: 'import-type' } | { kind: 'skip-barrel'; sources: NameSource[] }

/** Whether nothing that these imports of a file take is needed when it runs. */
export function takeOnlyTypes(file: FileModel, links: readonly number[]): boolean {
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
  const [standing, ...needs] = imports[link]!
  if (
    !verbatimModuleSyntax ||
    isJavaScriptComponent ||
    standing !== ImportPlacement.elidable ||
    kind !== 'import'
  )
    return false
  return !(needs[at]! & (RuntimeUse.value | RuntimeUse.exported)) && !isInDecoratorMetadata(file, link, at)
}

/** `import { type A }` is written as type-only, and under some configs runs all the same. */
export function lackImportType(file: FileModel, links: readonly number[]): boolean {
  return links.some((link) => !file.imports[link]!.typeOnly || timingOf(file, link) !== 'erased')
}

/** Where the names of these imports come from, if the imported file only passes all of them on. */
export function sourcesBehind(file: FileModel, links: readonly number[]): NameSource[] | undefined {
  const sources = new Map<string, NameSource>()
  for (const link of links) {
    const target = file.targetOf(link)
    const barrel = file.codebase.moduleOf(target)
    const { names } = file.imports[link]!
    // Another package's entry is the way in that it asks for.
    if (!barrel || target.package !== undefined || names.length === 0) return undefined
    for (const { name } of names) {
      const source = sourceOf(barrel, name)
      if (!source || source.file === barrel || source.file === file) return undefined
      sources.set(name, source)
    }
  }
  return [...sources.values()]
}

function sourceOf(barrel: FileModel, name: string): NameSource | undefined {
  const seen = new Set<string>()
  for (let [file, exported] = [barrel, name]; addIfNew(seen, `${file.index} ${exported}`);) {
    const found = exportsOf(file).names.get(exported)
    if (!found) return undefined
    const { local, from, imported } = found.fact
    const binding = local === undefined ? undefined : importBindingsOf(found.file).get(local)
    const [link, taken] = binding ? [binding.importIndex, binding.imported.name] : [from, imported]
    const target = link === undefined ? undefined : found.file.targetOf(link)
    const next = target && target.package === undefined ? file.codebase.moduleOf(target) : undefined
    if (!next || next.fault || taken === '*') return { name, file: found.file, exported }
    ;[file, exported] = [next, taken!]
  }
  return undefined
}

export function describeImportFix(cure: ImportFix): string {
  if (cure.kind === 'import-type') return 'It takes only types: with `import type` it never runs.'
  const written = ({ name, exported }: NameSource): string =>
    exported === name ? name : `${exported} as ${name}`
  const parts = [...groupBy(cure.sources, ({ file }) => file.path)].map(
    ([path, sources]) => `${listed(sources.map(written), 3)} from ${path}`,
  )
  const more = parts.length > 3 ? `; and ${parts.length - 3} more` : ''
  return `In place of the barrel, import ${parts.slice(0, 3).join('; ')}${more}.`
}
