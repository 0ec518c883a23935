import { rejectExtra } from '../language/arguments/checks'
import { toTextMatcher, type Text } from '../language/arguments/text'
import type { Condition } from '../language/define/condition'
import { predicate } from '../language/define/define'
import type { ProjectFile } from '../language/subjects/file-and-declaration'
import { assertReadable } from '../model/readable'
import { listed } from '../support/text'

/**
 * The file starts with this directive. Only comments and other directives may come before it.
 * @example expect(project.files('src/actions')).toHaveDirective('use server')
 */
export function haveDirective(directive: Text): Condition<ProjectFile> {
  rejectExtra('haveDirective', arguments)
  const { description, matches } = toTextMatcher(directive, 'haveDirective')
  return predicate<ProjectFile>(
    typeof directive === 'string' ? `have the directive '${directive}'` : `have a directive ${description}`,
    ['file'],
    (file) => {
      assertReadable([file])
      return file.record.directives?.some((each) => matches(each))
    },
    ({ record }) =>
      `it has ${record.directives ? listed(record.directives.map((each) => `'${each}'`)) : 'none'}`,
  )
}
