import { isSourceFile } from '../support/paths'
import { decodeFacts } from './fact-codec'
import type { ImportFact } from './facts'
import type { Reading } from './snapshot'

/** The part of an import that decides its link. */
export type ImportRequest = Pick<
  ImportFact,
  'specifier' | 'kind' | 'typeOnly' | 'computed' | 'mode' | 'filePattern' | 'asText'
> &
  Partial<Pick<ImportFact, 'names'>>

export interface ScannedFile {
  reading: Reading
  /** Encoded. */
  facts: Buffer | string
}

/** Decoded from the facts: those of a fresh parse would each keep the file's whole text alive. */
export function requestsOf(file: ScannedFile): ImportRequest[] {
  return decodeFacts(file.facts, 'imports')
}

/** An MDX page is scanned for what it uses, though it is no source file and is in no selection. */
export const isMdx = (path: string): boolean => path.endsWith('.mdx')
export const isScanned = (path: string): boolean => isSourceFile(path) || isMdx(path)
