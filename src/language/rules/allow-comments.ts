// What the comments that name a rule do to its findings.
import { MARKER, type Allowance } from '../../facts/allowances'
import { reasonFor, coversPosition } from '../../model/allowances'
import type { FileModel } from '../../model/file'
import type { RuleViolation, Finding } from '../../report/finding'
import { remember } from '../../support/collections'
import type { RuleClause } from './contracts'

interface Excuse {
  file: FileModel
  allowance: Allowance
  name: string
  reason: string
  isUsed: boolean
  isInSubject: boolean
}

/** The clauses' violations without those that are excused, and with one for each comment that excuses nothing. */
export function unexcused(clauses: readonly RuleClause[], name: string | undefined): RuleViolation[] {
  // By the file on disk, since the clauses may come from several projects.
  const known = new Map<string, Excuse[]>()
  const violations = clauses.flatMap((clause) => {
    const found = clause.violations()
    const names = new Set([...(clause.names ?? []), ...(name === undefined ? [] : [name])])
    const { codebase } = clause
    if (names.size === 0 || !codebase.memoize(MARKER, () => codebase.all.some(({ record }) => record.allows)))
      return found

    const excusesIn = (file: FileModel | undefined): Excuse[] =>
      file?.record.allows && !file.fault
        ? [...names].flatMap((each) =>
            remember(known, `${file.diskPath}\0${each}`, () => excusesFor(file, each)),
          )
        : []
    for (const file of clause.files()) for (const excuse of excusesIn(file)) excuse.isInSubject = true
    return found.filter(({ finding, codebase: own }) => {
      // Of two comments that could, the nearer one does it, and the other is not needed.
      const excuse = excusesIn(own.file(finding.file)).findLast((each) => covers(each, finding))
      if (excuse) excuse.isUsed = true
      return !excuse
    })
  })
  const idle = [...known.values()].flat().filter(({ isUsed, isInSubject }) => isInSubject && !isUsed)
  return violations.concat(idle.filter((excuse) => !isInDoubt(excuse)).map(toViolation))
}

function excusesFor(file: FileModel, name: string): Excuse[] {
  return file.record.allows!.flatMap((allowance) => {
    const reason = reasonFor(allowance, name)
    return reason === undefined ? [] : { file, allowance, name, reason, isUsed: false, isInSubject: false }
  })
}

function covers({ allowance, reason }: Excuse, finding: Finding): boolean {
  return reason !== '' && (finding.whole ? allowance.isAtHead : coversPosition(allowance, finding))
}

/** Where a generated file is missing, nobody can tell whether the import of it breaks the rule. */
function isInDoubt({ file, allowance, reason }: Excuse): boolean {
  return reason !== '' && file.unresolvedImports.some((fact) => coversPosition(allowance, fact))
}

function toViolation({ file, allowance, name, reason }: Excuse): RuleViolation {
  const { line, column, below, isAtHead } = allowance
  const key = `has an ${MARKER} comment that excuses nothing`
  const advice =
    reason === ''
      ? `it needs a reason: ${MARKER} ${name}: <reason>`
      : below || isAtHead
        ? 'the code below it does not break this rule, so remove it or move it'
        : 'it belongs on a line of its own, above the code'
  return {
    finding: { file: file.path, line, column, key, message: `${key}; ${advice}` },
    codebase: file.codebase,
  }
}
