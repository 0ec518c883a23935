// What is left for a person to do after init.

import { child, fromNative, join } from '../../support/paths'
import { plural, readText } from '../../support/text'
import { paint } from '../shared/command'
import { askRunner, NAMES, type Toolchain } from '../shared/toolchain'
import { linesForJest } from './jest-advice'
import type { Plan } from './plan'
import { SET_UP } from './templates'

const VITEST_LINES = ["import { expectArch } from 'expect-arch/plugin'", 'plugins: [expectArch()]']

/** Asks the runner whether it finds the spec, for which it runs no test. */
function whyNotRun(root: string, { runner, installed, config }: Toolchain, spec: string): string | undefined {
  if (!installed || !config) return undefined
  const args = [
    installed.program,
    ...(runner === 'jest' ? ['--listTests'] : ['list', '--filesOnly', '--json']),
    '--config',
    config,
  ]
  const { status, stdout } = askRunner(root, args)
  if (status !== 0)
    return `${NAMES[runner]} could not list its tests with ${config}. Check that it runs the spec.`
  if (fromNative(stdout).includes(join(root, spec))) return undefined
  const path = `'${runner === 'jest' ? '<rootDir>/' : ''}${spec}'`
  const project =
    runner === 'jest' ? `{ testMatch: [${path}] }` : `{ test: { name: 'architecture', include: [${path}] } }`
  const [list, line] = /\bprojects\b/.test(readText(child(root, config)))
    ? ['projects', project]
    : [runner === 'jest' ? 'testMatch' : 'test.include', path]
  return `${NAMES[runner]} does not find the spec yet, so it guards nothing. In ${config}, add this to ${list}:\n  ${line}`
}

export function adviceAfter(root: string, toolchain: Toolchain, { spec, files }: Plan): string {
  const { runner, installed, config, script, declares } = toolchain
  const { gives } = SET_UP[runner]
  const lines = runner === 'jest' && config ? linesForJest(root, toolchain, config) : VITEST_LINES
  const missing = [...(declares('expect-arch') ? [] : ['expect-arch']), ...(installed ? [] : [runner])]
  const problem = whyNotRun(root, toolchain, spec)
  const startsRunner = new RegExp(String.raw`\b${runner}\b`).test(script)
  const flag = config && script.includes(config) ? ` --config ${config}` : ''
  const paragraphs = [
    `\nWrote ${plural(files.length, 'file')}. Commit them.`,
    problem && paint.red(problem),
    config &&
      `The spec needs no set-up. ${gives}, add to ${config === 'package.json' ? '"jest" in package.json' : config}:\n${lines.map((line) => `  ${line}`).join('\n')}`,
    missing.length > 0 && `Add to your devDependencies: ${missing.join(', ')}`,
    !startsRunner &&
      `The test script in package.json does not start ${NAMES[runner]} here, so add this command to CI.`,
    `Run it: npx ${runner === 'jest' ? 'jest' : 'vitest run'} ${spec}${flag}`,
  ]
  return paragraphs.filter(Boolean).join('\n\n')
}
