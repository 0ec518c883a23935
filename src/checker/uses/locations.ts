// Where the compiler's nodes stand, as plain data that the model can match with its own declarations.
import type { ts } from 'ts-morph'
import { remember } from '../../support/collections'
import { linesOf, type CompiledFile } from '../question'
import { expandoTargetOf } from './expandos'

/** The stretch in which a declaration's name is to be found. */
export type NameRange = [line: number, column: number, endLine: number, endColumn: number]

/** A node, known by the declarations that it is or lies in. The compiler sees more of those than the model does. */
export interface NodeLocation {
  path: string
  /** The innermost first. In a package there is only the node's own. */
  nameRanges: NameRange[]
  /** How many of the headings are the node's own: a function's, and that of the variable that holds it. */
  ownCount: number
  /** The `declare module '…'` that it lies in, or `global`. */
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

/** The places that one answer speaks of. It refers to each by its index. */
export class LocationTable {
  readonly list: NodeLocation[] = []
  readonly #ofNode = new Map<ts.Node, number>()
  readonly #ofText = new Map<string, number>()

  constructor(private readonly compiled: CompiledFile) {}

  /** The language's own declarations are left out: no rule can name them. */
  of(declarations: Iterable<ts.Node>): number[] {
    const indexes = [...declarations].flatMap((node) => (isStandard(node) ? [] : this.ofAny(node)))
    return [...new Set(indexes)]
  }

  /** The place of the code around an expression. */
  around(node: ts.Node): number {
    const { ts } = this.compiled
    const holds = (each: ts.Node): boolean =>
      ts.isSourceFile(each) ||
      expandoTargetOf(this.compiled, each) !== undefined ||
      (!ts.isParameter(each) && this.#hasHeading(each))
    return this.ofAny(ts.findAncestor(node.parent, holds)!)
  }

  ofAny(node: ts.Node): number {
    return remember(this.#ofNode, node, () => {
      const place = this.#describe(node)
      return remember(this.#ofText, JSON.stringify(place), () => this.list.push(place) - 1)
    })
  }

  #describe(node: ts.Node): NodeLocation {
    const { ts } = this.compiled
    const source = node.getSourceFile()
    const place: NodeLocation = { path: source.fileName, nameRanges: [], ownCount: 0 }
    const inPackage = isInstalled(node)
    let isOwn = true
    for (let each = node; each.parent; each = each.parent) {
      if (ts.isModuleDeclaration(each) && (ts.isStringLiteral(each.name) || each.name.text === 'global'))
        place.module ??= each.name.text
      if (inPackage && each !== node) continue
      const extended = expandoTargetOf(this.compiled, each)
      if (extended ?? this.#hasHeading(each)) place.nameRanges.push(this.#headingOf(extended ?? each, source))
      if (isOwn) place.ownCount = place.nameRanges.length
      isOwn &&= this.#isValueOf(each, each.parent)
    }
    if (inPackage && !ts.isExternalModule(source)) place.module ??= 'global'
    return place
  }

  #hasHeading(node: ts.Node): boolean {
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

  /** In JavaScript, `exports.a = …` and `this.a = …` declare. */
  #isAssignment(node: ts.Node): node is ts.BinaryExpression {
    const { ts } = this.compiled
    return (
      ts.isBinaryExpression(node) &&
      node.operatorToken.kind === ts.SyntaxKind.EqualsToken &&
      (ts.isPropertyAccessExpression(node.left) || ts.isElementAccessExpression(node.left))
    )
  }

  #isValueOf(node: ts.Node, parent: ts.Node): boolean {
    const { ts } = this.compiled
    if (this.#isAssignment(parent)) return true
    const { initializer, expression, type } = parent as Partial<Record<string, ts.Node>> & ts.Node
    if (ts.isParenthesizedExpression(parent) || ts.isAssertionExpression(parent)) return node === expression
    if (ts.isSatisfiesExpression(parent) || ts.isExportAssignment(parent)) return node === expression
    return node === initializer || (node === type && !ts.isFunctionLike(parent))
  }

  #headingOf(node: ts.Node, source: ts.SourceFile): NameRange {
    const first = this.#firstOverload(node)
    const { name, left, parameters, members, expression } = first as Partial<Record<string, ts.TextRange>> &
      ts.Node
    const from = linesOf(source).at(first.getStart(source))
    const to = linesOf(source).at((name ?? left)?.end ?? (parameters ?? members ?? expression ?? first).pos)
    return [from.line, from.column, to.line, to.column]
  }

  /** Overloads, and a getter with its setter, are one declaration, which stands where the first of them does. */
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
