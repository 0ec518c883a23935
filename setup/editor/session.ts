// Decides when the rules are evaluated. ESLint shows a plugin one file at a time, and never says when a run starts or
// ends. Yet `eslint .` must evaluate only once, and each request from an editor must see every edit since the last one.
import { readFileSync } from 'node:fs'
import { performance } from 'node:perf_hooks'
import { queryDisk } from '../../src/facts/stamps'
import { realPath } from '../../src/loader/options'
import { remember } from '../../src/support/collections'
import { attempt } from '../../src/support/errors'
import { basename, isSourceFile, relative } from '../../src/support/paths'
import { decode } from '../../src/support/text'
import type { LintedSource } from './allow-comment'
import { callStack } from './call-stack'
import type { Evaluation, EditorSettings } from './evaluation'
import { onFirstLine, reportsIn, type ReportsByLevel } from './reports'
import { FallbackTexts } from './fallback-texts'

/** A process that was idle for this long was waiting for a person, so the next file starts a new run. */
const PAUSE_MS = 1000
/** The time that a run may spend on checking the disk for edits: a fixed amount, plus a share of the run's duration. */
const CHECK_BUDGET_MS = 100
const CHECK_BUDGET_SHARE = 1 / 100

/** Matches a disable comment on the first line, which would hide the messages that are reported there. */
const DISABLE_COMMENT = /^.*lint-disable(?:-line)?[ \t]*(?:\*\/|--|\r?(?:\n|$)|.*expect-arch)/

/**
 * For each `rules` function, the digests of its modules when it first ran. Node never reloads a module, so an edit
 * needs a restart.
 */
const loadedModules = new WeakMap<EditorSettings['rules'], Map<string, string>>()

/** The files of one command, or the one file of an editor's request. */
class LintRun {
  readonly files = new Set<string>()
  /** A message that belongs to no file is shown once in a run. This maps it to the file that shows it. */
  readonly shownIn = new Map<string, string>()
  readonly #start = performance.now()
  #checkingMs = 0
  #saved: Evaluation | undefined

  /**
   * The evaluation of the saved files. Two quick calls of `lintFiles` look like one run, so it checks for edits while
   * its time budget lasts.
   */
  saved(evaluate: () => Evaluation): Evaluation {
    const now = performance.now()
    if (this.#saved && this.#checkingMs < CHECK_BUDGET_MS + (now - this.#start) * CHECK_BUDGET_SHARE) {
      if (!this.#saved.isCurrent()) this.#saved = undefined
      this.#checkingMs += performance.now() - now
    }
    return (this.#saved ??= evaluate())
  }
}

export class LintSession {
  readonly #fallbacks = new FallbackTexts()
  #run = new LintRun()
  #idle = 0

  constructor(private readonly settings: EditorSettings) {}

  /** Checks a file with this text. `isSameFile` says that the previous call was for another script block of this file. */
  lint(filename: string, source: LintedSource, isSameFile: boolean = false): ReportsByLevel {
    const { text } = source
    if (basename(filename) === '__placeholder__.js')
      return (level) => (level === 'errors' ? [onFirstLine(text, NO_NAME)] : [])
    if (!isSourceFile(filename)) return () => []
    const path = realPath(filename)
    const isSaved = isOnDisk(path, text)
    const run = isSameFile ? this.#run : this.#runFor(path, isSaved)
    const evaluate = (): Evaluation => this.#evaluate(isSaved ? {} : { [path]: text })
    const evaluation = isSaved ? run.saved(evaluate) : evaluate()
    const own = this.#fallbacks.usedFallback(evaluation, path) ? [] : reportsIn(evaluation, path, source)
    this.#fallbacks.rememberText(evaluation, path, text)

    const isFirstToShow = (message: string): boolean => {
      if (!run.shownIn.has(message) && DISABLE_COMMENT.test(text)) return true
      return remember(run.shownIn, message, () => path) === path
    }
    return (level) => [
      ...(level === 'warnings' ? [] : evaluation[level])
        .filter(isFirstToShow)
        .map((each) => onFirstLine(text, each)),
      ...own.filter((report) => report.level === level),
    ]
  }

  #runFor(path: string, isSaved: boolean): LintRun {
    const { idle } = performance.eventLoopUtilization()
    const isNew =
      idle - this.#idle > PAUSE_MS ||
      // Seeing a saved file again means a new run. With --fix, the same run returns to a file, but with unsaved text.
      (isSaved && this.#run.files.has(path)) ||
      callStack().some(({ name }) => name === 'lintText')
    this.#idle = idle
    if (isNew) this.#run = new LintRun()
    this.#run.files.add(path)
    return this.#run
  }

  #evaluate(texts: Record<string, string>): Evaluation {
    const { rules, cwd } = this.settings
    const evaluation = this.#fallbacks.evaluate(this.settings, texts)
    const digests = remember(loadedModules, rules, () => new Map())
    for (const module of evaluation.modules) {
      const digest = queryDisk('read', module)
      if (remember(digests, module, () => digest) !== digest)
        evaluation.notices.push(
          `${relative(cwd, module)} has changed, and ESLint still checks the rules that it had before. Restart ESLint.`,
        )
    }
    return evaluation
  }
}

const NO_NAME = 'No rule can be checked: this text has no file name. Pass --stdin-filename, or filePath.'

/** ESLint reads every file as UTF-8, and an editor in its own encoding. */
function isOnDisk(path: string, text: string): boolean {
  const bytes = attempt(() => readFileSync(path))
  return bytes !== undefined && (decode(bytes) === text || bytes.toString() === text)
}
