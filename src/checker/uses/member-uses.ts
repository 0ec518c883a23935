// Every member that a file's code uses on a value, and where the compiler finds it declared.
import type { ts } from 'ts-morph'
import type { CallArguments } from '../../facts/uses'
import type { Position } from '../../support/text'
import { linesOf, type CompiledFile, type CheckerQuestion } from '../question'
import { isInstalled, LocationTable, type NodeLocation } from './locations'
import {
  alternativesOf,
  withSupertypes,
  typesWithMember,
  membersOf,
  namesOfKey,
  accessedNames,
  shownName,
  shortTextOf,
  unaliased,
  walk,
} from './receivers'
import { implicitUseOf } from './implicit-uses'

/** One use that the checker was asked about. Its numbers are indexes of places. */
export interface CheckedUse extends Position {
  name: string
  maker: number
  /** What it stands for. */
  declared: number[]
  /** What else it is reached by. */
  through?: number[]
  /** It is written in a type. */
  typeOnly?: boolean
  /** As it is written, if its receiver's type does not tell what it stands for. */
  unknown?: string
  /** That type is not `any`: the compiler could not find it. */
  isTypeUnresolved?: boolean
  /** Of a call. */
  given?: CallArguments
}

export interface FileUses {
  locations: NodeLocation[]
  uses: CheckedUse[]
}

export function toFileUses(places: LocationTable, sightings: CheckedUse[]): FileUses {
  return { locations: places.list, uses: sightings.sort((a, b) => a.line - b.line || a.column - b.column) }
}

function findMemberUses(compiled: CompiledFile): FileUses {
  const { ts, checker, source } = compiled
  const places = new LocationTable(compiled)
  const sightings: CheckedUse[] = []

  const note = (
    at: ts.Node,
    name: string,
    more: Pick<CheckedUse, 'declared'> & Partial<CheckedUse>,
  ): void => {
    const position = linesOf(source).at(at.getStart(source))
    sightings.push({ name: shownName(name), ...position, maker: places.around(at), ...more })
  }

  /** `receiver` is the expression that has the type, if there is one. */
  const use = (at: ts.Node, names: string[], getType: () => ts.Type, receiver?: ts.Node): void => {
    if (names.length === 0) return
    const type = getType()
    const typeOnly = ts.findAncestor(at, isType) !== undefined || undefined
    for (const name of names) {
      const members = membersOf(compiled, type, name)
      if (!members) {
        const unknown = `${receiver ? shortTextOf(receiver) : '{…}'}.${shownName(name)}`
        const isTypeUnresolved = type.flags & ts.TypeFlags.Any && type !== checker.getAnyType()
        note(at, name, { declared: [], unknown, ...(isTypeUnresolved && { isTypeUnresolved: true }) })
        continue
      }
      if (receiver && isNamespace(receiver, type, members)) continue
      const declarations = members.flatMap((member) => declarationsOf(unaliased(compiled, member)))
      // In JavaScript, the first `this.a = …` is the declaration of `a`.
      if (declarations[0] === at.parent || declarations[0] === at.parent.parent) continue
      const declared = places.of(declarations)
      if (declared.length === 0) continue
      const ancestry = declarations.some(isInstalled)
        ? withSupertypes(compiled, alternativesOf(compiled, type))
        : []
      const through = places.of(
        typesWithMember(compiled, ancestry, name).flatMap(
          ([each]) => each.getSymbol()?.declarations?.[0] ?? [],
        ),
      )
      note(at, name, { declared, ...(through.length > 0 && { through }), ...(typeOnly && { typeOnly }) })
    }
  }

  const isType = (node: ts.Node): boolean => ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)

  /** `ns.a` is a name like any other, which the fast parse follows. */
  const isNamespace = (receiver: ts.Node, type: ts.Type, members: ts.Symbol[]): boolean => {
    if (!((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Module) || members.some(isMember)) return false
    const symbol = checker.getSymbolAtLocation(receiver)
    return symbol !== undefined && (unaliased(compiled, symbol).flags & ts.SymbolFlags.Module) !== 0
  }

  const isMember = ({ flags }: ts.Symbol): boolean =>
    (flags & (ts.SymbolFlags.ClassMember | ts.SymbolFlags.EnumMember)) !== 0

  /** A member that `declare module` adds to a type is that type's too. */
  const declarationsOf = ({ declarations = [] }: ts.Symbol): ts.Node[] =>
    declarations.flatMap((node) => {
      const { parent } = node
      const isAdded =
        parent && ts.isInterfaceDeclaration(parent) && ts.isModuleBlock(parent.parent)
          ? ts.isStringLiteral(parent.parent.parent.name) && !isInstalled(node)
          : false
      const whole = isAdded
        ? checker.getSymbolAtLocation((parent as ts.InterfaceDeclaration).name)
        : undefined
      return [node, ...(whole?.declarations?.slice(0, 1) ?? [])]
    })

  const keysOf = (key: ts.PropertyName | ts.BindingName): string[] => {
    if (ts.isComputedPropertyName(key)) return namesOfKey(compiled, checker.getTypeAtLocation(key.expression))
    return 'text' in key ? [key.text] : []
  }

  const isAssignedTo = (node: ts.Node): boolean => {
    const { parent } = node
    if (ts.isBinaryExpression(parent))
      return parent.left === node && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken
    if (ts.isPropertyAssignment(parent)) return isAssignedTo(parent.parent)
    return ts.isArrayLiteralExpression(parent)
      ? isAssignedTo(parent)
      : ts.isForOfStatement(parent) && parent.initializer === node
  }

  /** `new this.type()` names no class. One that is named is found by the fast parse. */
  const construct = ({ expression }: ts.NewExpression): void => {
    const symbol = checker.getSymbolAtLocation(expression)
    if (symbol && unaliased(compiled, symbol).flags & ts.SymbolFlags.Class) return
    const types = alternativesOf(compiled, checker.getTypeAtLocation(expression))
    const made = types.flatMap((type) => type.getSymbol()?.declarations?.filter(ts.isClassLike) ?? [])
    const declared = places.of(made)
    if (declared.length > 0) note(expression, 'constructor', { declared })
  }

  walk(source, (node) => {
    const typeOf = (each: ts.Node) => (): ts.Type => checker.getTypeAtLocation(each)
    const unspelt = implicitUseOf(compiled, node)
    if (unspelt) use(unspelt.receiver, unspelt.names, typeOf(unspelt.receiver), unspelt.receiver)
    if (ts.isNewExpression(node)) construct(node)
    if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
      const isHeritage = ts.isExpressionWithTypeArguments(node.parent) && ts.isPartOfTypeNode(node.parent)
      const at = ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression
      if (!isHeritage) use(at, accessedNames(compiled, node), typeOf(node.expression), node.expression)
    } else if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken) {
      const key = node.propertyName ?? node.name
      use(key, keysOf(key), typeOf(node.parent))
    } else if (ts.isObjectLiteralExpression(node) && isAssignedTo(node)) {
      for (const { name } of node.properties)
        if (name) use(name, keysOf(name), () => checker.getTypeOfAssignmentPattern(node))
    } else if (ts.isIndexedAccessTypeNode(node) && ts.isLiteralTypeNode(node.indexType)) {
      const names = namesOfKey(compiled, checker.getTypeAtLocation(node.indexType))
      use(node.indexType, names, typeOf(node.objectType), node.objectType)
    } else if (ts.isQualifiedName(node)) {
      // `typeof a.b`, and an enum's member as a type.
      const symbol = checker.getSymbolAtLocation(node.right)
      const declared = symbol && isMember(symbol) ? places.of(symbol.declarations ?? []) : []
      if (declared.length > 0) note(node.right, node.right.text, { declared, typeOnly: true })
    } else if (ts.isEnumMember(node) && node.initializer) {
      walk(node.initializer, (each) => {
        const symbol = ts.isIdentifier(each) ? checker.getSymbolAtLocation(each) : undefined
        if (symbol?.valueDeclaration?.parent === node.parent)
          note(each, symbol.name, { declared: places.of([symbol.valueDeclaration]) })
      })
    }
  })
  return toFileUses(places, sightings)
}

export const MEMBER_USES: CheckerQuestion<FileUses> = { name: 'member uses', answer: findMemberUses }
