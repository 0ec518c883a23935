// This folder turns the text of one file into its facts. It is the only user of oxc-parser.
//
// read-source.ts reads the file, and skims it (skim/) if only its imports are needed. Otherwise this file parses it
// (syntax.ts), walks the tree once (walk/), and has readers/ collect the imports, exports and declarations on the way.
// emit/ and loading/ then work out which imports survive compiling, and what the file does while it loads.
import { ALLOW_MARKER } from '../../facts/allowances'
import type { Fault, ImportFact, ParsedFacts } from '../../facts/facts'
import { isMdx } from '../../facts/scanned-file'
import type { FileSummary } from '../../facts/snapshot'
import { readComponent } from '../../support/component'
import { isComponent, isDeclarationFile, isJavaScript } from '../../support/paths'
import { LineMap } from '../../support/text'
import { readAllowances } from './allowances/read-allowances'
import { addAutoImports } from './auto-imports/auto-imports'
import type { AutoImportLists } from './auto-imports/lists'
import { readEmit } from './emit/read-emit'
import { findExcessNesting, MAX_NESTING } from './limits'
import { readLoading } from './loading/read-loading'
import { codeOfMdx } from './mdx'
import { DeclarationReader } from './readers/declarations'
import { ExportReader } from './readers/exports'
import { ImportReader } from './readers/imports'
import { JsDoc } from './readers/jsdoc'
import { readMarkup } from './readers/markup'
import { AFFECTS_GLOBAL_SCOPE, referencedPaths } from './readers/file-header'
import { parseSyntax, type SyntaxFault } from './syntax'
import { ModuleVisitor } from './walk/module-visitor'
import { walkProgram } from './walk/walk'

export interface ParsedFile extends Pick<FileSummary, 'ambient' | 'global' | 'allows'> {
  imports: ImportFact[]
  /** Computes the sections that a first scan of a large project leaves out. */
  allFacts(): ParsedFacts
}

/**
 * Parses a file's text, or says why it cannot be parsed. `listed` holds the names that the file may use without
 * importing them.
 */
export function extractFacts(path: string, text: string, listed?: AutoImportLists): ParsedFile | Fault {
  if (isMdx(path)) return extractFacts(`${path}.jsx`, codeOfMdx(text))
  const lines = new LineMap(text)
  const component = isComponent(path) ? readComponent(path, text) : undefined
  const code = component?.code ?? text

  if (component && text.includes('\0')) return { message: BINARY }
  const conflict = component && conflictIn(text)
  if (conflict) return { message: conflict.message, ...lines.at(conflict.offset) }
  if (component?.unclosed !== undefined)
    return { message: 'has a script that never ends', ...lines.at(component.unclosed) }
  const excess = findExcessNesting(code)
  if (excess !== undefined)
    return { message: `nests brackets deeper than the limit of ${MAX_NESTING}`, ...lines.at(excess) }
  const syntax = parseSyntax(path, code)
  if ('message' in syntax) {
    if (text.includes('\0')) return { message: BINARY }
    const { message, offset } = conflictIn(text) ?? {
      ...syntax,
      message: `has a syntax error: ${syntax.message}`,
    }
    return { message, ...lines.at(offset) }
  }

  const { program } = syntax
  const typesOnly = isDeclarationFile(path)
  const docs = new JsDoc(code, isJavaScript(path) ? syntax.comments : [])
  const imports = new ImportReader(text, lines, typesOnly)
  const declarations = new DeclarationReader(code, lines, docs, isJavaScript(path))
  const exports = new ExportReader(lines, imports, declarations)
  exports.readTopLevel(program, typesOnly)
  const modules = new ModuleVisitor(imports, exports)
  const markup = component && readMarkup(path, component.markup, text)
  const markupNames = markup?.names
  const { uses, declaredModules, runtime } = walkProgram({
    program,
    lines,
    declarations,
    modules,
    markupNames,
    autoImport:
      listed &&
      ((free, isDeclared) =>
        addAutoImports({ path, program, imports, component, markupNames, free, isDeclared }, listed)),
  })

  for (const found of docs.imports()) {
    // An `@import` tag serves the whole file.
    const owner = code[found.offset] === '@' ? undefined : declarations.ownerOfComment(found.offset)
    imports.addFromText({ ...found, kind: 'type-import', owner })
  }
  for (const found of referencedPaths(code)) imports.addFromText({ ...found, kind: 'type-import', names: [] })
  const isModule = exports.hasModuleSyntax
  for (const { name, offset } of isModule ? docs.typedefs(program) : []) exports.addImplied(name, offset)
  if (component) {
    for (const found of component.imports) imports.addFromText({ ...found, kind: 'import', names: ['*'] })
    for (const load of markup!.loads) modules.visitLoadInMarkup(load)
    exports.addImplied('default', 0)
  }

  const allows = text.includes(ALLOW_MARKER) ? readAllowances(text, lines, syntax, component) : []
  // To the compiler, JavaScript with a `require` is a module too.
  const isScript =
    !isModule &&
    (isJavaScript(path) ? !imports.facts.some(({ kind }) => kind === 'require') : /tsx?$/.test(path))
  // In a module, `declare module 'x'` adds to a module that must exist elsewhere.
  const ambient = declaredModules.filter((name) => !isModule || name.includes('*'))
  const parsed = { path, text, component, code, program, lines, imports, declarations, exports }
  return {
    imports: imports.facts,
    allFacts: () => ({
      imports: imports.facts,
      emit: readEmit({ ...parsed, exports: exports.facts, runtime }),
      exports: exports.facts,
      declarations: declarations.facts,
      uses,
      loading: readLoading(parsed),
    }),
    allows: allows.length > 0 ? allows : undefined,
    ambient: ambient.length > 0 ? ambient : undefined,
    global: isScript || declaredModules.length > 0 || AFFECTS_GLOBAL_SCOPE.test(code) || undefined,
  }
}

const BINARY = 'is a binary file, not source code'

function conflictIn(text: string): SyntaxFault | undefined {
  const offset = text.search(/^<{7}(?: |$)/m)
  return offset === -1 ? undefined : { message: 'has merge conflict markers', offset }
}
