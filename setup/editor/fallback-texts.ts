// In a test, a file with a syntax error stops every rule that needs it. In an editor some file is always half
// written, so the rules are checked with an earlier text of that file: the last one that parsed, or else the one in git.
import type { FileModel } from '../../src/model/file'
import { git } from '../../src/support/git/run'
import { basename, dirname } from '../../src/support/paths'
import { Evaluation, type EditorSettings } from './evaluation'

/** Enough for the files open in an editor, without keeping every file of an `eslint .` run in memory. */
const MAX_TEXTS = 100

const hasSyntaxError = ({ record }: FileModel): boolean => record.fault?.line !== undefined

const unparsedIn = ({ codebases }: Evaluation): FileModel[] =>
  codebases.flatMap(({ all }) => all.filter(hasSyntaxError))

export class FallbackTexts {
  /** The last text of each linted file that could be parsed, least recently linted first. */
  readonly #parsed = new Map<string, string>()
  readonly #replaced = new WeakMap<Evaluation, Set<string>>()

  evaluate(settings: EditorSettings, texts: Record<string, string>): Evaluation {
    const direct = new Evaluation(settings, texts)
    const blocking =
      direct.errors.length > 0 ? unparsedIn(direct).filter(({ record }) => !record.excluded) : []
    if (blocking.length === 0) return direct

    const fallbacks = Object.fromEntries(
      blocking.map(({ diskPath }) => [diskPath, this.#earlierText(diskPath)]),
    )
    let retry = new Evaluation(settings, { ...texts, ...fallbacks })
    // The text in git may be as broken as the one on disk.
    const broken = unparsedIn(retry).filter(({ diskPath }) => diskPath in fallbacks)
    for (const { diskPath } of broken) fallbacks[diskPath] = ''
    if (broken.length > 0) retry = new Evaluation(settings, { ...texts, ...fallbacks })
    if (String(retry.errors) === String(direct.errors)) return direct

    this.#replaced.set(retry, new Set(Object.keys(fallbacks)))
    const [first, ...others] = new Set(blocking.map(({ fault }) => fault))
    const more = others.length > 0 ? ` (and ${others.length} more)` : ''
    retry.notices.push(`The rules were checked without the latest edits of a file, because ${first}${more}`)
    return retry
  }

  /** Whether the evaluation used an earlier text of this file. Its positions then do not apply to the current text. */
  usedFallback(evaluation: Evaluation, path: string): boolean {
    return this.#replaced.get(evaluation)?.has(path) === true
  }

  /** Keeps a linted text if it could be parsed. */
  rememberText(evaluation: Evaluation, path: string, text: string): void {
    const [file] = evaluation.filesAt(path)
    if (!file || file.record.fault || this.usedFallback(evaluation, path)) return
    this.#parsed.delete(path)
    this.#parsed.set(path, text)
    if (this.#parsed.size > MAX_TEXTS) this.#parsed.delete(this.#parsed.keys().next().value!)
  }

  /** A file that has no earlier text is new, and counts as empty. */
  #earlierText(path: string): string {
    return this.#parsed.get(path) ?? git(dirname(path), ['show', `HEAD:./${basename(path)}`]) ?? ''
  }
}
