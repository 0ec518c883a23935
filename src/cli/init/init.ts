import { lstatSync } from 'node:fs'
import { createInterface } from 'node:readline'
import { BASELINE_PATH, testFileOf } from '../../baseline/store'
import { loadProject } from '../../language/load-project'
import { realPath } from '../../loader/options'
import { CannotCheckError, messageOf } from '../../support/errors'
import { enableNotices } from '../../support/notices'
import { absolute, basename, fromNative, join, relative } from '../../support/paths'
import { indent, listed } from '../../support/text'
import { parseAliases } from '../shared/aliases'
import { Exit, HELP_FLAGS, oneOf, parse, type CliCommand } from '../shared/command'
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
    const top = readToolchain(root, runner)
    // The plan says what the rules' notices would.
    enableNotices(false)
    const alias = parseAliases(values.alias)
    const whole = loadProject(root, { alias })
    const outline = makeOutline(whole, top, { alias, exclude: values.exclude ?? [] })
    const site: InitContext = {
      codebase: whole.codebase,
      rootToolchain: top,
      manager: managerOf(root),
      workspaces: workspacesOf(outline.project).map(({ definition: parts }) => join(root, parts.folder)),
      asked: { runner, spec: values.spec && join(root, fromNative(values.spec)) },
    }
    const eslintConfig = values['no-eslint'] ? undefined : eslintConfigIn(site)
    const plans = placementsFor(site).map((place) => makePlan(site, outline, place, eslintConfig))
    const taken = inTheWay(site, plans)
    if (taken.length > 0) {
      console.error(
        `expect-arch: nothing was written, because init overwrites nothing and found ${listed(taken)}. Choose another place with --spec.`,
      )
      return Exit.refused
    }
    console.log(describePlan(root, outline, plans[0]!))
    if (!values.yes && !(await agrees())) {
      console.log('\nNothing was written. To write the files without being asked, pass --yes.')
      return Exit.refused
    }
    const { plan, trial } = firstThatPasses(
      root,
      plans.filter((each) => existing(each).length === 0),
      !values['no-run'],
    )
    console.log(adviceAfter(site, plan, trial))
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

const existing = ({ files }: InitPlan): string[] =>
  files.map(({ path }) => path).filter((path) => lstatSync(path, { throwIfNoEntry: false }))

/** The files that the plan would overwrite, and the spec of an earlier run, wherever that put it. */
function inTheWay({ codebase: { root, paths }, asked }: InitContext, plans: readonly InitPlan[]): string[] {
  const earlier = paths
    .filter((path) => BASELINE_PATH.test(path))
    .map((path) => testFileOf(join(root, path)))
    .filter(
      (spec) =>
        asked.spec === undefined &&
        basename(spec).startsWith(`${SPEC_STEM}.`) &&
        lstatSync(spec, { throwIfNoEntry: false }),
    )
  return [...new Set([...existing(plans[0]!), ...earlier])].map((path) => relative(root, path))
}

/** The files of each plan that fails are removed again, except those of the last. */
function firstThatPasses(
  root: string,
  [plan, next, ...rest]: readonly InitPlan[],
  runs: boolean,
): { plan: InitPlan; trial: TrialRun } {
  const { place } = plan!
  const remove = writeFiles(plan!)
  const missing = missingFor(place)
  const reason = !runs
    ? 'of --no-run'
    : missing.length > 0 && `${missing.join(' and ')} must be installed first`
  if (reason) return { plan: plan!, trial: { outcome: 'not run', reason } }
  console.log(`\nRunning ${commandLine(place.command)}`)
  const trial = runCommand(root, place.command)
  if (trial.outcome !== 'failed' || !next) return { plan: plan!, trial }
  remove()
  console.log(
    `${indent(trial.output, '    ')}\n\nThe spec fails there, so those files were removed again. Trying another way.\n\n${describeFiles(root, next)}`,
  )
  return firstThatPasses(root, [next, ...rest], runs)
}

async function agrees(): Promise<boolean> {
  process.stdout.write('\nWrite them? [y/N] ')
  const lines = createInterface({ input: process.stdin })
  const { value = '' } = (await lines[Symbol.asyncIterator]().next()) as { value?: string }
  lines.close()
  return /^y(?:es)?$/i.test(value.trim())
}
