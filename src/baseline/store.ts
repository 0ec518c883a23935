// Names, reads and writes baseline files. Each is at `__baselines__/<test file name>/<slug>.baseline`, beside its test.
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

const MAX_SLUG_LENGTH = 80
const RESERVED_ON_WINDOWS = /^(?:con|prn|aux|nul|com\d|lpt\d)$/

/** The path relative to the working directory, for messages. */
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

/** The file names that a key can have, best first. A hash is appended wherever two keys could have the same slug. */
export function fileNamesFor(key: string): string[] {
  const slug = key
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .slice(0, MAX_SLUG_LENGTH)
    .replace(/^-|-$/g, '')
  const hashed = `${slug || 'rule'}_${crypto().hash('sha256', JSON.stringify(key), 'hex').slice(0, 8)}.baseline`
  return slug === key.replaceAll(' ', '-') && !RESERVED_ON_WINDOWS.test(slug)
    ? [`${slug}.baseline`, hashed]
    : [hashed]
}

export function readBaseline(path: string): StoredBaseline | undefined {
  let bytes: Buffer
  try {
    // Only on Windows can another program's use of the file make a read fail for a moment.
    bytes = retryWhileInUse(() => readFileSync(path), process.platform === 'win32' ? undefined : 0)
  } catch (error) {
    // Only a missing file means a first run. Treating any other error as one would overwrite the baseline.
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined
    throw new CannotCheckError(`The baseline ${displayPath(path)} cannot be read: ${messageOf(error)}`)
  }
  return readBaselineText(decode(bytes), displayPath(path))
}

/** The path of a key's baseline, and its content if it exists. `isTaken` tells which paths other keys have claimed. */
export function locateBaseline(
  folder: string,
  key: string,
  isTaken: (path: string) => boolean = () => false,
): { path: string; stored?: StoredBaseline } {
  const paths = fileNamesFor(key).map((name) => child(folder, name))
  const found = paths.filter((path) => existsSync(path)).map((path) => ({ path, stored: readBaseline(path) }))
  // The keys `a b` and `a-b` have the same plain file name, so that file may be the other key's. If the stored key
  // differs in any other way, someone has edited the header, and the file is still this key's.
  const hasOtherKey = ({ stored }: (typeof found)[number]): boolean =>
    stored !== undefined && stored.key !== key && stored.key.replaceAll(' ', '-') === key.replaceAll(' ', '-')
  const own = found.findLast((each) => !hasOtherKey(each))
  return own ?? { path: paths.find((path) => !existsSync(path) && !isTaken(path)) ?? paths.at(-1)! }
}

export function writeBaseline(path: string, baseline: Baseline): void {
  const text = formatBaseline(baseline)
  // Keep CRLF line endings where git has checked the file out with them.
  const usesCrlf = attempt(() => readFileSync(path, 'latin1').includes('\r\n'))
  writeAtomically(
    path,
    usesCrlf ? text.replaceAll('\n', '\r\n') : text,
    true,
    `The baseline ${displayPath(path)}`,
  )
}

/** Also removes the baseline's folder, if it is then empty. */
export function removeBaseline(path: string): void {
  withWriteErrors(`The folder of ${displayPath(path)}`, () =>
    retryWhileInUse(() => rmSync(path, { force: true })),
  )
  attempt(() => rmdirSync(dirname(path)))
}
