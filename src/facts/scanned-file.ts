import { decodeFacts } from './fact-codec'
import type { ImportFact } from './facts'
import type { FileRecord, Reading } from './snapshot'

/** The part of an import that decides its link. */
export type ImportRequest = Pick<
  ImportFact,
  'specifier' | 'kind' | 'typeOnly' | 'computed' | 'mode' | 'reach' | 'asText'
>

export interface ScannedFile {
  reading: Reading
  /** Encoded. */
  facts: Buffer | string
  /** Decoded on demand. Those of a fresh parse would each keep the file's whole text alive. */
  requests?: ImportRequest[]
}

export function requestsOf(file: ScannedFile): ImportRequest[] {
  return (file.requests ??= decodeFacts(file.facts, 0, 'imports'))
}

export function readingOf(reading: Reading): Reading {
  const { stamp, digest, fault, skimmed, ambient, global, lines, directives, allows, constEnums } = reading
  return { stamp, digest, fault, skimmed, ambient, global, lines, directives, allows, constEnums }
}

/** Joins the files' facts, and notes in each record where its own lie. */
export function packFacts(records: FileRecord[], factsOf: (record: FileRecord) => Buffer | string): Buffer {
  const pieces = records.map(factsOf)
  const packed = Buffer.allocUnsafe(pieces.reduce((sum, piece) => sum + Buffer.byteLength(piece), 0))
  let offset = 0
  records.forEach((record, at) => {
    const piece = pieces[at]!
    record.start = offset
    offset += typeof piece === 'string' ? packed.write(piece, offset) : piece.copy(packed, offset)
    record.end = offset
  })
  return packed
}
