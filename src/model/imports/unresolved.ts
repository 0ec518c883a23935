import { toArray } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import { areNoticesOn, notify } from '../../support/notices'
import { ancestors, isWithin } from '../../support/paths'
import { describePattern, isPattern, wildcardTest } from '../../support/pattern'
import { plural } from '../../support/text'
import type { Codebase, UnresolvedOptions } from '../codebase'
import type { FileModel } from '../file'
import { adviceFor } from './kept-advice'
import { explainUnknown, type UnknownReceiver } from './unresolved-causes'

/**
 * An import that resolves to nothing may hide a violation, and so may a receiver of unknown type. A check that meets
 * one says so once, or fails.
 */
class UnresolvedTracker {
  readonly #ignored: ((specifier: string) => boolean)[]
  readonly #fails: boolean
  readonly #met = new Set<FileModel | string>()
  #pending: FileModel[] = []
  readonly #receivers = new Map<string, UnknownReceiver>()

  constructor({ ignoreUnresolved = [], onUnresolved = 'warn' }: UnresolvedOptions) {
    if (!isPattern(ignoreUnresolved))
      throw new CannotCheckError(
        'ignoreUnresolved takes a specifier, in which * is any text, a RegExp, or an array.',
      )
    if (onUnresolved !== 'warn' && onUnresolved !== 'fail')
      throw new CannotCheckError(`onUnresolved takes 'warn' or 'fail', not ${describePattern(onUnresolved)}.`)
    this.#ignored = toArray(ignoreUnresolved).map(wildcardTest)
    this.#fails = onUnresolved === 'fail'
  }

  /** The indexes of the file's imports that lead nowhere, and are not known to. */
  linksIn(file: FileModel): number[] {
    return file.unresolvedLinks.filter(
      (at) => !this.#ignored.some((test) => test(file.imports[at]!.specifier)),
    )
  }

  /** Those of them that a check has met so far. */
  notedLinksIn(file: FileModel): number[] {
    return this.#met.has(file) ? this.linksIn(file) : []
  }

  /** `matters` tells the files whose import would change the verdict. */
  noteFile(file: FileModel, matters?: (path: string) => boolean): void {
    if (!file.codebase.hasUnresolved) return
    if (matters) for (const at of this.linksIn(file)) refuseUntraced(file, at, matters)
    if (this.#met.has(file)) return
    this.#met.add(file)
    this.#pending.push(file)
  }

  noteReceiver(receiver: UnknownReceiver): void {
    const id = `${receiver.file.path}:${receiver.line}:${receiver.column} ${receiver.written}`
    if (this.#met.has(id) || this.#ignored.some((test) => test(receiver.written))) return
    this.#met.add(id)
    this.#receivers.set(id, receiver)
  }

  /** What a check met before it failed for another reason is no matter for the next one. */
  discardPending(): void {
    for (const file of this.#pending.splice(0)) this.#met.delete(file)
    for (const id of this.#receivers.keys()) this.#met.delete(id)
    this.#receivers.clear()
  }

  reportPending(): void {
    const imports = this.#pending.flatMap((file) => this.linksIn(file).map((at) => [file, at] as const))
    const receivers = [...this.#receivers.values()]
    if (this.#fails) this.discardPending()
    this.#pending = []
    this.#receivers.clear()
    if (!this.#fails && !areNoticesOn()) return
    const heading = `${plural(imports.length, 'import')} could not be resolved, and may hide a violation:`
    const text = [
      ...(imports.length > 0 ? [heading, ...adviceFor(imports)] : []),
      ...(receivers.length > 0 ? explainUnknown(receivers) : []),
    ].join('\n')
    if (text === '') return
    if (this.#fails) throw new CannotCheckError(text)
    notify(`expect-arch: ${text}`)
  }
}

export function unresolvedTracker(codebase: Codebase): UnresolvedTracker {
  return codebase.memoize('unresolved', () => new UnresolvedTracker(codebase.options))
}

/** An import of a workspace whose entry leads to no source is still an import of some of its sources. */
function refuseUntraced(file: FileModel, at: number, matters: (path: string) => boolean): void {
  const { codebase } = file
  const { expected } = file.targetOf(at)
  const { specifier, line, column } = file.imports[at]!
  const folders = expected === undefined ? [] : ancestors(`/${expected}`).map((folder) => folder.slice(1))
  const home = folders.find((folder) => codebase.has(`${folder}/package.json`))
  if (!home || isWithin(home, file.path)) return
  const isBuilt =
    file.targetOf(at).guess !== undefined || /\/(?:dist|build|out)\//.test(expected!.slice(home.length))
  if (!isBuilt || !codebase.files.some(({ path }) => isWithin(home, path) && matters(path))) return
  throw new CannotCheckError(
    `${file.path}:${line}:${column} imports ${specifier}, which leads to no source of the workspace ${home}, so this rule cannot be checked.\n` +
      'Name its source in the alias option or in a "source" field of its package.json, or list it in ignoreUnresolved.',
  )
}
