// Reads an `expect-arch-allow rule: reason` comment, which excuses the code below it from one rule.
import { collapseWhitespace, type Allowance } from '../facts/allowances'
import type { Position } from '../support/text'

/** The reason that a comment gives for this rule, which may be empty. Nothing, if it is about another rule. */
export function reasonFor({ text }: Allowance, rule: string): string | undefined {
  const name = collapseWhitespace(rule)
  const rest = text.slice(name.length).trim()
  return text.startsWith(name) && /^(?::|$)/.test(rest) ? rest.slice(1).trim() : undefined
}

/** Splits a comment without knowing the rules' names. A name may have a colon of its own, as in `no node:fs`. */
export function parseAllowance({ text }: Allowance): { rule: string; reason: string } | undefined {
  const [, rule, reason] = /^(.+?) ?:(?: |$)(.*)/.exec(text) ?? /^(.+?):(.*)/.exec(text) ?? []
  return rule && reason ? { rule, reason } : undefined
}

const isBefore = (a: Position, b: Position): boolean => (a.line - b.line || a.column - b.column) < 0

export function coversPosition({ codeBelow }: Allowance, position: Position): boolean {
  return codeBelow !== undefined && !isBefore(position, codeBelow.from) && isBefore(position, codeBelow.to)
}
