// This folder reads the facts that decide when each import runs: never, because compiling erases it, later, or while
// the file loads. It records only what the file's own text says. The answer also depends on the tsconfig and on what
// other files export, so model/imports/timing.ts works it out.
import type { Node, Program } from 'oxc-parser'
import { ImportPlacement, RuntimeUse, type EmitFacts, type JsxFact } from '../../../facts/emit'
import type { ExportFacts, ImportFact } from '../../../facts/facts'
import type { Component } from '../../../support/component'
import { isComponent, isJavaScript } from '../../../support/paths'
import { headerOf } from '../readers/file-header'
import type { ImportReader } from '../readers/imports'
import { dottedName, firstNameOf, keyOf } from '../readers/nodes'
import type { RuntimeEvidence } from '../walk/walk-state'
import { metadataNames } from './metadata'
import { ambientStatements, isDeferred, isInside } from './ranges'
import { findTypeExports } from './type-exports'

interface EmitInput {
  path: string
  text: string
  component?: Component
  program: Program
  imports: ImportReader
  exports: ExportFacts
  runtime: RuntimeEvidence
}

const TYPESCRIPT_TAG = /<script\b[^]*?\blang\s*=\s*["']?(?:tsx?|typescript)\b/

export function readEmit({
  path,
  text,
  component,
  program,
  imports,
  exports,
  runtime,
}: EmitInput): EmitFacts {
  const isJavaScriptComponent =
    (isComponent(path) && !path.endsWith('.astro') && !TYPESCRIPT_TAG.test(text)) || undefined
  // Only TypeScript has its unused imports erased, so JavaScript needs little of this.
  const isTypeScript = !isJavaScriptComponent && !isJavaScript(path)
  const ambient = isTypeScript ? ambientStatements(program.body) : []
  const runtimeUses = isTypeScript
    ? runtimeUsesOf(program, exports, runtime, (offset) => isInside(ambient, offset))
    : undefined
  const exported = new Set(
    program.body.map((node) => node.type === 'ExportNamedDeclaration' && node.declaration),
  )

  const placementOf = (node: Node | undefined, { kind, names }: ImportFact): number => {
    if (!node) return ImportPlacement.kept
    if (isInside(ambient, node.start)) return ImportPlacement.ambient
    if (node.type === 'TSImportEqualsDeclaration')
      return exported.has(node) ? ImportPlacement.kept : ImportPlacement.elidable
    const isInMarkup = component !== undefined && component.markup[node.start] !== ' '
    if (kind === 'require')
      return isInMarkup || isDeferred(program, node) ? ImportPlacement.deferred : ImportPlacement.kept
    const isForSideEffects = node.type === 'ImportDeclaration' && names.length === 0 && !hasBraces(text, node)
    return node.type === 'ExportAllDeclaration' || isForSideEffects
      ? ImportPlacement.kept
      : ImportPlacement.elidable
  }
  return {
    imports: imports.facts.map((fact, at) => [
      placementOf(imports.nodes[at], fact),
      ...(runtimeUses ? fact.names : []).map(({ local }) =>
        fact.kind === 're-export' ? RuntimeUse.exported : (runtimeUses!.get(local!) ?? 0),
      ),
    ]),
    ...(isTypeScript && findTypeExports(program)),
    isJavaScriptComponent,
    jsx: isTypeScript && runtime.hasJsx ? readJsx(text, runtime) : undefined,
  }
}

/** `import {} from 'a'` is erased and `import 'a'` is kept. Their trees are the same, so the text has to tell. */
function hasBraces(text: string, node: Node & { source: Node }): boolean {
  return text
    .slice(node.start, node.source.start)
    .replace(/\/\*[^]*?\*\/|\/\/.*/g, '')
    .includes('{')
}

/** The `RuntimeUse` flags of each imported variable, by its name. */
function runtimeUsesOf(
  program: Program,
  exports: ExportFacts,
  { importReads, classes }: RuntimeEvidence,
  isAmbient: (offset: number) => boolean,
): Map<string, number> {
  const uses = new Map<string, number>()
  const add = (name: string, flags: number): void => {
    const variable = firstNameOf(name)
    uses.set(variable, (uses.get(variable) ?? 0) | flags)
  }
  /** One for each `import A = b.C`. */
  const aliases: { alias: string; target: string; offset: number }[] = []
  const exportedAsTypes = new Set<string | undefined>()
  for (const statement of program.body) {
    const node = (statement.type === 'ExportNamedDeclaration' && statement.declaration) || statement
    if (node.type === 'TSImportEqualsDeclaration') {
      const { id, moduleReference: target } = node
      if (target.type !== 'TSExternalModuleReference')
        aliases.push({ alias: id.name, target: dottedName(target)!, offset: target.start })
    } else if (node.type === 'ExportNamedDeclaration') {
      for (const { exported, exportKind } of node.specifiers)
        if (node.exportKind === 'type' || exportKind === 'type') exportedAsTypes.add(keyOf(exported, false))
    }
  }

  for (const [name, offset] of importReads)
    if (!isAmbient(offset) && !aliases.some((alias) => alias.offset === offset)) add(name, RuntimeUse.value)
  for (const { name, local } of exports.named)
    if (local && !exportedAsTypes.has(name)) add(local, RuntimeUse.exported)
  for (const node of classes) for (const [name, flags] of metadataNames(node)) add(name, flags)
  // `import A = b.C` is erased unless `A` is used, so `b` has just the uses of `A`.
  for (const { alias, target } of aliases.toReversed()) add(target, uses.get(alias) ?? 0)
  return uses
}

function readJsx(text: string, { hasJsxFragments }: RuntimeEvidence): JsxFact {
  const header = text.includes('@jsx') ? headerOf(text) : ''
  const blockComments = header.match(/\/\*[^]*?\*\//g)?.join('\n') ?? ''
  const pragma = (name: string): string | undefined =>
    new RegExp(String.raw`@${name}\s+([\w$@/.-]+)`, 'i').exec(blockComments)?.[1]
  return {
    fragments: hasJsxFragments || undefined,
    runtime: pragma('jsxRuntime') ?? (pragma('jsxImportSource') && 'automatic'),
    factory: pragma('jsx'),
    fragmentFactory: pragma('jsxFrag'),
  }
}
