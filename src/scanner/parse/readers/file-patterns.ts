// The ways in which code names other files without a plain specifier: a path that is put together, a bundler's glob,
// `new URL(…)`, a worker, and AMD's lists.
import type { Node } from 'oxc-parser'
import type { FilePattern, ImportFact } from '../../../facts/facts'
import { dottedName, keyOf, stringOf, unwrap, type CallOrNew } from './nodes'

/** A place where a call names files. */
export interface FileMention extends Partial<Pick<ImportFact, 'kind' | 'filePattern' | 'asText'>> {
  /** Where the import is reported. */
  node: Node
  /** The expression that stands as its specifier. */
  source: Node
  /** The code receives the modules, and so may use any export. */
  usesExports?: boolean
}

const GLOB_CALL = /^import\.meta\.glob(?:Eager)?$/
const CONTEXT_CALL = /^(?:require\.context|import\.meta\.webpackContext)$/
const WORKER_CALL = /(?:^|\.)(?:(?:Shared)?Worker|serviceWorker\.register|addModule|fork)$/
const AMD_CALL = /^(?:define|require|requirejs)$/
const RESOLVE_CALL = /^(?:require|import\.meta)\.resolve$/
const JOIN_CALL = /(?:^|\.)(?:join|resolve)$/
const OWN_FOLDER = /^(?:__dirname|import\.meta\.dirname)$/

/** The files that a call makes a bundler or a runtime load. Nearly every call names none, and gives `undefined`. */
export function filesMentionedBy(
  callee: string,
  call: CallOrNew,
  isEsModule: boolean,
): FileMention[] | undefined {
  const [script] = call.arguments
  if (callee === 'URL') return urlMentions(call, urlPathIn(call), 'url')
  if (script && WORKER_CALL.test(callee)) {
    // `new Worker('./a.js')` may name a file of the build or of the site. Like a `url`, it counts only if it finds a source.
    return alternativesOf(script).flatMap((each) =>
      fixedPartsOf(each)[0]!.startsWith('.')
        ? urlMentions(each, each, 'url')
        : urlMentions(each, urlPathIn(each), 'worker'),
    )
  }
  if (GLOB_CALL.test(callee) || CONTEXT_CALL.test(callee)) {
    const asText = isGlobAsText(call) || undefined
    return [
      { node: call, source: call, filePattern: bundlerPattern(callee, call), asText, usesExports: true },
    ]
  }
  return isEsModule || !AMD_CALL.test(callee) ? undefined : amdMentions(call)
}

/** Whether a specifier asks a bundler for the file's text or URL, as `./a.svg?raw` does. */
export const importsAsText = (specifier: string): boolean =>
  /[?&](?:raw|url)(?:&|$)|\b(?:raw|file|url)-loader!/.test(specifier) &&
  !/[?&](?:shared)?worker\b/.test(specifier)

/** The values that an expression chooses from: `b` and `c` in `a ? b : c`, `b || c` and `b ?? c`. */
export function alternativesOf(expression: Node): Node[] {
  const node = unwrap(expression)
  if (node.type === 'ConditionalExpression') return [node.consequent, node.alternate].flatMap(alternativesOf)
  if (node.type !== 'LogicalExpression') return [expression]
  return (node.operator === '&&' ? [node.right] : [node.left, node.right]).flatMap(alternativesOf)
}

/** The fixed parts of a value that is not known at all. */
const UNKNOWN_PATH = ['', '']

/**
 * The parts of a path that are written out, with an unknown value between each two. `__dirname` counts as `.`.
 * Both `'./lang/' + name + '.js'` and `join(__dirname, 'lang', name + '.js')` give `['./lang/', '.js']`.
 */
export function fixedPartsOf(expression: Node): string[] {
  const node = unwrap(expression)
  const text = isOwnFolder(node) ? '.' : stringOf(node)
  if (text !== undefined) return [text]
  switch (node.type) {
    case 'TemplateLiteral':
      return node.quasis
        .flatMap(({ value }, at) => [
          [value.cooked ?? ''],
          ...node.expressions.slice(at, at + 1).map(fixedPartsOf),
        ])
        .reduce(concatParts)
    case 'BinaryExpression':
      return node.operator === '+'
        ? concatParts(fixedPartsOf(node.left), fixedPartsOf(node.right))
        : UNKNOWN_PATH
    case 'CallExpression':
      return fixedPartsOfCall(node)
    default:
      return UNKNOWN_PATH
  }
}

function fixedPartsOfCall({ callee, arguments: args }: CallOrNew): string[] {
  const name = dottedName(callee) ?? ''
  if (RESOLVE_CALL.test(name) && args.length === 1) return fixedPartsOf(args[0]!)
  if (!JOIN_CALL.test(name) || !isOwnFolder(args[0])) return UNKNOWN_PATH
  return args.map(fixedPartsOf).reduce((path, segment) => [path, ['/'], segment].reduce(concatParts))
}

const isOwnFolder = (node: Node | undefined): boolean => OWN_FOLDER.test((node && dottedName(node)) ?? '')

const concatParts = (left: readonly string[], [first, ...rest]: readonly string[]): string[] => [
  ...left.slice(0, -1),
  left.at(-1)! + first!,
  ...rest,
]

/** The `path` in `new URL(path, import.meta.url)`. */
function urlPathIn(node: Node): Node | undefined {
  if (node.type !== 'NewExpression' || dottedName(node.callee) !== 'URL') return undefined
  const [path, base] = node.arguments
  return base && dottedName(base) === 'import.meta.url' ? path : undefined
}

function urlMentions(node: Node, path: Node | undefined, via: 'url' | 'worker'): FileMention[] {
  const alternatives = path ? alternativesOf(path) : []
  return alternatives.map((source) => ({
    node: alternatives.length > 1 ? source : node,
    source,
    filePattern: { via, patterns: fixedPartsOf(source) },
  }))
}

/** The files of `import.meta.glob` or `require.context`. `undefined` if its arguments are not written out. */
function bundlerPattern(callee: string, call: CallOrNew): FilePattern | undefined {
  const [first, second, third, fourth] = call.arguments.map(unwrap)
  const patterns = (first?.type === 'ArrayExpression' ? first.elements : [first]).map(stringOf)
  if (!patterns.every((each) => each !== undefined)) return undefined
  if (GLOB_CALL.test(callee)) {
    const eager = callee.endsWith('Eager') || literalOf(optionOf(second, 'eager')) === true
    return { via: 'glob', patterns, eager, base: stringOf(optionOf(second, 'base')) }
  }
  const [recursive, filter, mode] =
    callee === 'require.context'
      ? [second, third, fourth]
      : ['recursive', 'regExp', 'mode'].map((name) => optionOf(second, name))
  if (filter && !('regex' in filter)) return undefined
  const { pattern: source, flags } = filter?.regex ?? { pattern: '', flags: '' }
  return {
    via: 'context',
    base: patterns[0],
    patterns: [literalOf(recursive) === false ? '*' : '**'],
    filter: { source, flags },
    eager: (stringOf(mode) ?? 'sync') === 'sync',
  }
}

/** Whether a glob asks for its files' text or URL, as with `{ query: '?raw' }`. */
function isGlobAsText({ arguments: [, options] }: CallOrNew): boolean {
  const query = optionOf(options, 'query') ?? optionOf(options, 'as')
  return /^\??(?:raw|url)$/.test(stringOf(query) ?? '') || optionOf(query, 'raw') !== undefined
}

const literalOf = (node: Node | undefined): unknown => (node?.type === 'Literal' ? node.value : undefined)

function optionOf(options: Node | undefined, name: string): Node | undefined {
  const properties = options?.type === 'ObjectExpression' ? options.properties : []
  for (const each of properties)
    if (each.type === 'Property' && keyOf(each.key, each.computed) === name) return unwrap(each.value)
  return undefined
}

/** The modules in `define(['a'], …)` or `require(['a'], …)`, without the three that AMD itself supplies. */
function amdMentions({ arguments: args }: CallOrNew): FileMention[] {
  const list = args.slice(0, 2).find((each) => each.type === 'ArrayExpression')
  if (!list || args.length < 2) return []
  return list.elements.flatMap((source): FileMention[] =>
    source && !/^(?:require|exports|module|)$/.test(stringOf(source) ?? '')
      ? [{ node: source, source, kind: 'require', usesExports: true }]
      : [],
  )
}
