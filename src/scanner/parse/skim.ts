// Reads only a module's import and re-export statements, and leaves the rest of its tree in the parser's memory.
// That takes a quarter of the time of a full reading, which follows when a rule asks for more.
import { parseSync, type Node, type ParserOptions } from 'oxc-parser'
import type { ImportFact } from '../../facts/facts'
import { attempt } from '../../support/errors'
import { isComponent, isDeclarationFile } from '../../support/paths'
import { LineMap } from '../../support/text'
import { findExcessNesting } from './limits'
import { ImportReader } from './readers/imports'
import type { NodeOf } from './readers/nodes'
import { hasRawTransfer, languagesOf } from './syntax'

/** Whatever may be an import inside an expression, a type or JSDoc. A match in a comment costs only time. */
const NEEDS_WALK =
  /\brequire\s*(?:[()<?!/'"`]|as\b|\.\s*context)|createRequire|(?:require|import)Actual|resolution-mode|<reference\s+path|\bimport\s*[(./]|@import\b|(?:Worker(?:\.register)?|\bfork|addModule)\s*[(<]/

/** The parser's own nodes, which are decoded property by property and differ a little from ESTree's. */
interface LazyNode {
  type: string
  start: number
  name: string
  value: string
  source: LazyNode
  specifiers?: Iterable<LazyNode> | null
  local: LazyNode
  imported?: LazyNode
  importKind?: string
  exportKind?: string
  id?: LazyNode
  declaration?: LazyNode
  body?: { body: Iterable<LazyNode> } | null
}

interface LazyResult {
  errors: { length: number }
  program: { body: Iterable<LazyNode> }
  dispose(): void
}

const STATEMENTS: Record<string, string | undefined> = {
  ImportDeclaration: 'ImportDeclaration',
  ExportAllDeclaration: 'ExportAllDeclaration',
  ExportFromDeclaration: 'ExportNamedDeclaration',
}

function toName(node: LazyNode): object {
  return node.type === 'StringLiteral'
    ? { type: 'Literal', value: node.value, start: node.start }
    : { type: 'Identifier', name: node.name, start: node.start }
}

function toStatement(node: LazyNode, type: string): Node {
  const specifiers = Array.from(
    node.specifiers ?? [],
    ({ type: kind, start, local, imported, importKind, exportKind }) => ({
      type: kind,
      start,
      local: toName(local),
      imported: imported && toName(imported),
      importKind,
      exportKind,
    }),
  )
  const { start, source, importKind, exportKind } = node
  return { type, start, source: toName(source), specifiers, importKind, exportKind } as unknown as Node
}

/** A `declare module` or `declare global` that has no wildcard, and no import or module of its own. */
function isPlainAugmentation({ id, body }: LazyNode): boolean {
  const isPlain = ({ type }: LazyNode): boolean => !STATEMENTS[type] && type !== 'TSExternalModuleDeclaration'
  return !id?.value.includes('*') && Array.from(body?.body ?? []).every(isPlain)
}

/** The imports that a full reading would find, or nothing if only a full reading can tell. */
export function skimImports(
  path: string,
  text: string,
): { imports: ImportFact[]; global?: true } | undefined {
  if (
    !hasRawTransfer() ||
    isComponent(path) ||
    NEEDS_WALK.test(text) ||
    findExcessNesting(text) !== undefined
  )
    return undefined
  const options = {
    lang: languagesOf(path)[0],
    sourceType: 'module',
    experimentalLazy: true,
  } as ParserOptions
  const result = attempt(() => parseSync(path, text, options) as unknown as LazyResult)
  try {
    if (!result || result.errors.length > 0) return undefined
    const imports = new ImportReader(text, new LineMap(text), isDeclarationFile(path))
    let isModule = false
    let global: true | undefined
    for (const node of result.program.body) {
      const type = STATEMENTS[node.type]
      isModule ||= type !== undefined || node.type.startsWith('Export')
      if (type) imports.addStatic(toStatement(node, type) as NodeOf<'ImportDeclaration'>)
      const inner = node.type === 'ExportDeclaration' ? node.declaration! : node
      if (inner.type !== 'TSExternalModuleDeclaration' && inner.type !== 'TSGlobalDeclaration') continue
      if (!isPlainAugmentation(inner)) return undefined
      global = true
    }
    return isModule ? { imports: imports.facts, global } : undefined
  } finally {
    result?.dispose()
  }
}
