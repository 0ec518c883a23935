// The uses of classes and members, by a plain walk with TypeScript's checker. It shares no code with the library.
import { relative } from 'node:path'
import ts from 'typescript'

/** The symbols that a name stands for. `{ a }` is both a key and a value. */
function symbolsAt(checker, node) {
  const { parent } = node
  const symbols = [checker.getSymbolAtLocation(node)]
  if (ts.isShorthandPropertyAssignment(parent))
    symbols.push(checker.getShorthandAssignmentValueSymbol(parent))
  if (ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent) && !parent.propertyName)
    symbols.push(checker.getTypeAtLocation(parent.parent).getProperty(node.text))
  return symbols
    .filter(Boolean)
    .map((each) => (each.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each))
}

const iteratorOf = (checker, node) =>
  checker
    .getTypeAtLocation(node)
    .getProperties()
    .find((each) => each.name.startsWith('__@iterator@'))

const ownerOf = (member) =>
  ts.isParameterPropertyDeclaration(member, member.parent) ? member.parent.parent : member.parent

/**
 * What the top-level classes and functions in `src` use of its classes: `classes` as `a.ts#User -> b.ts#Used`, and
 * `members` and `calls` of methods and constructors with the member's name after that.
 */
export function compilerUses(root) {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} }
  const config = ts.getParsedCommandLineOfConfigFile(`${root}/tsconfig.json`, {}, host)
  const isInside = (path) => path.startsWith(`${root}/src/`)
  const program = ts.createProgram(config.fileNames.filter(isInside), config.options)
  const checker = program.getTypeChecker()
  const idOf = (node) => `${relative(root, node.parent.fileName)}#${node.name.text}`
  const isTop = (node) => node.name && ts.isSourceFile(node.parent) && isInside(node.parent.fileName)
  const users = program
    .getSourceFiles()
    .flatMap((source) => source.statements)
    .filter((node) => (ts.isClassDeclaration(node) || ts.isFunctionDeclaration(node)) && isTop(node))

  const found = { classes: new Set(), members: new Set(), calls: new Set() }
  for (const user of users) {
    const add = (kind, used, member) => {
      if (used !== user && ts.isClassDeclaration(used) && isTop(used))
        found[kind].add(`${idOf(user)} -> ${idOf(used)}${member ? `.${member}` : ''}`)
    }
    const use = (symbol) => {
      for (const declaration of symbol?.declarations ?? []) {
        add('classes', declaration)
        if (!(symbol.flags & ts.SymbolFlags.ClassMember)) continue
        add('classes', ownerOf(declaration))
        add('members', ownerOf(declaration), symbol.name.replace(/^__@(\w+)@\d+$/, '[Symbol.$1]'))
      }
    }
    const visit = (node) => {
      if (ts.isMemberName(node) || ts.isStringLiteral(node)) symbolsAt(checker, node).forEach(use)
      if (ts.isNewExpression(node)) use(checker.getTypeAtLocation(node.expression).getSymbol())
      if (ts.isForOfStatement(node) || ts.isSpreadElement(node)) use(iteratorOf(checker, node.expression))
      const isCall = ts.isCallExpression(node) || ts.isNewExpression(node)
      const called = isCall && checker.getResolvedSignature(node)?.declaration
      if (called && ts.isConstructorDeclaration(called)) add('calls', called.parent, 'constructor')
      if (called && ts.isMethodDeclaration(called)) add('calls', called.parent, called.name.getText())
      ts.forEachChild(node, visit)
    }
    visit(user)
  }
  return found
}
