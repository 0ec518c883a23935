// The entry for ESLint. It only translates: session.ts decides when the rules are checked.
import { describeValue } from '../../src/language/arguments/brand'
import { rejectExtra } from '../../src/language/arguments/checks'
import type { Rule } from '../../src/language/rules/contracts'
import type { Policy } from '../../src/language/rules/policy'
import { packageFolderOf, rejectUnknownOptions } from '../../src/loader/options'
import { CannotCheckError } from '../../src/support/errors'
import { absolute, dirname, fromNative, isComponent, join } from '../../src/support/paths'
import type { LintedSource } from './allow-comment'
import { callStack } from './call-stack'
import type { ReportLevel, ReportsByLevel, LintReport } from './reports'
import { lintScriptBlock } from './script-blocks'
import { LintSession } from './session'

/**
 * Loads the project and returns what to check. The spec calls the same function.
 * @example const rules: Rules = () => [loadProject().files().should(beFreeOfCycles()).as('cycles')]
 */
export type Rules = () => Rule | Policy | readonly (Rule | Policy)[]

/**
 * Options of `expectArch`.
 * @example expectArch(rules, { types: true })
 */
export interface EslintOptions {
  /** Also check the rules that need the type checker, which takes seconds for each edit. */
  types?: boolean
  /** The folder that the tests run in, from the package that holds the ESLint config. By default it is that package. */
  cwd?: string
}

/**
 * A flat config. Its type names no version of ESLint, so it fits whichever is installed.
 * @example const config: ExpectArchConfig = { ...expectArch(rules), name: 'architecture' }
 */
export interface ExpectArchConfig {
  name: string
  plugins: { 'expect-arch': { meta: { name: string } } }
  rules: Record<string, 'error' | 'warn'>
}

/** What is used of ESLint's rule context. oxlint has the same. */
interface EslintRuleContext {
  cwd: string
  filename: string
  physicalFilename: string
  languageOptions: { parser?: { name?: string } }
  sourceCode: LintedSource & { getLocFromIndex(offset: number): unknown }
  report(descriptor: object): void
}

const DESCRIPTIONS: Record<ReportLevel, string> = {
  errors: 'Violations that no baseline covers, and rules that cannot be checked',
  warnings: "New violations of rules with severity('warn')",
  notices: 'Problems that may hide a violation, such as an import that cannot be resolved',
}

/**
 * Shows the violations that no baseline covers in ESLint, and so in the editor.
 * @example export default [expectArch(rules)]
 */
export function expectArch(rules: Rules, options: EslintOptions = {}): ExpectArchConfig {
  rejectExtra('expectArch', arguments, 2)
  if (typeof rules !== 'function')
    throw new CannotCheckError(
      `expectArch needs a function that loads the project and returns rules, but got ${describeValue(rules)}. Pass rules, not rules().`,
    )
  rejectUnknownOptions('expectArch', options, ['cwd'], ['types'])
  const { cwd = '.', types = false } = options
  if (typeof cwd !== 'string')
    throw new CannotCheckError(
      `The option cwd of expectArch must be a folder, but got ${describeValue(cwd)}.`,
    )

  const config = callStack().find(({ file }) => /\/eslint\.config\.\w+$/.test(file))?.file
  let session: LintSession | undefined
  const lintFile = oncePerFile((context) => {
    const home = config ? packageFolderOf(dirname(config)) : absolute(context.cwd)
    session ??= new LintSession({ rules, types, cwd: join(home, fromNative(cwd)) })
    const path = join(absolute(context.cwd), fromNative(context.filename))
    return isComponent(path) && context.languageOptions.parser?.name === 'oxlint'
      ? lintScriptBlock(session, path, context.sourceCode.text)
      : session.lint(path, context.sourceCode)
  })
  const ruleFor = (level: ReportLevel): object => ({
    meta: {
      type: 'problem',
      docs: { description: DESCRIPTIONS[level] },
      hasSuggestions: true,
      schema: [],
      messages: { text: '{{text}}', allow: 'Allow this with a comment, and say why' },
    },
    create: (context: EslintRuleContext) => ({
      Program() {
        // A block of code inside another file, as in Markdown, is no file of the project.
        if (fromNative(context.filename).startsWith(`${fromNative(context.physicalFilename)}/`)) return
        for (const report of lintFile(context, level))
          context.report(toDescriptor(report, context.sourceCode))
      },
    }),
  })

  const plugin = {
    meta: { name: 'expect-arch' },
    rules: { errors: ruleFor('errors'), warnings: ruleFor('warnings'), notices: ruleFor('notices') },
  }
  return {
    name: 'expect-arch',
    plugins: { 'expect-arch': plugin },
    rules: { 'expect-arch/errors': 'error', 'expect-arch/warnings': 'warn', 'expect-arch/notices': 'warn' },
  }
}

/** The linter runs each of our rules on its own, and they share one look at the file. */
function oncePerFile(
  look: (context: EslintRuleContext) => ReportsByLevel,
): (context: EslintRuleContext, level: ReportLevel) => LintReport[] {
  let last: { filename: string; text: string; lint: ReportsByLevel; served: Set<ReportLevel> } | undefined
  return (context, level) => {
    const { filename, sourceCode } = context
    if (last?.filename !== filename || last.text !== sourceCode.text || last.served.has(level))
      last = { filename, text: sourceCode.text, lint: look(context), served: new Set() }
    last.served.add(level)
    return last.lint(level)
  }
}

function toDescriptor({ text, range, excuse }: LintReport, source: EslintRuleContext['sourceCode']): object {
  const [start, end] = range.map((offset) => source.getLocFromIndex(offset))
  const suggest = excuse && [
    { messageId: 'allow', fix: () => ({ range: [excuse.offset, excuse.offset], text: excuse.text }) },
  ]
  return { loc: { start, end }, messageId: 'text', data: { text }, suggest }
}
