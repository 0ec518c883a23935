// The names under which code can access what some files declare. An access by any other name, such as `list.length`,
// cannot lead into those files, so the checker need not work out the type of its receiver.
import type { ts } from 'ts-morph'
import { remember } from '../../support/collections'
import type { CompiledFile } from '../question'
import { isInstalled } from './locations'
import { namesOfKey, walk } from './receivers'

export interface FileSet {
  /** The same for equal sets, in any checkout. */
  key: string
  has(compilerPath: string): boolean
}

/** The binder gives each declaration a symbol. */
type BoundNode = ts.Node & { symbol?: ts.Symbol }

const namesByChecker = new WeakMap<ts.TypeChecker, Map<string, Set<string>>>()

/** Only the files in the program are read: the file that is asked about cannot reach any other. */
export function namesDeclaredIn(compiled: CompiledFile, files: FileSet): ReadonlySet<string> {
  const known = remember(namesByChecker, compiled.checker, () => new Map())
  return remember(known, files.key, () => {
    const names = new Set<string>()
    for (const source of compiled.program.getSourceFiles()) {
      if (isInstalled(source)) continue
      addAliases(compiled, (source as BoundNode).symbol, names)
      if (!files.has(source.fileName)) continue
      walk(source, (node) => {
        for (const name of namesOfDeclaration(compiled, node)) names.add(name)
      })
    }
    return names
  })
}

/** After `export { save as store } from './db'` in any file, `module.store` leads to `save`. */
function addAliases(compiled: CompiledFile, module: ts.Symbol | undefined, names: Set<string>): void {
  const { SymbolFlags } = compiled.ts
  module?.exports?.forEach((symbol) => {
    if (symbol.flags & SymbolFlags.Alias) names.add(symbol.name === 'export=' ? 'default' : symbol.name)
    if (symbol.flags & SymbolFlags.Module) addAliases(compiled, symbol, names)
  })
}

function namesOfDeclaration(compiled: CompiledFile, node: BoundNode): string[] {
  const { ts, checker } = compiled
  if (!node.symbol) return []
  // The default import of a CommonJS module is the module itself.
  if (ts.isSourceFile(node)) return ['default']
  const isVariable = ts.isVariableDeclaration(node) || ts.isBindingElement(node) || ts.isParameter(node)
  const isLocal = isVariable && ts.findAncestor(node, ts.isFunctionLike) !== undefined
  if (isLocal && !ts.isParameterPropertyDeclaration(node, node.parent)) return []
  // `[KEY]() {}` and `fn[KEY] = …` are named by the value of `KEY`.
  const name: ts.Node | undefined = ts.getNameOfDeclaration(node as ts.Declaration)
  if (name && ts.isComputedPropertyName(name))
    return namesOfKey(compiled, checker.getTypeAtLocation(name.expression))
  if (name && ts.isElementAccessExpression(name))
    return namesOfKey(compiled, checker.getTypeAtLocation(name.argumentExpression))
  return [node.symbol.name]
}
