// The uses of classes and members, as the compiler finds them and as we do.
import { relative } from 'node:path'
import { call, condition, dependOn } from 'expect-arch'
import ts from 'typescript'

/**
 * The uses between top-level classes under `folder`, by a plain walk with TypeScript's checker. It shares no code with
 * the library. Each is written `a.ts#User -> b.ts#Used`, with `.member` for the members and the calls.
 */
export function compilerUses(root, folder) {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} }
  const config = ts.getParsedCommandLineOfConfigFile(`${root}/tsconfig.json`, {}, host)
  const isInside = (path) => path.startsWith(`${root}/${folder}/`)
  const program = ts.createProgram(config.fileNames.filter(isInside), config.options)
  const checker = program.getTypeChecker()
  const idOf = (node) => `${relative(root, node.getSourceFile().fileName)}#${node.name.text}`
  const isTopClass = (node) =>
    ts.isClassDeclaration(node) && node.name && ts.isSourceFile(node.parent) && isInside(node.parent.fileName)
  const ownerOf = (member) => (ts.isParameterPropertyDeclaration(member, member.parent) ? member.parent : member).parent

  function symbolsAt(node) {
    const { parent } = node
    const own = checker.getSymbolAtLocation(node)
    const more = ts.isShorthandPropertyAssignment(parent)
      ? checker.getShorthandAssignmentValueSymbol(parent)
      : ts.isBindingElement(parent) && !parent.propertyName && ts.isObjectBindingPattern(parent.parent)
        ? checker.getTypeAtLocation(parent.parent).getProperty(node.text)
        : undefined
    return [own, more].flatMap((each) => (each?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(each) : (each ?? [])))
  }

  const found = { classes: new Set(), members: new Set(), calls: new Set() }
  for (const user of program.getSourceFiles().flatMap((source) => source.statements.filter(isTopClass))) {
    const add = (kind, owner, member) => {
      if (owner && owner !== user && isTopClass(owner))
        found[kind].add(`${idOf(user)} -> ${idOf(owner)}${member ? `.${member}` : ''}`)
    }
    const visit = (node) => {
      for (const symbol of ts.isMemberName(node) || ts.isStringLiteral(node) ? symbolsAt(node) : []) {
        for (const declaration of symbol.declarations ?? []) {
          if (ts.isSourceFile(declaration)) continue
          add('classes', declaration)
          if (!(symbol.flags & ts.SymbolFlags.ClassMember)) continue
          add('classes', ownerOf(declaration))
          add('members', ownerOf(declaration), symbol.name)
        }
      }
      const called = ts.isCallExpression(node) && checker.getResolvedSignature(node)?.declaration
      if (called && ts.isMethodDeclaration(called)) add('calls', called.parent, called.name.getText())
      ts.forEachChild(node, visit)
    }
    visit(user)
  }
  return found
}

/** The same three sets, as the library's rules find them. */
export function ourUses(project, folder) {
  const classes = project.classes(folder).that(condition('be at the top', (each) => each.name === each.qualifiedName))
  const idOf = (each) => `${each.file.path}#${each.name}`
  const pairs = [...classes].flatMap((used) =>
    [...classes.that(dependOn(used, { followValues: true }))].map((user) => `${idOf(user)} -> ${idOf(used)}`),
  )
  const members = (each) =>
    classes
      .shouldNot(each)
      .evaluate()
      .violations.flatMap(({ file, message }) => {
        const [, user, used, member, home = file] = /^class (\S+) \w+ ([^.]+)\.(.+?)(?: from (\S+))?$/.exec(message)
        return `${file}#${user}` === `${home}#${used}` ? [] : `${file}#${user} -> ${home}#${used}.${member}`
      })
  return {
    classes: new Set(pairs),
    members: new Set(members(dependOn(classes.members()))),
    calls: new Set(members(call(classes.methods()))),
  }
}
