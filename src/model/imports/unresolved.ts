import { toArray } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import { areNoticesOn, notify } from '../../support/notices'
import { ancestors, isWithin } from '../../support/paths'
import { describePattern, isPattern, wildcardTest } from '../../support/pattern'
import { plural } from '../../support/text'
import type { Codebase, UnresolvedOptions } from '../codebase'
import type { FileModel } from '../file'
import { cachedAdviceFor } from './cached-advice'
import { explainUnknown, type UnknownReceiver } from './unresolved-causes'

/**
 * An unresolved import may hide a violation, and so may a member access on a value of unknown type. A check notes what
 * it looks at. When it is done, all that is unresolved there is reported once, as a notice or an error.
 */
class UnresolvedTracker {
  readonly #ignored: ((specifier: string) => boolean)[]
  readonly #fails: boolean
  readonly #noted = new Set<FileModel | string>()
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

  /** The file's unresolved links, without those that `ignoreUnresolved` lists. */
  linksIn(file: FileModel): number[] {
    return file.unresolvedLinks.filter(
      (at) => !this.#ignored.some((test) => test(file.imports[at]!.specifier)),
    )
  }

  /** The same, if a check has looked at the file so far. */
  notedLinksIn(file: FileModel): number[] {
    return this.#noted.has(file) ? this.linksIn(file) : []
  }

  /** Notes that a check has looked at a file's imports. `affectsVerdict` tells which targets would change its result. */
  noteFile(file: FileModel, affectsVerdict?: (path: string) => boolean): void {
    if (!file.codebase.hasUnresolved) return
    if (affectsVerdict) for (const at of this.linksIn(file)) refuseIfUnbuilt(file, at, affectsVerdict)
    if (this.#noted.has(file)) return
    this.#noted.add(file)
    this.#pending.push(file)
  }

  noteReceiver(receiver: UnknownReceiver): void {
    const id = `${receiver.file.path}:${receiver.line}:${receiver.column} ${receiver.written}`
    if (this.#noted.has(id) || this.#ignored.some((test) => test(receiver.written))) return
    this.#noted.add(id)
    this.#receivers.set(id, receiver)
  }

  /** For a check that has failed for another reason: what it noted must not be reported with the next one. */
  discardPending(): void {
    for (const file of this.#pending.splice(0)) this.#noted.delete(file)
    for (const id of this.#receivers.keys()) this.#noted.delete(id)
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
      ...(imports.length > 0 ? [heading, ...cachedAdviceFor(imports)] : []),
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

/** An import of a workspace without a known source still uses some of its files. If they matter, no verdict is safe. */
function refuseIfUnbuilt(file: FileModel, at: number, affectsVerdict: (path: string) => boolean): void {
  const { codebase } = file
  const { expected } = file.targetOf(at)
  const { specifier, line, column } = file.imports[at]!
  const folders = expected === undefined ? [] : ancestors(`/${expected}`).map((folder) => folder.slice(1))
  const workspace = folders.find((folder) => codebase.has(`${folder}/package.json`))
  if (!workspace || isWithin(workspace, file.path)) return
  const isBuildOutput =
    file.targetOf(at).guess !== undefined || /\/(?:dist|build|out)\//.test(expected!.slice(workspace.length))
  if (!isBuildOutput) return
  if (!codebase.files.some(({ path }) => isWithin(workspace, path) && affectsVerdict(path))) return
  throw new CannotCheckError(
    `${file.path}:${line}:${column} imports ${specifier}, which leads to no source of the workspace ${workspace}, so this rule cannot be checked.\n` +
      'Name its source in the alias option or in a "source" field of its package.json, or list it in ignoreUnresolved.',
  )
}
