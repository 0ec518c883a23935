import { attempt } from './errors'
import { lazy } from './lazy'
import { LineMap } from './text'

const jsonc = lazy<typeof import('jsonc-parser')>('jsonc-parser')

export type Json = Record<string, unknown>

/** A JSON file, with the folder that its paths start from. */
export interface Manifest {
  folder: string
  json: Json
}

export function isObject(value: unknown): value is Json {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** The nested object at these keys, or an empty one: `objectAt(manifest, 'scripts')`. */
export const objectAt = (json: unknown, ...keys: string[]): Json =>
  keys.reduce<Json>((owner, key) => (isObject(owner[key]) ? owner[key] : {}), isObject(json) ? json : {})

/** The strings in an array, or undefined if the value is not an array. */
export function strings(value: unknown): string[] | undefined {
  return Array.isArray(value) ? value.filter((each) => typeof each === 'string') : undefined
}

/**
 * Undefined if the file is missing. Invalid JSON counts as `{}`, so imports that need the file are reported as
 * unresolved.
 */
export function readJson(disk: { text(path: string): string | undefined }, path: string): Json | undefined {
  const text = disk.text(path)
  return text === undefined ? undefined : (attempt(() => parseConfig(text, '')) ?? {})
}

/** Parses JSON that may have comments and trailing commas. An error gives `name` with the line and column. */
export function parseConfig(text: string, name: string): Json {
  let value: unknown
  try {
    value = JSON.parse(text)
  } catch {
    const errors: import('jsonc-parser').ParseError[] = []
    value = jsonc().parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true }) ?? {}
    const [first] = errors
    if (first) {
      const { line, column } = new LineMap(text).at(first.offset)
      const problem = jsonc()
        .printParseErrorCode(first.error)
        .replace(/\B[A-Z]/g, ' $&')
        .toLowerCase()
      throw new Error(`${name}:${line}:${column} is not valid JSON (${problem}).`)
    }
  }
  if (isObject(value)) return value
  throw new Error(`${name} does not hold a JSON object.`)
}
