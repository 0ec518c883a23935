// One violation as text: its place as a terminal can open it, its code, and its chain.
import type { Codebase } from '../model/codebase'
import type { Hop } from '../model/imports/import-graph'
import { attempt } from '../support/errors'
import { absolute, child, isWithin, relative } from '../support/paths'
import { codeFrame } from './code-frame'
import type { RuleViolation, Finding } from './finding'

const MOST_HOPS = 16
const LAST_HOPS = 4

/** Whether its paths cannot be given from the current folder. */
export function isOutsideCwd({ root, user }: Codebase): boolean {
  return !user && !isWithin(absolute('.'), root)
}

/** What leads from the current folder to its project's root. */
export function pathPrefixOf({ codebase }: RuleViolation): string {
  return codebase.user || isOutsideCwd(codebase) ? '' : relative(absolute('.'), child(codebase.root, ''))
}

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

/** The lines that follow its code, such as its chain. `prefix` goes before each path. */
export function detailLines(finding: Finding, prefix: string): string[] {
  return (
    finding.details?.(prefix) ??
    describeChain(finding.chain?.() ?? [], finding.cycleRank !== undefined, prefix)
  )
}

function describeChain(chain: readonly Hop[], isCycle: boolean, prefix: string): string[] {
  if (chain.length === 0) return []
  const lines = chain.map(
    ({ file, line, column, target }) => `  ${prefix}${file}:${line}:${column} -> ${target}`,
  )
  const hidden = lines.length - MOST_HOPS
  if (hidden > 1) lines.splice(MOST_HOPS - LAST_HOPS, hidden, `  … ${hidden} more`)
  return [isCycle ? 'The shortest cycle through it:' : 'The shortest chain:', ...lines]
}
