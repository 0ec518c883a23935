// The texts of the files that init writes.
import { basename, dirname, relative } from '../../support/paths'
import { indent } from '../../support/text'
import type { SpecOutline } from './rules/outline'
import { commandLine } from './runner/package-manager'
import type { SpecPlacement } from './runner/placements'
import { jestLoadsModules, type RunnerName } from './runner/toolchain'
import { filledList, literal, WIDTH } from './source-text'

const EXPORTS = ['beFreeOfCycles', 'beIndependent', 'dependOn', 'layered', 'loadProject', 'loadSafely']

/** The first rule of a run reads the project, which can outlast a runner's five seconds. */
const TIMEOUT = '120_000'

/** A path as one module writes it to import another. */
export const specifierOf = (from: string, to: string): string =>
  relative(dirname(from), to).replace(/^(?!\.\.\/)/, './')

const importLine = (usesImport: boolean, names: string, from: string): string =>
  usesImport
    ? `import ${names} from ${literal(from)}`
    : `const ${names.replace('* as ', '')} = require(${literal(from)})`

/** Whether the file runs as an ES module. Jest compiles most others to CommonJS. */
function isModule({ toolchain: host }: SpecPlacement, path: string): boolean {
  if (/\.[cm]js$/.test(path)) return path.endsWith('.mjs')
  return host.runner === 'vitest' || (host.manifest.type === 'module' && jestLoadsModules(host))
}

/** The root, as the file at `path` finds it. In a workspace, the working directory depends on who starts the tests. */
function locationIn(place: SpecPlacement, path: string, root: string, isNested: boolean): string {
  if (!isNested) return "'.'"
  const up = relative(dirname(path), root) || '.'
  if (!isModule(place, path)) return `\`\${__dirname}/${up}\``
  // Vite rewrites `new URL(…, import.meta.url)` under jsdom, and Jest 29 has no `import.meta.dirname`.
  return place.toolchain.runner === 'jest'
    ? `new URL('${up}', import.meta.url)`
    : `\`\${import.meta.dirname}/${up}\``
}

/** The statements that load the project and name the layers, and then `before` with the list of rules. */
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
          ...filledList('const broken = ', unreadable.map(literal)),
        ]
      : []),
    `const project = loadProject(${location}, {`,
    ...filledList(
      '  exclude: ',
      [...exclude.map(literal), ...(unreadable.length > 0 ? ['...broken'] : [])],
      ',',
    ),
    ...(alias.length > 0
      ? filledList(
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
          ...levels.flatMap((terms) =>
            level(terms.map(({ code }) => (constants.includes(`const apps = ${code}`) ? 'apps' : code))),
          ),
          ']',
        ]
      : []),
    '',
    `${before}[`,
    ...rules.flatMap(({ about, code, name }) => [`  // ${about}`, `  ${code}.as(${literal(name)}),`]),
    ']',
  ].join('\n')
}

const namesIn = (text: string): string =>
  `{ ${EXPORTS.filter((name) => text.includes(`${name}(`)).join(', ')} }`

/** Where the files lie. `rules` is the module that ESLint shares with the spec, if there is one. */
export interface SpecPaths {
  root: string
  rules?: string
  isNested: boolean
}

export function specText(
  outline: SpecOutline,
  place: SpecPlacement,
  { root, rules, isNested }: SpecPaths,
): string {
  const { toolchain: host, spec, hasSetUp, command } = place
  const { runner, declares } = host
  const usesImport = isModule(place, spec) || spec.endsWith('ts') || runner === 'vitest'
  const needsGlobals = spec.endsWith('ts') && !declares('@types/jest')
  const globals = runner === 'vitest' ? 'vitest' : needsGlobals ? '@jest/globals' : undefined
  const body = rules
    ? undefined
    : rulesText(outline, locationIn(place, spec, root, isNested), 'const rules = ')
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
      ? importLine(usesImport, namesIn(body), 'expect-arch')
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
  place: SpecPlacement,
  { root, rules, isNested }: SpecPaths,
): string {
  const usesImport = isModule(place, rules!)
  const body = rulesText(outline, locationIn(place, rules!, root, isNested), 'return ')
  return `// The rules of ${basename(place.spec)}. ESLint shows the same ones in the editor.
${importLine(usesImport, namesIn(body), 'expect-arch')}

${usesImport ? 'export ' : ''}function rules() {
${indent(body).replace(/^ +$/gm, '')}
}
${usesImport ? '' : '\nmodule.exports = { rules }\n'}`
}

export const SHARED_RULES_TYPES = `import type { Rule } from 'expect-arch'

export declare function rules(): Rule[]
`

/** A config that runs the spec and nothing else. */
export function ownConfigText({ toolchain: host, spec, ownConfig }: SpecPlacement): string {
  const comment = `// Runs ${basename(spec)} alone, because ${ownConfig!.reason}.`
  const file = literal(relative(host.folder, spec))
  if (host.runner === 'vitest')
    return `${comment}\nexport default { test: { include: [${file}] }, css: { postcss: {} } }\n`
  const rootDir = literal(relative(dirname(spec), host.folder) || '.')
  const transform = /\.[cm]?js$/.test(spec) ? ', transform: {}' : ''
  return `${comment}\nmodule.exports = { rootDir: ${rootDir}, roots: [__dirname], testMatch: [${literal(`**/${basename(spec)}`)}]${transform} }\n`
}

/** A config for a package that has none, and what it gives. */
export const SET_UP: Record<RunnerName, { path: string; text: string; gives: string }> = {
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
    gives: 'To have the matchers in every test, and to make jest --onlyChanged run this spec',
  },
}
