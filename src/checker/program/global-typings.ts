// A package's typings can declare globals, and add to other modules. They then change types in every file of a program,
// also in those that never import the package. This finds such typings without the cost of parsing all the others.
import type { ts } from 'ts-morph'
import { dirname, join } from '../../support/paths'
import { morph } from './morph'

const ADDS_TO_OTHERS = /\bdeclare\s+(?:global|module)\b|\bexport\s+as\s+namespace\b|<reference\s+lib\b/
/** An `export` at the start of a line makes a module, unless it lies in a namespace that is not indented. */
const isSurelyModule = (text: string): boolean =>
  /^import\s|^export\s*[{*=]|^export\s+(?:declare|default)\b/m.test(text) ||
  (/^export\s/m.test(text) && !/\bnamespace\b/.test(text))

export interface TypingsHost {
  options: ts.CompilerOptions
  files: ts.ModuleResolutionHost
  resolve(specifier: string, from: string): string | undefined
  /** The project's own files are followed by their known imports, and not here. */
  isSource(path: string): boolean
}

export class GlobalTypingsFinder {
  /** In the order in which the compiler would meet them. It may hold a few that declare nothing global. */
  readonly found: string[] = []
  readonly #seen = new Set<string>()

  constructor(private readonly host: TypingsHost) {}

  visit(path: string | undefined): void {
    if (!path || this.#seen.size === this.#seen.add(path).size || this.host.isSource(path)) return
    const text = /\.[cm]?tsx?$/.test(path) ? this.host.files.readFile(path) : undefined
    if (text === undefined) return
    for (const next of this.#referencedBy(path, text)) this.visit(next)
    if (ADDS_TO_OTHERS.test(text) || !isSurelyModule(text)) this.found.push(path)
  }

  #referencedBy(path: string, text: string): (string | undefined)[] {
    if (!/\bfrom\s*['"]|\b(?:import|require)\s*[('"]|<reference\b/.test(text)) return []
    const { ts: compiler } = morph()
    const { options, files, resolve } = this.host
    const { referencedFiles, typeReferenceDirectives, importedFiles } = compiler.preProcessFile(text)
    const typesNamed = ({ fileName }: ts.FileReference): string | undefined =>
      compiler.resolveTypeReferenceDirective(fileName, path, options, files).resolvedTypeReferenceDirective
        ?.resolvedFileName
    return [
      ...referencedFiles.map(({ fileName }) => join(dirname(path), fileName)),
      ...typeReferenceDirectives.map(typesNamed),
      ...importedFiles.map(({ fileName }) => resolve(fileName, path)),
    ]
  }
}
