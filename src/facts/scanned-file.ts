import { decodeFacts } from './fact-codec'
import type { ImportFact } from './facts'
import type { Reading } from './snapshot'

/** The part of an import that decides its link. */
export type ImportRequest = Pick<
  ImportFact,
  'specifier' | 'kind' | 'typeOnly' | 'computed' | 'mode' | 'reach' | 'asText'
>

export interface ScannedFile {
  reading: Reading
  /** Encoded. */
  facts: Buffer | string
}

/** Decoded from the facts: those of a fresh parse would each keep the file's whole text alive. */
export function requestsOf(file: ScannedFile): ImportRequest[] {
  return decodeFacts(file.facts, 'imports')
}
