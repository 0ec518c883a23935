// The files that init writes.
import type { Alias } from '../shared/aliases'
import { usesImport, type Runner, type Toolchain } from '../shared/toolchain'
import type { Candidate } from './layers'

/** What the spec says. `init` builds the same rules from it, to freeze their violations. */
export interface Outline {
  exclude: string[]
  /** Files that cannot be parsed. */
  unreadable: string[]
  /** From the top down. None, if there are fewer than two. */
  layers: Candidate[]
  alias: Alias[]
}

const quote = (text: string): string =>
  `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`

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

function loading({ exclude, unreadable, alias }: Outline): string {
  const item = (text: string): string => `    ${quote(text)},`
  const excluded =
    unreadable.length === 0 && exclude.length < 6
      ? [`  exclude: [${exclude.map(quote).join(', ')}],`]
      : [
          '  exclude: [',
          ...exclude.map(item),
          ...(unreadable.length > 0
            ? ['    // These cannot be parsed. Mend one, and take it off the list.']
            : []),
          ...unreadable.map(item),
          '  ],',
        ]
  const aliases = alias.map(
    ({ find, replacement }) =>
      `    { find: ${typeof find === 'string' ? quote(find) : find}, replacement: ${quote(replacement)} },`,
  )
  return [
    "loadProject('.', {",
    ...excluded,
    ...(aliases.length > 0 ? ['  alias: [', ...aliases, '  ],'] : []),
    '})',
  ].join('\n')
}

export function specText(toolchain: Toolchain, spec: string, outline: Outline): string {
  const { layers } = outline
  const layering = `// From the top down: a layer may import those below it.
const layers = [
${layers.map(({ name, pattern }) => `  project.layer(${quote(name)}, ${quote(pattern)}),`).join('\n')}
]

// Guards against low-level code that comes to run the code above it. Imports of types do not count.
test('imports point down the layers', () => {
  const rule = layered(layers, { imports: 'runtime' })
  expect(rule).toMatchViolationBaseline('layers')
})

`
  const names = ['beFreeOfCycles', ...(layers.length > 0 ? ['layered'] : []), 'loadProject', 'loadSafely']
  return `// Known violations are frozen in __baselines__, and a new one fails. After a fix, run the tests with -u.
${importsOf(toolchain, spec, names.join(', ')).join('\n')}

const project = ${loading(outline)}

${layers.length > 0 ? layering : ''}// Guards against "Cannot access 'X' before initialization", and a value that is undefined at load.
test('every file loads safely, whichever is imported first', () => {
  const rule = project.files().should(loadSafely())
  expect(rule).toMatchViolationBaseline('loading')
})

// Guards against cycles that spread. Lazy imports, types, and one more import inside a known cycle do not count.
test('no more files come into an import cycle', () => {
  const rule = project.files().should(beFreeOfCycles({ imports: 'eager', by: 'file' }))
  expect(rule).toMatchViolationBaseline('cycles')
})
`
}

/** A config for a repository that has none, and what it gives. */
export const SET_UP: Record<Runner, { path: string; text: string; gives: string }> = {
  vitest: {
    path: 'vitest.config.mjs',
    text: `import { expectArch } from 'expect-arch/plugin'
import { defineConfig } from 'vitest/config'

export default defineConfig({ plugins: [expectArch()] })
`,
    gives: "To rerun it when a source file changes, and to use Vite's aliases",
  },
  jest: {
    path: 'jest.config.cjs',
    text: `module.exports = {
  setupFilesAfterEnv: ['expect-arch/jest'],
  dependencyExtractor: 'expect-arch/jest-dependencies',
}
`,
    gives: 'To have the matchers in every test, and this spec in jest -o',
  },
}
