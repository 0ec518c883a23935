import { spawnSync } from 'node:child_process'
import { lstatSync } from 'node:fs'
import { createInterface } from 'node:readline'
import { writeAtomically } from '../../source/atomic-write'
import { CannotCheckError, messageOf } from '../../source/errors'
import { realPath } from '../../source/options'
import { absolute, fromNative, join } from '../../source/paths'
import { listed, plural, printable } from '../../source/text'
import { Exit, oneOf, paint, parse, type Command } from '../command'
import { makePlan, type Plan } from './plan'
import { SET_UP } from './templates'
import { findToolchain, RUNNERS, type Toolchain } from './toolchain'

const NAMES = { vitest: 'Vitest', jest: 'Jest' }

export const init: Command = {
  help: `Usage: expect-arch init [options]

Orders the source folders or workspaces into layers, writes a spec for them and against new
cycles, and freezes today's violations. It shows its plan first, and overwrites nothing.

  -y, --yes        Do not ask
  --runner <name>  vitest or jest (default: the one in use)
  --spec <path>    Where the spec goes (default: beside the other tests)`,

  async run(args) {
    const { values } = parse(args, {
      yes: { type: 'boolean', short: 'y' },
      runner: { type: 'string' },
      spec: { type: 'string' },
    })
    const root = realPath(absolute('.'))
    const toolchain = readToolchain(root, values.runner)
    const plan = makePlan(root, toolchain, values.spec && fromNative(values.spec))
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
    console.log(nextSteps(root, toolchain, plan))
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

function describePlan({ runner, installed }: Toolchain, { layers, files }: Plan): string {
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
      : ['There are fewer than two source folders, so the spec checks only for cycles.']),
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

/** Asks the runner, which runs no test for this. */
function isFound(root: string, { runner, installed }: Toolchain, spec: string): boolean {
  const args = runner === 'jest' ? ['--listTests'] : ['list', '--filesOnly']
  const { status, stdout } = spawnSync(process.execPath, [installed!.program, ...args], {
    cwd: root,
    encoding: 'utf8',
    timeout: 30_000,
  })
  return status !== 0 || fromNative(stdout).includes(spec)
}

function nextSteps(root: string, toolchain: Toolchain, { spec, files }: Plan): string {
  const { runner, installed, config, declares } = toolchain
  const { gives, lines } = SET_UP[runner]
  const missing = [...(declares('expect-arch') ? [] : ['expect-arch']), ...(installed ? [] : [runner])]
  const paragraphs = [
    `\nWrote ${plural(files.length, 'file')}. Commit them.`,
    config && installed && !isFound(root, toolchain, spec)
      ? paint.red(
          `${NAMES[runner]} does not find the spec yet, so it guards nothing. In ${config}, add this to ${runner === 'jest' ? 'testMatch' : 'test.include'}:\n  '${runner === 'jest' ? '<rootDir>/' : ''}${spec}'`,
        )
      : '',
    config
      ? `The spec runs as it is. ${gives}, add to ${config === 'package.json' ? '"jest" in package.json' : config}:\n${lines.map((line) => `  ${line}`).join('\n')}`
      : '',
    missing.length > 0 ? `Add to your devDependencies: ${missing.join(', ')}` : '',
    `Run it: npx ${runner === 'jest' ? 'jest' : 'vitest run'} ${spec}`,
  ]
  return paragraphs.filter(Boolean).join('\n\n')
}
