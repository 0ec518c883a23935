// All annotations of a run. Needed when a task runner prefixes the tests' output, which hides their own annotations.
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
      rule.toFixFirst.map((violation) => annotationOf({ ...rule, level: violation.level }, violation)),
    ),
  ]
}
