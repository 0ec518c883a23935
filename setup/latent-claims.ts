// A test that is declared only under some condition looks, in a run without it, like one that was deleted.
// Only the code can tell them apart, so this reads the test file and its helpers.
import { readBaseline } from '../src/baseline/store'
import { loadProject } from '../src/language/load-project'
import type { Aliases } from '../src/loader/options'
import { firstOf } from '../src/support/collections'
import { attempt } from '../src/support/errors'
import { git } from '../src/support/git/run'
import { lazy } from '../src/support/lazy'
import { ancestors, child, dirname, isWithin, ownFolder } from '../src/support/paths'
import { readText } from '../src/support/text'

const tokenize = lazy<typeof import('js-tokens')>('js-tokens')

const MATCHER = 'toMatchViolationBaseline'
const BRANCH = /^(?:if|switch|catch|while|\?\.?|(?:&&|\|\||\?\?)=?|filter)$/
const SURROUNDINGS = /^(?:process|env|inject|Date|fetch|glob\w*|\w+Sync|read(?:dir|File))$/
const PLAIN_TEXT = /^(['"`])[^\\]*\1$/

interface Code {
  tokens: string[]
  /** It brings in code that was not read, and that may use the matcher. */
  isOpen: boolean
}

export interface TestFile {
  path: string
  setupFiles: readonly string[]
  alias: Aliases
  /** Whether any claim of this file arrived. */
  wasHeard: boolean
}

/** Gives a test of whether another run of the same code could claim a baseline that this run did not. */
export function latentClaimsOf({
  path,
  setupFiles,
  alias,
  wasHeard,
}: TestFile): (baseline: string) => boolean {
  const helpers = setupFiles
    .filter((file) => !isWithin(ownFolder(), file) && !file.includes('/node_modules/'))
    .map((file) => codeFrom(file, alias))
    .filter((code) => code.tokens.includes(MATCHER))
  const parts = [codeFrom(path, alias), ...helpers]
  if (parts.some((code) => code.isOpen)) return () => true
  const tokens = parts.flatMap((code) => code.tokens)
  const names = tokens.flatMap((token, at) => (token.includes(MATCHER) ? [nameAt(tokens, at)] : []))
  if (names.length === 0) return () => false

  const mayDiffer =
    !wasHeard ||
    tokens.some((token) => BRANCH.test(token) || SURROUNDINGS.test(token)) ||
    // Tests that are declared for each slice or file depend on what is checked out.
    git(dirname(path), ['config', '--bool', 'core.sparseCheckout'])?.trim() === 'true'
  return (baseline) => {
    const key = attempt(() => readBaseline(baseline))?.key
    if (key === undefined) return true
    return names.some((name) =>
      name === undefined ? mayDiffer : key === name || key.startsWith(`${name}: `),
    )
  }
}

/** The name that a call of the matcher gives its baseline, if that is written out. */
function nameAt(tokens: readonly string[], at: number): string | undefined {
  const [open, name = '', next] = tokens.slice(at + 1, at + 4)
  return open === '(' && PLAIN_TEXT.test(name) && (next === ')' || next === ',')
    ? name.slice(1, -1)
    : undefined
}

function codeFrom(entry: string, alias: Aliases): Code {
  const read = (): Code => {
    const files = loadProject(entry, { alias, cache: false }).codebase.all.filter(
      (file) => !isWithin(ownFolder(), file.diskPath),
    )
    const isOpen = files.some(({ dependencies, diskPath }) =>
      dependencies.some(
        ({ file, package: name, typeOnly }) =>
          !typeOnly && (name === undefined ? !file : buildsOnUs(name, diskPath)),
      ),
    )
    return { tokens: files.flatMap((file) => tokensOf(readText(file.diskPath))), isOpen }
  }
  return attempt(read) ?? { tokens: [], isOpen: true }
}

/** Such as a company's package of shared rules. */
function buildsOnUs(name: string, importer: string): boolean {
  const manifest = firstOf(ancestors(dirname(importer)), (folder) =>
    attempt(() => readText(child(folder, `node_modules/${name}/package.json`))),
  )
  return /"expect-arch"\s*:\s*"(?!\.)/.test(manifest ?? '')
}

function tokensOf(code: string): string[] {
  return [...tokenize()(code)]
    .filter(({ type }) => !/Comment|WhiteSpace|LineTerminator/.test(type))
    .map(({ value }) => value)
}
