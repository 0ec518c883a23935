// `expect-arch init` writes a first spec that passes, on a repository that it has never seen. It works in four steps:
//   1. rules/ works out what the spec says: the layers, their order, and the rules (the outline).
//   2. runner/ works out where the spec can go, and the command that runs it there (the placements).
//   3. plan.ts and templates.ts turn the outline and each placement into files (a plan).
//   4. trial.ts writes the first plan and runs it. If the spec fails, the files are removed and the next plan is tried.
// describe.ts prints the plan before the user agrees, and advice.ts prints what is left to do afterwards.
import { lstatSync } from 'node:fs'
import { createInterface } from 'node:readline'
import { BASELINE_PATH, testFileOf } from '../../baseline/store'
import { loadProject } from '../../language/load-project'
import { realPath } from '../../loader/options'
import { CannotCheckError, messageOf } from '../../support/errors'
import { enableNotices } from '../../support/notices'
import { absolute, basename, fromNative, join, relative } from '../../support/paths'
import { indent, listed } from '../../support/text'
import { Exit, HELP_FLAGS, oneOf, parse, parseAliases, type CliCommand } from '../shared/command'
import { adviceAfter, missingFor } from './advice'
import { describeFiles, describePlan } from './describe'
import { eslintConfigIn, makePlan, type InitPlan } from './plan'
import { workspacesOf } from './rules/layers'
import { makeOutline } from './rules/outline'
import { SPEC_STEM } from './runner/spec-paths'
import { commandLine, managerOf } from './runner/package-manager'
import { placementsFor, type InitContext } from './runner/placements'
import { findToolchain, RUNNERS, type RunnerName, type Toolchain } from './runner/toolchain'
import { runCommand, writeFiles, type TrialRun } from './trial'

export const init: CliCommand = {
  help: `Usage: expect-arch init [options]

Writes a first architecture spec (a test file) and runs it. Its rules keep your workspaces or source
folders in layers, and catch new import cycles and crashes at load. Today's violations are frozen
(recorded in baseline files), so only new ones fail. init shows its plan first, and overwrites nothing.

Options:
  -y, --yes            Write the files without asking
  --runner <name>      vitest or jest (default: the one in use)
  --spec <path>        Where to write the spec (default: beside the other tests)
  --exclude <pattern>  Leave out these files, as well as tests, fixtures and examples; may be repeated
  --alias <@=./src>    An import alias that is in neither a tsconfig nor the runner's config; may be repeated
  --no-eslint          Keep the rules in the spec, and write no separate module for ESLint to import
  --no-run             Write the files, but do not run the spec
${HELP_FLAGS}

Example:
  npx expect-arch init --yes --exclude src/generated`,

  async run(args) {
    const { values } = parse(args, {
      yes: { type: 'boolean', short: 'y' },
      runner: { type: 'string' },
      spec: { type: 'string' },
      exclude: { type: 'string', multiple: true },
      alias: { type: 'string', multiple: true },
      'no-eslint': { type: 'boolean' },
      'no-run': { type: 'boolean' },
    })
    const root = realPath(absolute('.'))
    const runner = values.runner === undefined ? undefined : oneOf('--runner', values.runner, RUNNERS)
    const rootToolchain = readToolchain(root, runner)
    // The printed plan already has what the notices would say, such as the unresolved imports.
    enableNotices(false)
    const alias = parseAliases(values.alias)
    const whole = loadProject(root, { alias })
    const outline = makeOutline(whole, rootToolchain, { alias, exclude: values.exclude ?? [] })
    const context: InitContext = {
      codebase: whole.codebase,
      rootToolchain,
      manager: managerOf(root),
      workspaces: workspacesOf(outline.project).map(({ definition: parts }) => join(root, parts.folder)),
      flags: { runner, spec: values.spec && join(root, fromNative(values.spec)) },
    }
    const eslintConfig = values['no-eslint'] ? undefined : eslintConfigIn(context)
    const plans = placementsFor(context).map((placement) =>
      makePlan(context, outline, placement, eslintConfig),
    )
    const conflicts = conflictingFiles(context, plans)
    if (conflicts.length > 0) {
      console.error(
        `expect-arch: nothing was written, because init overwrites nothing and found ${listed(conflicts)}. Choose another place with --spec.`,
      )
      return Exit.refused
    }
    console.log(describePlan(root, outline, plans[0]!))
    if (!values.yes && !(await confirm())) {
      console.log('\nNothing was written. To write the files without being asked, pass --yes.')
      return Exit.refused
    }
    const { plan, trial } = firstThatPasses(
      root,
      plans.filter((each) => existingFiles(each).length === 0),
      !values['no-run'],
    )
    console.log(adviceAfter(context, plan, trial))
    return trial.outcome === 'failed' ? Exit.error : Exit.done
  },
}

function readToolchain(root: string, runner: RunnerName | undefined): Toolchain {
  try {
    return findToolchain(root, runner)
  } catch (error) {
    throw new CannotCheckError(messageOf(error))
  }
}

const existingFiles = ({ files }: InitPlan): string[] =>
  files.map(({ path }) => path).filter((path) => lstatSync(path, { throwIfNoEntry: false }))

/** The files that the plan would overwrite, and any spec that an earlier `init` wrote elsewhere. */
function conflictingFiles(
  { codebase: { root, paths }, flags }: InitContext,
  plans: readonly InitPlan[],
): string[] {
  const earlier = paths
    .filter((path) => BASELINE_PATH.test(path))
    .map((path) => testFileOf(join(root, path)))
    .filter(
      (spec) =>
        flags.spec === undefined &&
        basename(spec).startsWith(`${SPEC_STEM}.`) &&
        lstatSync(spec, { throwIfNoEntry: false }),
    )
  return [...new Set([...existingFiles(plans[0]!), ...earlier])].map((path) => relative(root, path))
}

/** Tries the plans in turn. The files of a plan that fails are removed again, unless it is the last. */
function firstThatPasses(
  root: string,
  [plan, next, ...rest]: readonly InitPlan[],
  shouldRun: boolean,
): { plan: InitPlan; trial: TrialRun } {
  const { placement } = plan!
  const remove = writeFiles(plan!)
  const missing = missingFor(placement)
  const reason = !shouldRun
    ? 'of --no-run'
    : missing.length > 0 && `${missing.join(' and ')} must be installed first`
  if (reason) return { plan: plan!, trial: { outcome: 'not run', reason } }
  console.log(`\nRunning ${commandLine(placement.command)}`)
  const trial = runCommand(root, placement.command)
  if (trial.outcome !== 'failed' || !next) return { plan: plan!, trial }
  remove()
  console.log(
    `${indent(trial.output, '    ')}\n\nThe spec fails there, so those files were removed again. Trying another way.\n\n${describeFiles(root, next)}`,
  )
  return firstThatPasses(root, [next, ...rest], shouldRun)
}

async function confirm(): Promise<boolean> {
  process.stdout.write('\nWrite them? [y/N] ')
  const lines = createInterface({ input: process.stdin })
  const { value = '' } = (await lines[Symbol.asyncIterator]().next()) as { value?: string }
  lines.close()
  return /^y(?:es)?$/i.test(value.trim())
}
