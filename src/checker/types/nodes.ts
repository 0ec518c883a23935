// Helpers for ts-morph nodes. A node may come from the user's ts-morph, of another version than ours, in which the
// compiler's enums have other numbers. So this folder goes by method names and kind names, never by those enums.
import type { Node, Symbol as TypeSymbol, Type } from 'ts-morph'

/** Calls a method that only some kinds of node have. */
export function callIfPresent<T>(node: Node | undefined, method: string): T | undefined {
  return (node as unknown as Record<string, (() => T) | undefined> | undefined)?.[method]?.()
}

export const isKind = (node: Node, kinds: RegExp): boolean => kinds.test(node.getKindName())

export const isInstalled = (node: Node): boolean => node.getSourceFile().isInNodeModules()

/**
 * For a type that it cannot find, the compiler uses a special `any`, whose internal name is `error` or `unresolved`.
 */
export function isUnresolved(type: Type): boolean {
  return type.isAny() && intrinsicName(type) !== 'any'
}

export function intrinsicName(type: Type): string | undefined {
  return (type.compilerType as { intrinsicName?: string }).intrinsicName
}

/** The symbol that a name refers to, with imports followed to the declaration. */
export function symbolAt(name: Node): TypeSymbol | undefined {
  const symbol = name.getSymbol()
  return symbol?.isAlias() ? symbol.getAliasedSymbol() : symbol
}

/** The name in a reference to a type: `A` of `A<B>`, of `typeof A` and of `import('a').A`. */
export function nameIn(node: Node): Node | undefined {
  if (node.getKindName() === 'ExpressionWithTypeArguments') return callIfPresent(node, 'getExpression')
  return (
    callIfPresent<Node>(node, 'getTypeName') ??
    callIfPresent<Node>(node, 'getExprName') ??
    callIfPresent(node, 'getQualifier')
  )
}

export function heritageOf(declaration: Node, keyword: 'extends' | 'implements'): Node[] {
  const clauses = callIfPresent<Node[]>(declaration, 'getHeritageClauses') ?? []
  return clauses
    .filter((clause) => clause.getText().startsWith(keyword))
    .flatMap((clause) => callIfPresent<Node[]>(clause, 'getTypeNodes') ?? [])
}
