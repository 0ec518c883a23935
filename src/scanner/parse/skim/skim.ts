// Skimming reads only a module's `import` and `export … from` statements, and skips the rest of its syntax tree.
// Building that tree in JavaScript is most of the cost of parsing. A file is not skimmed if its text shows any sign of
// another kind of import, such as `require`. test/scanner/skim.test.js compares a skim with a full reading.
import { ALLOW_MARKER } from '../../../facts/allowances'
import type { ImportFact } from '../../../facts/facts'
import { readComponent } from '../../../support/component'
import { attempt } from '../../../support/errors'
import { isComponent, isDeclarationFile } from '../../../support/paths'
import { LineMap } from '../../../support/text'
import { findExcessNesting } from '../limits'
import { ImportReader } from '../readers/imports'
import type { NodeOf } from '../readers/nodes'
import { AFFECTS_GLOBAL_SCOPE } from '../readers/file-header'
import { hasRawTransfer, languagesOf } from '../syntax'
import { moduleStatements } from './raw-module'

/** A space and a word, as in the comment "these require a token". A callee is never followed by that. */
const IN_PROSE = String.raw` +(?!as\b|satisfies\b)\w`

/**
 * Text that may be an import inside an expression, a type, JSDoc or markup. A call can have casts, `?.`, brackets and
 * comments anywhere, so each pattern looks for one keyword and lists only the contexts that are certainly harmless. A
 * false match costs only time.
 */
const NESTED_IMPORT_PATTERNS = [
  /\bimport\s*(?!\.meta\.(?:env|hot)\b)[(./]|@import\b|importActual/,
  new RegExp(String.raw`\brequire\b(?!${IN_PROSE}|['"\x60]\s*[,;:}])|createRequire|requireActual`),
  /resolution-mode|<reference\s+path/,
  AFFECTS_GLOBAL_SCOPE,
]
const WORKER = new RegExp(
  String.raw`\b(?:(?:Shared|service)?Worker|fork|addModule)\b(?!${IN_PROSE})(?<plain>\(\s*(?:[){]|[\w$.]+\s*[,)+]))?`,
  'g',
)

/** A string outside an import statement that starts with a dot, an escape, or in a template with an empty string. */
const MAY_BE_RELATIVE_PATH = /['"`](?<!\b(?:from|import) ['"])[.\\]|\$\{[^}]*(?:''|""|``)/

/**
 * Whether a call may name a worker's script. `em.fork()` and `fork(options)` name no file, unless the path is built
 * from `__dirname`.
 */
function mayStartWorker(text: string): boolean {
  const calls = [...text.matchAll(WORKER)]
  if (calls.length === 0) return false
  return (
    text.includes('__dirname') ||
    (calls.some(({ groups }) => !groups!.plain) && MAY_BE_RELATIVE_PATH.test(text))
  )
}

function needsWalk(written: string): boolean {
  // A name may have a letter written as an escape.
  const text = written.replace(/\\u(?:00|\{0*)([4-7][\da-f])\}?/gi, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  )
  return NESTED_IMPORT_PATTERNS.some((pattern) => pattern.test(text)) || mayStartWorker(text)
}

const SAMPLE = `import a, { b as c } from 'd'; import type * as e from 'f'; import { type g } from 'h'; let i
  export { type j as k } from 'l'; export type { 'm' as n } from 'o'; export * from 'p'; export type * from 'q'`
const SAMPLE_IMPORTS = 'd false default a b c,f true * e,h true g g,l true j ,o true m ,p false * ,q true * '

let knowsLayout: boolean | undefined

function importsOf(path: string, text: string): ImportFact[] | undefined {
  const statements = moduleStatements(path, text, languagesOf(path)[0])
  if (!statements) return undefined
  const lines = new LineMap(text.slice(0, statements.at(-1)?.end ?? 0))
  const imports = new ImportReader(text, lines, isDeclarationFile(path))
  for (const statement of statements) imports.addStatic(statement as NodeOf<'ImportDeclaration'>)
  return imports.facts
}

/**
 * Checks the skim on a known sample. `overrides` in a package.json can install a version of oxc-parser with another
 * memory layout.
 */
function readsSample(): boolean {
  const describe = ({ specifier, typeOnly, names }: ImportFact): string =>
    [specifier, typeOnly, ...names.flatMap(({ name, local }) => [name, local])].join(' ')
  return attempt(() => importsOf('sample.ts', SAMPLE)?.map(describe).join()) === SAMPLE_IMPORTS
}

/** A component's scripts, with the rest blanked out. `undefined` if it has a `<script src>`, or may be broken. */
function scriptsOf(path: string, text: string): string | undefined {
  const { code, imports, unclosed } = readComponent(path, text)
  const isIntact = unclosed === undefined && !text.includes('\0') && !text.includes('<<<<<<<')
  return isIntact && imports.length === 0 ? code : undefined
}

/** Returns the imports that a full reading would find, or `undefined` if the file cannot be skimmed. */
export function skimImports(path: string, text: string): ImportFact[] | undefined {
  if (!hasRawTransfer() || !(knowsLayout ??= readsSample()) || text.includes(ALLOW_MARKER)) return undefined
  const code = isComponent(path) ? scriptsOf(path, text) : text
  if (code === undefined || needsWalk(text) || findExcessNesting(code) !== undefined) return undefined
  return attempt(() => importsOf(path, code))
}
