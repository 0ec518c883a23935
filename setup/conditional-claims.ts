// Decides whether a baseline that no test claimed may still be needed. A test that is declared only under some
// condition, such as `if (process.env.FULL)`, looks deleted in a run without it. So this reads the test file and its
// helpers.
import { Checkout } from '../src/baseline/checkout'
import { readWithImports, baselineNamesIn, SpecCode } from '../src/baseline/follow/spec-code'
import { readBaseline } from '../src/baseline/store'
import type { Aliases } from '../src/loader/options'
import { blankNonCode } from '../src/support/code/blank-non-code'
import { attempt } from '../src/support/errors'
import { Repository } from '../src/support/git/repository'
import { git } from '../src/support/git/run'
import { ancestors, dirname, isWithin, ownFolder } from '../src/support/paths'
import { fileMentionsLibrary } from './specs'

const BRANCH = /\b(?:if|switch|catch|while|filter)\b|\?|&&|\|\|/
const READS_ENVIRONMENT = /\b(?:process|env|inject|Date|fetch|glob\w*|\w+Sync|read(?:dir|File))\b/

export interface TestFile {
  path: string
  setupFiles: readonly string[]
  alias: Aliases
  /** Whether the plugin received any claim from this file. */
  hasSentClaims: boolean
}

/** Returns a function that tells whether another run of the same code could claim a baseline that this run did not. */
export function conditionalClaimsOf({
  path,
  setupFiles,
  alias,
  hasSentClaims,
}: TestFile): (baseline: string) => boolean {
  const helpers = setupFiles
    .filter((file) => !isWithin(ownFolder(), file) && !file.includes('/node_modules/'))
    .map((file) => readWithImports(file, alias))
    .filter((code) => code.texts.flatMap(baselineNamesIn).length > 0)
  const parts = [readWithImports(path, alias), ...helpers]
  if (parts.some((code) => code.isIncomplete)) return () => true
  const texts = parts.flatMap((code) => code.texts)
  const names = texts.flatMap(baselineNamesIn)
  if (names.length === 0) return () => false

  const mayDiffer =
    !hasSentClaims ||
    texts
      .map((text) => blankNonCode(text))
      .some((code) => BRANCH.test(code) || READS_ENVIRONMENT.test(code)) ||
    isPartialCheckout(dirname(path))
  return (baseline) => {
    const key = attempt(() => readBaseline(baseline))?.key
    if (key === undefined) return true
    return names.some((name) =>
      name === undefined ? mayDiffer : key === name || key.startsWith(`${name}: `),
    )
  }
}

/** Returns a function that tells whether a baseline's rule may have moved to one of these test files, which did not run. */
export function mayHaveMovedTo(testFiles: readonly string[]): (baseline: string) => boolean {
  const specs = testFiles.filter(fileMentionsLibrary).map((path) => new SpecCode(path, () => true))
  return (baseline) => {
    const { key = '', sentence = '' } = attempt(() => readBaseline(baseline)) ?? {}
    const words = key.endsWith(sentence) ? sentence.split(/,? /) : [key, ...key.split(': ')]
    return specs.some((spec) => spec.usesMatcher && words.some((word) => spec.mentions(word)))
  }
}

/** Tests that are declared for each slice, workspace or file depend on what is checked out. */
function isPartialCheckout(folder: string): boolean {
  // A test file in a submodule may check the repository around it.
  const tops = ancestors(folder).filter((each) => Repository.at(each))
  return (
    [folder, ...tops.slice(1)].some((each) => new Checkout(each).absent.size > 0) ||
    git(folder, ['config', '--bool', 'core.sparseCheckout'])?.trim() === 'true'
  )
}
