// What the code of a test file says about the rules that it may check. Only the code can tell a test that was deleted
// from one that has not run.
import { loadProject } from '../../language/load-project'
import type { Aliases } from '../../loader/options'
import { blankNonCode } from '../../support/code/blank-non-code'
import { firstOf } from '../../support/collections'
import { attempt } from '../../support/errors'
import { ancestors, child, dirname, isWithin, ownFolder } from '../../support/paths'
import { escapeRegExp } from '../../support/pattern'
import { readText } from '../../support/text'

/** With the name that it gives its baseline, if that is written out. */
const MATCHER_CALL = /toMatchViolationBaseline(?:\s*\(\s*(['"`])((?:(?!\1|\$\{)[^\\])*)\1\s*[),])?/g
const STRING_OR_COMMENT = /(['"`])((?:\\.|(?!\1)[^\\\n])*)\1|\/\/.*|\/\*[^]*?\*\//g

export interface ImportedCode {
  texts: string[]
  /** It brings in code that was not read, and that may use the matcher. */
  isIncomplete: boolean
}

/** A file with all that it imports. */
export function readWithImports(entry: string, alias?: Aliases): ImportedCode {
  const read = (): ImportedCode => {
    const files = loadProject(entry, { alias, cache: false }).codebase.all.filter(
      (file) => !isWithin(ownFolder(), file.diskPath),
    )
    const isOpen = files.some(({ dependencies, diskPath }) =>
      dependencies.some(
        ({ file, package: name, typeOnly }) =>
          !typeOnly && (name === undefined ? !file : buildsOnUs(name, diskPath)),
      ),
    )
    return { texts: files.map((file) => readText(file.diskPath)), isIncomplete: isOpen }
  }
  return attempt(read) ?? { texts: [], isIncomplete: true }
}

/** Such as a company's package of shared rules. */
function buildsOnUs(name: string, importer: string): boolean {
  const manifest = firstOf(ancestors(dirname(importer)), (folder) =>
    attempt(() => readText(child(folder, `node_modules/${name}/package.json`))),
  )
  return /"expect-arch"\s*:\s*"(?!\.)/.test(manifest ?? '')
}

/** For each use of the matcher, the name that it gives. */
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
  readonly #own: string
  #whole: ImportedCode | undefined

  /** `isFolder` tells whether the project has a folder of that name. */
  constructor(
    private readonly path: string,
    private readonly isFolder: (name: string) => boolean,
  ) {
    this.#own = attempt(() => readText(path)) ?? ''
  }

  get usesMatcher(): boolean {
    return this.#some((text) => baselineNamesIn(text).length > 0)
  }

  /** Whether it could give these words to a rule: in a string, as a key of an object, or as the name of a slice. */
  mentions(words: string): boolean {
    const namesFolder = words.split(/[ /:]+/).some(this.isFolder)
    const inCode = new RegExp(
      String.raw`[{,]\s*${escapeRegExp(words)}\s*:${namesFolder ? String.raw`|\.(?:slices|workspaces|folders)\(` : ''}`,
    )
    const isIt = ({ 2: string }: RegExpExecArray): boolean =>
      string?.replace(/^!?(?:\.\/)?|\/$/g, '') === words
    return this.#some(
      (text) => [...text.matchAll(STRING_OR_COMMENT)].some(isIt) || inCode.test(blankNonCode(text)),
    )
  }

  #some(test: (text: string) => boolean): boolean {
    if (test(this.#own)) return true
    this.#whole ??= readWithImports(this.path)
    return this.#whole.isIncomplete || this.#whole.texts.some(test)
  }
}
