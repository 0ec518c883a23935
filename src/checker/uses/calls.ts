// This folder holds the questions about what a file's code uses: calls (here), member accesses (`member-uses.ts`) and
// overrides (`overrides.ts`). Each walks the file's syntax tree, asks the checker what a name refers to, and answers
// with the positions of the declarations (`locations.ts`).
//
// This module finds every call in a file, and the declarations that it runs, under whatever name they are called.
import type { ts } from 'ts-morph'
import { UNKNOWN_ARGUMENTS, type CallArguments } from '../../facts/uses'
import { linesOf, type CompiledFile, type CheckerQuestion } from '../question'
import { toFileUses, type CheckedUse, type FileUses } from './file-uses'
import { isStandard, LocationTable } from './locations'
import {
  alternativesOf,
  withSupertypes,
  typesWithMember,
  membersOf,
  accessedNames,
  shownName,
  shortTextOf,
  unaliased,
  walk,
  type MemberAccess,
} from './receivers'

/** These functions call their first argument. */
const REFLECT_CALL = /^Reflect\.(?:apply|construct)$/

/** What one call resolves to. */
interface ResolvedCallee {
  /** The declarations whose code it may run. */
  runs: Set<ts.Node>
  /** For `repo.save()`: the variable `repo`, its type and that type's supertypes, and their `save` members. */
  through: Set<ts.Node>
  /** The name of the called member, if its receiver has no known type. */
  unknown?: string
}

class CallReader {
  constructor(private readonly compiled: CompiledFile) {}

  /** What is called in a call, a `new`, a tagged template, a decorator or a JSX element. */
  calleeIn(node: ts.Node): ts.Node | undefined {
    const { ts } = this.compiled
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
      const isReflectCall = REFLECT_CALL.test(node.expression.getText())
      return this.#unwrapped((isReflectCall && node.arguments?.[0]) || node.expression)
    }
    if (ts.isTaggedTemplateExpression(node)) return this.#unwrapped(node.tag)
    if (ts.isDecorator(node) && !ts.isCallExpression(node.expression)) return this.#unwrapped(node.expression)
    const isComponent = ts.isJsxOpeningLikeElement(node) && !/^[a-z][^.]*$/.test(node.tagName.getText())
    return isComponent ? node.tagName : undefined
  }

  /** In the same form as the scanner's facts have. A JSX element has one argument, its props. */
  argumentsIn(node: ts.Node): CallArguments {
    const { ts } = this.compiled
    if (ts.isTaggedTemplateExpression(node)) {
      const { template } = node
      return [
        1 + (ts.isTemplateExpression(template) ? template.templateSpans.length : 0),
        this.#literalPrefix(template)[0],
      ]
    }
    if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return [ts.isDecorator(node) ? 0 : 1]
    if (REFLECT_CALL.test(node.expression.getText())) return UNKNOWN_ARGUMENTS
    const given = [...(node.arguments ?? [])]
    const plain = given.filter((each) => !ts.isSpreadElement(each)).length
    const count = plain === given.length ? plain : ~plain
    const texts = given
      .slice(0, node.expression.getText().endsWith('.call') ? 2 : 1)
      .map((each) => this.#literalPrefix(each)[0])
    return typeof texts[1] === 'string' ? [count, texts[0], texts[1]] : [count, texts[0] ?? null]
  }

  /** The literal text that a string starts with: `/api/` for `'/api/' + id`. */
  #literalPrefix(written: ts.Node): [text: string | null, isWhole: boolean] {
    const { ts } = this.compiled
    const node = this.#unwrapped(written)
    if (ts.isStringLiteralLike(node)) return [node.text, true]
    if (ts.isTemplateExpression(node)) return [node.head.text || null, false]
    if (!ts.isBinaryExpression(node) || node.operatorToken.kind !== ts.SyntaxKind.PlusToken)
      return [null, false]
    const [left, isWhole] = this.#literalPrefix(node.left)
    if (!isWhole) return [left, false]
    const [right, endsWhole] = this.#literalPrefix(node.right)
    return [left + (right ?? ''), endsWhole]
  }

  isAccess(node: ts.Node): node is MemberAccess {
    return (
      this.compiled.ts.isPropertyAccessExpression(node) || this.compiled.ts.isElementAccessExpression(node)
    )
  }

  read(written: ts.Node, callee: ResolvedCallee = { runs: new Set(), through: new Set() }): ResolvedCallee {
    const { ts, checker } = this.compiled
    const node = this.#unbound(this.#unwrapped(written))
    for (const branch of this.#branchesOf(node)) this.read(branch, callee)
    if (this.isAccess(node)) {
      for (const name of accessedNames(this.compiled, node)) this.#readMember(node, name, callee)
    } else if (ts.isIdentifier(node)) this.#follow(checker.getSymbolAtLocation(node), callee)
    // A function's type leads to its declaration, wherever the function has been passed.
    for (const type of alternativesOf(this.compiled, checker.getTypeAtLocation(node))) {
      for (const declaration of type.getSymbol()?.declarations ?? []) this.#addRun(declaration, callee)
      this.#readInheritedConstructor(type, callee)
    }
    return callee
  }

  #readMember({ expression }: MemberAccess, name: string, callee: ResolvedCallee): void {
    const { compiled } = this
    const type = compiled.checker.getTypeAtLocation(expression)
    const members = membersOf(compiled, type, name)
    const isIndirect = /^(?:call|apply)$/.test(name) && !members?.some((each) => !isStandardSymbol(each))
    if (isIndirect) return void this.read(expression, callee)
    if (!members) callee.unknown = name
    for (const member of members ?? []) this.#follow(member, callee)
    const supertypes = withSupertypes(compiled, alternativesOf(compiled, type))
    for (const [supertype, member] of typesWithMember(compiled, supertypes, name)) {
      const isNamed = (supertype.getSymbol()?.flags ?? 0) & compiled.ts.SymbolFlags.Type
      for (const symbol of [isNamed ? supertype.getSymbol() : supertype.aliasSymbol, member])
        for (const declaration of symbol?.declarations ?? []) callee.through.add(declaration)
    }
    const value = compiled.checker.getSymbolAtLocation(this.#unwrapped(expression))
    for (const declaration of (value && unaliased(compiled, value).declarations) ?? [])
      if (this.#isTopLevelVariable(declaration)) callee.through.add(declaration)
  }

  /** Adds a symbol's declarations, and follows aliases such as `const send = api.post` and `const { post } = api`. */
  #follow(symbol: ts.Symbol | undefined, callee: ResolvedCallee, seen: Set<ts.Node> = new Set()): void {
    const { ts, checker } = this.compiled
    for (const node of (symbol && unaliased(this.compiled, symbol).declarations) ?? []) {
      if (seen.size === seen.add(node).size) continue
      this.#addRun(node, callee)
      if (ts.isShorthandPropertyAssignment(node))
        this.#follow(checker.getShorthandAssignmentValueSymbol(node), callee, seen)
      else if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent)) {
        const name = (node.propertyName ?? node.name).getText()
        this.#followMember(node.parent, name, callee, seen)
      } else if (ts.hasOnlyExpressionInitializer(node) && node.initializer) {
        const value = this.#unbound(this.#unwrapped(node.initializer))
        if (ts.isIdentifier(value)) this.#follow(checker.getSymbolAtLocation(value), callee, seen)
        else if (this.isAccess(value))
          for (const name of accessedNames(this.compiled, value))
            this.#followMember(value.expression, name, callee, seen)
      }
    }
  }

  #followMember(receiver: ts.Node, name: string, callee: ResolvedCallee, seen: Set<ts.Node>): void {
    const members = membersOf(this.compiled, this.compiled.checker.getTypeAtLocation(receiver), name)
    if (!members) callee.unknown ??= name
    for (const member of members ?? []) this.#follow(member, callee, seen)
  }

  /**
   * The operands that `a ? b : c`, `a ?? b` or `(a, b)` can evaluate to. Its type would merge functions with equal
   * signatures.
   */
  #branchesOf(node: ts.Node): ts.Node[] {
    const { ts } = this.compiled
    if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse]
    if (!ts.isBinaryExpression(node)) return []
    const { kind } = node.operatorToken
    const isEither = kind === ts.SyntaxKind.QuestionQuestionToken || kind === ts.SyntaxKind.BarBarToken
    return isEither ? [node.left, node.right] : [node.right]
  }

  /** Skips parameters and local variables: the model would mistake one for the function around it. */
  #addRun(node: ts.Node, { runs }: ResolvedCallee): void {
    const { ts } = this.compiled
    const isVariable = ts.isVariableDeclaration(node) || ts.isBindingElement(node) || ts.isParameter(node)
    if (!isVariable || this.#isTopLevelVariable(node) || ts.isParameterPropertyDeclaration(node, node.parent))
      runs.add(node)
  }

  /** `new` on a class without a constructor runs the constructor of its base class. */
  #readInheritedConstructor(type: ts.Type, callee: ResolvedCallee): void {
    const { ts, checker } = this.compiled
    const node = type.getSymbol()?.valueDeclaration
    if (!node || !ts.isClassLike(node) || node.members.some(ts.isConstructorDeclaration)) return
    const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]
    const whole = base && checker.getTypeAtLocation(base.expression)
    for (const part of whole?.isIntersection() ? whole.types : whole ? [whole] : []) {
      const declaration = part.getSymbol()?.valueDeclaration
      if (!declaration || !ts.isClassLike(declaration)) continue
      if (callee.runs.size < callee.runs.add(declaration).size) this.#readInheritedConstructor(part, callee)
    }
  }

  #isTopLevelVariable(node: ts.Node): boolean {
    const { ts } = this.compiled
    if (ts.isExportAssignment(node)) return true
    const variable = ts.isBindingElement(node) ? ts.walkUpBindingElementsAndPatterns(node) : node
    if (!ts.isVariableDeclaration(variable)) return false
    const block = variable.parent.parent.parent
    return block !== undefined && (ts.isSourceFile(block) || ts.isModuleBlock(block))
  }

  /** The `f` of `f.bind(…)`. Any other node is returned as it is. */
  #unbound(node: ts.Node): ts.Node {
    const { ts } = this.compiled
    const callee = ts.isCallExpression(node) ? node.expression : undefined
    return callee && ts.isPropertyAccessExpression(callee) && callee.name.text === 'bind'
      ? this.#unwrapped(callee.expression)
      : node
  }

  /** Strips parentheses, `as`, `satisfies`, `!` and type arguments. */
  #unwrapped(node: ts.Node): ts.Node {
    const { ts } = this.compiled
    const isWrapper =
      ts.isParenthesizedExpression(node) ||
      ts.isAssertionExpression(node) ||
      ts.isSatisfiesExpression(node) ||
      ts.isNonNullExpression(node) ||
      ts.isExpressionWithTypeArguments(node)
    return isWrapper ? this.#unwrapped(node.expression) : node
  }
}

function isStandardSymbol({ declarations = [] }: ts.Symbol): boolean {
  return declarations.every(isStandard)
}

function findCalls(compiled: CompiledFile): FileUses {
  const { ts, source } = compiled
  const reader = new CallReader(compiled)
  const locations = new LocationTable(compiled)
  const uses: CheckedUse[] = []
  walk(source, (node) => {
    const callee = reader.calleeIn(node)
    if (!callee || callee.kind === ts.SyntaxKind.ImportKeyword) return
    const { runs, through, unknown } = reader.read(callee)
    const declared = locations.of(runs)
    const others = locations.of(through).filter((index) => !declared.includes(index))
    if (declared.length === 0 && others.length === 0 && unknown === undefined) return
    const at = ts.isPropertyAccessExpression(callee) ? callee.name : callee
    uses.push({
      name: unknown === undefined ? shortTextOf(at) : shownName(unknown),
      ...linesOf(source).at(at.getStart(source)),
      referrer: locations.around(callee),
      declared,
      given: reader.argumentsIn(node),
      ...(others.length > 0 && { through: others }),
      ...(unknown !== undefined && { unknown: shortTextOf(callee) }),
    })
  })
  return toFileUses(locations, uses)
}

export const CALLS: CheckerQuestion<FileUses> = { name: 'calls', answer: findCalls }
