// An allowance is a comment that excuses the code below it from a rule: `// expect-arch-allow layers: see the migration`.
import type { Position } from '../support/text'

export const ALLOW_MARKER = 'expect-arch-allow'

export interface Allowance extends Position {
  /** The text after the marker. It should be a rule's name, a colon and a reason. */
  text: string
  /** The range of the code that it excuses, and in `code` a digest of that. A comment at the end of a line excuses none. */
  codeBelow?: { from: Position; to: Position; code: string }
  /** No code comes before the comment, so it also excuses violations by the file as a whole. */
  isAtTopOfFile: boolean
}

export const collapseWhitespace = (text: string): string => text.trim().replace(/\s+/g, ' ')
