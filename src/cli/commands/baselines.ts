import { Checkout } from '../../baseline/checkout'
import { allowedAt, allowedChanges, allowedNow } from '../../baseline/debt/allowed'
import { changesSince, debtUnder } from '../../baseline/debt/debt'
import { debtAt, debtNotCheckedOut, debtThatGitSees, startOfBranch } from '../../baseline/debt/git-debt'
import { debtAsMarkdown, debtAsText, summarizeDebt } from '../../baseline/debt/table'
import { testFileOf } from '../../baseline/store'
import { CannotCheckError } from '../../support/errors'
import { absolute } from '../../support/paths'
import { plural } from '../../support/text'
import { Exit, HELP_FLAGS, oneOf, paint, parse, UsageError, type CliCommand } from '../shared/command'

export const baselines: CliCommand = {
  help: `Usage: expect-arch baselines [options]

Counts the violations that your rules still allow: those that are frozen (recorded as known) in the
__baselines__ folders below this one, and those that an expect-arch-allow comment excuses.

Options:
  --since <git ref>    Also list what was added and removed since this branch forked from that ref
  --fail-on-growth     With --since, exit with 1 if anything was added
  --depth <number>     How many levels of folders to group by (default 2)
  --format <format>    text (default), json or markdown
${HELP_FLAGS}

Example:
  npx expect-arch baselines --since origin/main --fail-on-growth`,

  run(args) {
    const { values } = parse(args, {
      since: { type: 'string' },
      'fail-on-growth': { type: 'boolean' },
      depth: { type: 'string', default: '2' },
      format: { type: 'string', default: 'text' },
    })
    const { since: ref, 'fail-on-growth': failOnGrowth } = values
    const format = oneOf('--format', values.format, ['text', 'json', 'markdown'])
    if (!/^[1-9]\d*$/.test(values.depth))
      throw new UsageError(`--depth must be a whole number of 1 or more, but got '${values.depth}'.`)
    if (failOnGrowth && ref === undefined) throw new UsageError('--fail-on-growth needs --since <git ref>.')

    const folder = absolute('.')
    const checkout = new Checkout(folder)
    const found = [...debtUnder(folder), ...debtNotCheckedOut(checkout)]
    const start = ref === undefined ? undefined : startOfBranch(folder, ref)
    const debts = start ? debtThatGitSees(found, checkout) : found
    const before = start ? debtAt(folder, start.commit, ref!) : []
    const allowed = allowedNow(checkout)
    const allowedBefore = start ? allowedAt(folder, start.commit) : []
    if (failOnGrowth && debts.length + before.length + allowed.length + allowedBefore.length === 0) {
      throw new CannotCheckError(
        `There is no baseline under ${folder}, now or at ${ref}, so nothing was checked. Run this in a folder that has __baselines__ below it.`,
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
    // Without a merge base, the comparison is with the ref's latest commit. An entry that is there too is not new.
    // But one that is missing there may only have been fixed on the ref since this branch forked.
    if (added > 0 && !start!.isMergeBase) {
      const warning = `Git finds no merge base with ${ref}, so it cannot tell whether these violations were added here or fixed there. In a shallow clone, fetch the history: git fetch --unshallow`
      if (failOnGrowth) throw new CannotCheckError(warning)
      console.error(`expect-arch: ${warning}`)
    }
    if (!failOnGrowth || added === 0) return Exit.done
    console.error(
      `expect-arch: ${plural(added, 'violation was', 'violations were')} added to baselines or allowed by comments since ${ref}, which --fail-on-growth forbids. Fix the code behind each line marked +.`,
    )
    return Exit.refused
  },
}
