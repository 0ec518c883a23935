// The selectors behind `.files()`, `.classes()`, `.methods()` and the like, which select from another selection.
import type { DeclarationKind } from '../facts/declarations'
import { CannotCheckError } from '../support/errors'
import { describePattern, type Pattern } from '../support/pattern'
import type { Codebase } from './codebase'
import type { DeclarationModel } from './declaration'
import type { ElementModel } from './element'
import type { FileModel } from './file'
import { CALLABLE_KINDS } from './kinds'
import type { LayerModel } from './layer'
import { assertReadable } from './readable'
import { deriveSelector, narrowToPattern, type Selector } from './selector'

/** The files of `outer` that match a pattern. `noun` starts the label, as in "classes in src/ui". */
export function filesIn(
  codebase: Codebase,
  outer: Selector<FileModel>,
  noun: string,
  pattern: Pattern | undefined,
): Selector<FileModel> {
  const own = pattern === undefined ? '' : describePattern(pattern)
  const label = [noun, ...[own, outer.label.replace(/^files(?: in |$)/, '')].filter(Boolean)].join(' in ')
  return pattern === undefined ? { ...outer, label } : narrowToPattern(codebase, outer, pattern, label)
}

/** The files of a selection of files or of layers. */
export function filesHeldBy(selector: Selector<ElementModel>): Selector<FileModel> {
  const { kinds, label } = selector
  if (kinds.includes('file')) return selector as Selector<FileModel>
  if (!kinds.includes('layer'))
    throw new CannotCheckError(`${label} are declarations, and hold no files to select from.`)
  return deriveSelector(selector as Selector<LayerModel>, { label, kinds: ['file'] }, label, (layers) => [
    ...new Set(layers.flatMap((layer) => layer.files.list())),
  ])
}

export function declarationsIn(
  files: Selector<FileModel>,
  kinds: readonly DeclarationKind[],
): Selector<DeclarationModel> {
  return deriveSelector(files, { label: files.label, kinds }, 'files', (list) => {
    assertReadable(list)
    return list.flatMap((file) =>
      file.declarations.filter(
        (each): each is DeclarationModel =>
          each !== undefined && kinds.includes(each.kind) && !each.fact.anonymous,
      ),
    )
  })
}

export function membersOf(
  selector: Selector<ElementModel>,
  noun: string,
  kinds: readonly DeclarationKind[],
  keep: (member: DeclarationModel) => boolean = () => true,
): Selector<DeclarationModel> {
  if (!selector.kinds.some((each) => /^(?:class|interface|typeAlias|enum)$/.test(each))) {
    throw new CannotCheckError(`${selector.label} have no ${noun}. Select classes or interfaces first.`)
  }
  const own = { label: `${noun} of ${selector.label}`, kinds }
  return deriveSelector(selector as Selector<DeclarationModel>, own, selector.label, (owners) =>
    owners.flatMap((owner) => owner.members.filter((member) => kinds.includes(member.kind) && keep(member))),
  )
}

export function parametersOf(selector: Selector<ElementModel>): Selector<DeclarationModel> {
  if (!selector.kinds.some((each) => (CALLABLE_KINDS as readonly string[]).includes(each)))
    throw new CannotCheckError(`${selector.label} have no parameters. Select functions or methods first.`)
  const own = { label: `parameters of ${selector.label}`, kinds: ['parameter' as const] }
  return deriveSelector(selector as Selector<DeclarationModel>, own, selector.label, (owners) =>
    owners.flatMap((owner) => owner.signatures().flat()),
  )
}
