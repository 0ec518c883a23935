// The annotations of a whole run, for a job whose task runner puts a prefix before each line that the tests print.
import { printable } from '../../../support/text'
import { annotationOf, workflowCommand } from '../annotations'
import type { RunSummary } from '../summary'

export function toAnnotations({ rules, problems }: RunSummary): string[] {
  return [
    ...problems.map(({ spec, title, message }) =>
      workflowCommand(
        'error',
        { file: spec, title: `Not completed: ${printable(title)}` },
        message.split('\n'),
      ),
    ),
    ...rules.flatMap((rule) =>
      rule.toFixFirst.map((offence) => annotationOf({ ...rule, level: offence.level }, offence)),
    ),
  ]
}
