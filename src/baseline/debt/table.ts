// Summarises a repository's frozen violations, and formats the summary as text or Markdown.
import { markdownEscaped as text } from '../../report/markdown'
import { compareText, groupBy } from '../../support/collections'
import { plural, printable } from '../../support/text'
import { formatEntry, type BaselineEntry } from '../format'
import { displayPath } from '../store'
import type { AllowedByComment } from './allowed'
import type { DebtChange, Debt } from './debt'

interface ChangedEntry {
  rule: string
  entry: string
}

/** What `--format json` prints. */
export interface DebtReport {
  total: number
  rules: { rule: string; baseline: string; count: number; obsolete: boolean }[]
  folders: { folder: string; count: number }[]
  /** The comments that excuse code from a rule, if there are any. */
  allowed?: { rule: string; file: string; line: number; reason: string }[]
  since?: { ref: string; added: ChangedEntry[]; removed: ChangedEntry[] }
}

export type Paint = Record<'bold' | 'dim' | 'red' | 'green', (text: string) => string>

/** `depth` is how many levels of folders to group by. */
export function summarizeDebt(
  debts: readonly Debt[],
  allowed: readonly AllowedByComment[],
  depth: number,
  isObsolete: (baselinePath: string) => boolean,
  since?: {
    ref: string
    changes: readonly DebtChange[]
    allowed: Record<'added' | 'removed', AllowedByComment[]>
  },
): DebtReport {
  const entries = debts.flatMap((debt) => debt.entries)
  const folderOf = ({ file }: BaselineEntry): string =>
    file
      .replace(/(?:^|\/)[^/]*\.\w+$/, '')
      .split('/', depth)
      .join('/') || '.'
  const lines = (side: 'added' | 'removed'): ChangedEntry[] => [
    ...since!.changes.flatMap((change) =>
      change[side].map((entry) => ({ rule: change.key, entry: formatEntry(entry) })),
    ),
    ...since!.allowed[side].map(({ rule, path, reason }) => ({
      rule,
      entry: formatEntry({ file: displayPath(path), key: `allowed by a comment: ${reason}` }),
    })),
  ]
  return {
    total: entries.length,
    rules: debts
      .map(({ key, path, entries: { length } }) => ({
        rule: key,
        baseline: displayPath(path),
        count: length,
        obsolete: isObsolete(path),
      }))
      .sort((a, b) => b.count - a.count),
    folders: [...groupBy(entries, folderOf)]
      .map(([folder, { length }]) => ({ folder, count: length }))
      .sort((a, b) => b.count - a.count || compareText(a.folder, b.folder)),
    allowed:
      allowed.length > 0
        ? allowed.map(({ rule, path, line, reason }) => ({ rule, file: displayPath(path), line, reason }))
        : undefined,
    since: since && { ref: since.ref, added: lines('added'), removed: lines('removed') },
  }
}

const GONE = ' (obsolete: its test file is gone)'
const headline = ({ total, rules, allowed }: DebtReport): string =>
  `${plural(total, 'frozen violation')} in ${plural(rules.length, 'baseline')}${allowed ? `, and ${plural(allowed.length, 'exception')} in comments` : ''}`
const sinceLine = ({ ref, added, removed }: NonNullable<DebtReport['since']>): string =>
  `Since ${ref}: ${added.length} added, ${removed.length} removed`

function changesByRule({
  added,
  removed,
}: NonNullable<DebtReport['since']>): [rule: string, lines: string[]][] {
  const signed = [
    ...added.map((line) => ({ ...line, sign: '+' })),
    ...removed.map((line) => ({ ...line, sign: '-' })),
  ]
  return [...groupBy(signed, ({ rule }) => rule)].map(([rule, lines]) => [
    rule,
    lines.map(({ sign, entry }) => `${sign} ${entry}`),
  ])
}

export function debtAsText(report: DebtReport, { bold, dim, red, green }: Paint): string {
  const { total, rules, folders, allowed, since } = report
  const row = (count: number, name: string): string =>
    `  ${String(count).padStart(String(total).length)}  ${printable(name)}`
  const sections = [
    [bold(headline(report))],
    rules.length > 0 && [
      bold('By rule'),
      ...rules.map(
        ({ rule, baseline, count, obsolete }) =>
          `${row(count, rule)}  ${dim(printable(baseline))}${obsolete ? red(GONE) : ''}`,
      ),
    ],
    folders.length > 0 && [bold('By folder'), ...folders.map(({ folder, count }) => row(count, folder))],
    allowed && [
      bold('Allowed by comments'),
      ...[...groupBy(allowed, ({ rule }) => rule)].flatMap(([rule, comments]) => [
        `  ${printable(rule)}`,
        ...comments.map(
          ({ file, line, reason }) => `    ${printable(`${file}:${line}`)}  ${dim(printable(reason))}`,
        ),
      ]),
    ],
    since && [
      bold(sinceLine(since)),
      ...changesByRule(since).flatMap(([rule, lines]) => [
        `  ${printable(rule)}`,
        ...lines.map((line) => `    ${(line.startsWith('+') ? red : green)(line)}`),
      ]),
    ],
  ]
  return sections.flatMap((lines) => (lines ? lines.join('\n') : [])).join('\n\n')
}

export function debtAsMarkdown(report: DebtReport): string {
  const { rules, folders, allowed = [], since } = report
  const table = (heading: string, rows: [string, number][]): string[] =>
    rows.length === 0
      ? []
      : [
          [
            `| ${heading} | Frozen |`,
            '| --- | ---: |',
            ...rows.map(([name, count]) => `| ${text(name)} | ${count} |`),
          ].join('\n'),
        ]
  return [
    `## ${headline(report)}`,
    ...table(
      'Rule',
      rules.map(({ rule, count, obsolete }) => [rule + (obsolete ? GONE : ''), count]),
    ),
    ...table(
      'Folder',
      folders.map(({ folder, count }) => [folder, count]),
    ),
    ...(allowed.length > 0
      ? [
          [
            '| Allowed by a comment | Rule | Reason |',
            '| --- | --- | --- |',
            ...allowed.map(
              ({ file, line, rule, reason }) =>
                `| ${[`${file}:${line}`, rule, reason].map(text).join(' | ')} |`,
            ),
          ].join('\n'),
        ]
      : []),
    // Each line in the diff block starts with + or -, so none can close the block.
    ...(since
      ? [
          `### ${text(sinceLine(since))}`,
          ...changesByRule(since).map(
            ([rule, lines]) => `**${text(rule)}**\n\n\`\`\`diff\n${lines.join('\n')}\n\`\`\``,
          ),
        ]
      : []),
  ].join('\n\n')
}
