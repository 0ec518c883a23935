// GitHub Actions' workflow commands, which put a message on a line of a pull request.
import { printable } from '../../support/text'
import { titleOf, type ReportedViolation, type ReportedRule } from './results'

const encoded = (text: string, special: RegExp): string => text.replace(special, encodeURIComponent)

export function workflowCommand(
  level: ReportedRule['level'],
  properties: Record<string, string | number>,
  lines: readonly string[],
): string {
  const list = Object.entries(properties).map(
    ([name, value]) => `${name}=${encoded(`${value}`, /[%\r\n:,]/g)}`,
  )
  return `::${level} ${list.join(',')}::${encoded(lines.map(printable).join('\n'), /[%\n]/g)}`
}

/** The annotation for one violation. Its text repeats the location, because the job's log shows only the text. */
export function annotationOf(
  result: Pick<ReportedRule, 'rule' | 'reason' | 'level'>,
  { file, line, column, message, details }: ReportedViolation,
): string {
  return workflowCommand(result.level, { file, line, col: column, title: printable(result.rule) }, [
    `${file}:${line} ${message}`,
    ...details.map((each) => `  ${each}`),
    `Rule: ${titleOf(result)}`,
  ])
}
