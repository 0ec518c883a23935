// Reads an `expect-arch-allow rule: reason` comment, which excuses the code below it from one rule.
import { squeezed, type Allowance } from '../facts/allowances'
import type { Position } from '../support/text'

/** The reason that a comment gives for this rule, which may be empty. Nothing, if it is about another rule. */
export function reasonFor({ says }: Allowance, rule: string): string | undefined {
  const name = squeezed(rule)
  const rest = says.slice(name.length).trim()
  return says.startsWith(name) && /^(?::|$)/.test(rest) ? rest.slice(1).trim() : undefined
}

/** Splits a comment without knowing the rules' names. A name may have a colon of its own, as in `no node:fs`. */
export function parseAllowance({ says }: Allowance): { rule: string; reason: string } | undefined {
  const [, rule, reason] = /^(.+?) ?:(?: |$)(.*)/.exec(says) ?? /^(.+?):(.*)/.exec(says) ?? []
  return rule && reason ? { rule, reason } : undefined
}

const isBefore = (a: Position, b: Position): boolean => (a.line - b.line || a.column - b.column) < 0

export function coversPosition({ below }: Allowance, position: Position): boolean {
  return below !== undefined && !isBefore(position, below.from) && isBefore(position, below.to)
}
