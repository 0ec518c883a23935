// The annotations of a whole run, for a job whose task runner puts a prefix before each line that the tests print.
import { printable } from '../../../support/text'
import { annotationOf, command } from '../annotations'
import type { Summary } from '../summary'

export function toAnnotations({ rules, problems }: Summary): string[] {
  return [
    ...problems.map(({ spec, title, message }) =>
      command('error', { file: spec, title: `Not completed: ${printable(title)}` }, message.split('\n')),
    ),
    ...rules.flatMap((rule) =>
      rule.culprits.map((offence) => annotationOf({ ...rule, level: offence.level }, offence)),
    ),
  ]
}
