// The files that init writes.
import type { Candidate } from './layers'
import { usesImport, type Runner, type Toolchain } from './toolchain'

/** What the spec says. `init` builds the same rules from it, to freeze their violations. */
export interface Outline {
  exclude: string[]
  /** Files that cannot be parsed. */
  unreadable: string[]
  /** From the top down. None, if there are fewer than two. */
  layers: Candidate[]
  /** Where cycles are looked for. */
  sources: string[]
}

const quote = (text: string): string =>
  `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`
const list = (texts: readonly string[]): string =>
  texts.length === 1 ? quote(texts[0]!) : `[${texts.map(quote).join(', ')}]`

function importsOf(toolchain: Toolchain, spec: string, names: string): string[] {
  const { runner, declares } = toolchain
  if (!usesImport(toolchain, spec))
    return ["require('expect-arch/jest')", `const { ${names} } = require('expect-arch')`]
  const needsGlobals = runner === 'jest' && spec.endsWith('ts') && !declares('@types/jest')
  const globals = runner === 'vitest' ? 'vitest' : needsGlobals ? '@jest/globals' : undefined
  return [
    ...(globals ? [`import { expect, test } from '${globals}'`] : []),
    `import 'expect-arch/${runner}'`,
    `import { ${names} } from 'expect-arch'`,
  ]
}

function loading({ exclude, unreadable }: Outline): string {
  if (unreadable.length === 0)
    return exclude.length > 0 ? `loadProject('.', { exclude: ${list(exclude)} })` : 'loadProject()'
  const lines = [
    ...exclude.map(quote),
    '// These cannot be parsed. Mend one, and take it off the list.',
    ...unreadable.map(quote),
  ]
  return `loadProject('.', {\n  exclude: [\n${lines.map((line) => `    ${line}${line.startsWith('//') ? '' : ','}\n`).join('')}  ],\n})`
}

export function specText(toolchain: Toolchain, spec: string, outline: Outline): string {
  const { layers, sources } = outline
  const layering = `// From the top down: a layer may import those below it.
const layers = [
${layers.map(({ name, pattern }) => `  project.layer(${quote(name)}, ${quote(pattern)}),`).join('\n')}
]

test('imports point down the layers', () => {
  expect(layered(layers)).toMatchViolationBaseline('layers')
})

`
  return `// Known violations are frozen in __baselines__, and a new one fails. After a fix, run the tests with -u.
${importsOf(toolchain, spec, `beFreeOfCycles, ${layers.length > 0 ? 'layered, ' : ''}loadProject`).join('\n')}

const project = ${loading(outline)}

${layers.length > 0 ? layering : ''}test('there are no new import cycles', () => {
  const rule = project.files(${sources.length > 0 ? list(sources) : ''}).should(beFreeOfCycles())
  expect(rule).toMatchViolationBaseline('cycles')
})
`
}

/** A config for a repository that has none, and what to add to one that is there. */
export const SET_UP: Record<Runner, { path: string; text: string; gives: string; lines: string[] }> = {
  vitest: {
    path: 'vitest.config.mjs',
    text: `import { expectArch } from 'expect-arch/plugin'
import { defineConfig } from 'vitest/config'

export default defineConfig({ plugins: [expectArch()] })
`,
    gives: "To rerun it when a source file changes, and to use Vite's aliases",
    lines: ["import { expectArch } from 'expect-arch/plugin'", 'plugins: [expectArch()]'],
  },
  jest: {
    path: 'jest.config.cjs',
    text: `module.exports = {
  setupFilesAfterEnv: ['expect-arch/jest'],
  dependencyExtractor: 'expect-arch/jest-dependencies',
}
`,
    gives: 'To have the matchers in every test, and this spec in jest -o',
    lines: [
      '"setupFilesAfterEnv": ["expect-arch/jest"],',
      '"dependencyExtractor": "expect-arch/jest-dependencies"',
    ],
  },
}
