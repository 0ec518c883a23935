// Parses text into a syntax tree. It tries each dialect that the file could be in: module or CommonJS, JSX, and Flow.
import {
  parseSync,
  rawTransferSupported,
  type Comment,
  type Node,
  type OxcError,
  type ParserOptions,
  type Program,
} from 'oxc-parser'
import { ALLOW_MARKER } from '../../facts/allowances'
import { lazy } from '../../support/lazy'
import { isComponent, isDeclarationFile, isJavaScript } from '../../support/paths'
import { LineMap, type Position } from '../../support/text'
import { withoutMisplacedSyntax } from './declaration-file'

interface FlowParser {
  parse(text: string, options: object): Program & { comments: Comment[] }
}

const flowParser = lazy<FlowParser>('hermes-parser')

export interface SyntaxTree {
  program: Program
  /** Only for JavaScript, which has types in JSDoc, and for a file with an `expect-arch-allow` comment. */
  comments: Comment[]
}

export interface SyntaxFault {
  message: string
  offset: number
}

type Language = NonNullable<ParserOptions['lang']>

/** A top-level `return` is allowed in CommonJS and in Astro's front matter. */
const TOP_LEVEL_RETURN = /'return' statement can only be used within a function/

/** `undefined` until `useRawTransfer` is called. Once raw transfer has failed, it stays `false`. */
let rawTransfer: boolean | undefined

/**
 * Turns on oxc's raw transfer, which passes trees through shared memory. That is several times as fast as JSON, but
 * slower to start.
 */
export function useRawTransfer(): void {
  rawTransfer ??= rawTransferSupported()
}

export const hasRawTransfer = (): boolean => rawTransfer === true

function parseWithOxc(
  path: string,
  text: string,
  options: ParserOptions,
): SyntaxTree & { errors: OxcError[] } {
  try {
    return parseSync(path, text, { ...options, preserveParens: false, rawTransfer })
  } catch (error) {
    if (!rawTransfer || (error instanceof RangeError && /call stack/.test(error.message))) throw error
    // Raw transfer reserves several gigabytes of address space, which not every machine grants.
    rawTransfer = false
    return parseWithOxc(path, text, options)
  }
}

export function languagesOf(path: string): Language[] {
  if (isComponent(path)) return ['ts', 'tsx']
  if (isJavaScript(path)) return ['jsx']
  return [isDeclarationFile(path) ? 'dts' : path.endsWith('x') ? 'tsx' : 'ts']
}

/**
 * Whether a `@ts-ignore` is above the error. The compiler reports some invalid syntax only while type checking, where
 * that comment silences it.
 */
function isSuppressed(text: string, { labels }: OxcError): boolean {
  const line = text.lastIndexOf('\n', labels[0]?.start ?? 0)
  return /^\s*\/\/\s*@ts-(?:ignore|expect-error)/.test(
    text.slice(text.lastIndexOf('\n', line - 1) + 1, Math.max(line, 0)),
  )
}

export function parseSyntax(path: string, text: string): SyntaxTree | SyntaxFault {
  let first: OxcError | undefined
  for (const lang of languagesOf(path)) {
    for (const sourceType of ['module', 'commonjs'] as const) {
      const result = parseWithOxc(path, text, { lang, sourceType })
      const error = result.errors.find(
        ({ severity, message }) => String(severity) === 'Error' && !TOP_LEVEL_RETURN.test(message),
      )
      // In a declaration file the compiler tolerates many errors, and oxc recovers from most of them too.
      const isAccepted = lang === 'dts' || result.errors.every((each) => isSuppressed(text, each))
      if (!error || (isAccepted && result.program.body.length > 0))
        return {
          program: result.program,
          comments: isJavaScript(path) || text.includes(ALLOW_MARKER) ? result.comments : [],
        }
      first ??= error
    }
  }
  const fault = { message: first!.message, offset: first!.labels.at(-1)?.start ?? 0 }
  const tidied = isDeclarationFile(path) ? withoutMisplacedSyntax(path, text) : undefined
  if (tidied !== undefined && tidied !== text) return parseSyntax(path, tidied)
  if (!isJavaScript(path)) return fault
  try {
    return parseFlow(text)
  } catch (error) {
    // Report the error of the parser that got further, since the file is probably in its dialect.
    const { message, loc } = error as Error & { loc?: Position }
    const offset = loc ? new LineMap(text).offsetOf({ line: loc.line, column: loc.column + 1 }) : -1
    return offset > fault.offset ? { message: message.replace(/ \(\d+:\d+\)\n.*/s, ''), offset } : fault
  }
}

/** Parses a range of a text as an expression, with offsets into the whole text. */
export function parseExpression(text: string, start: number, end: number): Node | undefined {
  const { program } = parseWithOxc('expression.ts', text.slice(start, end).padStart(end), { lang: 'ts' })
  return program.body[0]?.type === 'ExpressionStatement' ? program.body[0].expression : undefined
}

/** Hermes gives the same kind of tree, with a `range` in place of `start` and `end`. */
function parseFlow(text: string): SyntaxTree {
  const program = flowParser().parse(text, { flow: 'all', allowReturnOutsideFunction: true })
  const pending: object[] = [program]
  for (const node of pending) {
    for (const [key, value] of Object.entries(node)) {
      if (key === 'range') Object.assign(node, { start: value[0], end: value[1] })
      else if (key !== 'parent' && key !== 'loc' && typeof value === 'object' && value) pending.push(value)
    }
  }
  return { program, comments: program.comments }
}
