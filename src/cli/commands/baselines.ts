import { Checkout } from '../../baseline/checkout'
import { allowedAt, allowedChanges, allowedNow } from '../../baseline/debt/allowed'
import { changesSince, debtUnder } from '../../baseline/debt/debt'
import { debtAt, debtNotCheckedOut, debtThatGitSees, startOfBranch } from '../../baseline/debt/git-debt'
import { debtAsMarkdown, debtAsText, summarizeDebt } from '../../baseline/debt/table'
import { testFileOf } from '../../baseline/store'
import { CannotCheckError } from '../../support/errors'
import { absolute } from '../../support/paths'
import { plural } from '../../support/text'
import { Exit, oneOf, paint, parse, UsageError, type CliCommand } from '../shared/command'

export const baselines: CliCommand = {
  help: `Usage: expect-arch baselines [options]

Shows the frozen violations in the baselines under this folder, by rule and by folder,
and the expect-arch-allow comments in its source files.

  --since <git ref>  Also show what was added and removed since this branch left it
  --fail-on-growth   With --since, exit with 1 if anything was added
  --depth <number>   How many folders of a path to tell apart (default 2)
  --format <format>  text (default), json or markdown`,

  run(args) {
    const { values } = parse(args, {
      since: { type: 'string' },
      'fail-on-growth': { type: 'boolean' },
      depth: { type: 'string', default: '2' },
      format: { type: 'string', default: 'text' },
    })
    const { since: ref, 'fail-on-growth': guards } = values
    const format = oneOf('--format', values.format, ['text', 'json', 'markdown'])
    if (!/^[1-9]\d*$/.test(values.depth))
      throw new UsageError(`--depth takes a number from 1, and not '${values.depth}'.`)
    if (guards && ref === undefined) throw new UsageError('--fail-on-growth needs --since <git ref>.')

    const folder = absolute('.')
    const checkout = new Checkout(folder)
    const found = [...debtUnder(folder), ...debtNotCheckedOut(checkout)]
    const start = ref === undefined ? undefined : startOfBranch(folder, ref)
    const debts = start ? debtThatGitSees(found, checkout) : found
    const before = start ? debtAt(folder, start.commit, ref!) : []
    const allowed = allowedNow(checkout)
    const allowedBefore = start ? allowedAt(folder, start.commit) : []
    if (guards && debts.length + before.length + allowed.length + allowedBefore.length === 0) {
      throw new CannotCheckError(
        `There is no baseline under ${folder}, now or at ${ref}, so nothing was checked.`,
      )
    }
    const report = summarizeDebt(
      debts,
      allowed,
      Number(values.depth),
      (path) => !checkout.has(testFileOf(path)),
      start && {
        ref: ref!,
        changes: changesSince(checkout, start.commit, before, debts),
        allowed: allowedChanges(allowedBefore, allowed, checkout),
      },
    )
    console.log(
      format === 'json'
        ? JSON.stringify(report, null, 2)
        : format === 'markdown'
          ? debtAsMarkdown(report)
          : debtAsText(report, paint),
    )

    const added = report.since?.added.length ?? 0
    // What the ref itself has frozen is no growth. What it lacks may be debt that it has paid off since.
    if (added > 0 && !start!.isMergeBase) {
      const doubt = `Git finds no merge base with ${ref}, so what counts as added may have been removed there. In a shallow clone, fetch the history: git fetch --unshallow`
      if (guards) throw new CannotCheckError(doubt)
      console.error(`expect-arch: ${doubt}`)
    }
    if (!guards || added === 0) return Exit.done
    console.error(`expect-arch: the debt has grown by ${plural(added, 'violation')} since ${ref}.`)
    return Exit.refused
  },
}
