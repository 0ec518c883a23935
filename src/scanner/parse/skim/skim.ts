// Reads only a module's import and re-export statements. That takes a fraction of the time of a full reading, which
// follows when a rule asks for more.
import { MARKER } from '../../../facts/allowances'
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

/** What follows a word in a sentence, and never the name of something that is called. */
const IN_PROSE = String.raw` +(?!as\b|satisfies\b)\w`

/**
 * Whatever may be an import inside an expression, a type, JSDoc or markup. Casts, `?.`, brackets and comments can stand
 * anywhere in a call, so these look for one word, and list what makes it harmless. A needless match costs only time.
 */
const SIGNS = [
  /\bimport\s*(?!\.meta\.(?:env|hot)\b)[(./]|@import\b|importActual/,
  new RegExp(String.raw`\brequire\b(?!${IN_PROSE}|['"\x60]\s*[,;:}])|createRequire|requireActual`),
  /resolution-mode|<reference\s+path/,
  AFFECTS_GLOBAL_SCOPE,
]
const WORKER = new RegExp(
  String.raw`\b(?:(?:Shared|service)?Worker|fork|addModule)\b(?!${IN_PROSE})(?<plain>\(\s*(?:[){]|[\w$.]+\s*[,)+]))?`,
  'g',
)

/** Many a `fork` starts no process. One that starts with an object or a variable names no file, unless by `__dirname`. */
function mayStartWorker(text: string): boolean {
  for (const { groups } of text.matchAll(WORKER))
    if (!groups!.plain || text.includes('__dirname')) return true
  return false
}

function needsWalk(written: string): boolean {
  // A name may have a letter written as an escape.
  const text = written.replace(/\\u(?:00|\{0*)([4-7][\da-f])\}?/gi, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  )
  return SIGNS.some((sign) => sign.test(text)) || mayStartWorker(text)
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

/** An `overrides` field can install another version of the parser, whose memory would be misread. */
function readsSample(): boolean {
  const describe = ({ specifier, typeOnly, names }: ImportFact): string =>
    [specifier, typeOnly, ...names.flatMap(({ name, local }) => [name, local])].join(' ')
  return attempt(() => importsOf('sample.ts', SAMPLE)?.map(describe).join()) === SAMPLE_IMPORTS
}

/** With all else blanked. Nothing, if the component has a script in another file, or may have a fault. */
function scriptsOf(path: string, text: string): string | undefined {
  const { code, imports, unclosed } = readComponent(path, text)
  const isSound = unclosed === undefined && !text.includes('\0') && !text.includes('<<<<<<<')
  return isSound && imports.length === 0 ? code : undefined
}

/** The imports that a full reading would find, or nothing if only a full reading can tell. */
export function skimImports(path: string, text: string): ImportFact[] | undefined {
  if (!hasRawTransfer() || !(knowsLayout ??= readsSample()) || text.includes(MARKER)) return undefined
  const code = isComponent(path) ? scriptsOf(path, text) : text
  if (code === undefined || needsWalk(text) || findExcessNesting(code) !== undefined) return undefined
  return attempt(() => importsOf(path, code))
}
