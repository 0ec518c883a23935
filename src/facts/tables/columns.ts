// The binary format of the cache and of the scanner's replies: a checksum, the length of a JSON part, that JSON, and
// then each typed array's bytes. Reading a typed array back is only a view of those bytes.
import { attempt } from '../../support/errors'
import { zlib } from '../../support/lazy'

const ARRAYS = { Uint8Array, Uint16Array, Int32Array, Uint32Array, Float64Array }
type ArrayKind = keyof typeof ARRAYS

/** An object whose fields are typed arrays of the kinds above, or JSON values. */
export type Columns = object

type ColumnLayout = [plain: object, arrays: [field: string, kind: ArrayKind, length: number][]]

const HEADER_BYTES = 8
/** The checksum's seed, so that this format and earlier formats of the cache reject each other's files. */
const FORMAT = 0x636f6c31
const checksumOf = (bytes: Buffer): number => zlib().crc32(bytes.subarray(4), FORMAT)
const aligned = (offset: number): number => Math.ceil(offset / 8) * 8

export function packColumns(columns: Columns): Buffer {
  const plain: Record<string, unknown> = {}
  const layout: ColumnLayout = [plain, []]
  const arrays: Uint8Array[] = []
  for (const [field, value] of Object.entries(columns)) {
    if (ArrayBuffer.isView(value)) {
      // `instanceof` fails in Jest's sandbox.
      const { length, [Symbol.toStringTag]: kind } = value as Uint8Array
      if (!(kind in ARRAYS)) throw new TypeError(`A ${kind} cannot be stored.`)
      layout[1].push([field, kind, length])
      arrays.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength))
    } else plain[field] = value
  }
  const json = Buffer.from(JSON.stringify(layout))
  const bytes = Buffer.alloc(
    arrays.reduce((end, { length }) => aligned(end) + length, HEADER_BYTES + json.length),
  )
  bytes.writeUInt32LE(json.length, 4)
  let end = HEADER_BYTES + json.copy(bytes, HEADER_BYTES)
  for (const array of arrays) {
    bytes.set(array, aligned(end))
    end = aligned(end) + array.length
  }
  bytes.writeUInt32LE(checksumOf(bytes), 0)
  return bytes
}

/**
 * Returns `undefined` if the bytes are truncated, damaged or of another format. The typed arrays are views of the
 * bytes.
 */
export function unpackColumns<T extends Columns>(given: Buffer): T | undefined {
  if (given.length <= HEADER_BYTES || given.readUInt32LE(0) !== checksumOf(given)) return undefined
  const bytes = given.byteOffset % 8 === 0 ? given : Buffer.from(new Uint8Array(given).buffer)
  return attempt(() => columnsIn(bytes) as T)
}

function columnsIn(bytes: Buffer): Columns {
  let end = HEADER_BYTES + bytes.readUInt32LE(4)
  const [plain, arrays] = JSON.parse(bytes.toString('utf8', HEADER_BYTES, end)) as ColumnLayout
  for (const [field, kind, length] of arrays) {
    const array = new ARRAYS[kind](bytes.buffer as ArrayBuffer, bytes.byteOffset + aligned(end), length)
    Object.assign(plain, { [field]: array })
    end = aligned(end) + array.byteLength
  }
  return plain
}
