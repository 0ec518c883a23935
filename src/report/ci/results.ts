// What a run of one spec leaves behind: a file with a JSON value on each line. Its paths start from the repository's top.
import type { Position } from '../../support/text'

export const RESULTS_FORMAT = 1
export const RESULTS_FILE = /^expect-arch-\w+\.jsonl$/

/** The first line. */
export interface ResultsHeader {
  format: number
  spec: string
  /** The runner's project, since several may run one spec. */
  project: string
  /** The pipeline, where CI names one. */
  run?: string
  /** The runner's main process. */
  process: number
  /** A digest of its name. */
  machine: string
  top: string
  started: number
}

export interface ReportedViolation extends Position {
  file: string
  message: string
  /** Its chain, or whatever else explains it. */
  details: string[]
  /** The same for as long as a baseline would take it for the same violation. */
  fingerprint: string
}

/** What one assertion found of one rule. */
export interface ReportedRule {
  /** Its name, or else its sentence. */
  rule: string
  sentence?: string
  reason?: string
  level: 'error' | 'warning'
  /** Without the frozen ones. */
  offences: ReportedViolation[]
  /** What to show people instead, where a tangle's many offences come down to a few imports. */
  culprits?: ReportedViolation[]
  /** How many are frozen, and under which key. */
  frozen?: { key: string; count: number }
  /** Why it failed without a verdict on the code. */
  problem?: string
}

/** Each later line. */
export interface ResultsLine {
  result?: ReportedRule
  /** Digests of the files that a result rests on, by path. */
  files?: Record<string, string>
  /** Digests of the code that was checked, by the request that loaded it. */
  code?: Record<string, string>
  /** Whether more is to come. A file that ends on `true` is of a spec that did not finish. */
  running?: boolean
}

export const locationOf = ({ file, line, column }: ReportedViolation): string => `${file}:${line}:${column}`

export const titleOf = ({ rule, reason }: Pick<ReportedRule, 'rule' | 'reason'>): string =>
  reason ? `${rule}, because ${reason}` : rule
