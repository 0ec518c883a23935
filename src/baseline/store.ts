// Where baselines lie: `__baselines__/<test file name>/<slug>.baseline`, beside the test.
import { existsSync, readdirSync, readFileSync, rmdirSync, rmSync } from 'node:fs'
import { writeAtomically } from '../support/atomic-write'
import { attempt, CannotCheckError, messageOf } from '../support/errors'
import { crypto } from '../support/lazy'
import { absolute, basename, child, dirname, relative } from '../support/paths'
import { retryWhileInUse, withWriteErrors } from '../support/system/write-errors'
import { decode } from '../support/text'
import { readBaselineText, type StoredBaseline } from './conflicts'
import { formatBaseline, type Baseline } from './format'

export const FOLDER = '__baselines__'
export const BASELINE_PATH = /(?:^|\/)__baselines__\/[^/]+\/[^/]+\.baseline$/

const LONGEST_SLUG = 80
const RESERVED_ON_WINDOWS = /^(?:con|prn|aux|nul|com\d|lpt\d)$/

/** A path as a person at the terminal would type it. */
export function displayPath(path: string): string {
  return relative(absolute('.'), path)
}

export function folderFor(testPath: string): string {
  return child(dirname(testPath), `${FOLDER}/${basename(testPath)}`)
}

export function testFileOf(baselinePath: string): string {
  const folder = dirname(baselinePath)
  return child(dirname(dirname(folder)), basename(folder))
}

export function baselinesIn(folder: string): string[] {
  return (attempt(() => readdirSync(folder)) ?? [])
    .filter((name) => name.endsWith('.baseline'))
    .map((name) => child(folder, name))
}

/** The names that a key's file can have, best first. A digest tells apart the keys that one slug would join. */
export function fileNamesFor(key: string): string[] {
  const slug = key
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .slice(0, LONGEST_SLUG)
    .replace(/^-|-$/g, '')
  const marked = `${slug || 'rule'}_${crypto().hash('sha256', JSON.stringify(key), 'hex').slice(0, 8)}.baseline`
  return slug === key.replaceAll(' ', '-') && !RESERVED_ON_WINDOWS.test(slug)
    ? [`${slug}.baseline`, marked]
    : [marked]
}

export function readBaseline(path: string): StoredBaseline | undefined {
  let bytes: Buffer
  try {
    // Elsewhere, a file that cannot be read stays so.
    bytes = retryWhileInUse(() => readFileSync(path), process.platform === 'win32' ? undefined : 0)
  } catch (error) {
    // Only a file that is not there is a first run. Any other failure would lose a baseline.
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined
    throw new CannotCheckError(`The baseline ${displayPath(path)} cannot be read: ${messageOf(error)}`)
  }
  return readBaselineText(decode(bytes), displayPath(path))
}

/** The file that holds a key or is to hold it, and what it holds. `taken` are files promised to other keys. */
export function locateBaseline(
  folder: string,
  key: string,
  taken: (path: string) => boolean = () => false,
): { path: string; stored?: StoredBaseline } {
  const paths = fileNamesFor(key).map((name) => child(folder, name))
  const found = paths.filter((path) => existsSync(path)).map((path) => ({ path, stored: readBaseline(path) }))
  // `a b` and `a-b` share a plain name. Any other difference is an edit of the file's head, and loses nothing.
  const isOthers = ({ stored }: (typeof found)[number]): boolean =>
    stored !== undefined && stored.key !== key && stored.key.replaceAll(' ', '-') === key.replaceAll(' ', '-')
  const own = found.findLast((each) => !isOthers(each))
  return own ?? { path: paths.find((path) => !existsSync(path) && !taken(path)) ?? paths.at(-1)! }
}

export function writeBaseline(path: string, baseline: Baseline): void {
  const text = formatBaseline(baseline)
  // A checkout that turns line ends into CRLF keeps them.
  const usesCrlf = attempt(() => readFileSync(path, 'latin1').includes('\r\n'))
  writeAtomically(
    path,
    usesCrlf ? text.replaceAll('\n', '\r\n') : text,
    true,
    `The baseline ${displayPath(path)}`,
  )
}

/** With its folder, if that is left empty. */
export function removeBaseline(path: string): void {
  withWriteErrors(`The folder of ${displayPath(path)}`, () =>
    retryWhileInUse(() => rmSync(path, { force: true })),
  )
  attempt(() => rmdirSync(dirname(path)))
}
