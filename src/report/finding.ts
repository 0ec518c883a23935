// What a check found, as data.
import type { Codebase } from '../model/codebase'
import type { FileModel } from '../model/file'
import type { Hop } from '../model/imports/import-graph'
import type { Position } from '../support/text'

/**
 * One place where a rule is broken. `file` is relative to the project's root.
 * @example rule.evaluate().violations.map(({ file, line }) => `${file}:${line}`)
 */
export interface Violation extends Position {
  file: string
  message: string
  /** The imports of an indirect dependency, or of the shortest cycle through this one. */
  chain?: Hop[]
  /** For a crash at load, the change that ends it. */
  fix?: string
}

/** What a baseline knows a finding by. It holds no line, and no path outside `file` and `target`. */
export interface FindingKey {
  file: string
  key: string
  /** Keys that a released version gave the same finding. An entry with one of them still covers it. */
  formerKeys?: string[]
  target?: string
  typeOnly?: boolean
  /** A number that is over its limit, and may only fall. */
  count?: number
}

export interface Finding extends FindingKey, Position {
  message: string
  /** It concerns a whole file or folder, so there is no code to show. */
  whole?: boolean
  chain?(): Hop[]
  /** Lines that follow its code, in place of its chain. `prefix` goes before each path. */
  details?(prefix: string): string[]
  /** The change that ends it, as a sentence. Findings are shown together if it is the same when worded `forAll`. */
  fix?(prefix: string, forAll?: boolean): string
  /** Its chain is a cycle. Those on a component's shortest cycle have a lower rank, and come first. */
  cycleRank?: number
}

/** A finding, with the project that its paths belong to. */
export interface RuleViolation {
  finding: Finding
  codebase: Codebase
  /** The files of the rule's subject. A finding may lie outside them. */
  subjectFiles?(): ReadonlySet<FileModel>
}
