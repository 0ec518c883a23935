// The texts that are written out in a config. It is parsed, and never run.
import type { Node } from 'oxc-parser'
import { findExcessNesting } from '../parse/limits'
import { keyOf } from '../parse/readers/nodes'
import { parseSyntax } from '../parse/syntax'
import { childrenOf } from '../parse/walk/children'

/** `key` is the dotted path of the properties around the text: `kit.files.routes`. It is empty outside any object. */
export interface ConfigString {
  key: string
  /** Empty for a part that is not written out, as in `[...base, 'mdx']`. */
  text: string
}

/** None, for a config that does not parse. */
export function stringsInConfig(path: string, source: string): ConfigString[] {
  const [name, code] = path.endsWith('.json') ? ['config.js', `(${source}\n)`] : [path, source]
  const syntax = findExcessNesting(code) === undefined ? parseSyntax(name, code) : undefined
  if (!syntax || 'message' in syntax) return []
  const values: ConfigString[] = []
  const pending: [Node, string][] = [[syntax.program, '']]
  for (const [node, outer] of pending) {
    const text =
      node.type === 'Literal'
        ? node.value
        : node.type === 'TemplateLiteral' && node.expressions.length === 0 && node.quasis[0]!.value.cooked
    if (typeof text === 'string') values.push({ key: outer, text })
    if (node.type === 'SpreadElement') values.push({ key: outer, text: '' })
    const own = node.type === 'Property' ? (keyOf(node.key, node.computed) ?? '?') : undefined
    // `remix({ appDirectory })` in a list of plugins is a config of its own.
    const isPlugin = node.type === 'CallExpression' && outer === 'plugins'
    const key = isPlugin ? '' : [outer, own].filter(Boolean).join('.')
    for (const child of childrenOf(node)) pending.push([child, key])
  }
  return values
}
