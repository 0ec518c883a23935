import { isMorphNode } from '../../checker/user-nodes'
import { CannotCheckError } from '../../support/errors'
import { listed } from '../../support/text'
import { brandOf, describeValue } from '../arguments/brand'
import { Selection, type Element } from './selection'
import type { Subject } from './subject'
import { fromUserNodes } from './user-nodes'

/** Whatever was passed to `expect`, as a subject. An array is a selection of its items. */
export function toSubject(value: unknown, receiver: string): Subject {
  const items: unknown[] = Array.isArray(value) ? value : [value]
  if (items.length === 0)
    throw new CannotCheckError(`${receiver} was given an empty array, so nothing was checked.`)
  const wrong = items.findIndex((item) => brandOf(item) !== 'subject' && !isMorphNode(item))
  if (wrong !== -1) {
    const item = items[wrong]
    const hint =
      typeof item === 'string'
        ? ' For a path, write project.file(path) or project.files(pattern).'
        : /rule|policy/.test(brandOf(item) ?? '')
          ? ' For that, use toHold().'
          : ''
    throw new CannotCheckError(
      `${receiver} needs a file, layer, selection or declaration, or a ts-morph node, and was given ${describeValue(item)}.${hint}`,
    )
  }

  const subjects = [
    ...items.filter((item) => !isMorphNode(item)),
    ...fromUserNodes(items.filter(isMorphNode)),
  ] as Subject[]
  const { codebase } = subjects[0]!
  if (!Array.isArray(value)) return subjects[0]!
  if (subjects.some((subject) => subject.codebase !== codebase)) {
    throw new CannotCheckError(
      `${receiver} was given an array with items from different projects. Check each project's apart.`,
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
    // An item that selects nothing has thrown by now, unless it was allowed to.
    mayBeEmpty: true,
  })
}
