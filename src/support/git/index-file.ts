// Parses git's index file, as gitformat-index(5) describes it. This works without git installed, and no git setting
// changes the result.
import { attempt } from '../errors'

export interface IndexEntry {
  /** Relative to the root of the work tree. */
  path: string
  /** A sparse index has one `folder` entry in place of all the files in that folder. */
  kind: 'file' | 'submodule' | 'folder'
  /** The skip-worktree bit: git does not expect the file on disk, as in a sparse checkout. */
  skipped: boolean
}

interface IndexFile {
  entries: IndexEntry[]
  /** A split index holds only its differences from a shared one. */
  split?: { shared: string; deleted: Set<number>; replaced: number[] }
}

const HASH_SIZES = [20, 32]
const STAT_SIZE = 40
const LONG_NAME = 0xfff
const EXTENDED = 0x4000
const SKIP_WORKTREE = 0x4000
const KINDS: Record<number, IndexEntry['kind']> = { 0o04: 'folder', 0o16: 'submodule' }

/** Undefined if the index is unreadable, damaged or of an unknown version. `read` reads a file in the git folder. */
export function readIndex(read: (name: string) => Buffer | undefined): IndexEntry[] | undefined {
  const own = parseFile(read('index'))
  if (!own?.split) return own?.entries
  const { shared, deleted, replaced } = own.split
  const base = parseFile(read(`sharedindex.${shared}`))?.entries
  if (!base || replaced.some((position) => position >= base.length)) return undefined
  replaced.forEach((position, at) => (base[position] = { ...own.entries[at]!, path: base[position]!.path }))
  return base.filter((_, position) => !deleted.has(position)).concat(own.entries.slice(replaced.length))
}

/** The file does not name its hash function, but only one size makes its lengths add up. */
function parseFile(bytes: Buffer | undefined): IndexFile | undefined {
  if (bytes?.toString('latin1', 0, 4) !== 'DIRC') return undefined
  for (const hashSize of HASH_SIZES) {
    const parsed = attempt(() => parse(bytes, hashSize))
    if (parsed) return parsed
  }
  return undefined
}

function parse(bytes: Buffer, hashSize: number): IndexFile | undefined {
  const version = bytes.readUInt32BE(4)
  if (version < 2 || version > 4) return undefined
  const parsed: IndexFile = { entries: [] }
  let at = 12
  let name: Buffer = Buffer.alloc(0)
  for (let left = bytes.readUInt32BE(8); left > 0; left--) {
    const start = at
    const kind = KINDS[bytes.readUInt32BE(start + 24) >>> 12] ?? 'file'
    const flags = bytes.readUInt16BE((at += STAT_SIZE + hashSize))
    const moreFlags = flags & EXTENDED ? bytes.readUInt16BE((at += 2)) : 0
    at += 2
    // Version 4 compresses names: it gives how many bytes to cut from the end of the previous name, then what to append.
    let cut = 0
    if (version === 4) {
      for (cut = bytes[at]! & 0x7f; bytes[at++]! & 0x80;) cut = (cut + 1) * 0x80 + (bytes[at]! & 0x7f)
    }
    const end = bytes.indexOf(0, at)
    const written = bytes.subarray(at, end)
    name = version === 4 ? Buffer.concat([name.subarray(0, name.length - cut), written]) : written
    if (end === -1 || Math.min(name.length, LONG_NAME) !== (flags & LONG_NAME)) return undefined
    at = version === 4 ? end + 1 : start + ((end - start + 8) & ~7)
    const path = name.toString('utf8', 0, name.length - Number(kind === 'folder'))
    parsed.entries.push({ path, kind, skipped: (moreFlags & SKIP_WORKTREE) !== 0 })
  }

  while (at < bytes.length - hashSize) {
    const signature = bytes.toString('latin1', at, at + 4)
    const data = bytes.subarray(at + 8, (at += 8 + bytes.readUInt32BE(at + 4)))
    if (signature === 'link') parsed.split = parseSplit(data, hashSize)
    // An extension that starts with a capital is optional. Any other changes what the entries mean.
    else if (!/^(?:[A-Z]|sdir)/.test(signature)) return undefined
  }
  return at === bytes.length - hashSize ? parsed : undefined
}

function parseSplit(data: Buffer, hashSize: number): IndexFile['split'] {
  const shared = data.toString('hex', 0, hashSize)
  if (/^0+$/.test(shared)) return undefined
  const deleted = readBitmap(data.subarray(hashSize))
  return { shared, deleted: new Set(deleted.bits), replaced: readBitmap(deleted.rest).bits }
}

/** The set bits of an EWAH bitmap. Each marker gives a run of equal words, and how many plain words follow. */
function readBitmap(data: Buffer): { bits: number[]; rest: Buffer } {
  const end = 8 + data.readUInt32BE(4) * 8
  const bits: number[] = []
  for (let at = 8, position = 0; at < end;) {
    const marker = data.readBigUInt64BE(at)
    at += 8
    const runEnd = position + Number((marker >> 1n) & 0xffff_ffffn) * 64
    if (marker & 1n) while (position < runEnd) bits.push(position++)
    position = runEnd
    for (let words = Number(marker >> 33n); words > 0; words--, at += 8) {
      const word = data.readBigUInt64BE(at)
      for (let bit = 0n; bit < 64n; bit++, position++) if ((word >> bit) & 1n) bits.push(position)
    }
  }
  return { bits, rest: data.subarray(end + 4) }
}
