// The positions of the compiler's nodes, as plain data that the model can match with its own declarations.
import type { ts } from 'ts-morph'
import { remember } from '../../support/collections'
import { linesOf, type CompiledFile } from '../question'
import { expandoTargetOf } from './expandos'

/**
 * From the start of a declaration to the end of its name. The model's position for the declaration lies in this range.
 */
export type NameRange = [line: number, column: number, endLine: number, endColumn: number]

/**
 * A node, described by the declarations that it is or lies in. The model does not list every declaration that the
 * compiler knows, such as the methods of an object literal, so it takes the innermost one that it has.
 */
export interface NodeLocation {
  path: string
  /** The innermost declaration comes first. For a node in an installed package, only its own is listed. */
  nameRanges: NameRange[]
  /** How many of the ranges stand for the node itself. In `const f = function g() {}`, both `g` and `f` do. */
  ownCount: number
  /** The name of the `declare module '…'` around the node, or `global`. */
  module?: string
}

const STANDARD_LIBRARY = /\/typescript\/lib\/lib\.[\w.]*d\.ts$/

export function isStandard(node: ts.Node): boolean {
  return STANDARD_LIBRARY.test(node.getSourceFile().fileName)
}

export function isInstalled(node: ts.Node): boolean {
  const { isDeclarationFile, fileName } = node.getSourceFile()
  return isDeclarationFile && fileName.includes('/node_modules/')
}

/** Collects the locations of one answer. Each is stored once, and referred to by its index. */
export class LocationTable {
  readonly list: NodeLocation[] = []
  readonly #indexByNode = new Map<ts.Node, number>()
  readonly #indexByJson = new Map<string, number>()

  constructor(private readonly compiled: CompiledFile) {}

  /** The declarations of the standard library are left out, since no rule can name them. */
  of(declarations: Iterable<ts.Node>): number[] {
    const indexes = [...declarations].flatMap((node) => (isStandard(node) ? [] : this.ofAny(node)))
    return [...new Set(indexes)]
  }

  /** The location of the innermost declaration that contains a node, or else of its file. */
  around(node: ts.Node): number {
    const { ts } = this.compiled
    const isContainer = (each: ts.Node): boolean =>
      ts.isSourceFile(each) ||
      expandoTargetOf(this.compiled, each) !== undefined ||
      (!ts.isParameter(each) && this.#isDeclaration(each))
    return this.ofAny(ts.findAncestor(node.parent, isContainer)!)
  }

  /** Unlike `of`, this also takes a node of the standard library. */
  ofAny(node: ts.Node): number {
    return remember(this.#indexByNode, node, () => {
      const location = this.#describe(node)
      return remember(this.#indexByJson, JSON.stringify(location), () => this.list.push(location) - 1)
    })
  }

  #describe(node: ts.Node): NodeLocation {
    const { ts } = this.compiled
    const source = node.getSourceFile()
    const location: NodeLocation = { path: source.fileName, nameRanges: [], ownCount: 0 }
    const inPackage = isInstalled(node)
    let isOwn = true
    for (let each = node; each.parent; each = each.parent) {
      if (ts.isModuleDeclaration(each) && (ts.isStringLiteral(each.name) || each.name.text === 'global'))
        location.module ??= each.name.text
      if (inPackage && each !== node) continue
      const expandoTarget = expandoTargetOf(this.compiled, each)
      if (expandoTarget ?? this.#isDeclaration(each))
        location.nameRanges.push(this.#nameRangeOf(expandoTarget ?? each, source))
      if (isOwn) location.ownCount = location.nameRanges.length
      isOwn &&= this.#isValueOf(each, each.parent)
    }
    if (inPackage && !ts.isExternalModule(source)) location.module ??= 'global'
    return location
  }

  #isDeclaration(node: ts.Node): boolean {
    const { ts } = this.compiled
    return (
      ts.isClassLike(node) ||
      ts.isInterfaceDeclaration(node) ||
      ts.isTypeAliasDeclaration(node) ||
      ts.isEnumDeclaration(node) ||
      ts.isEnumMember(node) ||
      ts.isModuleDeclaration(node) ||
      ts.isFunctionDeclaration(node) ||
      (ts.isFunctionExpression(node) && node.name !== undefined) ||
      ts.isVariableDeclaration(node) ||
      (ts.isBindingElement(node) && ts.isIdentifier(node.name)) ||
      ts.isExportAssignment(node) ||
      (ts.isClassElement(node) && !ts.isClassStaticBlockDeclaration(node)) ||
      ts.isTypeElement(node) ||
      (ts.isObjectLiteralElement(node) && node.name !== undefined) ||
      ts.isParameterPropertyDeclaration(node, node.parent) ||
      this.#isAssignment(node)
    )
  }

  /** In JavaScript, `exports.a = …` and `this.a = …` are declarations. */
  #isAssignment(node: ts.Node): node is ts.BinaryExpression {
    const { ts } = this.compiled
    return (
      ts.isBinaryExpression(node) &&
      node.operatorToken.kind === ts.SyntaxKind.EqualsToken &&
      (ts.isPropertyAccessExpression(node.left) || ts.isElementAccessExpression(node.left))
    )
  }

  /** Whether the node is what its parent declares or wraps, as the function is in `const f = (() => {}) as F`. */
  #isValueOf(node: ts.Node, parent: ts.Node): boolean {
    const { ts } = this.compiled
    if (this.#isAssignment(parent)) return true
    const { initializer, expression, type } = parent as Partial<Record<string, ts.Node>> & ts.Node
    if (ts.isParenthesizedExpression(parent) || ts.isAssertionExpression(parent)) return node === expression
    if (ts.isSatisfiesExpression(parent) || ts.isExportAssignment(parent)) return node === expression
    return node === initializer || (node === type && !ts.isFunctionLike(parent))
  }

  #nameRangeOf(node: ts.Node, source: ts.SourceFile): NameRange {
    const first = this.#firstOverload(node)
    const { name, left, parameters, members, expression } = first as Partial<Record<string, ts.TextRange>> &
      ts.Node
    const from = linesOf(source).at(first.getStart(source))
    const to = linesOf(source).at((name ?? left)?.end ?? (parameters ?? members ?? expression ?? first).pos)
    return [from.line, from.column, to.line, to.column]
  }

  /** Overloads, and a getter with its setter, are one declaration in the model, at the position of the first. */
  #firstOverload(node: ts.Node): ts.Node {
    const { ts } = this.compiled
    if (!ts.isFunctionLike(node) || ts.isExpression(node)) return node
    const nameOf = (each: ts.SignatureDeclaration): string =>
      `${ts.isAccessor(each) || each.kind} ${ts.getCombinedModifierFlags(each) & ts.ModifierFlags.Static} ${each.name?.getText()}`
    const name = nameOf(node)
    return (
      node.parent.forEachChild((each) =>
        ts.isFunctionLike(each) && nameOf(each) === name ? each : undefined,
      ) ?? node
    )
  }
}
