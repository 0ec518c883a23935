// The TypeScript compiler's answers, to compare ours with.
import { relative } from 'node:path'
import ts from 'typescript'

export const BUNDLER = {
  module: 'preserve',
  moduleResolution: 'bundler',
  allowJs: true,
  jsx: 'preserve',
  target: 'esnext',
}

/** Compiles what the folder's tsconfig.json covers. */
export function compile(root) {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} }
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(
    `${root}/tsconfig.json`,
    { noLib: true, types: [] },
    host,
  )
  const program = ts.createProgram(fileNames, options)
  const nameOf = (path) => relative(root, path).replaceAll('\\', '/')
  const isOwn = (path) => !/node_modules|^\.\./.test(nameOf(path))
  const sources = program
    .getSourceFiles()
    .filter(({ fileName }) => isOwn(fileName) && !fileName.endsWith('.json'))

  return {
    paths: sources.map(({ fileName }) => nameOf(fileName)).sort(),
    edges({ lines = false } = {}) {
      const edges = sources.flatMap((source) =>
        source.imports.flatMap((literal) => {
          const target = program.getResolvedModuleFromModuleSpecifier(literal, source)?.resolvedModule
            ?.resolvedFileName
          const line = lines ? `:${source.getLineAndCharacterOfPosition(literal.end).line + 1}` : ''
          return target && isOwn(target) ? `${nameOf(source.fileName)}${line} -> ${nameOf(target)}` : []
        }),
      )
      for (const source of sources) {
        for (const { fileName, pos } of source.referencedFiles) {
          const line = lines ? `:${source.getLineAndCharacterOfPosition(pos).line + 1}` : ''
          const target = ts.resolveTripleslashReference(fileName, source.fileName)
          edges.push(`${nameOf(source.fileName)}${line} -> ${nameOf(target)}`)
        }
      }
      return [...new Set(edges)].sort()
    },
    exports() {
      const checker = program.getTypeChecker()
      const namesIn = (source) => {
        const symbol = checker.getSymbolAtLocation(source)
        return symbol ? checker.getExportsOfModule(symbol).map(({ name }) => name) : []
      }
      return Object.fromEntries(sources.map((source) => [nameOf(source.fileName), namesIn(source).sort()]))
    },
    /** For each top-level class and interface, the project's own ones that it extends and implements, all the way up. */
    heritage() {
      const checker = program.getTypeChecker()
      const isHeir = (node) => (ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node)) && node.name
      const idOf = (node) => `${nameOf(node.getSourceFile().fileName)}#${node.name.text}`
      const bases = (node, token) =>
        (node.heritageClauses ?? [])
          .filter((clause) => clause.token === token)
          .flatMap((clause) => clause.types)
          .flatMap((type) => checker.getTypeAtLocation(type).getSymbol()?.declarations ?? [])
          .filter((base) => isHeir(base) && sources.includes(base.getSourceFile()))
      const extended = (node) =>
        bases(node, ts.SyntaxKind.ExtendsKeyword).flatMap((base) => [base, ...extended(base)])
      const implemented = (node) =>
        [node, ...extended(node)]
          .flatMap((each) => bases(each, ts.SyntaxKind.ImplementsKeyword))
          .flatMap((base) => [base, ...extended(base), ...implemented(base)])
      const pairs = sources
        .flatMap((source) => source.statements.filter(isHeir))
        .flatMap((node) => [
          ...extended(node).map((base) => `${idOf(node)} extends ${idOf(base)}`),
          ...(ts.isClassDeclaration(node) ? implemented(node) : []).map(
            (base) => `${idOf(node)} implements ${idOf(base)}`,
          ),
        ])
      return [...new Set(pairs)].sort()
    },
  }
}
