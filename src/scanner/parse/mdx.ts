// The code in an MDX page: the paragraphs that start with `import` or `export`.
import { blank } from '../../support/code/blank-non-code'
import { findExcessNesting } from './limits'
import { parseSyntax } from './syntax'

/** Front matter, a fenced block, or a paragraph. A heading ends at its line. */
const BLOCK =
  /(?<![^])---\r?\n[^]*?^---|^[ \t]*(`{3,}(?!.*`)|~{3,})[^]*?(?:^[ \t]*\1|(?![^]))|^#.*|^.*\S.*(?:\r?\n(?![ \t]*(?:```|~~~)).*\S.*)*/gm
/** Code may have blank lines in it. After so many paragraphs, it is prose that happens to start like code. */
const MOST_PARAGRAPHS = 50

/** The page with all else blanked, so that every position stays what it was. */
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
    const last = blocks.slice(at, at + MOST_PARAGRAPHS).find(({ end }) => parses(text.slice(start, end)))
    if (last) code += blank(text.slice(code.length, start)) + text.slice(start, last.end)
  })
  return code + blank(text.slice(code.length))
}
