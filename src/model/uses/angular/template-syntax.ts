// Lists the names in an Angular template. Its expressions are not JavaScript, and Angular's own parser is an ES module,
// which a synchronous check cannot load under Jest. So regular expressions find the bindings, and the names in those.
import { blankNonCode, blank } from '../../../support/code/blank-non-code'

export interface TemplateNames {
  /**
   * Dotted names: `['cart', 'save']` for `cart.save()`. The first part is empty if the receiver is not a member of the
   * component, as in `load().save`, `list[0].save`, or `item.save` for a template variable `item`.
   */
  paths: string[][]
  /** The inputs and outputs that it binds: `value` of `[value]`, `[(value)]`, `(value)`, `*value` and `value="…"`. */
  bindings: string[]
}

const QUOTED = String.raw`"[^"]*"|'[^']*'`
const TOKEN = new RegExp(
  [
    String.raw`<!--.*?-->`,
    String.raw`<[A-Za-z][^\s/>]*(?<attributes>(?:${QUOTED}|[^"'>])*)>`,
    String.raw`\{\{(?<interpolated>.*?)\}\}`,
    String.raw`@let\s+(?<variable>[\w$]+)\s*=(?<value>(?:${QUOTED}|[^"';])*);`,
    String.raw`@(?<block>if|else\s+if|for|switch|case|defer)\s*\((?<head>(?:${QUOTED}|[^"'])*?)\)\s*(?=\{|@case)`,
    String.raw`\{\s*(?<selector>[^{},<]+),\s*(?:plural|select)\s*,`,
  ].join('|'),
  'gs',
)
const ATTRIBUTE = /([^\s=/"']+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+)))?/g
/** An attribute whose whole value is an expression. */
const BOUND = /^(?:[[(*]|(?:bind|on|bindon)-)/
/** A template variable: `let item`, or `user$ | async as user`. */
const DECLARED = /\b(?:let|as)\s+([\w$]+)/g
/**
 * In `*ngFor="let a of all; trackBy: byId"` and `@for (a of all; track a.id)`, the keywords and what follows `let a =`.
 */
const KEYWORDS =
  /\blet\s+[\w$]+\s*(?:=\s*[\w$]+|\s(?:of|in)\b)?|\bas\s+[\w$]+|;\s*(?!let\b)[\w$]+(?:\s*:|(?=\s+[\w$!(]))/g
const PIPE = /(?<!\|)\|(?!\|)\s*[\w$]+/g
/** The key in an object literal, such as `{ active: isActive }`. */
const KEY = /(?<=[{,]\s*)[\w$]+(?=\s*:)/g
const PATH = /(\.\s*)?[A-Za-z_$][\w$]*(?:\s*[?!]?\.\s*[\w$]+)*/g

/** The dotted names in one expression or statement. */
export function pathsIn(expression: string, variables: ReadonlySet<string> = new Set()): string[][] {
  // `store['save']()` names a member too.
  const dotted = expression.replace(/(?<=[\w$)\]])(?:\?\.)?\[\s*['"]([\w$]+)['"]\s*\]/g, '.$1')
  const code = blankNonCode(dotted).replaceAll('...', ' ').replace(PIPE, blank).replace(KEY, blank)
  return [...code.matchAll(PATH)].map(([written, dot]) => {
    const [first, ...rest] = written.replace(/[\s?!]/g, '').split('.')
    if (first === 'this') return rest
    return dot || variables.has(first!) ? ['', ...rest] : [first!, ...rest]
  })
}

export function namesInTemplate(template: string): TemplateNames {
  const expressions: string[] = []
  const variables = new Set<string>()
  const bindings: string[] = []
  const addMicrosyntax = (text: string): void => {
    for (const [, name] of text.matchAll(DECLARED)) variables.add(name!)
    expressions.push(text.replace(KEYWORDS, ' ; '))
  }
  for (const { groups = {} } of template.matchAll(TOKEN)) {
    const { attributes = '', interpolated, variable, value, block, head = '', selector } = groups
    if (variable) variables.add(variable)
    expressions.push(interpolated ?? value ?? selector ?? '')
    // Of `@defer`'s triggers, only `when` has an expression.
    if (block === 'defer')
      expressions.push(...[...head.matchAll(/\bwhen\s([^;]*)/g)].map(([, each]) => each!))
    else if (block) addMicrosyntax(block === 'for' ? `let ${head}` : head)
    for (const [, name, ...spellings] of attributes.matchAll(ATTRIBUTE)) {
      const text = spellings.find((each) => each !== undefined) ?? ''
      const declared = /^(?:#|ref-|let-)(.+)/.exec(name!)?.[1]
      if (declared) variables.add(declared)
      else bindings.push(name!.replace(/^(?:bind|on|bindon)-|[[\]()*]/g, ''))
      if (name!.startsWith('*')) addMicrosyntax(text)
      else if (BOUND.test(name!)) expressions.push(text)
      else expressions.push(...[...text.matchAll(/\{\{(.*?)\}\}/gs)].map(([, each]) => each!))
    }
  }
  return { paths: expressions.flatMap((each) => pathsIn(each, variables)), bindings }
}
