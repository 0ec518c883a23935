// In a test, a file that cannot be parsed stops every rule that needs it. In an editor some file is always half
// written, so the rules are checked with an earlier text of that file standing in for it.
import type { FileModel } from '../../src/model/file'
import { git } from '../../src/support/git/run'
import { basename, dirname } from '../../src/support/paths'
import { Evaluation, type EditorSettings } from './evaluation'

/** An editor has few files open. A run over a repository must not keep the text of each. */
const MOST_TEXTS = 100

const hasSyntaxError = ({ record }: FileModel): boolean => record.fault?.line !== undefined

const unparsedIn = ({ codebases }: Evaluation): FileModel[] =>
  codebases.flatMap(({ all }) => all.filter(hasSyntaxError))

export class FallbackTexts {
  /** The last text of each file that was linted and could be parsed. Least recently linted first. */
  readonly #parsed = new Map<string, string>()
  readonly #replaced = new WeakMap<Evaluation, Set<string>>()

  evaluate(settings: EditorSettings, texts: Record<string, string>): Evaluation {
    const plain = new Evaluation(settings, texts)
    const blocking = plain.errors.length > 0 ? unparsedIn(plain).filter(({ record }) => !record.excluded) : []
    if (blocking.length === 0) return plain

    const standIns = Object.fromEntries(
      blocking.map(({ diskPath }) => [diskPath, this.#earlierText(diskPath)]),
    )
    let second = new Evaluation(settings, { ...texts, ...standIns })
    // The text in git may be as broken as the one on disk.
    const broken = unparsedIn(second).filter(({ diskPath }) => diskPath in standIns)
    for (const { diskPath } of broken) standIns[diskPath] = ''
    if (broken.length > 0) second = new Evaluation(settings, { ...texts, ...standIns })
    if (String(second.errors) === String(plain.errors)) return plain

    this.#replaced.set(second, new Set(Object.keys(standIns)))
    const [first, ...others] = new Set(blocking.map(({ fault }) => fault))
    const more = others.length > 0 ? ` (and ${others.length} more)` : ''
    second.notices.push(
      `A file has a syntax error, so the rules were checked without its latest edits: ${first}${more}`,
    )
    return second
  }

  /** Whether the evaluation had another text for this file, so that its places mean nothing in the real one. */
  usedFallback(evaluation: Evaluation, path: string): boolean {
    return this.#replaced.get(evaluation)?.has(path) === true
  }

  /** Keeps a linted text if it could be parsed. */
  rememberText(evaluation: Evaluation, path: string, text: string): void {
    const [file] = evaluation.filesAt(path)
    if (!file || file.record.fault || this.usedFallback(evaluation, path)) return
    this.#parsed.delete(path)
    this.#parsed.set(path, text)
    if (this.#parsed.size > MOST_TEXTS) this.#parsed.delete(this.#parsed.keys().next().value!)
  }

  /** A file that has no earlier text is new, and counts as empty. */
  #earlierText(path: string): string {
    return this.#parsed.get(path) ?? git(dirname(path), ['show', `HEAD:./${basename(path)}`]) ?? ''
  }
}
