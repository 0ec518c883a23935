// Turns an evaluation into the messages for one file, each with the range of text to underline.
import type { FileModel } from '../../src/model/file'
import { unresolvedTracker } from '../../src/model/imports/unresolved'
import { detailLines } from '../../src/report/format-violation'
import { attempt } from '../../src/support/errors'
import { areNoticesOn } from '../../src/support/notices'
import { LineMap, type Position } from '../../src/support/text'
import { allowComment, type Insertion, type LintedSource } from './allow-comment'
import type { Evaluation, NewViolation } from './evaluation'

/** Each level is a separate ESLint rule, because one rule can have only one severity. */
export type ReportLevel = 'errors' | 'warnings' | 'notices'

type MarkedRange = readonly [start: number, end: number]

export interface LintReport {
  text: string
  range: MarkedRange
  /** The allow comment to offer as a quick fix. */
  excuse?: Insertion
}

/** The result of linting one file. */
export type ReportsByLevel = (level: ReportLevel) => LintReport[]

const STRING = String.raw`'(?:[^'\\\r\n]|\\.)*'|"(?:[^"\\\r\n]|\\.)*"|\x60[^\x60\r\n]*\x60`
/** What to underline at a position: a string, a name with its member accesses, or else the rest of the line. */
const TOKEN = new RegExp(
  String.raw`${STRING}|[#@<]?[\p{ID_Continue}$]+(?:\??\.#?[\p{ID_Continue}$]+)*|\*|[^\r\n]*`,
  'uy',
)

/** A report for a message that has no position of its own. */
export function onFirstLine(source: string, text: string): LintReport {
  return { text, range: [0, source.search(/[\r\n]|$/)] }
}

export function reportsIn(
  evaluation: Evaluation,
  path: string,
  linted: LintedSource,
): (LintReport & { level: ReportLevel })[] {
  const files = evaluation.filesAt(path).filter(({ fault }) => !fault)
  const violations = evaluation.violations.get(path) ?? []
  const unresolved = files.flatMap((file) =>
    areNoticesOn()
      ? unresolvedTracker(file.codebase)
          .notedLinksIn(file)
          .map((at) => file.imports[at]!)
      : [],
  )
  if (violations.length + unresolved.length === 0) return []

  const source = linted.text
  const lines = new LineMap(source)
  const rangeAt = (position: Position): MarkedRange => rangeToUnderline(source, lines, position, files[0])
  const byPosition = new Map(unresolved.map((fact) => [`${fact.line}:${fact.column}`, fact]))
  return [
    ...violations.map((violation) => {
      const { name, finding } = violation
      const text = describe(violation)
      return {
        level: levelOf(violation),
        ...(finding.whole ? onFirstLine(source, text) : { text, range: rangeAt(finding) }),
        excuse:
          name === undefined ? undefined : allowComment(path, linted, name, finding, lines.offsetOf(finding)),
      }
    }),
    ...[...byPosition.values()].map((fact) => ({
      level: 'notices' as const,
      text: `This import cannot be resolved, and may hide a violation. If ${fact.specifier} is correct, add it to the alias or ignoreUnresolved option of loadProject.`,
      range: rangeAt(fact),
    })),
  ]
}

function levelOf({ rule, isCause }: NewViolation): ReportLevel {
  return isCause ? 'notices' : rule.parts.severity === 'warn' ? 'warnings' : 'errors'
}

function describe({ rule, finding, isCause }: NewViolation): string {
  const fix = attempt(() => finding.fix?.(''))
  return [
    `${finding.message}${isCause ? ', which is a new violation in that file' : ''}. Rule: ${rule.description}`,
    ...(attempt(() => detailLines(finding, '')) ?? []),
    ...(fix ? [`To fix it: ${fix}`] : []),
  ].join('\n')
}

/**
 * A violation has only a start position. For a whole import this underlines the specifier, and otherwise the name
 * there.
 */
function rangeToUnderline(
  source: string,
  lines: LineMap,
  position: Position,
  file: FileModel | undefined,
): MarkedRange {
  let start = Math.min(lines.offsetOf(position), source.length)
  const fact = file?.imports.find(({ line, column }) => line === position.line && column === position.column)
  if (fact && fact.kind !== 'auto-import') {
    const quoted = [...'\'"`'].map((quote) => source.indexOf(quote + fact.specifier + quote, start))
    const found = quoted.filter((at) => at !== -1)
    if (found.length > 0) start = Math.min(...found)
  }
  TOKEN.lastIndex = start
  return [start, start + TOKEN.exec(source)![0].length]
}
