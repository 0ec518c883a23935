// Conditions on an element's name and location.
import { rejectExtra } from '../language/arguments/checks'
import { toTextMatcher, type Text } from '../language/arguments/text'
import type { Condition } from '../language/define/condition'
import { defineCondition, predicate } from '../language/define/define'
import { verdict } from '../language/define/verdicts'
import type { Declaration } from '../language/subjects/file-and-declaration'
import type { Place } from '../language/subjects/place'
import type { Element } from '../language/subjects/selection'
import { bindTarget, describeTarget, fingerprintTarget } from '../language/subjects/target'
import type { DeclarationModel } from '../model/declaration'
import { ALL_KINDS, TOP_KINDS } from '../model/kinds'
import { CannotCheckError } from '../support/errors'

const withoutExtension = (name: string): string => name.replace(/(?:\.d)?\.[^.]+$/, '')

/**
 * The name matches. A file's name may match with or without its extension.
 * @example expect(project.interfaces()).toHaveName(startingWith('I'))
 */
export function haveName(name: Text): Condition<Element> {
  rejectExtra('haveName', arguments)
  const {
    description,
    matches,
    matchesFile = (text): boolean => matches(text) || matches(withoutExtension(text)),
  } = toTextMatcher(name, 'haveName')
  return predicate(
    typeof name === 'string' ? `be named ${name}` : `have a name ${description}`,
    ALL_KINDS,
    (element) => (element.kind === 'file' ? matchesFile : matches)(element.name),
  )
}

/**
 * The subject lies in this place, such as a layer or a folder.
 * @example expect(project.classes().that(extend('Entity'))).toResideIn(domain)
 */
export function resideIn(place: Place): Condition<Element> {
  rejectExtra('resideIn', arguments)
  const description = `reside in ${describeTarget(place)}`
  return defineCondition({
    description,
    kinds: ALL_KINDS,
    fingerprint: fingerprintTarget(place),
    prepare({ codebase }) {
      const { holds, listsPackages } = bindTarget(place, codebase)
      if (listsPackages)
        throw new CannotCheckError('resideIn() needs a place in the project, but got packages().')
      return (element) => verdict(element, holds(element), description)
    },
  })
}

/**
 * The declaration is named like its file, ignoring case and punctuation: `UserService` in `user.service.ts`, or
 * `Cart` in `cart/index.ts`.
 * @example expect(project.classes().that(beExported())).toBeNamedAfterFile()
 */
export function beNamedAfterFile(): Condition<Declaration> {
  rejectExtra('beNamedAfterFile', arguments, 0)
  const letters = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, '').toLowerCase()
  return predicate('be named after the file', TOP_KINDS, ({ name, file }: DeclarationModel) => {
    const stem = withoutExtension(file.name)
    const candidates = [
      stem,
      stem.split('.')[0]!,
      ...(stem === 'index' ? file.path.split('/').slice(-2, -1) : []),
    ]
    return candidates.some((candidate) => letters(candidate) === letters(name))
  })
}
