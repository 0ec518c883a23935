// The notice for a misspelt or removed folder in braces, as in `src/{iu,core}`, where the other folders still match.
import { globsOf, type Pattern } from '../../support/pattern'
import type { Codebase } from '../codebase'
import { explainNoMatch } from '../no-match'

const BRACES = /\{([^{}]*,[^{}]*)\}/g

/** The glob up to each alternative that names a folder: `src/iu` and `src/core` for `src/{iu,core}/*.ts`. */
function foldersIn(glob: string): string[] {
  return [...glob.matchAll(BRACES)].flatMap(({ 0: braces, 1: choices, index }) => {
    const [, ending, rest] = /^([^/]*)(.*)/s.exec(glob.slice(index + braces.length))!
    return choices!.split(',').flatMap((choice) => {
      const expanded = glob.slice(0, index) + choice + ending!
      // The last part may name kinds of file, as in `*.{ts,tsx}`, and a project need not have each kind.
      const namesFiles = rest === '' && /[.*][^/]*$/.test(expanded.replace(/\/\*\*$/, ''))
      return choice === '' || namesFiles ? [] : expanded
    })
  })
}

export function notifyOfEmptyAlternatives(codebase: Codebase, pattern: Pattern): void {
  for (const glob of globsOf(pattern)) {
    for (const folder of foldersIn(glob)) {
      const exists = codebase.memoize(`has ${folder}`, () => {
        const { base, rest } = codebase.splitGlob(folder)
        return rest === '' ? codebase.has(base) : codebase.paths.some(codebase.compile(`${folder}/**`))
      })
      if (!exists)
        codebase.notify(
          `An alternative in the braces of ${glob} selects nothing, so it was not checked.\n${explainNoMatch(codebase, folder)}`,
        )
    }
  }
}
