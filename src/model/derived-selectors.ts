// The recipes behind `.files()`, `.classes()`, `.methods()` and their like.
import type { DeclarationKind } from '../facts/declarations'
import { CannotCheckError } from '../support/errors'
import { describePattern, type Pattern } from '../support/pattern'
import type { Codebase } from './codebase'
import type { DeclarationModel } from './declaration'
import type { ElementModel } from './element'
import type { FileModel } from './file'
import { CALLABLE_KINDS } from './kinds'
import type { LayerModel } from './layer'
import { outlineOf } from './names/outline'
import { assertReadable } from './readable'
import { deriveSelector, narrowToPattern, type Selector } from './selector'

/** `noun` starts its label. */
export function filesIn(
  codebase: Codebase,
  outer: Selector<FileModel>,
  noun: string,
  pattern: Pattern | undefined,
): Selector<FileModel> {
  const places = [
    pattern === undefined ? '' : describePattern(pattern),
    outer.label.replace(/^files(?: in |$)/, ''),
  ]
  const label = [noun, ...places.filter(Boolean)].join(' in ')
  return pattern === undefined ? { ...outer, label } : narrowToPattern(codebase, outer, pattern, label)
}

/** The files of a selection of files or of layers. */
export function filesHeldBy(recipe: Selector<ElementModel>): Selector<FileModel> {
  const { kinds, label } = recipe
  if (kinds.includes('file')) return recipe as Selector<FileModel>
  if (!kinds.includes('layer'))
    throw new CannotCheckError(`${label} are declarations, and hold no files to select from.`)
  return deriveSelector(recipe as Selector<LayerModel>, { label, kinds: ['file'] }, label, (layers) => [
    ...new Set(layers.flatMap((layer) => layer.files.list())),
  ])
}

export function declarationsIn(
  files: Selector<FileModel>,
  kinds: readonly DeclarationKind[],
): Selector<DeclarationModel> {
  return deriveSelector(files, { label: files.label, kinds }, 'files', (list) => {
    assertReadable(list)
    return outlineOf(list, kinds)
  })
}

export function membersOf(
  recipe: Selector<ElementModel>,
  noun: string,
  kinds: readonly DeclarationKind[],
  keep: (member: DeclarationModel) => boolean = () => true,
): Selector<DeclarationModel> {
  if (!recipe.kinds.some((each) => /^(?:class|interface|typeAlias|enum)$/.test(each))) {
    throw new CannotCheckError(`${recipe.label} have no ${noun}. Select classes or interfaces first.`)
  }
  const own = { label: `${noun} of ${recipe.label}`, kinds }
  return deriveSelector(recipe as Selector<DeclarationModel>, own, recipe.label, (owners) =>
    owners.flatMap((owner) => owner.members.filter((member) => kinds.includes(member.kind) && keep(member))),
  )
}

export function parametersOf(recipe: Selector<ElementModel>): Selector<DeclarationModel> {
  if (!recipe.kinds.some((each) => (CALLABLE_KINDS as readonly string[]).includes(each)))
    throw new CannotCheckError(`${recipe.label} have no parameters. Select functions or methods first.`)
  const own = { label: `parameters of ${recipe.label}`, kinds: ['parameter' as const] }
  return deriveSelector(recipe as Selector<DeclarationModel>, own, recipe.label, (owners) =>
    owners.flatMap((owner) => owner.signatures().flat()),
  )
}
