// What JSDoc says in a JavaScript file, where it stands in for TypeScript's syntax.
import type { Comment, Program } from 'oxc-parser'
import type { DeclarationFact, Visibility } from '../../../facts/declarations'
import type { ImportInText } from './imports'

const IMPORT_TAG = /@import\s+([^@'"]*?)\s*\bfrom[\s*]*(['"])(.+?)\2/g
const IMPORT_TYPE = /\bimport\(\s*(['"])(.+?)\1\s*\)(?:\.([\w$]+))?/g
const TYPE_TAG =
  /@(?:type|typedef|param|arg|argument|returns?|prop|property|template|extends|augments|implements|satisfies|this|throws|enum|yields)\s*\{/g
/** It passes over strings, and over the keys of an object type. */
const TYPE_NAME =
  /'[^']*'|"[^"]*"|[{,;(][\s*]*[\w$]+\??\s*:|(?<![\w$]|[^.]\.)([A-Za-z_$][\w$]*(?:\.[\w$]+)*)/g
/** Not that of a specifier such as `@scope/name`. */
const TAG_SIGN = /@(?=[a-z]+[\s{])/g
const DOCUMENTS_CODE = /@(?:param|returns?|type)\b/

interface TypeName {
  name: string
  offset: number
}

/** A tag's `{type}`, braces and all, and the word after it. */
interface TypedTag {
  tag: string
  type: string
  offset: number
  word: string
}

/** Blanks the `@` of a tag that is only mentioned: in backticks, or right after another character. */
function withoutQuotedTags(doc: string): string {
  return doc
    .replace(/`[^`\n]*`/g, (quoted) => quoted.replace(TAG_SIGN, ' '))
    .replace(TAG_SIGN, (sign, at: number, text: string) => (/[\s*]/.test(text[at - 1]!) ? sign : ' '))
}

function typedTags(doc: string): TypedTag[] {
  return [...doc.matchAll(TYPE_TAG)].map((match) => {
    const offset = match.index + match[0].length - 1
    let end = offset + 1
    for (let depth = 1; depth > 0 && end < doc.length; end++)
      depth += doc[end] === '{' ? 1 : doc[end] === '}' ? -1 : 0
    const word = /^[\s*]*(\[?[\w$.]*)/.exec(doc.slice(end, end + 200))![1]!
    return { tag: /\w+/.exec(match[0])![0], type: doc.slice(offset, end), offset, word }
  })
}

export class JsDoc {
  readonly #blocks: Comment[]
  /** By the offset of the code that follows. */
  readonly #leading = new Map<number, string>()

  constructor(text: string, comments: Comment[]) {
    this.#blocks = comments
      .filter(({ type, value }) => type === 'Block' && value[0] === '*' && value.includes('@'))
      .map(({ type, start, end, value }) => ({ type, start, end, value: withoutQuotedTags(value) }))
    for (const { end, value } of this.#blocks) {
      let next = end
      while (text.charCodeAt(next) <= 32) next++
      this.#leading.set(next, value)
    }
  }

  imports(): Omit<ImportInText, 'kind'>[] {
    return this.#blocks.flatMap((block) => {
      const { start, value } = block
      if (!value.includes('import')) return []
      const tags = [...value.matchAll(IMPORT_TAG)].map((match) => ({
        specifier: match[3]!,
        offset: start + 2 + match.index,
        ...namesInClause(match[1]!),
      }))
      return [...tags, ...importTypesIn(block)]
    })
  }

  /** For each comment, the dotted names in its types. One that a `@typedef` defines brings those of its definition. */
  typeNames(): { start: number; defines: boolean; names: TypeName[] }[] {
    const comments = this.#blocks.map((block) => ({
      block,
      defined: definedIn(block.value),
      names: typeNamesIn(block),
    }))
    const definitions = new Map(comments.flatMap((each) => each.defined.map((name) => [name, each.names])))
    return comments.map(({ block, defined, names }) => ({
      start: block.start,
      defines: defined.length > 0 && !DOCUMENTS_CODE.test(block.value.replace(/@callback[^]*/, '')),
      names: names.flatMap(({ name, offset }) => {
        const meant = new Set([name])
        for (const each of meant) for (const part of definitions.get(each) ?? []) meant.add(part.name)
        return [...meant].map((each) => ({ name: each, offset }))
      }),
    }))
  }

  /** The types that the file defines at its top level. A module exports them all. */
  typedefs(program: Program): { name: string; offset: number }[] {
    return this.#blocks.flatMap(({ start, value }) => {
      const names = definedIn(value)
      if (names.length === 0) return []
      if (program.body.some((statement) => statement.start < start && start < statement.end)) return []
      return names.map((name) => ({ name, offset: start }))
    })
  }

  /** The modifiers in the comment before the code at `offset`. */
  modifiersAt(offset: number): Partial<DeclarationFact> | undefined {
    const doc = this.#leading.get(offset)
    if (doc === undefined) return undefined
    const modifiers: Partial<DeclarationFact> = {}
    for (const [, tag] of doc.matchAll(/@(private|protected|readonly|abstract|template|implements)\b/g)) {
      if (tag === 'readonly' || tag === 'abstract') modifiers[tag] = true
      else if (tag === 'template') modifiers.generic = true
      else if (tag === 'implements')
        modifiers.implements = [...doc.matchAll(/@implements\s*\{?\s*([\w$.]+)/g)].map((match) => match[1]!)
      else modifiers.visibility = tag as Visibility
    }
    return modifiers
  }

  /** For each documented parameter, in order, its name and whether it is optional. */
  parametersAt(offset: number): { name: string; optional: boolean }[] {
    const doc = this.#leading.get(offset)
    if (doc === undefined) return []
    return typedTags(doc.replace(/@param\s+(?=[[\w$])/g, '@param {*} '))
      .filter(({ tag, word }) => /^(?:param|arg)/.test(tag) && !word.includes('.'))
      .map(({ type, word }) => ({
        name: word.replace('[', ''),
        optional: word[0] === '[' || /=\s*\}$/.test(type),
      }))
  }
}

function namesInClause(clause: string): { names: string[]; locals: string[] } {
  const [before = '', inside = ''] = clause.replace(/\n\s*\*/g, ' ').split(/[{}]/)
  const whole = before
    .split(',')
    .map((part) => (part.includes('*') ? part : /\w/.test(part) ? `default ${part}` : ''))
  const parts = [...whole, ...inside.split(',')].flatMap((part) => {
    const words = part.match(/[\w$]+|\*/g)
    return words ? [words] : []
  })
  return { names: parts.map((words) => words[0]), locals: parts.map((words) => words.at(-1)!) }
}

function definedIn(doc: string): string[] {
  if (!/@(?:typedef|callback)/.test(doc)) return []
  const typed = typedTags(doc).filter(({ tag }) => tag === 'typedef')
  const untyped = [...doc.matchAll(/@(?:typedef|callback)\s+([\w$]+)/g)]
  return [...typed.map(({ word }) => word.split('.')[0]!), ...untyped.map((match) => match[1]!)].filter(
    Boolean,
  )
}

/** In a definition, each gets a name that no code can have, by which the users of the definition use it. */
function importTypesIn({ start, value }: Comment): Omit<ImportInText, 'kind'>[] {
  if (!value.includes('import')) return []
  const defines = definedIn(value).length > 0
  return typedTags(value).flatMap(({ type, offset }) =>
    [...type.matchAll(IMPORT_TYPE)].map((match) => {
      const at = start + 2 + offset + match.index
      return {
        specifier: match[2]!,
        offset: at,
        names: [match[3] ?? '*'],
        locals: defines ? [`#${at}`] : undefined,
      }
    }),
  )
}

function typeNamesIn(block: Comment): TypeName[] {
  const written = typedTags(block.value).flatMap(({ type, offset }) =>
    [...type.matchAll(TYPE_NAME)].flatMap(({ 1: name, index }) =>
      name ? { name, offset: block.start + 2 + offset + index } : [],
    ),
  )
  const imported = importTypesIn(block).flatMap(({ locals = [], offset }) =>
    locals.map((name) => ({ name, offset })),
  )
  return [...written, ...imported]
}
