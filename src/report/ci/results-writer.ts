// Publishes the results of one spec: as GitHub annotations, and in the file that `expect-arch report` reads.
import { appendFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { queryDisk } from '../../facts/stamps'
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

/** A failed assertion that is not published yet, because its test may still catch the error or pass on a retry. */
interface PendingFailure {
  test: object
  failure: string
  checked: readonly CheckedRule[]
}

export class ResultsWriter {
  readonly #spec: RunningSpec
  readonly #header: ResultsHeader
  readonly #path: string | undefined
  readonly #annotated = new Set<string>()
  readonly #pending: PendingFailure[] = []
  readonly #publishedFailures: string[] = []
  #currentTest: (() => object | undefined) | undefined
  #hasBegun = false

  /** Deletes the results of the spec's previous run. */
  constructor(spec: RunningSpec, currentTest?: () => object | undefined) {
    const folder = resultsFolder()
    this.#spec = spec
    this.#header = headerFor(spec)
    this.#currentTest = currentTest
    const name = `expect-arch-${fingerprintOf(`${this.#header.spec}\0${spec.project}`)}.jsonl`
    this.#path = folder && child(absolute(folder), name)
    this.#withFile((path) => rmSync(path, { force: true }))
  }

  /** Starts the results file. From now on the spec is reported as unfinished, unless `finish` is called. */
  begin(): void {
    if (this.#hasBegun) return
    this.#hasBegun = true
    this.#withFile((path) => {
      mkdirSync(dirname(path), { recursive: true })
      writeFileSync(path, `${JSON.stringify(this.#header)}\n`)
    })
    this.#write(() => ({
      files: { [this.#header.spec]: queryDisk('read', this.#spec.path) },
      running: this.#currentTest !== undefined,
    }))
  }

  /** Records one assertion. `failure` is its message, if it failed. */
  record(checked: readonly CheckedRule[], failure: string | undefined): void {
    this.begin()
    const test = this.#currentTest?.()
    if (failure !== undefined && test) this.#pending.push({ test, failure, checked })
    else this.#publish(checked, failure)
  }

  /** Publishes the pending failures whose tests did fail, and any other error that failed a test. */
  finish(failed: readonly FailedTest[]): void {
    this.#currentTest = undefined
    if (!this.#hasBegun) return
    // With concurrent tests the "current" test may be the wrong one, so match by message as well.
    for (const { test, failure, checked } of this.#pending.splice(0))
      if (failed.some((each) => each.test === test || each.messages.some((text) => text.includes(failure))))
        this.#publish(checked, failure)
    for (const { name, messages } of failed) {
      const other = messages.find(
        (text) => !this.#publishedFailures.some((failure) => text.includes(failure)),
      )
      if (other !== undefined) this.#publish([{ rule: name, problem: other }], undefined)
    }
    this.#write(() => ({ running: false }))
  }

  #publish(checked: readonly CheckedRule[], failure: string | undefined): void {
    const { top } = this.#header
    if (failure) this.#publishedFailures.push(failure)
    for (const rule of checked) {
      const result = toReportedRule(rule, top)
      this.#write(() => ({ result, ...digestsOf(rule, top) }))
      if (wantsAnnotations()) this.#annotate(result)
    }
  }

  #annotate(result: ReportedRule): void {
    for (const violation of result.culprits ?? result.offences) {
      const { file, fingerprint } = violation
      if (file.startsWith('../') || isAbsolute(file) || this.#annotated.has(fingerprint)) continue
      this.#annotated.add(fingerprint)
      printWorkflowCommand(annotationOf(result, violation))
    }
  }

  #write(line: () => ResultsLine): void {
    const text = this.#path && `${JSON.stringify(line())}\n`
    this.#withFile((path) => appendFileSync(path, text!))
  }

  #withFile(action: (path: string) => void): void {
    try {
      if (this.#path) action(this.#path)
    } catch (error) {
      throw new CannotCheckError(
        `Cannot write the results to the folder in EXPECT_ARCH_REPORT: ${whyNotWritten(error)}`,
      )
    }
  }
}

const writers = (): Map<string, ResultsWriter> => sharedState('results writers', () => new Map())
export const isReportWanted = (): boolean => resultsFolder() !== undefined || wantsAnnotations()

/** The writer for the running spec, or `undefined` if neither results nor annotations are wanted. */
export function currentWriter(): ResultsWriter | undefined {
  if (!isReportWanted()) return undefined
  const spec = currentSpec()
  return remember(writers(), spec.path, () => new ResultsWriter(spec))
}

/** Called by the Vitest and Jest setup files, which know the current test and call `finish` at the end. */
export function openWriter(currentTest: () => object | undefined): ResultsWriter {
  const spec = currentSpec()
  const writer = new ResultsWriter(spec, currentTest)
  writers().set(spec.path, writer)
  return writer
}

const loadListener = (): { notify?: () => void } => sharedState('load listener', () => ({}))

/** For a runner's set-up file. It replaces the listener of the previous test file. */
export function whenProjectLoads(notify: () => void): void {
  loadListener().notify = notify
}

/** Called by `loadProject`: a test file that loads a project counts as a spec, even if it never reaches a rule. */
export function noteSpec(): void {
  loadListener().notify?.()
  if (writers().size > 0) writers().get(currentSpec().path)?.begin()
}
