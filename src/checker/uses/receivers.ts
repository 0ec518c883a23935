// Helpers for looking up a member on a receiver: in `repo.save`, the receiver is `repo`.
import type { ts } from 'ts-morph'
import type { CompiledFile } from '../question'

export type MemberAccess = ts.PropertyAccessExpression | ts.ElementAccessExpression

const MAX_TEXT_LENGTH = 60

/** A node's text on one line, and short enough for a message. */
export function shortTextOf(node: ts.Node): string {
  let text = node
    .getText()
    .replace(/\s+/g, ' ')
    .replace(/ ?\??\. ?/g, '.')
  if (text.length > MAX_TEXT_LENGTH) text = `…${text.slice(-MAX_TEXT_LENGTH)}`
  return text
}

/**
 * The types whose members a value can have: each member of a union but `null` and `undefined`, and the constraint of a
 * `T`.
 */
export function alternativesOf(compiled: CompiledFile, type: ts.Type): ts.Type[] {
  const { ts, checker } = compiled
  if (type.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void)) return []
  const apparent = type.isUnion() ? type : checker.getApparentType(type)
  return apparent.isUnion() ? apparent.types.flatMap((each) => alternativesOf(compiled, each)) : [apparent]
}

/**
 * The names that an access can mean. `a[key]` has two if `key` has the type `'x' | 'y'`, and none if it is `string`.
 */
export function accessedNames(compiled: CompiledFile, access: MemberAccess): string[] {
  const { ts, checker } = compiled
  if (ts.isPropertyAccessExpression(access)) return [access.name.text]
  return namesOfKey(compiled, checker.getTypeAtLocation(access.argumentExpression))
}

export function namesOfKey({ ts, checker }: CompiledFile, key: ts.Type): string[] {
  const type = checker.getBaseConstraintOfType(key) ?? key
  return (type.isUnion() ? type.types : [type]).flatMap((each) => {
    if (each.isStringLiteral()) return each.value
    return each.flags & ts.TypeFlags.UniqueESSymbol ? String((each as ts.UniqueESSymbolType).escapedName) : []
  })
}

/** Turns the compiler's `__@iterator@12`, whose number differs from run to run, into `[iterator]`. */
export function shownName(name: string): string {
  return name.replace(/^__@(.*)@\d+$/, '[$1]')
}

function propertyOf({ checker }: CompiledFile, type: ts.Type, name: string): ts.Symbol | undefined {
  if (name.startsWith('#')) return type.getProperties().find((each) => each.name === name)
  if (name.startsWith('__@')) return type.getProperties().find((each) => each.escapedName === name)
  return checker.getPropertyOfType(type, name)
}

/** Returns nothing if the type does not tell: it is `any`, or the compiler could not find it or its base. */
export function membersOf(compiled: CompiledFile, type: ts.Type, name: string): ts.Symbol[] | undefined {
  const types = alternativesOf(compiled, type)
  const members = types.flatMap((each) => propertyOf(compiled, each, name) ?? [])
  return members.length > 0 || types.some((each) => each.getStringIndexType()) ? members : undefined
}

export function unaliased({ ts, checker }: CompiledFile, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
}

/** The types, and all that they extend and implement. */
export function withSupertypes(compiled: CompiledFile, types: readonly ts.Type[]): Set<ts.Type> {
  const { ts, checker } = compiled
  const all = new Set(types)
  for (const type of all) {
    if (type.isIntersection()) for (const part of type.types) all.add(part)
    for (const declaration of type.getSymbol()?.declarations ?? []) {
      if (!ts.isClassLike(declaration) && !ts.isInterfaceDeclaration(declaration)) continue
      for (const base of declaration.heritageClauses?.flatMap((clause) => clause.types) ?? [])
        for (const each of alternativesOf(compiled, checker.getTypeAtLocation(base))) all.add(each)
    }
  }
  return all
}

/** Those of the types that have a member of this name, each with that member. */
export function typesWithMember(
  compiled: CompiledFile,
  types: Iterable<ts.Type>,
  name: string,
): [type: ts.Type, member: ts.Symbol][] {
  return [...types].flatMap((type) => {
    const member = propertyOf(compiled, type, name)
    return member ? [[type, member]] : []
  })
}

/** Visits every node, without recursion: a long chain of operators is a deep tree. */
export function walk(root: ts.Node, visit: (node: ts.Node) => void): void {
  const pending: ts.Node[] = [root]
  for (let node = pending.pop(); node; node = pending.pop()) {
    visit(node)
    node.forEachChild((child) => void pending.push(child))
  }
}
