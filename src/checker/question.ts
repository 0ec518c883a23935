// What a question to the type checker looks like, and what it is given to work with.
import type { Node, ts } from 'ts-morph'
import type { DeclarationFact } from '../facts/declarations'
import { remember } from '../support/collections'
import { LineMap } from '../support/text'

/**
 * A question about one file. Its answer is plain JSON, and is stored in the cache. So the answer may depend only on
 * what the cache checks: the file, the files that it imports directly or not, global declarations, the tsconfig and
 * installed typings. It must not depend on the file's importers, or on anything of a rule that `name` leaves out.
 */
export interface CheckerQuestion<Answer> {
  /** The key of the stored answer, so it must hold every argument. */
  name: string
  answer(compiled: CompiledFile): Answer
}

/** A file as the compiler sees it. A question uses either `nodeOf` or the rest: they belong to different programs. */
export interface CompiledFile {
  /** The TypeScript that our own ts-morph bundles. */
  readonly ts: typeof ts
  readonly program: ts.Program
  readonly checker: ts.TypeChecker
  readonly source: ts.SourceFile
  /** A ts-morph node. If the project came from the user's ts-morph, it is their node, of whatever version. */
  nodeOf(locator: DeclarationLocator): Node
}

/** Enough to find a declaration in its file. */
export type DeclarationLocator = Pick<DeclarationFact, 'kind' | 'name' | 'line' | 'column'>

/** The position and the text of a declaration's name. */
export type DeclarationSite = [diskPath: string, line: number, column: number, name: string]

const lineMaps = new WeakMap<ts.SourceFile, LineMap>()

export function linesOf(source: ts.SourceFile): LineMap {
  return remember(lineMaps, source, () => new LineMap(source.text))
}

/** For `const Repo = class {}`, the site of the class is that of the variable. */
export function declarationSiteOf(declaration: ts.Node): DeclarationSite {
  type NamedNode = ts.Node & { name?: ts.Node; initializer?: ts.Node }
  const parent = declaration.parent as NamedNode | undefined
  const name = (parent?.initializer === declaration ? parent : (declaration as NamedNode)).name
  const source = declaration.getSourceFile()
  const { line, column } = linesOf(source).at((name ?? declaration).getStart())
  return [source.fileName, line, column, name?.getText() ?? 'default']
}
