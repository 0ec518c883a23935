// What JSDoc says in a JavaScript file, where it stands in for TypeScript's syntax.
import type { Comment, Program } from 'oxc-parser'
import type { DeclarationFact, Visibility } from '../../../facts/declarations'
import type { WrittenImport } from './imports'

const IMPORT_TAG = /@import\s+([^@'"]*?)\s*\bfrom[\s*]*(['"])(.+?)\2/g
const IMPORT_TYPE = /\bimport\(\s*(['"])(.+?)\1\s*\)(?:\.([\w$]+))?/g
const TYPE_TAG =
  /@(?:type|typedef|param|arg|argument|returns?|prop|property|template|extends|augments|implements|satisfies|this|throws|enum|yields)\s*\{/g

/** A tag's `{type}`, braces and all, and the word after it. */
interface TypedTag {
  tag: string
  type: string
  offset: number
  word: string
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
    this.#blocks = comments.filter(
      ({ type, value }) => type === 'Block' && value[0] === '*' && value.includes('@'),
    )
    for (const { end, value } of this.#blocks) {
      let next = end
      while (text.charCodeAt(next) <= 32) next++
      this.#leading.set(next, value)
    }
  }

  imports(): Omit<WrittenImport, 'kind'>[] {
    return this.#blocks.flatMap(({ start, value }) => {
      if (!value.includes('import')) return []
      const tags = [...value.matchAll(IMPORT_TAG)].map((match) => ({
        specifier: match[3]!,
        offset: start + 2 + match.index,
        names: namesInClause(match[1]!),
      }))
      const types = typedTags(value).flatMap(({ type, offset }) =>
        [...type.matchAll(IMPORT_TYPE)].map((match) => ({
          specifier: match[2]!,
          offset: start + 2 + offset + match.index,
          names: [match[3] ?? '*'],
        })),
      )
      return [...tags, ...types]
    })
  }

  /** The types that the file defines at its top level. A module exports them all. */
  typedefs(program: Program): { name: string; offset: number }[] {
    return this.#blocks.flatMap(({ start, value }) => {
      if (!/@(?:typedef|callback)/.test(value)) return []
      if (program.body.some((statement) => statement.start < start && start < statement.end)) return []
      const typed = typedTags(value).filter(({ tag }) => tag === 'typedef')
      const untyped = [...value.matchAll(/@(?:typedef|callback)\s+([\w$]+)/g)]
      const names = [...typed.map(({ word }) => word.split('.')[0]!), ...untyped.map((match) => match[1]!)]
      return names.filter(Boolean).map((name) => ({ name, offset: start }))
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

function namesInClause(clause: string): string[] {
  const [before = '', inside = ''] = clause.replace(/\n\s*\*/g, ' ').split(/[{}]/)
  const whole = before.includes('*') ? ['*'] : /\w/.test(before) ? ['default'] : []
  return [...whole, ...inside.split(',').flatMap((part) => /[\w$]+/.exec(part)?.[0] ?? [])]
}
