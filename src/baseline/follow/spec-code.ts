// Searches a test file's source for the baselines that it may use. A test that did not run looks just like one that
// was deleted, and only the source can tell them apart.
import { loadProject } from '../../language/load-project'
import type { Aliases } from '../../loader/options'
import { blankNonCode } from '../../support/code/blank-non-code'
import { firstOf } from '../../support/collections'
import { attempt } from '../../support/errors'
import { ancestors, child, dirname, isWithin, ownFolder } from '../../support/paths'
import { escapeRegExp } from '../../support/pattern'
import { readText } from '../../support/text'

/** Matches a use of the matcher, and captures the baseline's name if it is a string literal. */
const MATCHER_CALL = /toMatchViolationBaseline(?:\s*\(\s*(['"`])((?:(?!\1|\$\{)[^\\])*)\1\s*[),])?/g
const STRING_OR_COMMENT = /(['"`])((?:\\.|(?!\1)[^\\\n])*)\1|\/\/.*|\/\*[^]*?\*\//g

export interface ImportedCode {
  texts: string[]
  /** Some imported code could not be read, and it may use the matcher too. */
  isIncomplete: boolean
}

/** The source of a file and of everything that it imports. */
export function readWithImports(entry: string, alias?: Aliases): ImportedCode {
  const read = (): ImportedCode => {
    const files = loadProject(entry, { alias, cache: false }).codebase.all.filter(
      (file) => !isWithin(ownFolder(), file.diskPath),
    )
    const isIncomplete = files.some(({ dependencies, diskPath }) =>
      dependencies.some(
        ({ file, package: name, typeOnly }) =>
          !typeOnly && (name === undefined ? !file : dependsOnLibrary(name, diskPath)),
      ),
    )
    return { texts: files.map((file) => readText(file.diskPath)), isIncomplete: isIncomplete }
  }
  return attempt(read) ?? { texts: [], isIncomplete: true }
}

/** Whether a package depends on expect-arch, as a company's package of shared rules would. */
function dependsOnLibrary(name: string, importer: string): boolean {
  const manifest = firstOf(ancestors(dirname(importer)), (folder) =>
    attempt(() => readText(child(folder, `node_modules/${name}/package.json`))),
  )
  return /"expect-arch"\s*:\s*"(?!\.)/.test(manifest ?? '')
}

/** For each use of the matcher, the baseline's name, or undefined if that is not a string literal. */
export function baselineNamesIn(text: string): (string | undefined)[] {
  const code = blankNonCode(text)
  // A string may name the matcher too, as in `expect(rule)['toMatchViolationBaseline']`.
  const calls = [...text.matchAll(MATCHER_CALL)].filter(
    ({ index }) => code[index] !== ' ' || /['"`]/.test(text[index - 1]!),
  )
  return calls.map((call) => call[2])
}

/** The code of one test file. Its helpers are read only if the file itself does not answer a question. */
export class SpecCode {
  readonly #text: string
  #withImports: ImportedCode | undefined

  /** `isFolder` tells whether the project has a folder of that name. */
  constructor(
    private readonly path: string,
    private readonly isFolder: (name: string) => boolean,
  ) {
    this.#text = attempt(() => readText(path)) ?? ''
  }

  get usesMatcher(): boolean {
    return this.#some((text) => baselineNamesIn(text).length > 0)
  }

  /**
   * Whether the code could put these words in a rule's sentence: as a string, an object key, or the folder name of a
   * slice.
   */
  mentions(words: string): boolean {
    const namesFolder = words.split(/[ /:]+/).some(this.isFolder)
    const inCode = new RegExp(
      String.raw`[{,]\s*${escapeRegExp(words)}\s*:${namesFolder ? String.raw`|\.(?:slices|workspaces|folders)\(` : ''}`,
    )
    const isMatch = ({ 2: string }: RegExpExecArray): boolean =>
      string?.replace(/^!?(?:\.\/)?|\/$/g, '') === words
    return this.#some(
      (text) => [...text.matchAll(STRING_OR_COMMENT)].some(isMatch) || inCode.test(blankNonCode(text)),
    )
  }

  #some(test: (text: string) => boolean): boolean {
    if (test(this.#text)) return true
    this.#withImports ??= readWithImports(this.path)
    return this.#withImports.isIncomplete || this.#withImports.texts.some(test)
  }
}
