// The members that a file's code uses on values, such as `repo.save` or `const { save } = repo`, and where each is
// declared.
import type { ts } from 'ts-morph'
import { linesOf, type CheckerQuestion, type CompiledFile } from '../question'
import { namesDeclaredIn, type FileSet } from './declared-names'
import { toFileUses, type CheckedUse, type FileUses } from './file-uses'
import { implicitUseOf, isUsedImplicitly } from './implicit-uses'
import { isInstalled, LocationTable } from './locations'
import {
  accessedNames,
  alternativesOf,
  membersOf,
  namesOfKey,
  shortTextOf,
  shownName,
  typesWithMember,
  unaliased,
  walk,
  withSupertypes,
} from './receivers'

/**
 * Which accesses a rule needs. Working out the types of receivers is most of the checker's work, so fewer is faster.
 */
export interface AccessFilter {
  names: readonly string[]
  /** Also any name that these files declare. */
  declaredIn?: FileSet
}

/** With a filter, the answer still holds every access with a computed key, such as `repo[method]`. */
export function memberUsesQuestion(filter?: AccessFilter): CheckerQuestion<FileUses> {
  return {
    name: `member-uses ${filter ? JSON.stringify([filter.declaredIn?.key, ...filter.names]) : 'all'}`,
    answer: (compiled) => new MemberUseReader(compiled, filter).read(),
  }
}

class MemberUseReader {
  readonly #locations: LocationTable
  readonly #uses: CheckedUse[] = []
  readonly #wantsName: (name: string) => boolean
  readonly #wantsImplicitUses: boolean

  constructor(
    private readonly compiled: CompiledFile,
    filter: AccessFilter | undefined,
  ) {
    this.#locations = new LocationTable(compiled)
    const named = new Set(filter?.names)
    const declared = filter?.declaredIn ? namesDeclaredIn(compiled, filter.declaredIn) : new Set<string>()
    this.#wantsName = (name) => !filter || named.has(name) || declared.has(name)
    this.#wantsImplicitUses = !filter || [...declared].some(isUsedImplicitly)
  }

  read(): FileUses {
    walk(this.compiled.source, (node) => this.#visit(node))
    return toFileUses(this.#locations, this.#uses)
  }

  #visit(node: ts.Node): void {
    const { compiled } = this
    const { ts, checker } = compiled
    const implicit = this.#wantsImplicitUses ? implicitUseOf(compiled, node) : undefined
    if (implicit) this.#addAccess(implicit.receiver, implicit.names, implicit.receiver)
    if (ts.isNewExpression(node)) this.#addConstruction(node)
    else if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
      // `implements ns.Repo` names a type.
      if (ts.isExpressionWithTypeArguments(node.parent) && ts.isPartOfTypeNode(node.parent)) return
      const key = ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression
      const isComputed = ts.isElementAccessExpression(node) && !ts.isStringLiteralLike(key)
      if (isComputed || this.#wantsKey(key))
        this.#addAccess(key, accessedNames(compiled, node), node.expression)
    } else if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken) {
      this.#addDestructured(node.propertyName ?? node.name, () => checker.getTypeAtLocation(node.parent))
    } else if (ts.isObjectLiteralExpression(node) && this.#isAssignmentTarget(node)) {
      for (const { name } of node.properties)
        if (name) this.#addDestructured(name, () => checker.getTypeOfAssignmentPattern(node))
    } else if (ts.isIndexedAccessTypeNode(node) && ts.isLiteralTypeNode(node.indexType)) {
      const names = namesOfKey(compiled, checker.getTypeAtLocation(node.indexType))
      this.#addAccess(node.indexType, names, node.objectType)
    } else if (ts.isQualifiedName(node) && this.#wantsKey(node.right)) {
      // `typeof a.b`, and an enum's member as a type.
      const symbol = checker.getSymbolAtLocation(node.right)
      if (symbol && this.#isMember(symbol))
        this.#addIfDeclared(node.right, node.right.text, symbol.declarations ?? [], { typeOnly: true })
    } else if (ts.isEnumMember(node) && node.initializer) {
      // In `enum E { A = 1, B = A << 1 }`, B uses A.
      walk(node.initializer, (each) => {
        const symbol = ts.isIdentifier(each) ? checker.getSymbolAtLocation(each) : undefined
        if (symbol?.valueDeclaration?.parent === node.parent)
          this.#addIfDeclared(each, symbol.name, [symbol.valueDeclaration])
      })
    }
  }

  #wantsKey(key: ts.Node): boolean {
    return !('text' in key) || this.#wantsName(key.text as string)
  }

  #addAccess(key: ts.Node, names: string[], receiver: ts.Node): void {
    if (names.length > 0)
      this.#addMembers(key, names, this.compiled.checker.getTypeAtLocation(receiver), receiver)
  }

  #addDestructured(key: ts.PropertyName | ts.BindingName, getType: () => ts.Type): void {
    const { ts, checker } = this.compiled
    const written = 'text' in key && this.#wantsName(key.text) ? [key.text] : []
    const names = ts.isComputedPropertyName(key)
      ? namesOfKey(this.compiled, checker.getTypeAtLocation(key.expression))
      : written
    if (names.length > 0) this.#addMembers(key, names, getType())
  }

  /** `receiver` is the expression that has the type. Destructuring has none. */
  #addMembers(key: ts.Node, names: string[], type: ts.Type, receiver?: ts.Node): void {
    const { compiled } = this
    const { ts, checker } = compiled
    const isType = (node: ts.Node): boolean => ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)
    const typeOnly = ts.findAncestor(key, isType) !== undefined
    for (const name of names) {
      const members = membersOf(compiled, type, name)
      if (!members) {
        const unknown = `${receiver ? shortTextOf(receiver) : '{…}'}.${shownName(name)}`
        const isTypeUnresolved = (type.flags & ts.TypeFlags.Any) !== 0 && type !== checker.getAnyType()
        this.#add(key, name, [], { unknown, ...(isTypeUnresolved && { isTypeUnresolved }) })
        continue
      }
      if (receiver && this.#isNamespaceAccess(receiver, type, members)) continue
      const declarations = members.flatMap((member) => this.#declarationsOf(unaliased(compiled, member)))
      // In JavaScript, the first `this.a = …` is the declaration of `a`, and not a use.
      if (declarations[0] === key.parent || declarations[0] === key.parent.parent) continue
      // A member that one package's class inherits from another package counts against both.
      const supertypes = declarations.some(isInstalled)
        ? withSupertypes(compiled, alternativesOf(compiled, type))
        : []
      const through = this.#locations.of(
        typesWithMember(compiled, supertypes, name).flatMap(
          ([each]) => each.getSymbol()?.declarations?.[0] ?? [],
        ),
      )
      this.#addIfDeclared(key, name, declarations, {
        ...(through.length > 0 && { through }),
        ...(typeOnly && { typeOnly }),
      })
    }
  }

  /** For `new this.type()`, which names no class. The scanner already finds `new Repo()`. */
  #addConstruction({ expression }: ts.NewExpression): void {
    const { compiled } = this
    const { ts, checker } = compiled
    const symbol = checker.getSymbolAtLocation(expression)
    if (symbol && unaliased(compiled, symbol).flags & ts.SymbolFlags.Class) return
    const types = alternativesOf(compiled, checker.getTypeAtLocation(expression))
    const classes = types.flatMap((type) => type.getSymbol()?.declarations?.filter(ts.isClassLike) ?? [])
    this.#addIfDeclared(expression, 'constructor', classes)
  }

  #addIfDeclared(at: ts.Node, name: string, declarations: ts.Node[], more?: Partial<CheckedUse>): void {
    const declared = this.#locations.of(declarations)
    if (declared.length > 0) this.#add(at, name, declared, more)
  }

  #add(at: ts.Node, name: string, declared: number[], more?: Partial<CheckedUse>): void {
    const { source } = this.compiled
    const position = linesOf(source).at(at.getStart(source))
    const referrer = this.#locations.around(at)
    this.#uses.push({ name: shownName(name), ...position, referrer, declared, ...more })
  }

  /** After `import * as ns`, the scanner already follows `ns.a` as it does any imported name. */
  #isNamespaceAccess(receiver: ts.Node, type: ts.Type, members: ts.Symbol[]): boolean {
    const { ts, checker } = this.compiled
    if (!((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Module)) return false
    if (members.some((each) => this.#isMember(each))) return false
    const symbol = checker.getSymbolAtLocation(receiver)
    return symbol !== undefined && (unaliased(this.compiled, symbol).flags & ts.SymbolFlags.Module) !== 0
  }

  #isMember({ flags }: ts.Symbol): boolean {
    const { SymbolFlags } = this.compiled.ts
    return (flags & (SymbolFlags.ClassMember | SymbolFlags.EnumMember)) !== 0
  }

  /**
   * A member that the project adds to an interface with `declare module '…'` also counts for the original interface.
   */
  #declarationsOf({ declarations = [] }: ts.Symbol): ts.Node[] {
    const { ts, checker } = this.compiled
    return declarations.flatMap((node) => {
      const { parent } = node
      const isAugmentation =
        parent &&
        ts.isInterfaceDeclaration(parent) &&
        ts.isModuleBlock(parent.parent) &&
        ts.isStringLiteral(parent.parent.parent.name) &&
        !isInstalled(node)
      const merged = isAugmentation ? checker.getSymbolAtLocation(parent.name) : undefined
      return [node, ...(merged?.declarations?.slice(0, 1) ?? [])]
    })
  }

  /** Whether an object or array literal is a pattern, as in `({ a } = value)` and `for ({ a } of list)`. */
  #isAssignmentTarget(node: ts.Node): boolean {
    const { ts } = this.compiled
    const { parent } = node
    if (ts.isBinaryExpression(parent))
      return parent.left === node && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken
    if (ts.isPropertyAssignment(parent)) return this.#isAssignmentTarget(parent.parent)
    return ts.isArrayLiteralExpression(parent)
      ? this.#isAssignmentTarget(parent)
      : ts.isForOfStatement(parent) && parent.initializer === node
  }
}
