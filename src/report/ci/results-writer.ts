// Tells CI what the checks of one spec find: as annotations, and in the folder that `expect-arch report` reads.
import { appendFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { ask } from '../../facts/stamps'
import { remember, sharedState } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import { printWorkflowCommand } from '../../support/notices'
import { absolute, child, dirname, isAbsolute } from '../../support/paths'
import { whyNotWritten } from '../../support/system/write-errors'
import { annotationOf } from './annotations'
import { digestsOf, fingerprintOf, toReportedRule, type CheckedRule } from './checked-rule'
import type { ResultsHeader, ResultsLine, ReportedRule } from './results'
import { currentSpec, headerFor, resultsFolder, wantsAnnotations, type RunningSpec } from './environment'

/** A test or a suite that ended in failure. */
export interface FailedTest {
  test: object
  name: string
  messages: string[]
}

/** A failed assertion, whose test may yet catch it, or pass when it is tried again. */
interface Held {
  test: object
  failure: string
  outcomes: readonly CheckedRule[]
}

export class ResultsWriter {
  readonly #spec: RunningSpec
  readonly #header: ResultsHeader
  readonly #path: string | undefined
  readonly #annotated = new Set<string>()
  readonly #held: Held[] = []
  readonly #told: string[] = []
  #currentTest: (() => object | undefined) | undefined
  #hasBegun = false

  /** It replaces what an earlier run of the spec has left. */
  constructor(spec: RunningSpec, currentTest?: () => object | undefined) {
    const folder = resultsFolder()
    this.#spec = spec
    this.#header = headerFor(spec)
    this.#currentTest = currentTest
    const name = `expect-arch-${fingerprintOf(`${this.#header.spec}\0${spec.project}`)}.jsonl`
    this.#path = folder && child(absolute(folder), name)
    this.#onDisk((path) => rmSync(path, { force: true }))
  }

  /** Marks the file as a spec, which counts as not checked unless it gets to its end. */
  begin(): void {
    if (this.#hasBegun) return
    this.#hasBegun = true
    this.#onDisk((path) => {
      mkdirSync(dirname(path), { recursive: true })
      writeFileSync(path, `${JSON.stringify(this.#header)}\n`)
    })
    this.#write(() => ({
      files: { [this.#header.spec]: ask('read', this.#spec.path) },
      running: this.#currentTest !== undefined,
    }))
  }

  /** `failure` is the message with which the assertion fails. */
  record(outcomes: readonly CheckedRule[], failure: string | undefined): void {
    this.begin()
    const test = this.#currentTest?.()
    if (failure !== undefined && test) this.#held.push({ test, failure, outcomes })
    else this.#tell(outcomes, failure)
  }

  finish(failed: readonly FailedTest[]): void {
    this.#currentTest = undefined
    if (!this.#hasBegun) return
    // Among concurrent tests the current one may be another, so the message counts too.
    for (const { test, failure, outcomes } of this.#held.splice(0))
      if (failed.some((each) => each.test === test || each.messages.some((text) => text.includes(failure))))
        this.#tell(outcomes, failure)
    for (const { name, messages } of failed) {
      const other = messages.find((text) => !this.#told.some((failure) => text.includes(failure)))
      if (other !== undefined) this.#tell([{ rule: name, problem: other }], undefined)
    }
    this.#write(() => ({ running: false }))
  }

  #tell(outcomes: readonly CheckedRule[], failure: string | undefined): void {
    const { top } = this.#header
    if (failure) this.#told.push(failure)
    for (const outcome of outcomes) {
      const result = toReportedRule(outcome, top)
      this.#write(() => ({ result, ...digestsOf(outcome, top) }))
      if (wantsAnnotations()) this.#annotate(result)
    }
  }

  #annotate(result: ReportedRule): void {
    for (const offence of result.culprits ?? result.offences) {
      const { file, fingerprint } = offence
      if (file.startsWith('../') || isAbsolute(file) || this.#annotated.has(fingerprint)) continue
      this.#annotated.add(fingerprint)
      printWorkflowCommand(annotationOf(result, offence))
    }
  }

  #write(line: () => ResultsLine): void {
    const text = this.#path && `${JSON.stringify(line())}\n`
    this.#onDisk((path) => appendFileSync(path, text!))
  }

  #onDisk(action: (path: string) => void): void {
    try {
      if (this.#path) action(this.#path)
    } catch (error) {
      throw new CannotCheckError(`The results cannot be left in EXPECT_ARCH_REPORT: ${whyNotWritten(error)}`)
    }
  }
}

const journals = (): Map<string, ResultsWriter> => sharedState('journals', () => new Map())
export const isReportWanted = (): boolean => resultsFolder() !== undefined || wantsAnnotations()

/** That of the running spec, if anything is wanted of it. */
export function currentWriter(): ResultsWriter | undefined {
  if (!isReportWanted()) return undefined
  const spec = currentSpec()
  return remember(journals(), spec.path, () => new ResultsWriter(spec))
}

/** For a runner's set-up, which can tell which test is running and will call `finish`. */
export function openWriter(currentTest: () => object | undefined): ResultsWriter {
  const spec = currentSpec()
  const journal = new ResultsWriter(spec, currentTest)
  journals().set(spec.path, journal)
  return journal
}

/** A test file that loads a project is a spec, even if no rule of it is ever reached. */
export function noteSpec(): void {
  if (journals().size > 0) journals().get(currentSpec().path)?.begin()
}
