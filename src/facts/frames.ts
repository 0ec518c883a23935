// The messages between a test worker and the scanner process. A frame is an 8-byte header and a body.

export const FrameKind = {
  /** From the worker: a `ScanJob` as one line of JSON, and perhaps the previous snapshot. */
  job: 1,
  /** The replies. The first two hold packed columns. */
  snapshot: 2,
  patch: 3,
  /** The message of a `CannotCheckError`. */
  refusal: 4,
  /** The job must run again in safe mode. */
  needsSafeMode: 5,
  /** The stack trace of an unexpected error. */
  failure: 6,
} as const

export interface Frame {
  kind: number
  body: Buffer
}

export const HEAD_BYTES = 8

/** The kind and the length of the body, which follows. */
export function headOf({ kind, body }: Frame): Buffer {
  const head = Buffer.alloc(HEAD_BYTES)
  head.writeUInt32LE(kind, 0)
  head.writeUInt32LE(body.length, 4)
  return head
}

export const kindIn = (head: Buffer): number => head.readUInt32LE(0)
export const lengthIn = (head: Buffer): number => head.readUInt32LE(4)

/** Returns `undefined` unless the bytes are exactly one frame. */
export function frameIn(bytes: Buffer): Frame | undefined {
  if (bytes.length < HEAD_BYTES || bytes.length !== HEAD_BYTES + lengthIn(bytes)) return undefined
  return { kind: kindIn(bytes), body: bytes.subarray(HEAD_BYTES) }
}
