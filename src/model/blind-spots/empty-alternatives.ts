// The notice for a misspelt or vanished folder in braces, as in `src/{iu,core}`, whose other folders still match.
import { globsOf, type Pattern } from '../../support/pattern'
import type { Codebase } from '../codebase'
import { explainNoMatch } from '../no-match'

const BRACES = /\{([^{}]*,[^{}]*)\}/g

/** For each alternative that names a folder, the glob of all that lies in it. */
function foldersIn(glob: string): string[] {
  return [...glob.matchAll(BRACES)].flatMap(({ 0: braces, 1: choices, index }) => {
    const [, ending, rest] = /^([^/]*)(.*)/s.exec(glob.slice(index + braces.length))!
    return choices!.split(',').flatMap((choice) => {
      const place = glob.slice(0, index) + choice + ending!
      // The last part may as well name files, as in `*.{ts,tsx}`, and a project need not have each kind.
      const namesFiles = rest === '' && /[.*][^/]*$/.test(place.replace(/\/\*\*$/, ''))
      return choice === '' || namesFiles ? [] : place
    })
  })
}

export function notifyOfEmptyAlternatives(codebase: Codebase, pattern: Pattern): void {
  for (const glob of globsOf(pattern)) {
    for (const folder of foldersIn(glob)) {
      const isThere = codebase.memoize(`has ${folder}`, () => {
        const { base, rest } = codebase.splitGlob(folder)
        return rest === '' ? codebase.has(base) : codebase.paths.some(codebase.compile(`${folder}/**`))
      })
      if (!isThere)
        codebase.notify(
          `An alternative in the braces of ${glob} selects nothing, so it was not checked.\n${explainNoMatch(codebase, folder)}`,
        )
    }
  }
}
