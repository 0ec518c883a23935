// Expando statements add to a declaration from outside it, as `F.prototype.m = …` does. The scanner counts their code
// as part of that declaration, and so must the checker's answers.
import type { ts } from 'ts-morph'
import { EXTENDS_OBJECT } from '../../facts/uses'
import type { CompiledFile } from '../question'

/**
 * The `F` of `F.prototype.m = …` and `Object.assign(F, …)`, at the top level of a file or in an `if` or `try` there.
 */
export function expandoTargetOf(compiled: CompiledFile, node: ts.Node): ts.Declaration | undefined {
  const { ts } = compiled
  if (!ts.isExpressionStatement(node)) return undefined
  let around = node.parent
  while (
    ts.isBlock(around) ||
    ts.isIfStatement(around) ||
    ts.isTryStatement(around) ||
    ts.isCatchClause(around)
  )
    around = around.parent
  const changed = ts.isSourceFile(around) ? changedBy(compiled, node.expression) : undefined
  const declaration = changed && rootOf(compiled, changed)
  // After `const proto = F.prototype`, `proto.m = …` adds to `F`.
  const value = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined
  const isPrototype = value && ts.isPropertyAccessExpression(value) && value.name.text === 'prototype'
  return (isPrototype && rootOf(compiled, value)) || declaration
}

function changedBy({ ts }: CompiledFile, node: ts.Expression): ts.Expression | undefined {
  if (ts.isCallExpression(node))
    return EXTENDS_OBJECT.test(node.expression.getText()) ? node.arguments[0] : undefined
  if (!ts.isBinaryExpression(node)) return undefined
  const { kind } = node.operatorToken
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment ? node.left : undefined
}

/** The declaration of the `a` in `a.b.c`, if it is in the same file. */
function rootOf({ ts, checker }: CompiledFile, chain: ts.Expression): ts.Declaration | undefined {
  let root = chain
  while (
    ts.isPropertyAccessExpression(root) ||
    ts.isElementAccessExpression(root) ||
    ts.isParenthesizedExpression(root) ||
    ts.isAssertionExpression(root)
  )
    root = root.expression
  const declarations = ts.isIdentifier(root) ? checker.getSymbolAtLocation(root)?.declarations : undefined
  return declarations?.find(
    (each) =>
      each.getSourceFile() === chain.getSourceFile() &&
      (ts.isFunctionDeclaration(each) ||
        ts.isClassDeclaration(each) ||
        ts.isVariableDeclaration(each) ||
        ts.isBindingElement(each)),
  )
}
