import { lstatSync } from 'node:fs'
import { createInterface } from 'node:readline'
import { realPath } from '../../loader/options'
import { explainUnresolved } from '../../model/imports/unresolved-causes'
import { writeAtomically } from '../../support/atomic-write'
import { CannotCheckError, messageOf } from '../../support/errors'
import { enableNotices } from '../../support/notices'
import { absolute, fromNative, join } from '../../support/paths'
import { listed, plural, printable } from '../../support/text'
import { parseAliases } from '../shared/aliases'
import { Exit, oneOf, paint, parse, type Command } from '../shared/command'
import { findToolchain, NAMES, RUNNERS, type Toolchain } from '../shared/toolchain'
import { adviceAfter } from './advice'
import { makePlan, type Plan } from './plan'

export const init: Command = {
  help: `Usage: expect-arch init [options]

Orders the source folders or workspaces into layers, writes a spec for them, against crashes
at load and against new cycles, and freezes today's violations. It shows its plan first, and
overwrites nothing.

  -y, --yes            Do not ask
  --runner <name>      vitest or jest (default: the one in use)
  --spec <path>        Where the spec goes (default: beside the other tests)
  --exclude <pattern>  Leave files out, besides tests, fixtures and examples; may be repeated
  --alias <@=./src>    An alias that neither a tsconfig nor the runner knows; may be repeated`,

  async run(args) {
    const { values } = parse(args, {
      yes: { type: 'boolean', short: 'y' },
      runner: { type: 'string' },
      spec: { type: 'string' },
      exclude: { type: 'string', multiple: true },
      alias: { type: 'string', multiple: true },
    })
    const root = realPath(absolute('.'))
    const toolchain = readToolchain(root, values.runner)
    // The plan says what the rules' notices would.
    enableNotices(false)
    const plan = makePlan(root, toolchain, {
      spec: values.spec && fromNative(values.spec),
      alias: parseAliases(values.alias),
      exclude: values.exclude ?? [],
    })
    const taken = plan.files
      .map(({ path }) => path)
      .filter((path) => lstatSync(join(root, path), { throwIfNoEntry: false }))
    if (taken.length > 0) {
      console.error(
        `expect-arch: nothing was written, because init overwrites nothing and found ${listed(taken)}. Choose another place with --spec.`,
      )
      return Exit.refused
    }
    console.log(describePlan(toolchain, plan))
    if (!values.yes && !(await agrees())) {
      console.log('\nNothing was written. To go ahead without the question, pass --yes.')
      return Exit.refused
    }
    // The spec comes last: without its baselines, its first run would freeze whatever it then found.
    for (const { path, text } of plan.files.toReversed()) writeAtomically(join(root, path), text, true)
    console.log(adviceAfter(root, toolchain, plan))
    return Exit.done
  },
}

function readToolchain(root: string, runner: string | undefined): Toolchain {
  const asked = runner === undefined ? undefined : oneOf('--runner', runner, RUNNERS)
  try {
    return findToolchain(root, asked)
  } catch (error) {
    throw new CannotCheckError(messageOf(error))
  }
}

function columns(rows: string[][]): string[] {
  const widths = rows[0]!.map((_, at) => Math.max(...rows.map((row) => row[at]!.length)))
  return rows.map((row) =>
    `  ${row.map((cell, at) => printable(cell).padEnd(widths[at]!)).join('  ')}`.trimEnd(),
  )
}

function describePlan(
  { runner, installed }: Toolchain,
  { layers, files, leftOut, unresolved }: Plan,
): string {
  const rows = layers.map(({ name, pattern, files: count, upward }) => [
    name,
    pattern,
    plural(count, 'file'),
    upward > 0 ? plural(upward, 'upward import') : '',
  ])
  return [
    `${paint.bold('Runner:')} ${NAMES[runner]}${installed ? '' : ', which is not installed yet'}`,
    '',
    ...(rows.length > 0
      ? [paint.bold('Layers, from the top down'), ...columns(rows)]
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
    paint.bold('New files'),
    ...columns(files.map(({ path, remark }) => [path, remark])),
  ].join('\n')
}

async function agrees(): Promise<boolean> {
  process.stdout.write('\nWrite them? [y/N] ')
  const lines = createInterface({ input: process.stdin })
  const { value = '' } = (await lines[Symbol.asyncIterator]().next()) as { value?: string }
  lines.close()
  return /^y(?:es)?$/i.test(value.trim())
}
