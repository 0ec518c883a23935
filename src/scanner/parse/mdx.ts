// Extracts the code of an MDX page, which is in the paragraphs that start with `import` or `export`.
import { blank } from '../../support/code/blank-non-code'
import { findExcessNesting } from './limits'
import { parseSyntax } from './syntax'

/** Front matter, a fenced block, or a paragraph. A heading ends at its line. */
const BLOCK =
  /(?<![^])---\r?\n[^]*?^---|^[ \t]*(`{3,}(?!.*`)|~{3,})[^]*?(?:^[ \t]*\1|(?![^]))|^#.*|^.*\S.*(?:\r?\n(?![ \t]*(?:```|~~~)).*\S.*)*/gm
/**
 * Code may span several paragraphs. If this many do not parse, the first was prose that starts with "import" or
 * "export".
 */
const MAX_PARAGRAPHS = 50

/** Returns the page with everything but its code replaced by spaces, so that lines and columns stay the same. */
export function codeOfMdx(text: string): string {
  const blocks = [...text.matchAll(BLOCK)].map(({ 0: block, index }) => ({
    start: index,
    end: index + block.length,
  }))
  const parses = (code: string): boolean =>
    findExcessNesting(code) === undefined && !('message' in parseSyntax('page.jsx', code))
  let code = ''
  blocks.forEach(({ start }, at) => {
    if (start < code.length || !/^(?:import|export)\s/.test(text.slice(start, start + 7))) return
    const last = blocks.slice(at, at + MAX_PARAGRAPHS).find(({ end }) => parses(text.slice(start, end)))
    if (last) code += blank(text.slice(code.length, start)) + text.slice(start, last.end)
  })
  return code + blank(text.slice(code.length))
}
