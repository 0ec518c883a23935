// The ways in which code names other files without importing one by its specifier.
import type { Node } from 'oxc-parser'
import type { FilePattern } from '../../../facts/facts'
import { dottedName, keyOf, stringOf, unwrap, type NodeOf } from './nodes'

type Call = NodeOf<'CallExpression' | 'NewExpression'>

const GLOBS = /^import\.meta\.glob(?:Eager)?$/
const CONTEXTS = /^(?:require\.context|import\.meta\.webpackContext)$/
const WORKERS = /(?:^|\.)(?:(?:Shared)?Worker|serviceWorker\.register|addModule|fork)$/
const OWN_FOLDER = /^(?:__dirname|import\.meta\.dirname)$/
const RESOLVERS = /^(?:require|import\.meta)\.resolve$/
const JOINERS = /(?:^|\.)(?:join|resolve)$/

const literalOf = (node: Node | undefined): unknown => (node?.type === 'Literal' ? node.value : undefined)

function optionOf(options: Node | undefined, name: string): Node | undefined {
  const properties = options?.type === 'ObjectExpression' ? options.properties : []
  for (const each of properties)
    if (each.type === 'Property' && keyOf(each.key, each.computed) === name) return unwrap(each.value)
  return undefined
}

const VARIABLE = ['', '']

const isOwnFolder = (node: Node | undefined): boolean => OWN_FOLDER.test((node && dottedName(node)) ?? '')

const concatenated = (left: readonly string[], [first, ...rest]: readonly string[]): string[] => [
  ...left.slice(0, -1),
  left.at(-1)! + first!,
  ...rest,
]

/**
 * The fixed parts of a path, from the file's folder: of a template, of `'a' + b`, of `join(__dirname, …)`.
 * Something variable stands between each two.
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
        .reduce(concatenated)
    case 'BinaryExpression':
      return node.operator === '+'
        ? concatenated(fixedPartsOf(node.left), fixedPartsOf(node.right))
        : VARIABLE
    case 'CallExpression':
      return partsOfCall(node)
    default:
      return VARIABLE
  }
}

/** The values that an expression chooses from: both sides of `a ? b : c`, `b || c` and `b ?? c`. */
export function choicesOf(expression: Node): Node[] {
  const node = unwrap(expression)
  if (node.type === 'ConditionalExpression') return [node.consequent, node.alternate].flatMap(choicesOf)
  if (node.type !== 'LogicalExpression') return [expression]
  return (node.operator === '&&' ? [node.right] : [node.left, node.right]).flatMap(choicesOf)
}

function partsOfCall({ callee, arguments: given }: Call): string[] {
  const name = dottedName(callee) ?? ''
  if (RESOLVERS.test(name) && given.length === 1) return fixedPartsOf(given[0]!)
  if (!JOINERS.test(name) || !isOwnFolder(given[0])) return VARIABLE
  return given.map(fixedPartsOf).reduce((path, segment) => [path, ['/'], segment].reduce(concatenated))
}

export const isBundlerLoad = (callee: string): boolean => GLOBS.test(callee) || CONTEXTS.test(callee)

/** What `import.meta.glob` or `require.context` takes in. Nothing, if its arguments are not written out. */
export function bundlerReach(callee: string, call: Call): FilePattern | undefined {
  const [first, second, third, fourth] = call.arguments.map(unwrap)
  const patterns = (first?.type === 'ArrayExpression' ? first.elements : [first]).map(stringOf)
  if (!patterns.every((each) => each !== undefined)) return undefined
  if (GLOBS.test(callee)) {
    const eager = callee.endsWith('Eager') || literalOf(optionOf(second, 'eager')) === true
    return { via: 'glob', patterns, eager, base: stringOf(optionOf(second, 'base')) }
  }
  const [deep, filter, mode] =
    callee === 'require.context'
      ? [second, third, fourth]
      : ['recursive', 'regExp', 'mode'].map((name) => optionOf(second, name))
  if (filter && !('regex' in filter)) return undefined
  const { pattern: source, flags } = filter?.regex ?? { pattern: '', flags: '' }
  return {
    via: 'context',
    base: patterns[0],
    patterns: [literalOf(deep) === false ? '*' : '**'],
    filter: { source, flags },
    eager: (stringOf(mode) ?? 'sync') === 'sync',
  }
}

/** Whether a glob takes its files' text or address, and not their code. */
export function globsAsText({ arguments: [, options] }: Call): boolean {
  const query = optionOf(options, 'query') ?? optionOf(options, 'as')
  return /^\??(?:raw|url)$/.test(stringOf(query) ?? '') || optionOf(query, 'raw') !== undefined
}

export const importsAsText = (specifier: string): boolean =>
  /[?&](?:raw|url)(?:&|$)|\b(?:raw|file|url)-loader!/.test(specifier) &&
  !/[?&](?:shared)?worker\b/.test(specifier)

/** The address in `new URL(address, import.meta.url)`. */
export function addressIn(node: Node | undefined): Node | undefined {
  if (node?.type !== 'NewExpression' || dottedName(node.callee) !== 'URL') return undefined
  const [address, base] = node.arguments
  return base && dottedName(base) === 'import.meta.url' ? address : undefined
}

export const startsWorker = (callee: string): boolean => WORKERS.test(callee)

/** The modules of AMD's `define([…], …)` and `require([…], …)`. */
export function amdSources(callee: string, call: Call): Node[] {
  const list = call.arguments.slice(0, 2).find((each) => each.type === 'ArrayExpression')
  if (!list || call.arguments.length < 2 || !/^(?:define|require|requirejs)$/.test(callee)) return []
  return list.elements.flatMap((each) =>
    each && !/^(?:require|exports|module|)$/.test(stringOf(each) ?? '') ? [each] : [],
  )
}

/** What gives a module an effect on all the others, as `/// <reference types="…" />` does. */
export const AFFECTS_GLOBAL_SCOPE: RegExp = /\/\/\/\s*<reference\s|\bexport\s+as\s+namespace\s/

/** The files of `/// <reference path="…" />`, which stands above all code. */
export function referencedPaths(text: string): { specifier: string; offset: number }[] {
  const head = /^(?:#!.*)?(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/.exec(text.includes('<reference') ? text : '')![0]
  return [...head.matchAll(/\/\*[^]*?\*\/|\/\/(?:\/\s*<reference\s+path\s*=\s*(["'])(.+?)\1)?.*/g)].flatMap(
    ({ 2: path, index }) =>
      path ? { specifier: /^[./]/.test(path) ? path : `./${path}`, offset: index } : [],
  )
}
