// This folder reports to CI. Each spec writes its results to a file in the folder `EXPECT_ARCH_REPORT`
// (`results-writer.ts`). Afterwards `expect-arch report` reads those files (`read-results.ts`), merges them
// (`summary.ts`) and prints them in one of the `formats/`.
//
// This file defines the results file: JSON Lines, with paths from the repository's root. Its field names are
// released.
import type { Position } from '../../support/text'

export const RESULTS_FORMAT = 1
export const RESULTS_FILE = /^expect-arch-\w+\.jsonl$/

/** The first line of a results file. */
export interface ResultsHeader {
  format: number
  spec: string
  /** The Vitest or Jest project, since several projects may run the same spec. */
  project: string
  /** The id of the CI pipeline, if there is one. */
  run?: string
  /** The id of the runner's main process. */
  process: number
  /** A digest of the host name. */
  machine: string
  /** The absolute path of the repository's root. */
  top: string
  started: number
}

export interface ReportedViolation extends Position {
  file: string
  message: string
  /** Lines that explain the violation, such as its chain of imports. */
  details: string[]
  /** Lets a code host track the violation across commits. It changes only when the baseline's key would. */
  fingerprint: string
}

/** The result of one rule in one assertion. */
export interface ReportedRule {
  /** The rule's name, or else its sentence. */
  rule: string
  sentence?: string
  reason?: string
  level: 'error' | 'warning'
  /** The violations that no baseline allows. */
  offences: ReportedViolation[]
  /** A shorter list to show people, in which the violations of each tangle are replaced by its imports to cut. */
  culprits?: ReportedViolation[]
  /** The rule's key in its baseline, and how many violations are frozen there. */
  frozen?: { key: string; count: number }
  /** The error message, if the rule could not be checked. */
  problem?: string
}

/** Any later line of a results file. */
export interface ResultsLine {
  result?: ReportedRule
  /** Digests of the spec and of the files with violations, by path. They reveal a result that is out of date. */
  files?: Record<string, string>
  /** A digest of each checked project's sources, by a digest of the options that loaded it. */
  code?: Record<string, string>
  /** Whether the spec is still running. If the last value in a file is `true`, the spec did not finish. */
  running?: boolean
}

export const locationOf = ({ file, line, column }: ReportedViolation): string => `${file}:${line}:${column}`

export const titleOf = ({ rule, reason }: Pick<ReportedRule, 'rule' | 'reason'>): string =>
  reason ? `${rule}, because ${reason}` : rule
