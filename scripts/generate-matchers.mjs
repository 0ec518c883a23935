// Writes a matcher and its type for each condition that the package exports: npm run generate
import { writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { format, resolveConfig } from 'prettier'
import ts from 'typescript'

const at = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url))

/** These build a condition from others or from a function. They get no matcher, and are asserted with `toMeet`. */
const MAKERS = ['not', 'allOf', 'anyOf', 'condition', 'have']
/** Vitest has a `toBeNullable` of its own. */
const RENAMED = { beNullable: 'toHaveNullableType' }
const GENERAL = ['toHold', 'toMeet', 'toMatchViolationBaseline']

function conditions() {
  const entry = at('src/index.ts')
  const program = ts.createProgram([entry], { module: ts.ModuleKind.Preserve, noLib: true, types: [] })
  const checker = program.getTypeChecker()
  return checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)))
    .map((symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol))
    .map((symbol) => symbol.valueDeclaration)
    .filter((node) => node && ts.isFunctionDeclaration(node) && /^Condition\b/.test(node.type?.getText()))
    .filter((node) => !MAKERS.includes(node.name.text))
    .map(describe)
    .sort((a, b) => (a.matcher < b.matcher ? -1 : 1))
}

/** A matcher's tooltip is its condition's, with the examples that use the matcher. */
function describe(node) {
  const name = node.name.text
  const matcher = RENAMED[name] ?? `to${name[0].toUpperCase()}${name.slice(1)}`
  const { comment = '', tags = [] } = node.jsDoc?.at(-1) ?? {}
  const examples = tags.filter((tag) => tag.comment?.includes(`.${matcher}(`))
  if (examples.length === 0) throw new Error(`The doc comment of ${name} needs an @example with ${matcher}.`)
  const lines = [...comment.split('\n').filter(Boolean), ...examples.map((tag) => `@example ${tag.comment}`)]
  return { name, matcher, doc: ['/**', ...lines.map((line) => ` * ${line}`), ' */'].join('\n') }
}

/** The text of each generated file, by its path. */
export async function generated() {
  const all = conditions()
  const each = (line) => all.map(line).join('\n')
  const files = {
    'matchers/all.generated.ts': `
      import * as arch from '../src/index'
      import { matcherFor, type AnyMatcher } from './conditions'
      import { general, type GeneralMatchers } from './general'

      /**
       * The matchers, for declaring them on an \`expect\` that this package does not know. Each is the condition of
       * the same name: \`toDependOn\` is \`dependOn\`.
       * @example declare module 'bun:test' { interface Matchers extends ArchMatchers<void> {} }
       */
      export interface ArchMatchers<R = void> extends GeneralMatchers<R> {
        ${each(({ name, matcher, doc }) => `${doc}\n${matcher}(...args: Parameters<typeof arch.${name}>): R`)}
      }

      /**
       * Every matcher, for \`expect.extend\`.
       * @example expect.extend(matchers)
       */
      export const matchers: Record<keyof ArchMatchers, AnyMatcher> = {
        ...general,
        ${each(({ name, matcher }) => `${matcher}: matcherFor('${matcher}', arch.${name}),`)}
      }`,
    'matchers/named.generated.ts': `
      import { matchers } from './all.generated'

      export const { ${[...GENERAL, ...all.map(({ matcher }) => matcher)].join()} } = matchers`,
  }
  const heading = '// Written by `npm run generate` from the conditions and their doc comments.'
  for (const [path, text] of Object.entries(files))
    files[path] = await format(heading + text, { ...(await resolveConfig(at(path))), filepath: path })
  return files
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  for (const [path, text] of Object.entries(await generated())) writeFileSync(at(path), text)
