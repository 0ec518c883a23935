// When the rules are evaluated. ESLint shows a plugin one file at a time, and never says that a run starts or ends.
// A run over many files must evaluate once, and a request from an editor must see every edit since the last one.
import { readFileSync } from 'node:fs'
import { performance } from 'node:perf_hooks'
import { ask } from '../../src/facts/stamps'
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

/** A process that has had nothing to do for so long was waiting for a person. */
const PAUSE_MS = 1000
/** Within a run, looking for edits may take this long, plus a share of the run's time. */
const FREE_LOOKING_MS = 100
const LOOKING_SHARE = 1 / 100

/** A comment on the first line that would hide what we report there. */
const DISABLES_US = /^.*lint-disable(?:-line)?[ \t]*(?:\*\/|--|\r?(?:\n|$)|.*expect-arch)/

/** For each function, the digests that its modules had when it first ran. Node never loads a module again. */
const loadedModules = new WeakMap<EditorSettings['rules'], Map<string, string>>()

/** The files of one command, or the one file of an editor's request. */
class LintRun {
  readonly files = new Set<string>()
  /** For each message that belongs to no one file, the file that shows it. */
  readonly shownIn = new Map<string, string>()
  readonly #start = performance.now()
  #looking = 0
  #saved: Evaluation | undefined

  /** The evaluation of the files as they are saved. Two quick calls of `lintFiles` pass for one run, so it may look. */
  saved(evaluate: () => Evaluation): Evaluation {
    const now = performance.now()
    if (this.#saved && this.#looking < FREE_LOOKING_MS + (now - this.#start) * LOOKING_SHARE) {
      if (!this.#saved.isCurrent()) this.#saved = undefined
      this.#looking += performance.now() - now
    }
    return (this.#saved ??= evaluate())
  }
}

export class LintSession {
  readonly #standIns = new FallbackTexts()
  #run = new LintRun()
  #idle = 0

  constructor(private readonly settings: EditorSettings) {}

  /** Checks a file with this text. `goesOn` says that the last call was for another part of the same file. */
  lint(given: string, source: LintedSource, goesOn: boolean = false): ReportsByLevel {
    const { text } = source
    if (basename(given) === '__placeholder__.js')
      return (level) => (level === 'errors' ? [onFirstLine(text, NO_NAME)] : [])
    if (!isSourceFile(given)) return () => []
    const path = realPath(given)
    const isSaved = isOnDisk(path, text)
    const run = goesOn ? this.#run : this.#runFor(path, isSaved)
    const evaluate = (): Evaluation => this.#evaluate(isSaved ? {} : { [path]: text })
    const evaluation = isSaved ? run.saved(evaluate) : evaluate()
    const own = this.#standIns.usedFallback(evaluation, path) ? [] : reportsIn(evaluation, path, source)
    this.#standIns.rememberText(evaluation, path, text)

    const isFirstToShow = (message: string): boolean => {
      if (!run.shownIn.has(message) && DISABLES_US.test(text)) return true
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
      // With --fix, one run comes back to a file with its fixed text.
      (isSaved && this.#run.files.has(path)) ||
      callStack().some(({ name }) => name === 'lintText')
    this.#idle = idle
    if (isNew) this.#run = new LintRun()
    this.#run.files.add(path)
    return this.#run
  }

  #evaluate(texts: Record<string, string>): Evaluation {
    const { rules, cwd } = this.settings
    const evaluation = this.#standIns.evaluate(this.settings, texts)
    const digests = remember(loadedModules, rules, () => new Map())
    for (const module of evaluation.modules) {
      const digest = ask('read', module)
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
