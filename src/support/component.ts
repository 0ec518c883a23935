// Separates the scripts of a Vue, Svelte or Astro file from its markup.
import { blank } from './code/blank-non-code'

export interface Component {
  /** The file with everything but its scripts blanked, so that every position stays what it was. */
  code: string
  /** The file with everything but its markup blanked. */
  markup: string
  /** The files of `<script src>`. */
  imports: { specifier: string; offset: number }[]
  /** The ranges of scripts, such as `<script setup>`, that run for each instance and not when the file loads. */
  perInstance: [start: number, end: number][]
  /** The offset of a `<script>` or of Astro's front matter that is never closed. */
  unclosed?: number
}

const BRACES = String.raw`\{(?:[^{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})*\}`
const ATTRIBUTES = String.raw`(?:"[^"]*"|'[^']*'|${BRACES}|[^'"<>{])*`
export const OPENING_TAG: string = `<${ATTRIBUTES}>`
/** Every tag, and the comments and template literals in which `<script>` is only text. */
const TOKEN = new RegExp(
  String.raw`<!--.*?-->|\{\s*/\*.*?\*/\s*\}|\{(?:@html)?\s*\x60[^\x60]*\x60\s*\}|<(/?[\w:.-]+)(?=[\s>/])(${ATTRIBUTES})>|<(script)\b`,
  'gs',
)
const FRONT_MATTER = /^((?:\s|<!--.*?-->)*---)(.*?[\r\n])[ \t]*---/s
const CODE_TYPE = /^(?:module|(?:text|application)\/(?:javascript|typescript|babel)|ts)$/
const SVELTE_MODULE = /\s(?:context\s*=\s*["']?)?module\b/

function attribute(attributes: string, name: string): string | undefined {
  const match = new RegExp(String.raw`(?:^|\s)${name}\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+))`).exec(attributes)
  return match?.slice(1).find((value) => value !== undefined)
}

export function readComponent(path: string, text: string): Component {
  const component: Component = { code: '', markup: '', imports: [], perInstance: [] }
  let cursor = 0
  const skipTo = (end: number, isMarkup: boolean): void => {
    const skipped = text.slice(cursor, end)
    // The semicolon keeps one script's last line from running on into the next script.
    component.code += blank(skipped).replace(/ $/, ';')
    component.markup += isMarkup ? skipped : blank(skipped)
    cursor = end
  }
  const keepTo = (end: number): void => {
    component.code += text.slice(cursor, end)
    component.markup += blank(text.slice(cursor, end))
    cursor = end
  }

  const frontMatter = path.endsWith('.astro') ? FRONT_MATTER.exec(text) : null
  if (frontMatter) {
    skipTo(frontMatter[1]!.length, false)
    keepTo(cursor + frontMatter[2]!.length)
  } else if (path.endsWith('.astro') && /^\s*---/.test(text)) component.unclosed = text.indexOf('---')

  if (path.endsWith('.astro')) component.perInstance.push([0, text.length])

  const blocks = new RegExp(TOKEN)
  const isVue = path.endsWith('.vue')
  let templateDepth = 0
  blocks.lastIndex = cursor
  for (let match = blocks.exec(text); match; match = blocks.exec(text)) {
    const [opening, tag, attributes = '', unreadable] = match
    if (isVue && tag?.endsWith('template') && !attributes.endsWith('/'))
      templateDepth += tag === 'template' ? 1 : tag === '/template' ? -1 : 0
    if (unreadable) component.unclosed = match.index
    // Beside its template, a Vue file has only blocks, such as <docs>, whose content is not markup.
    const isBlock =
      tag === 'script' ||
      tag === 'style' ||
      (isVue && templateDepth === 0 && tag !== undefined && !/^\/|^template$/.test(tag))
    if (!isBlock && !/^(?:<!--|\{\s*\/)/.test(opening)) continue
    skipTo(match.index, true)
    skipTo(match.index + opening.length, false)
    if (!tag) continue
    const source = tag === 'script' ? attribute(attributes, 'src') : undefined
    if (source && !/^(?:\w+:|\/|\{)/.test(source)) {
      component.imports.push({ specifier: source, offset: match.index })
    }
    if (attributes.endsWith('/')) continue
    const end = text.indexOf(`</${tag}`, cursor)
    if (end === -1) {
      if (tag === 'script') component.unclosed = match.index
      continue
    }
    if (tag === 'script' && (isVue ? /\ssetup\b/.test(attributes) : !SVELTE_MODULE.test(attributes)))
      component.perInstance.push([cursor, end])
    if (tag === 'script' && CODE_TYPE.test(attribute(attributes, 'type') ?? 'module')) keepTo(end)
    else skipTo(end, false)
    blocks.lastIndex = end
  }
  skipTo(text.length, true)
  return component
}
