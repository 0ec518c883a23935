// Formats one violation: its location in a form that a terminal can open, its code frame, and its chain of imports.
import type { Codebase } from '../model/codebase'
import type { Hop } from '../model/imports/import-graph'
import { attempt } from '../support/errors'
import { absolute, child, isWithin, relative } from '../support/paths'
import { codeFrame } from './code-frame'
import type { RuleViolation, Finding } from './finding'

const MAX_HOPS = 16
const TRAILING_HOPS = 4

/** Whether the project is outside the working directory. Its paths are then printed from its own root. */
export function isOutsideCwd({ root, user }: Codebase): boolean {
  return !user && !isWithin(absolute('.'), root)
}

/** The path from the working directory to the project's root, such as `packages/shop/`. It goes before each path. */
export function pathPrefixOf({ codebase }: RuleViolation): string {
  return codebase.user || isOutsideCwd(codebase) ? '' : relative(absolute('.'), child(codebase.root, ''))
}

/** `src/ui/cart.ts:3:10  imports db from src/data/db.ts` */
export function formatOneLine(violation: RuleViolation): string {
  const { file, line, column, whole, message } = violation.finding
  const position = violation.codebase.file(file) || !whole ? `:${line}:${column}` : ''
  return `${pathPrefixOf(violation)}${file}${position}  ${message}`
}

export function formatInFull(violation: RuleViolation): string[] {
  const { finding, codebase } = violation
  const text = finding.whole ? undefined : attempt(() => codebase.file(finding.file)?.text())
  return [
    formatOneLine(violation),
    ...codeFrame(text?.split(/\r\n|\r|\n/) ?? [], finding),
    ...detailLines(finding, pathPrefixOf(violation)),
  ]
}

/** The lines below a finding's code frame: its own details, or else its chain. `prefix` goes before each path. */
export function detailLines(finding: Finding, prefix: string): string[] {
  return (
    finding.details?.(prefix) ??
    describeChain(finding.chain?.() ?? [], finding.cycleRank !== undefined, prefix)
  )
}

export const formatHop = ({ file, line, column, target }: Hop, prefix: string = ''): string =>
  `  ${prefix}${file}:${line}:${column} -> ${target}`

function describeChain(chain: readonly Hop[], isCycle: boolean, prefix: string): string[] {
  if (chain.length === 0) return []
  const lines = chain.map((hop) => formatHop(hop, prefix))
  const hidden = lines.length - MAX_HOPS
  if (hidden > 1) lines.splice(MAX_HOPS - TRAILING_HOPS, hidden, `  … ${hidden} more`)
  return [isCycle ? 'The shortest cycle through it:' : 'The shortest chain:', ...lines]
}
