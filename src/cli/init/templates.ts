// The text of each file that `init` writes.
import { basename, dirname, relative } from '../../support/paths'
import { indent } from '../../support/text'
import type { SpecOutline } from './rules/outline'
import { commandLine } from './runner/package-manager'
import type { SpecPlacement } from './runner/placements'
import { jestLoadsModules, type RunnerName } from './runner/toolchain'
import { wrappedList, literal, WIDTH } from './source-text'

const EXPORTS = ['beFreeOfCycles', 'beIndependent', 'dependOn', 'layered', 'loadProject', 'loadSafely']

/** The first rule of a run scans the project, which can take longer than the runners' default of five seconds. */
const TIMEOUT = '120_000'

/** The relative specifier by which the file `from` imports the file `to`. */
export const specifierOf = (from: string, to: string): string =>
  relative(dirname(from), to).replace(/^(?!\.\.\/)/, './')

const importLine = (usesImport: boolean, names: string, from: string): string =>
  usesImport
    ? `import ${names} from ${literal(from)}`
    : `const ${names.replace('* as ', '')} = require(${literal(from)})`

/** Whether the file runs as an ES module. Jest compiles most others to CommonJS. */
function isModule({ toolchain }: SpecPlacement, path: string): boolean {
  if (/\.[cm]js$/.test(path)) return path.endsWith('.mjs')
  return (
    toolchain.runner === 'vitest' || (toolchain.manifest.type === 'module' && jestLoadsModules(toolchain))
  )
}

/**
 * An expression for the root, for the file at `path`. Inside a workspace `'.'` will not do, because the working
 * directory depends on how the tests are started.
 */
function rootExpression(placement: SpecPlacement, path: string, root: string, isNested: boolean): string {
  if (!isNested) return "'.'"
  const up = relative(dirname(path), root) || '.'
  if (!isModule(placement, path)) return `\`\${__dirname}/${up}\``
  // Vite rewrites `new URL(…, import.meta.url)` under jsdom, and Jest 29 has no `import.meta.dirname`.
  return placement.toolchain.runner === 'jest'
    ? `new URL('${up}', import.meta.url)`
    : `\`\${import.meta.dirname}/${up}\``
}

/**
 * The code that loads the project, defines the layers and lists the rules. `before` precedes that list, as in `return
 * `.
 */
function rulesText(
  { exclude, unreadable, alias, levels, rules }: SpecOutline,
  location: string,
  before: string,
): string {
  const constants = rules.flatMap((rule) => rule.constants ?? [])
  const level = (codes: string[]): string => {
    const line = codes.length > 1 ? `[${codes.join(', ')}]` : codes[0]!
    return indent(
      `${line.length <= WIDTH || codes.length === 1 ? line : `[\n${indent(codes.join(',\n'))},\n]`},`,
    )
  }
  return [
    ...(unreadable.length > 0
      ? [
          '// These files cannot be parsed, so no rule checks them. When you fix one, take it off the list.',
          ...wrappedList('const broken = ', unreadable.map(literal)),
        ]
      : []),
    `const project = loadProject(${location}, {`,
    ...wrappedList(
      '  exclude: ',
      [...exclude.map(literal), ...(unreadable.length > 0 ? ['...broken'] : [])],
      ',',
    ),
    ...(alias.length > 0
      ? wrappedList(
          '  alias: ',
          alias.map(
            ({ find, replacement }) => `{ find: ${literal(find)}, replacement: ${literal(replacement)} }`,
          ),
          ',',
        )
      : []),
    '})',
    ...constants,
    ...(levels.length > 1
      ? [
          '',
          '// From the top down. Layers in one entry share a level, and must not import each other.',
          'const layers = [',
          ...levels.flatMap((expressions) =>
            level(
              expressions.map(({ code }) => (constants.includes(`const apps = ${code}`) ? 'apps' : code)),
            ),
          ),
          ']',
        ]
      : []),
    '',
    `${before}[`,
    ...rules.flatMap(({ comment, code, name }) => [`  // ${comment}`, `  ${code}.as(${literal(name)}),`]),
    ']',
  ].join('\n')
}

const importListFor = (text: string): string =>
  `{ ${EXPORTS.filter((name) => text.includes(`${name}(`)).join(', ')} }`

/** Absolute paths. `rules` is the module that ESLint shares with the spec, if there is one. */
export interface SpecPaths {
  root: string
  rules?: string
  /** The spec or the ESLint config is inside a workspace, so the working directory may not be the root. */
  isNested: boolean
}

export function specText(
  outline: SpecOutline,
  placement: SpecPlacement,
  { root, rules, isNested }: SpecPaths,
): string {
  const { toolchain, spec, hasSetUp, command } = placement
  const { runner, declares } = toolchain
  const usesImport = isModule(placement, spec) || spec.endsWith('ts') || runner === 'vitest'
  const needsGlobals = spec.endsWith('ts') && !declares('@types/jest')
  const globals = runner === 'vitest' ? 'vitest' : needsGlobals ? '@jest/globals' : undefined
  const body = rules
    ? undefined
    : rulesText(outline, rootExpression(placement, spec, root, isNested), 'const rules = ')
  const setUp = literal(`expect-arch/${runner}`)
  const lines = [
    '// Known violations are frozen (recorded) in __baselines__ and pass. A new violation fails its test.',
    "// To update the baselines after a fix, or to accept a new violation, run this in the project's root:",
    `//   ${commandLine(command)} -u`,
    ...(globals ? [importLine(true, '{ expect, test }', globals)] : []),
    hasSetUp
      ? usesImport
        ? `import ${setUp}`
        : `require(${setUp})`
      : importLine(usesImport, '* as matchers', 'expect-arch/matchers'),
    body
      ? importLine(usesImport, importListFor(body), 'expect-arch')
      : importLine(usesImport, '{ rules }', specifierOf(spec, rules!)),
    '',
    ...(hasSetUp ? [] : ['expect.extend(matchers)', '']),
    ...(body ? [body, ''] : []),
    `for (const rule of ${body ? 'rules' : 'rules()'}) {`,
    `  test(rule.description, () => expect(rule).toMatchViolationBaseline(), ${TIMEOUT})`,
    '}',
  ]
  return `${lines.join('\n')}\n`
}

/** The module that both the spec and ESLint's config import. It is JavaScript, which any Node loads. */
export function sharedRulesText(
  outline: SpecOutline,
  placement: SpecPlacement,
  { root, rules, isNested }: SpecPaths,
): string {
  const usesImport = isModule(placement, rules!)
  const body = rulesText(outline, rootExpression(placement, rules!, root, isNested), 'return ')
  return `// The rules of ${basename(placement.spec)}. ESLint shows the same ones in the editor.
${importLine(usesImport, importListFor(body), 'expect-arch')}

${usesImport ? 'export ' : ''}function rules() {
${indent(body).replace(/^ +$/gm, '')}
}
${usesImport ? '' : '\nmodule.exports = { rules }\n'}`
}

export const SHARED_RULES_TYPES = `import type { Rule } from 'expect-arch'

export declare function rules(): Rule[]
`

/** A config that runs the spec and nothing else. */
export function ownConfigText({ toolchain, spec, ownConfig }: SpecPlacement): string {
  const comment = `// Runs ${basename(spec)} alone, because ${ownConfig!.reason}.`
  const file = literal(relative(toolchain.folder, spec))
  if (toolchain.runner === 'vitest')
    return `${comment}\nexport default { test: { include: [${file}] }, css: { postcss: {} } }\n`
  const rootDir = literal(relative(dirname(spec), toolchain.folder) || '.')
  const transform = /\.[cm]?js$/.test(spec) ? ', transform: {}' : ''
  return `${comment}\nmodule.exports = { rootDir: ${rootDir}, roots: [__dirname], testMatch: [${literal(`**/${basename(spec)}`)}]${transform} }\n`
}

/**
 * The runner config for a package that has none. `benefit` starts the sentence that recommends the same lines for an
 * existing config.
 */
export const SET_UP: Record<RunnerName, { path: string; text: string; benefit: string }> = {
  vitest: {
    path: 'vitest.config.mjs',
    text: `import { expectArch } from 'expect-arch/plugin'
import { defineConfig } from 'vitest/config'

export default defineConfig({ plugins: [expectArch()] })
`,
    benefit: "To rerun it when a source file changes, and to use Vite's aliases",
  },
  jest: {
    path: 'jest.config.cjs',
    text: `module.exports = {
  setupFilesAfterEnv: ['expect-arch/jest'],
  dependencyExtractor: 'expect-arch/jest-dependencies',
}
`,
    benefit: 'To have the matchers in every test, and to make jest --onlyChanged run this spec',
  },
}
