// Reads the JSDoc of a JavaScript file, which stands in for TypeScript's syntax: types, imports of types and modifiers.
import type { Comment, Program } from 'oxc-parser'
import type { DeclarationFact, Visibility } from '../../../facts/declarations'
import type { ImportInText } from './imports'

const IMPORT_TAG = /@import\s+([^@'"]*?)\s*\bfrom[\s*]*(['"])(.+?)\2/g
const IMPORT_TYPE = /\bimport\(\s*(['"])(.+?)\1\s*\)(?:\.([\w$]+))?/g
const TYPE_TAG =
  /@(?:type|typedef|param|arg|argument|returns?|prop|property|template|extends|augments|implements|satisfies|this|throws|enum|yields)\s*\{/g
/** Group 1 is a dotted name in a type. The other alternatives skip strings and the keys of an object type. */
const TYPE_NAME =
  /'[^']*'|"[^"]*"|[{,;(][\s*]*[\w$]+\??\s*:|(?<![\w$]|[^.]\.)([A-Za-z_$][\w$]*(?:\.[\w$]+)*)/g
/** The `@` that starts a tag. It does not match the one in a specifier such as `@scope/name`. */
const TAG_SIGN = /@(?=[a-z]+[\s{])/g
const DOCUMENTS_CODE = /@(?:param|returns?|type)\b/

interface JsDocTypeName {
  name: string
  offset: number
}

/** A tag with a type. For `@param {User} user`, `tag` is `param`, `type` is `{User}` and `word` is `user`. */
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
  /** The text of each comment, by the offset of the code that follows it. */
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

  /** The imports in the comments: `@import { A } from 'a'`, and `import('a').A` in a type. */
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

  /**
   * For each comment, the dotted names in its types. A name that a `@typedef` defines also stands for the names in that
   * definition. A comment that `onlyDefinesTypes` does not document the code after it.
   */
  typeNames(): { start: number; onlyDefinesTypes: boolean; names: JsDocTypeName[] }[] {
    const comments = this.#blocks.map((block) => ({
      block,
      defined: typesDefinedIn(block.value),
      names: typeNamesIn(block),
    }))
    const definitions = new Map(comments.flatMap((each) => each.defined.map((name) => [name, each.names])))
    return comments.map(({ block, defined, names }) => ({
      start: block.start,
      onlyDefinesTypes: defined.length > 0 && !DOCUMENTS_CODE.test(block.value.replace(/@callback[^]*/, '')),
      names: names.flatMap(({ name, offset }) => {
        const expanded = new Set([name])
        for (const each of expanded) for (const part of definitions.get(each) ?? []) expanded.add(part.name)
        return [...expanded].map((each) => ({ name: each, offset }))
      }),
    }))
  }

  /** The types that the file defines at its top level. A module exports them all. */
  typedefs(program: Program): { name: string; offset: number }[] {
    return this.#blocks.flatMap(({ start, value }) => {
      const names = typesDefinedIn(value)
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

  /** The parameters in the comment before the code at `offset`, in order. */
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

/** The imported and local names in the `A, { B as C }` of an `@import` tag. */
function namesInClause(clause: string): { names: string[]; locals: string[] } {
  const [before = '', inside = ''] = clause.replace(/\n\s*\*/g, ' ').split(/[{}]/)
  const outsideBraces = before
    .split(',')
    .map((part) => (part.includes('*') ? part : /\w/.test(part) ? `default ${part}` : ''))
  const parts = [...outsideBraces, ...inside.split(',')].flatMap((part) => {
    const words = part.match(/[\w$]+|\*/g)
    return words ? [words] : []
  })
  return { names: parts.map((words) => words[0]), locals: parts.map((words) => words.at(-1)!) }
}

/** The names that a comment defines with `@typedef` or `@callback`. */
function typesDefinedIn(doc: string): string[] {
  if (!/@(?:typedef|callback)/.test(doc)) return []
  const typed = typedTags(doc).filter(({ tag }) => tag === 'typedef')
  const untyped = [...doc.matchAll(/@(?:typedef|callback)\s+([\w$]+)/g)]
  return [...typed.map(({ word }) => word.split('.')[0]!), ...untyped.map((match) => match[1]!)].filter(
    Boolean,
  )
}

/**
 * The `import('a').A` types in a comment. One in a `@typedef` gets a made-up local name, such as `#120`. Through that
 * name, each declaration that uses the typedef also uses the import.
 */
function importTypesIn({ start, value }: Comment): Omit<ImportInText, 'kind'>[] {
  if (!value.includes('import')) return []
  const defines = typesDefinedIn(value).length > 0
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

function typeNamesIn(block: Comment): JsDocTypeName[] {
  const named = typedTags(block.value).flatMap(({ type, offset }) =>
    [...type.matchAll(TYPE_NAME)].flatMap(({ 1: name, index }) =>
      name ? { name, offset: block.start + 2 + offset + index } : [],
    ),
  )
  const imported = importTypesIn(block).flatMap(({ locals = [], offset }) =>
    locals.map((name) => ({ name, offset })),
  )
  return [...named, ...imported]
}
