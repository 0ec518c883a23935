// Under `skipLibCheck`, TypeScript accepts some invalid syntax in a declaration file that oxc cannot parse, such as an
// initializer in an interface. This finds that syntax with TypeScript's own parser, and blanks it out for oxc.
import type { ts } from 'ts-morph'
import { blank, blankNonCode } from '../../support/code/blank-non-code'
import { lazy } from '../../support/lazy'

const morph = lazy<typeof import('ts-morph')>('ts-morph')

/** Returns the text with that syntax blanked out, or `undefined` if TypeScript finds a syntax error too. */
export function withoutMisplacedSyntax(path: string, text: string): string | undefined {
  // Loading TypeScript takes half a second, and it would reject unbalanced braces anyway.
  const code = blankNonCode(text)
  if (code.split('{').length !== code.split('}').length) return undefined
  const { ts: compiler } = morph()
  const { SyntaxKind } = compiler
  const file = compiler.createSourceFile(path, text, compiler.ScriptTarget.Latest, true)
  if ((file as { parseDiagnostics?: unknown[] }).parseDiagnostics?.length) return undefined

  let result = text
  const replace = (start: number, end: number, by: string = ''): void => {
    result = result.slice(0, start) + by + blank(text.slice(start + by.length, end)) + result.slice(end)
  }
  const drop = (node: ts.Node, by?: string): void => replace(node.getStart(), node.end, by)
  const visit = (node: ts.Node): void => {
    const { parent, kind } = node
    const { initializer, body } = parent as { initializer?: ts.Node; body?: ts.Node }
    // Such as `*` and `Array.<string>`, which are JSDoc's.
    if (kind >= SyntaxKind.JSDocAllType && kind <= SyntaxKind.JSDocVariadicType) return drop(node, '0')
    if (compiler.isTypeReferenceNode(node) && text.startsWith('.<', node.typeName.end))
      replace(node.typeName.end, node.typeName.end + 1)
    if (node === initializer && compiler.isPropertySignature(parent)) return replace(node.pos - 1, node.end)
    if (node === body && compiler.isAccessor(parent)) return drop(node, ';')
    if (kind === SyntaxKind.DeclareKeyword && compiler.isImportDeclaration(parent)) return drop(node)
    if (compiler.isIndexSignatureDeclaration(node) && !node.type) return drop(node)
    if (compiler.isEnumMember(node) && !/^[\p{L}_$'"]/u.test(node.name.getText())) drop(node.name, '_')
    if (compiler.isParameter(node) && node !== node.parent.parameters.at(-1) && node.dotDotDotToken)
      drop(node.dotDotDotToken)
    node.forEachChild(visit)
  }
  file.forEachChild(visit)
  return result
}
