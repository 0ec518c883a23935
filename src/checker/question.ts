// The form of every question to the type checker whose answer can be kept.
import type { Node, ts } from 'ts-morph'
import type { DeclarationFact } from '../facts/declarations'
import { remember } from '../support/collections'
import { LineMap } from '../support/text'

/** A file as the compiler sees it. */
export interface CompiledFile {
  /** These three are always of our own ts-morph's TypeScript. */
  readonly ts: typeof ts
  readonly checker: ts.TypeChecker
  readonly source: ts.SourceFile
  /** The user's own node, of whatever version, if the project came from their ts-morph. */
  nodeOf(fact: DeclarationLocator): Node
}

/** Enough to find a declaration in its file. */
export type DeclarationLocator = Pick<DeclarationFact, 'kind' | 'name' | 'line' | 'column'>

/**
 * An answer is plain JSON. It may rest on the file, on what that reaches through imports, on global declarations,
 * on the config and on installed typings, and on nothing else: not on a rule, and not on the file's importers.
 */
export interface CheckerQuestion<Answer> {
  /** What the answer is kept under, so it spells out every argument. Its first word is its kind. */
  name: string
  answer(compiled: CompiledFile): Answer
}

/** Where a declaration's name stands. */
export type DeclarationSite = [diskPath: string, line: number, column: number, name: string]

const lineMaps = new WeakMap<ts.SourceFile, LineMap>()

export function linesOf(source: ts.SourceFile): LineMap {
  return remember(lineMaps, source, () => new LineMap(source.text))
}

/** A class or a function that is assigned to a variable stands where the variable does. */
export function declarationSiteOf(declaration: ts.Node): DeclarationSite {
  type Named = ts.Node & { name?: ts.Node; initializer?: ts.Node }
  const holder = declaration.parent as Named | undefined
  const name = (holder?.initializer === declaration ? holder : (declaration as Named)).name
  const source = declaration.getSourceFile()
  const { line, column } = linesOf(source).at((name ?? declaration).getStart())
  return [source.fileName, line, column, name?.getText() ?? 'default']
}
