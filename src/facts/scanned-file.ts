// The result of parsing one file, before its imports are resolved.
import { isSourceFile } from '../support/paths'
import { decodeFacts } from './fact-codec'
import type { ImportFact } from './facts'
import type { FileSummary } from './snapshot'

/** The fields of an import that decide how it resolves. */
export type ImportRequest = Pick<
  ImportFact,
  'specifier' | 'kind' | 'typeOnly' | 'computed' | 'mode' | 'filePattern' | 'asText'
> &
  Partial<Pick<ImportFact, 'names'>>

export interface ScannedFile {
  summary: FileSummary
  /** Encoded by fact-codec.ts. */
  facts: Buffer | string
}

/**
 * A file's imports. They are decoded from its facts, because strings from the parser would keep the whole source text
 * in memory.
 */
export function requestsOf(file: ScannedFile): ImportRequest[] {
  return decodeFacts(file.facts, 'imports')
}

/** An MDX page is scanned because its imports make files used. It is not a source file, and is in no selection. */
export const isMdx = (path: string): boolean => path.endsWith('.mdx')
export const isScanned = (path: string): boolean => isSourceFile(path) || isMdx(path)
