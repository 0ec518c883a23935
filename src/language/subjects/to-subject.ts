import { isMorphNode } from '../../checker/user-nodes'
import { CannotCheckError } from '../../support/errors'
import { listed } from '../../support/text'
import { brandOf } from '../arguments/brand'
import { wrongArgument } from '../arguments/checks'
import { Selection, type Element } from './selection'
import type { Subject } from './subject'
import { fromUserNodes } from './user-nodes'

/** Converts the value passed to `expect` to a subject. An array becomes a selection of its items. */
export function toSubject(value: unknown, apiName: string): Subject {
  const items: unknown[] = Array.isArray(value) ? value : [value]
  if (items.length === 0)
    throw new CannotCheckError(`${apiName}() got an empty array, so nothing was checked.`)
  const wrong = items.findIndex((item) => brandOf(item) !== 'subject' && !isMorphNode(item))
  if (wrong !== -1) {
    const item = items[wrong]
    const hint =
      typeof item === 'string'
        ? 'For a path, write project.file(path) or project.files(pattern).'
        : /rule|policy/.test(brandOf(item) ?? '')
          ? 'To check it, use toHold().'
          : ''
    throw wrongArgument(apiName, 'a file, layer, selection, declaration or ts-morph node', item, hint)
  }

  const subjects = [
    ...items.filter((item) => !isMorphNode(item)),
    ...fromUserNodes(items.filter(isMorphNode)),
  ] as Subject[]
  const { codebase } = subjects[0]!
  if (!Array.isArray(value)) return subjects[0]!
  if (subjects.some((subject) => subject.codebase !== codebase)) {
    throw new CannotCheckError(
      `${apiName}() got an array with items from different projects. Check each project separately.`,
    )
  }
  return new Selection<Element>(codebase, {
    label: listed(
      subjects.map(({ label }) => label),
      3,
    ),
    fingerprint: subjects.map(({ fingerprint }) => fingerprint).join(),
    kinds: [...new Set(subjects.flatMap((subject) => subject.context().kinds))],
    list: () => [...new Set(subjects.flatMap((subject) => subject.elements()))],
    whyEmpty: () => ({ reason: '', mistake: false }),
    // Each item throws by itself if it is empty, unless `allowEmpty()` was called on it.
    mayBeEmpty: true,
  })
}
