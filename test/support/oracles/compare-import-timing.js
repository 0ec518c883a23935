// Compares when the library says that an import runs (never, lazily or at load) with the JavaScript that the compiler emits.
import { dirname, relative } from 'node:path'
import ts from 'typescript'

const ORDER = ['erased', 'lazy', 'eager']
const sooner = (a = 'erased', b) => (ORDER.indexOf(a) > ORDER.indexOf(b) ? a : b)

function isCalledAtOnce(node) {
  let callee = node
  while (ts.isParenthesizedExpression(callee.parent)) callee = callee.parent
  return ts.isCallExpression(callee.parent) && callee.parent.expression === callee
}

const defers = (node) =>
  (ts.isFunctionLike(node) && !isCalledAtOnce(node)) ||
  (ts.isPropertyDeclaration(node) && !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Static))

function timingsIn(javaScript) {
  const found = new Map()
  const add = (literal, timing) => {
    if (literal && ts.isStringLiteralLike(literal))
      found.set(literal.text, sooner(found.get(literal.text), timing))
  }
  const visit = (node) => {
    add(node.moduleSpecifier, 'eager')
    if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword)
      add(node.arguments[0], 'lazy')
    if (ts.isCallExpression(node) && /^(?:__)?require$/.test(node.expression.text))
      add(node.arguments[0], ts.findAncestor(node, defers) ? 'lazy' : 'eager')
    ts.forEachChild(node, visit)
  }
  visit(ts.createSourceFile('out.jsx', javaScript, ts.ScriptTarget.Latest, true))
  return found
}

/** Compares each file's soonest import of each specifier. `project` was loaded from the config. */
export function compareTimings(project, config, overrides = { noLib: true, types: [] }) {
  const emits = { noEmit: false, declaration: false, composite: false, emitDeclarationOnly: false }
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(
    config,
    {
      ...emits,
      noEmitOnError: false,
      incremental: false,
      sourceMap: false,
      outDir: '/unwritten',
      ...overrides,
    },
    { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} },
  )
  const program = ts.createProgram(fileNames, options)
  const result = { counts: { erased: 0, lazy: 0, eager: 0 }, differences: [] }
  for (const name of fileNames.filter((each) => !/\.(?:json|d\.ts)$/.test(each))) {
    let theirs
    program.emit(program.getSourceFile(name), (_, text) => (theirs = timingsIn(text)))
    const path = relative(dirname(config), name)
    const ours = new Map()
    for (const { specifier, timing } of project.file(path).dependencies)
      ours.set(specifier, sooner(ours.get(specifier), timing))
    for (const [specifier, timing] of ours) {
      const emitted = theirs.get(specifier) ?? 'erased'
      result.counts[emitted]++
      if (timing !== emitted)
        result.differences.push(`${path} -> ${specifier} is ${timing}, emitted as ${emitted}`)
    }
  }
  return result
}
