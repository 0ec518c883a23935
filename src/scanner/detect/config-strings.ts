// Reads the string literals in a config file, each with its key. The config is parsed and never run, so it cannot fail
// or have side effects.
import type { Node } from 'oxc-parser'
import { findExcessNesting } from '../parse/limits'
import { keyOf, stringOf } from '../parse/readers/nodes'
import { parseSyntax } from '../parse/syntax'
import { childrenOf } from '../parse/walk/children'

export interface ConfigString {
  /** The dotted path of the properties around the string, such as `kit.files.routes`. It is empty outside any object. */
  key: string
  /** Empty for a spread, as in `[...base, 'mdx']`. */
  text: string
}

/** A config that does not parse has no strings. */
export function stringsInConfig(path: string, source: string): ConfigString[] {
  const [name, code] = path.endsWith('.json') ? ['config.js', `(${source}\n)`] : [path, source]
  const syntax = findExcessNesting(code) === undefined ? parseSyntax(name, code) : undefined
  if (!syntax || 'message' in syntax) return []
  const found: ConfigString[] = []
  const pending: [Node, string][] = [[syntax.program, '']]
  for (const [node, outerKey] of pending) {
    const text = stringOf(node)
    if (text !== undefined) found.push({ key: outerKey, text })
    if (node.type === 'SpreadElement') found.push({ key: outerKey, text: '' })
    const ownKey = node.type === 'Property' ? (keyOf(node.key, node.computed) ?? '?') : undefined
    // `remix({ appDirectory })` in a list of plugins is a config of its own.
    const isPlugin = node.type === 'CallExpression' && outerKey === 'plugins'
    const key = isPlugin ? '' : [outerKey, ownKey].filter(Boolean).join('.')
    for (const child of childrenOf(node)) pending.push([child, key])
  }
  return found
}
