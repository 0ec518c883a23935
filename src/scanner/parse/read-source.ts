// Reads one source file from the disk, and turns it into a summary and encoded facts.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs'
import { autoImportScopesOf } from '../../facts/auto-imports'
import { encodeFacts, encodeImports } from '../../facts/fact-codec'
import type { Fault, ImportFact, ParsedFacts } from '../../facts/facts'
import type { ScanJob } from '../../facts/request'
import { isMdx, type ScannedFile } from '../../facts/scanned-file'
import type { FileSummary } from '../../facts/snapshot'
import { ABSENT, digestOf, stampOf, type Stamp } from '../../facts/stamps'
import { messageOf } from '../../support/errors'
import { isSourceFile, storedPath } from '../../support/paths'
import { decode } from '../../support/text'
import { AutoImportLists } from './auto-imports/lists'
import { extractFacts } from './extract'
import { MAX_BYTES, StackOverflowError } from './limits'
import { summarizeText } from './text-summary'
import { skimImports } from './skim/skim'

const NO_FACTS: ParsedFacts = {
  imports: [],
  emit: { imports: [] },
  exports: { named: [], stars: [] },
  declarations: [],
  uses: [],
  loading: [],
}

function faulty(summary: FileSummary, fault: Fault): ScannedFile {
  return { summary: { ...summary, fault }, facts: encodeFacts(NO_FACTS) }
}

function withOnlyImports(summary: FileSummary, imports: readonly ImportFact[]): ScannedFile {
  return { summary: Object.assign(summary, { skimmed: true }), facts: encodeImports(imports) }
}

/** A file over the limit is not read, so it has no real digest. */
const DIGEST_OF_TOO_LARGE = 'large'
const TOO_LARGE = `is larger than the limit of ${MAX_BYTES / 2 ** 20} MB`

/** All files are read into this one buffer, which saves garbage collection. */
let scratch = Buffer.allocUnsafeSlow(2 ** 18)

/** The returned bytes are overwritten by the next call. */
function contentOf(
  path: string,
  unsaved: string | undefined,
): { stamp: Stamp; content: string | Buffer; fault?: string } {
  if (unsaved !== undefined)
    return { stamp: null, content: unsaved, fault: unsaved.length > MAX_BYTES ? TOO_LARGE : undefined }
  let descriptor: number | undefined
  try {
    descriptor = openSync(path, 'r')
    const stats = fstatSync(descriptor)
    const stamp = stampOf(stats)
    if (stats.size > MAX_BYTES) return { stamp, content: '', fault: TOO_LARGE }
    if (stats.size > scratch.length) scratch = Buffer.allocUnsafeSlow(stats.size)
    let length = 0
    for (let count = -1; count !== 0 && length < stats.size; length += count)
      count = readSync(descriptor, scratch, length, stats.size - length, length)
    return { stamp, content: scratch.subarray(0, length) }
  } catch (error) {
    return {
      stamp: null,
      content: '',
      fault: `cannot be read (${(error as NodeJS.ErrnoException).code ?? messageOf(error)})`,
    }
  } finally {
    if (descriptor !== undefined) closeSync(descriptor)
  }
}

/**
 * Whatever is wrong with the file is recorded as its fault, and does not stop the scan. With `mayDefer`, only its
 * imports are extracted.
 */
export function readSource(
  path: string,
  { request, crashingFiles, safeMode, autoImports: scopes }: ScanJob,
  mayDefer: boolean,
): ScannedFile {
  const autoImports =
    scopes?.length && isSourceFile(path)
      ? autoImportScopesOf(scopes, storedPath(request.root, path))
      : undefined
  const { stamp, content, fault } = contentOf(path, request.texts?.[path])
  if (fault)
    return faulty({ stamp, digest: stamp ? DIGEST_OF_TOO_LARGE : ABSENT, autoImports }, { message: fault })
  const summary: FileSummary = { stamp, digest: digestOf(content), autoImports }
  if (crashingFiles[path]) return faulty(summary, { message: crashingFiles[path] })
  try {
    const text = typeof content === 'string' ? content : decode(content)
    Object.assign(summary, summarizeText(text))
    // Finding auto-imports takes nearly all the work of a full reading, so deferring the rest would only repeat it.
    const importsOnly = mayDefer && !autoImports
    const skimmed = importsOnly && !isMdx(path) ? skimImports(path, text) : undefined
    if (skimmed) return withOnlyImports(summary, skimmed)
    const result = extractFacts(
      path,
      text,
      autoImports && new AutoImportLists(request.root, path, autoImports),
    )
    if ('message' in result) return faulty(summary, result)
    const { imports, allFacts, ...summaryFields } = result
    Object.assign(summary, summaryFields)
    return importsOnly ? withOnlyImports(summary, imports) : { summary, facts: encodeFacts(allFacts()) }
  } catch (error) {
    if (!(error instanceof RangeError))
      return faulty(summary, { message: `cannot be parsed (${messageOf(error)})` })
    // The worker repeats the job on a larger stack. Only if that overflows too is the file at fault.
    if (!safeMode) throw new StackOverflowError()
    return faulty(summary, { message: 'is too deeply nested for the parser' })
  }
}
