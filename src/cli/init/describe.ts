// Prints the plan, for the user to read before agreeing.
import { explainUnresolved } from '../../model/imports/unresolved-causes'
import { sum } from '../../support/collections'
import { relative } from '../../support/paths'
import { plural, printable } from '../../support/text'
import { paint } from '../shared/command'
import type { InitPlan } from './plan'
import type { SpecOutline } from './rules/outline'
import { RUNNER_TITLES } from './runner/toolchain'

/** A longer cell does not widen its column. */
const MAX_COLUMN_WIDTH = 70

function columns(rows: string[][]): string[] {
  const widths = rows[0]!.map((_, at) =>
    Math.max(0, ...rows.map((row) => row[at]!.length).filter((width) => width <= MAX_COLUMN_WIDTH)),
  )
  return rows.map((row) =>
    `  ${row.map((cell, at) => printable(cell).padEnd(widths[at]!)).join('  ')}`.trimEnd(),
  )
}

export function describeFiles(root: string, { files }: InitPlan): string {
  return [
    paint.bold('New files'),
    ...columns(files.map(({ path, remark }) => [relative(root, path), remark])),
  ].join('\n')
}

export function describePlan(
  root: string,
  { levels, upward, leftOut, unresolved }: SpecOutline,
  plan: InitPlan,
): string {
  const { runner, installed, folder } = plan.placement.toolchain
  const rows = levels.flatMap((expressions) =>
    expressions.map(({ name, pattern, candidates }, at) => {
      const upwardImports = sum(candidates.map((part) => upward.get(part)!))
      const files = sum(candidates.map(({ model }) => model.members.length))
      return [
        at === 0 ? name : `and ${name}`,
        pattern,
        plural(files, 'file'),
        upwardImports > 0 ? plural(upwardImports, 'upward import') : '',
      ]
    }),
  )
  return [
    `${paint.bold('Runner:')} ${RUNNER_TITLES[runner]}${folder === root ? '' : `, in ${relative(root, folder)}`}${installed ? '' : ', which is not installed yet'}`,
    '',
    ...(rows.length > 0
      ? [
          `${paint.bold('Layers, from the top down.')} Each may import only from lower levels; "and" marks the same level.`,
          ...columns(rows),
        ]
      : ['There are fewer than two source folders, so the spec has no layers.']),
    ...(leftOut ? ['', printable(leftOut)] : []),
    ...(unresolved.length > 0
      ? [
          '',
          paint.red(
            `${plural(unresolved.length, 'import')} could not be resolved, and may hide a violation:`,
          ),
          ...explainUnresolved(unresolved),
        ]
      : []),
    '',
    describeFiles(root, plan),
  ].join('\n')
}
