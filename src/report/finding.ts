// This folder turns what rules find into output: failure messages here, CI reports in `ci/`, and the drawings of
// `expect-arch graph` in `picture/`. All of it starts from the types in this file.
//
// A condition returns *findings* as the evidence for its verdict, such as "imports db from data/db.ts". A finding
// that breaks a rule is a *violation*. Its *key* identifies it in a baseline.
import type { Codebase } from '../model/codebase'
import type { FileModel } from '../model/file'
import type { Hop } from '../model/imports/import-graph'
import type { Position } from '../support/text'

/**
 * One place where a rule is broken, as plain data.
 * @example rule.evaluate().violations.map(({ file, line }) => `${file}:${line}`)
 */
export interface Violation extends Position {
  /** The path from the project's root. @example violation.file // 'src/ui/cart.ts' */
  file: string
  /** Says what is wrong there. @example violation.message // 'imports db from src/data/db.ts' */
  message: string
  /**
   * For an indirect dependency or a cycle: the shortest chain of imports.
   * @example violation.chain?.map((hop) => hop.target)
   */
  chain?: Hop[]
  /** For `loadSafely`: the change that fixes the crash, as a sentence. @example console.log(violation.fix) */
  fix?: string
}

/**
 * The fields that identify a finding in a baseline. They must survive edits and moves, so they hold no line number,
 * and no path except in `file` and `target`.
 */
export interface FindingKey {
  file: string
  /** For example `imports db`. Released baselines store this text, so it must never change. */
  key: string
  /** Keys that earlier releases gave the same finding. A baseline entry with one of them still matches. */
  formerKeys?: string[]
  /** The other file that is involved, usually the imported one. */
  target?: string
  typeOnly?: boolean
  /** A measured number that is over its limit. The baseline stores it, and fails if it grows. */
  count?: number
}

export interface Finding extends FindingKey, Position {
  message: string
  /** True if the finding is about a whole file or folder, so that there is no line of code to show. */
  whole?: boolean
  /** The imports that lead to the target. Computed on demand, since that takes a search. */
  chain?(): Hop[]
  /** Lines to print below the code frame, instead of the chain. `prefix` goes before each path. */
  details?(prefix: string): string[]
  /** The suggested fix, as a sentence. With `forAll` it leaves out this file, so that findings can be grouped by it. */
  fix?(prefix: string, forAll?: boolean): string
  /** Set if the chain is a cycle. Findings on a tangle's shortest cycle have a lower rank, and are listed first. */
  cycleRank?: number
}

/** A finding that breaks a rule, with the project that its paths belong to. Users get it as a `Violation`. */
export interface RuleViolation {
  finding: Finding
  codebase: Codebase
  /** The files of the rule's subject. A finding may lie outside them. */
  subjectFiles?(): ReadonlySet<FileModel>
}
