// What passes between a worker and the scanner: a job one way and its answer the other, any number of times.

export const Kind = { job: 1, snapshot: 2, patch: 3, refusal: 4, needsCare: 5, failure: 6 } as const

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

/** Nothing, unless the bytes are one whole frame. */
export function frameIn(bytes: Buffer): Frame | undefined {
  if (bytes.length < HEAD_BYTES || bytes.length !== HEAD_BYTES + lengthIn(bytes)) return undefined
  return { kind: kindIn(bytes), body: bytes.subarray(HEAD_BYTES) }
}
