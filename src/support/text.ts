import { isUtf8 } from 'node:buffer'
import { readFileSync } from 'node:fs'

/** A position in a file. Line and column count from 1, and the column counts UTF-16 units, as editors do. */
export interface Position {
  line: number
  column: number
}

/** Decodes a text file: UTF-8 or UTF-16, with or without a byte-order mark, or a legacy code page. */
export function decode(bytes: Buffer): string {
  const order = utf16Order(bytes)
  if (order) {
    const even = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)))
    return withoutBom((order === 'big' ? even.swap16() : even).toString('utf16le'))
  }
  if (isUtf8(bytes) || (bytes[0] === 0xef && bytes[1] === 0xbb)) return withoutBom(bytes.toString('utf8'))
  return asShiftJis(bytes) ?? asSingleBytes(bytes)
}

export function readText(path: string): string {
  return decode(readFileSync(path))
}

function withoutBom(text: string): string {
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text
}

function utf16Order([a, b, c, d]: Buffer): 'little' | 'big' | undefined {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'little'
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'big'
  return undefined
}

// In Shift JIS the second byte of a character can be a backslash, which would escape a closing quote.
function asShiftJis(bytes: Buffer): string | undefined {
  try {
    const text = new TextDecoder('shift_jis', { fatal: true }).decode(bytes)
    return /[\u3041-\u30fa]/.test(text) ? text : undefined
  } catch {
    return undefined
  }
}

// The code page cannot be detected and hardly matters: the syntax is ASCII, and one byte is still one column.
function asSingleBytes(bytes: Buffer): string {
  return bytes.toString('latin1').replaceAll('\x85', '…')
}

/** Turns offsets into lines and columns. */
export class LineMap {
  readonly #starts: number[] = [0]

  constructor(text: string) {
    const lines = text.includes('\r') ? text.replace(/\r(?!\n)/g, '\n') : text
    for (let at = lines.indexOf('\n'); at !== -1; at = lines.indexOf('\n', at + 1)) this.#starts.push(at + 1)
  }

  at(offset: number): Position {
    const starts = this.#starts
    let low = 0
    let high = starts.length - 1
    while (low < high) {
      const middle = (low + high + 1) >> 1
      if (starts[middle]! <= offset) low = middle
      else high = middle - 1
    }
    return { line: low + 1, column: offset - starts[low]! + 1 }
  }

  offsetOf({ line, column }: Position): number {
    return (this.#starts[line - 1] ?? 0) + column - 1
  }
}

/** `1 file`, `2 files` */
export function plural(count: number, noun: string, many: string = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : many}`
}

/** Joins at most `limit` items: `a, b, c and 4 more`. */
export function listed(items: readonly string[], limit: number = 20): string {
  const rest = items.length - limit
  return rest > 0 ? `${items.slice(0, limit).join(', ')} and ${rest} more` : items.join(', ')
}

/**
 * Whether the names differ only in case, or by one letter that is missing, added, changed or swapped with the next.
 * Names under five letters are too alike, so for those only case counts.
 */
export function isTypoOf(typed: string, meant: string): boolean {
  let [a, b] = [typed.toLowerCase(), meant.toLowerCase()]
  if (a === b) return true
  if (b.length < 5) return false
  while (a[0] === b[0]) [a, b] = [a.slice(1), b.slice(1)]
  return (
    a.slice(1) === b || a === b.slice(1) || a.slice(1) === b.slice(1) || a === `${b[1]}${b[0]}${b.slice(2)}`
  )
}

export function indent(text: string, by: string = '  '): string {
  return text.replace(/^(?=.)/gm, by)
}

/** Escapes control characters, so that a file name cannot break a line or send commands to a terminal. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\ufffe\uffff]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}
