// What a file's text says about which of its imports are left after compiling, and when they run.
import type { Node, Program } from 'oxc-parser'
import { RuntimeUse, ImportPlacement, type EmitFacts, type JsxFact } from '../../../facts/emit'
import type { ExportFacts } from '../../../facts/facts'
import type { Component } from '../../../support/component'
import { isComponent, isJavaScript } from '../../../support/paths'
import type { ImportReader } from '../readers/imports'
import { dottedName, keyOf } from '../readers/nodes'
import type { RunTimeSigns } from '../walk/walker'
import { exportedMeanings } from './meanings'
import { metadataNames } from './metadata'
import { ambientRanges, isDeferred, isInRange } from './ranges'

interface Source {
  path: string
  text: string
  component?: Component
  program: Program
  imports: ImportReader
  exports: ExportFacts
  signs: RunTimeSigns
}

const TYPED_SCRIPT = /<script\b[^]*?\blang\s*=\s*["']?(?:tsx?|typescript)\b/

export function readEmit({ path, text, component, program, imports, exports, signs }: Source): EmitFacts {
  const script = (isComponent(path) && !path.endsWith('.astro') && !TYPED_SCRIPT.test(text)) || undefined
  const isTyped = !script && !isJavaScript(path)
  const ambient = isTyped ? ambientRanges(program.body) : []
  const needs = isTyped ? needsOf(program, exports, signs, (at) => isInRange(ambient, at)) : undefined
  const exported = new Set(
    program.body.map((node) => node.type === 'ExportNamedDeclaration' && node.declaration),
  )

  const standingOf = (node: Node | undefined, kind: string, names: number): number => {
    if (!node) return ImportPlacement.kept
    if (isInRange(ambient, node.start)) return ImportPlacement.ambient
    if (node.type === 'TSImportEqualsDeclaration')
      return exported.has(node) ? ImportPlacement.kept : ImportPlacement.elidable
    const isInMarkup = component !== undefined && component.markup[node.start] !== ' '
    if (kind === 'require')
      return isInMarkup || isDeferred(program, node) ? ImportPlacement.deferred : ImportPlacement.kept
    const isBare = node.type === 'ImportDeclaration' && names === 0
    return node.type === 'ExportAllDeclaration' || (isBare && !hasBraces(text, node))
      ? ImportPlacement.kept
      : ImportPlacement.elidable
  }
  return {
    imports: imports.facts.map(({ kind, names }, at) => [
      standingOf(imports.nodes[at], kind, names.length),
      ...(needs ? names : []).map(({ local }) =>
        kind === 're-export' ? RuntimeUse.exported : (needs!.get(local!) ?? 0),
      ),
    ]),
    ...(isTyped && exportedMeanings(program)),
    isJavaScriptComponent: script,
    jsx: isTyped && signs.jsx ? jsxOf(text, signs) : undefined,
  }
}

/** `import {} from 'a'` is erased, and its tree is that of `import 'a'`. */
function hasBraces(text: string, node: Node & { source: Node }): boolean {
  return text
    .slice(node.start, node.source.start)
    .replace(/\/\*[^]*?\*\/|\/\/.*/g, '')
    .includes('{')
}

/** By variable. */
function needsOf(
  program: Program,
  exports: ExportFacts,
  { reads, classes }: RunTimeSigns,
  isAmbient: (offset: number) => boolean,
): Map<string, number> {
  const needs = new Map<string, number>()
  const add = (name: string, need: number): void => {
    const root = name.split('.', 1)[0]!
    needs.set(root, (needs.get(root) ?? 0) | need)
  }
  const aliases: [alias: string, target: string, offset: number][] = []
  const asTypes = new Set<string | undefined>()
  for (const statement of program.body) {
    const node = (statement.type === 'ExportNamedDeclaration' && statement.declaration) || statement
    if (
      node.type === 'TSImportEqualsDeclaration' &&
      node.moduleReference.type !== 'TSExternalModuleReference'
    )
      aliases.push([node.id.name, dottedName(node.moduleReference)!, node.moduleReference.start])
    if (node.type !== 'ExportNamedDeclaration') continue
    for (const { exported, exportKind } of node.specifiers)
      if (node.exportKind === 'type' || exportKind === 'type') asTypes.add(keyOf(exported, false))
  }

  for (const [name, offset] of reads)
    if (!isAmbient(offset) && !aliases.some((alias) => alias[2] === offset)) add(name, RuntimeUse.value)
  for (const { name, local } of exports.named)
    if (local && !asTypes.has(name)) add(local, RuntimeUse.exported)
  for (const node of classes) for (const [name, need] of metadataNames(node)) add(name, need)
  // `import A = b.C` needs `b` only as far as `A` is needed.
  for (const [alias, target] of aliases.toReversed()) add(target, needs.get(alias) ?? 0)
  return needs
}

function jsxOf(text: string, { fragments }: RunTimeSigns): JsxFact {
  const head = text.includes('@jsx') ? /^(?:#!.*)?(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/.exec(text)![0] : ''
  const comments = head.match(/\/\*[^]*?\*\//g)?.join('\n') ?? ''
  const pragma = (name: string): string | undefined =>
    new RegExp(String.raw`@${name}\s+([\w$@/.-]+)`, 'i').exec(comments)?.[1]
  return {
    fragments: fragments || undefined,
    runtime: pragma('jsxRuntime') ?? (pragma('jsxImportSource') && 'automatic'),
    factory: pragma('jsx'),
    fragmentFactory: pragma('jsxFrag'),
  }
}
