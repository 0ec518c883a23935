// What is left for a person to do after init.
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
export function missingFor({ toolchain: host }: SpecPlacement): string[] {
  return [
    ...(installedFolderOf('expect-arch', host.folder) ? [] : ['expect-arch']),
    ...(host.installed ? [] : [host.runner]),
  ]
}

function configName(root: string, { toolchain: { folder, config } }: SpecPlacement): string {
  const path = relative(root, child(folder, config!))
  return config === 'package.json' ? `"jest" in ${path}` : path
}

/** How the project's own test command comes to run a spec that it does not find. */
function howToFind(root: string, place: SpecPlacement): string {
  const { folder, runner, config } = place.toolchain
  const file = relative(folder, place.spec)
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
  return `${RUNNER_TITLES[runner]} does not find the spec yet, so your tests do not run it. In ${configName(root, place)}, add this to ${list}:\n  ${line}`
}

/** Why the command belongs in CI, unless the project's tests run the spec anyway. */
function whyInCi(
  { rootToolchain: top, workspaces }: InitContext,
  { toolchain: host, spec, isTest }: SpecPlacement,
): string | undefined {
  const cache = taskCacheIn(top.folder)
  if (!isTest(spec)) return 'Your tests do not include the spec'
  if (cache && workspaces.some((folder) => isWithin(folder, spec)))
    return `${cache} skips a workspace's tests while that workspace is unchanged, and the spec is about all of them`
  const manifest = relative(top.folder, child(host.folder, 'package.json'))
  return host.startsRunner
    ? undefined
    : `The test script in ${manifest} does not start ${RUNNER_TITLES[host.runner]} here`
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

export function adviceAfter(site: InitContext, { place, editor, files }: InitPlan, trial: TrialRun): string {
  const { rootToolchain: top, manager } = site
  const root = top.folder
  const { toolchain: host, spec, isTest, ownConfig, hasSetUp } = place
  const { runner, config } = host
  const command = commandLine(place.command)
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
    ...new Set([...(host.declares('expect-arch') ? [] : ['expect-arch']), ...missingFor(place)]),
  ]
  // Jest's projects take no such setting from the config that lists them.
  const isProject = runner === 'jest' && (jestProjects(host)?.length ?? 0) > 1
  // Yarn's Plug'n'Play lets a workspace import only what it lists itself.
  const inWorkspace =
    host.folder !== root && missingFor(place).length > 0
      ? `, in ${relative(root, host.folder)}/package.json`
      : ''
  const inCi = whyInCi(site, place)
  const paragraphs = [
    `\nWrote ${plural(files.length, 'file')}. ${trial.outcome === 'passed' ? 'The spec passes. Commit them.' : `The spec was not run, because ${trial.reason}.`}`,
    config && ownConfig?.isNotFound && paint.red(howToFind(root, place)),
    config &&
      hasSetUp &&
      isTest(spec) &&
      `The spec needs no set-up. ${SET_UP[runner].gives}, add to ${isProject ? 'the Jest project that has it' : `${RUNNER_TITLES[runner]}'s ${configName(root, place)}`}:\n${block(runner === 'jest' ? linesForJest(host, config) : VITEST_LINES)}`,
    editor && editorAdvice(root, editor),
    missing.length > 0 &&
      `Add to your devDependencies: ${missing.join(', ')}${inWorkspace}${missing.includes(runner) ? `\n  ${addCommand(manager, root, [runner])}` : ''}`,
    inCi && `${inCi}, so add this command to CI.`,
    `Run it: ${command}`,
  ]
  return paragraphs.filter(Boolean).join('\n\n')
}
