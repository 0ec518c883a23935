import { changesSince, debtAt, debtUnder } from '../baseline/debt'
import { debtAsMarkdown, debtAsText, summarize } from '../report/debt'
import { CannotCheckError } from '../source/errors'
import { absolute } from '../source/paths'
import { plural } from '../source/text'
import { Exit, oneOf, paint, parse, UsageError, type Command } from './command'

export const baselines: Command = {
  help: `Usage: expect-arch baselines [options]

Shows the frozen violations in the baselines under this folder, by rule and by folder.

  --since <git ref>  Also show what was added and removed since then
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
    const debts = debtUnder(folder)
    const before = ref === undefined ? undefined : debtAt(folder, ref)
    if (guards && debts.length + before!.debts.length === 0) {
      throw new CannotCheckError(
        `There is no baseline under ${folder}, now or at ${ref}, so nothing was checked.`,
      )
    }
    const report = summarize(
      debts,
      Number(values.depth),
      before && { ref: ref!, changes: changesSince(folder, before.commit, before.debts, debts) },
    )
    console.log(
      format === 'json'
        ? JSON.stringify(report, null, 2)
        : format === 'markdown'
          ? debtAsMarkdown(report)
          : debtAsText(report, paint),
    )

    const added = report.since?.added.length ?? 0
    if (!guards || added === 0) return Exit.done
    console.error(`expect-arch: the debt has grown by ${plural(added, 'violation')} since ${ref}.`)
    return Exit.refused
  },
}
