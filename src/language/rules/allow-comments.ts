// Applies the comments that suppress a violation: `// expect-arch-allow <rule name>: <reason>`.
import { ALLOW_MARKER, type Allowance } from '../../facts/allowances'
import { reasonFor, coversPosition } from '../../model/allowances'
import type { FileModel } from '../../model/file'
import type { RuleViolation, Finding } from '../../report/finding'
import { remember } from '../../support/collections'
import type { RuleClause } from './contracts'

/** An `expect-arch-allow` comment that names the rule being checked, and what this check has learnt about it. */
interface AllowComment {
  file: FileModel
  allowance: Allowance
  name: string
  reason: string
  isUsed: boolean
  isInSubject: boolean
}

/** The clauses' violations, without the suppressed ones, and with one more for each comment that suppresses nothing. */
export function unsuppressedViolations(
  clauses: readonly RuleClause[],
  name: string | undefined,
): RuleViolation[] {
  // Keyed by the path on disk, because the clauses may come from several projects that share a file.
  const known = new Map<string, AllowComment[]>()
  const violations = clauses.flatMap((clause) => {
    const found = clause.violations()
    const names = new Set([...(clause.names ?? []), ...(name === undefined ? [] : [name])])
    const { codebase } = clause
    if (
      names.size === 0 ||
      !codebase.memoize(ALLOW_MARKER, () => codebase.all.some(({ record }) => record.allows))
    )
      return found

    const commentsIn = (file: FileModel | undefined): AllowComment[] =>
      file?.record.allows && !file.fault
        ? [...names].flatMap((each) =>
            remember(known, `${file.diskPath}\0${each}`, () => commentsFor(file, each)),
          )
        : []
    for (const file of clause.files()) for (const comment of commentsIn(file)) comment.isInSubject = true
    return found.filter(({ finding, codebase: own }) => {
      // If two comments cover the finding, the nearer one is used, and the other is reported as unused.
      const comment = commentsIn(own.file(finding.file)).findLast((each) => covers(each, finding))
      if (comment) comment.isUsed = true
      return !comment
    })
  })
  const unused = [...known.values()].flat().filter(({ isUsed, isInSubject }) => isInSubject && !isUsed)
  return violations.concat(unused.filter((comment) => !isAboveUnresolvedImport(comment)).map(unusedViolation))
}

function commentsFor(file: FileModel, name: string): AllowComment[] {
  return file.record.allows!.flatMap((allowance) => {
    const reason = reasonFor(allowance, name)
    return reason === undefined ? [] : { file, allowance, name, reason, isUsed: false, isInSubject: false }
  })
}

function covers({ allowance, reason }: AllowComment, finding: Finding): boolean {
  return reason !== '' && (finding.whole ? allowance.isAtTopOfFile : coversPosition(allowance, finding))
}

/** An unresolved import, as of a generated file that is missing, may break the rule. So its comment is not unused. */
function isAboveUnresolvedImport({ file, allowance, reason }: AllowComment): boolean {
  return reason !== '' && file.unresolvedImports.some((fact) => coversPosition(allowance, fact))
}

function unusedViolation({ file, allowance, name, reason }: AllowComment): RuleViolation {
  const { line, column, codeBelow, isAtTopOfFile } = allowance
  // Released baselines store this wording.
  const key = `has an ${ALLOW_MARKER} comment that excuses nothing`
  const advice =
    reason === ''
      ? `it needs a reason: ${ALLOW_MARKER} ${name}: <reason>`
      : codeBelow || isAtTopOfFile
        ? 'the code below it does not break this rule, so remove it or move it'
        : 'it belongs on a line of its own, above the code'
  return {
    finding: {
      file: file.path,
      line,
      column,
      key,
      message: `has an unused ${ALLOW_MARKER} comment; ${advice}`,
    },
    codebase: file.codebase,
  }
}
