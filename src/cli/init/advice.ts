// The closing message of `init`: what happened, and what the user still has to do.
import { basename, child, dirname, isWithin, relative } from '../../support/paths'
import { indent, plural, readText } from '../../support/text'
import { paint } from '../shared/command'
import { linesForJest } from './jest-advice'
import type { InitPlan } from './plan'
import { addCommand, commandLine } from './runner/package-manager'
import { taskCacheIn, type SpecPlacement, type InitContext } from './runner/placements'
import { installedFolderOf, jestProjects, manifestIn, RUNNER_TITLES } from './runner/toolchain'
import { literal } from './source-text'
import { SET_UP, specifierOf } from './templates'
import type { TrialRun } from './trial'

const VITEST_LINES = ["import { expectArch } from 'expect-arch/plugin'", 'plugins: [expectArch()]']

const block = (lines: readonly string[]): string => indent(lines.join('\n'))

/** The packages that must be installed before the spec can run. */
export function missingFor({ toolchain }: SpecPlacement): string[] {
  return [
    ...(installedFolderOf('expect-arch', toolchain.folder) ? [] : ['expect-arch']),
    ...(toolchain.installed ? [] : [toolchain.runner]),
  ]
}

function configName(root: string, { toolchain: { folder, config } }: SpecPlacement): string {
  const path = relative(root, child(folder, config!))
  return config === 'package.json' ? `"jest" in ${path}` : path
}

/** What to add to the runner's config so that the project's own test command finds the spec. */
function howToFind(root: string, placement: SpecPlacement): string {
  const { folder, runner, config } = placement.toolchain
  const file = relative(folder, placement.spec)
  // Jest's config may be JSON.
  const path = runner === 'jest' ? JSON.stringify(`<rootDir>/${file}`) : literal(file)
  const settings = readText(child(folder, config!))
  const project =
    runner === 'jest'
      ? `{ "displayName": "architecture", "roots": [${JSON.stringify(dirname(`<rootDir>/${file}`))}], "testMatch": [${path}], "transform": {} }`
      : `{ test: { name: 'architecture', include: [${path}] } }`
  const [list, line] = /\bprojects\b/.test(settings)
    ? ['projects', project]
    : runner === 'vitest'
      ? ['test.include', path]
      : /\btestRegex\b/.test(settings)
        ? ['testRegex', JSON.stringify(`${basename(file).replaceAll('.', '[.]')}$`)]
        : ['testMatch', path]
  return `${RUNNER_TITLES[runner]} does not find the spec yet, so your tests do not run it. In ${configName(root, placement)}, add this to ${list}:\n  ${line}`
}

/** Why CI needs the spec's own command, or undefined if the project's tests run the spec anyway. */
function whyInCi(
  { rootToolchain, workspaces }: InitContext,
  { toolchain, spec, isTest }: SpecPlacement,
): string | undefined {
  const cache = taskCacheIn(rootToolchain.folder)
  if (!isTest(spec)) return 'Your tests do not include the spec'
  if (cache && workspaces.some((folder) => isWithin(folder, spec)))
    return `${cache} skips a workspace's tests while that workspace is unchanged, and the spec is about all of them`
  const manifest = relative(rootToolchain.folder, child(toolchain.folder, 'package.json'))
  return toolchain.startsRunner
    ? undefined
    : `The test script in ${manifest} does not start ${RUNNER_TITLES[toolchain.runner]} here`
}

function editorAdvice(root: string, { config, rules }: NonNullable<InitPlan['editor']>): string {
  const isCommonJs =
    /\.c[jt]s$/.test(config) ||
    (/\bmodule\.exports\b/.test(readText(config)) && manifestIn(dirname(config)).type !== 'module')
  const line = (name: string, from: string): string =>
    isCommonJs ? `const { ${name} } = require(${literal(from)})` : `import { ${name} } from ${literal(from)}`
  const lines = [
    line('expectArch', 'expect-arch/eslint'),
    line('rules', specifierOf(config, rules)),
    'expectArch(rules),   // in the list of configs',
  ]
  return `To see new violations in the editor, add to ESLint's ${relative(root, config)}${dirname(config) === root ? '' : ", and to the other workspaces' configs"}:\n${block(lines)}`
}

export function adviceAfter(
  context: InitContext,
  { placement, editor, files }: InitPlan,
  trial: TrialRun,
): string {
  const { rootToolchain, manager } = context
  const root = rootToolchain.folder
  const { toolchain, spec, isTest, ownConfig, hasSetUp } = placement
  const { runner, config } = toolchain
  const command = commandLine(placement.command)
  if (trial.outcome === 'failed') {
    return [
      paint.red(`\nThe spec was written, but it fails:\n  ${command}`),
      indent(trial.output, '    '),
      isTest(spec) && 'Your test command finds the spec, so do not commit it as it is.',
      `Fix the cause above and run that command again. To start over, delete the ${plural(files.length, 'new file')}, and choose another --runner or --spec.`,
    ]
      .filter(Boolean)
      .join('\n\n')
  }
  const missing = [
    ...new Set([...(toolchain.declares('expect-arch') ? [] : ['expect-arch']), ...missingFor(placement)]),
  ]
  // Jest's projects do not inherit these settings from the config that lists them.
  const isProject = runner === 'jest' && (jestProjects(toolchain)?.length ?? 0) > 1
  // Yarn's Plug'n'Play lets a workspace import only what it lists itself.
  const inWorkspace =
    toolchain.folder !== root && missingFor(placement).length > 0
      ? `, in ${relative(root, toolchain.folder)}/package.json`
      : ''
  const inCi = whyInCi(context, placement)
  const paragraphs = [
    `\nWrote ${plural(files.length, 'file')}. ${trial.outcome === 'passed' ? 'The spec passes. Commit them.' : `The spec was not run, because ${trial.reason}.`}`,
    config && ownConfig?.isNotFound && paint.red(howToFind(root, placement)),
    config &&
      hasSetUp &&
      isTest(spec) &&
      `The spec needs no set-up. ${SET_UP[runner].benefit}, add to ${isProject ? 'the Jest project that has it' : `${RUNNER_TITLES[runner]}'s ${configName(root, placement)}`}:\n${block(runner === 'jest' ? linesForJest(toolchain, config) : VITEST_LINES)}`,
    editor && editorAdvice(root, editor),
    missing.length > 0 &&
      `Add to your devDependencies: ${missing.join(', ')}${inWorkspace}${missing.includes(runner) ? `\n  ${addCommand(manager, root, [runner])}` : ''}`,
    inCi && `${inCi}, so add this command to CI.`,
    `Run it: ${command}`,
  ]
  return paragraphs.filter(Boolean).join('\n\n')
}
