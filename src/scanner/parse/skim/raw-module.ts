// Decodes a module's import and re-export statements from the parser's memory, and none of the rest of its tree.
// The layout is that of the pinned oxc-parser, as its generated/lazy/constructors.js gives it.
import type { Node, ParserOptions } from 'oxc-parser'
import { remember } from '../../../support/collections'
import { lazy } from '../../../support/lazy'

type Memory = Uint8Array & { int32: Int32Array }

interface RawTransfer {
  parseSyncRawImpl<T>(path: string, text: string, options: ParserOptions, read: (memory: Memory) => T): T
  returnBufferToCache(memory: Memory): void
}

const rawTransfer = lazy<RawTransfer>('oxc-parser/src-js/raw-transfer/common')
const constants = lazy<{ DATA_POINTER_POS_32: number }>('oxc-parser/src-js/generated/constants')

/** The byte that gives a statement's type. The values from `import` to `lastExport` are all module syntax. */
const Tag = { module: 38, global: 40, import: 64, exportAll: 65, export: 67, exportFrom: 69, lastExport: 69 }
const SPECIFIERS = ['ImportSpecifier', 'ImportDefaultSpecifier', 'ImportNamespaceSpecifier']
const STRING_NAME = 2

/** Offsets in bytes. */
const ROOT = { body: 112, errors: 272 }
const NODE = { end: 4, kind: 12, importKind: 13, first: 16, source: 40, second: 72 }
const LIST = { length: 8 }
const TEXT = { length: 8, hasLoneSurrogate: 12 }
/** A Rust enum: a tag byte, and then the node or a pointer to it. */
const ENUM = { value: 8, size: 16 }
const EXPORT_SPECIFIER_SIZE = 128

class RawModule {
  readonly #bytes: Buffer
  readonly #words: Int32Array

  constructor(memory: Memory) {
    this.#bytes = Buffer.from(memory.buffer, 0, memory.length)
    this.#words = memory.int32
  }

  statements(): Node[] | undefined {
    const root = this.#words[constants().DATA_POINTER_POS_32]!
    if (this.#word(root + ROOT.errors + LIST.length) > 0) return undefined
    const statements: object[] = []
    let isModule = false
    for (const variant of this.#list(root + ROOT.body, ENUM.size)) {
      const tag = this.#bytes[variant]!
      const at = this.#word(variant + ENUM.value)
      const declared = tag === Tag.export ? this.#bytes[at + NODE.first] : tag
      if (declared === Tag.module || declared === Tag.global) return undefined
      isModule ||= tag >= Tag.import && tag <= Tag.lastExport
      if (tag === Tag.import) statements.push(this.#import(at))
      else if (tag === Tag.exportFrom) statements.push(this.#exportFrom(at))
      else if (tag === Tag.exportAll)
        statements.push(this.#statement('ExportAllDeclaration', at, at + NODE.second, []))
    }
    return isModule ? (statements as Node[]) : undefined
  }

  #import(at: number): object {
    const hasList = this.#word(at + NODE.first) !== 0 || this.#word(at + NODE.first + 4) !== 0
    const specifiers = (hasList ? this.#list(at + NODE.first, ENUM.size) : []).map((variant) => {
      const type = SPECIFIERS[this.#bytes[variant]!]
      const node = this.#word(variant + ENUM.value)
      const start = this.#word(node)
      if (type !== 'ImportSpecifier') return { type, start, local: this.#identifier(node + NODE.first) }
      const local = this.#identifier(node + NODE.second)
      return {
        type,
        start,
        local,
        imported: this.#name(node + NODE.first),
        importKind: this.#kind(node + NODE.kind),
      }
    })
    return this.#statement('ImportDeclaration', at, at + NODE.source, specifiers)
  }

  #exportFrom(at: number): object {
    const specifiers = this.#list(at + NODE.first, EXPORT_SPECIFIER_SIZE).map((node) => ({
      type: 'ExportSpecifier',
      local: this.#name(node + NODE.first),
      exportKind: this.#kind(node + NODE.kind),
    }))
    return this.#statement('ExportNamedDeclaration', at, at + NODE.source, specifiers)
  }

  #statement(type: string, at: number, source: number, specifiers: object[]): object {
    const kind = this.#kind(at + (type === 'ImportDeclaration' ? NODE.importKind : NODE.kind))
    const start = this.#word(at)
    const end = this.#word(at + NODE.end)
    return { type, start, end, source: this.#literal(source), specifiers, importKind: kind, exportKind: kind }
  }

  #name(variant: number): object {
    const at = variant + ENUM.value
    return this.#bytes[variant] === STRING_NAME ? this.#literal(at) : this.#identifier(at)
  }

  #identifier(at: number): object {
    return { type: 'Identifier', start: this.#word(at), name: this.#text(at + NODE.first) }
  }

  #literal(at: number): object {
    if (this.#bytes[at + NODE.first + TEXT.hasLoneSurrogate]) throw new TypeError('This string is not UTF-8.')
    const value = this.#text(at + NODE.first)
    return { type: 'Literal', start: this.#word(at), end: this.#word(at + NODE.end), value }
  }

  #kind(at: number): string {
    return this.#bytes[at] === 1 ? 'type' : 'value'
  }

  #text(at: number): string {
    const start = this.#word(at)
    const length = this.#word(at + TEXT.length)
    return length === 0 ? '' : this.#bytes.toString(undefined, start, start + length)
  }

  /** The offsets of the items in a Rust `Vec`. */
  #list(at: number, size: number): number[] {
    const first = this.#word(at)
    const length = this.#word(at + LIST.length)
    const items: number[] = []
    for (let index = 0; index < length; index++) items.push(first + index * size)
    return items
  }

  #word(at: number): number {
    return this.#words[at >> 2]!
  }
}

const readers = new WeakMap<Memory, RawModule>()

function readAndRelease(memory: Memory): Node[] | undefined {
  try {
    return remember(readers, memory, () => new RawModule(memory)).statements()
  } finally {
    rawTransfer().returnBufferToCache(memory)
  }
}

/**
 * Returns `undefined` for a script, and for a module with a syntax error, a `declare module` or a `declare global`. It
 * may throw.
 */
export function moduleStatements(
  path: string,
  text: string,
  lang: ParserOptions['lang'],
): Node[] | undefined {
  return rawTransfer().parseSyncRawImpl(path, text, { lang, sourceType: 'module' }, readAndRelease)
}
