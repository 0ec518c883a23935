// The ESLint plugin, which shows new violations in the editor. The user's config passes it a function that loads the
// project and returns rules. That function is called with the editor's unsaved text in place of the file on disk, and
// each violation that no baseline covers is reported.
//
// This file only adapts to ESLint's API. session.ts decides when to check the rules, evaluation.ts checks them, and
// reports.ts turns the result into messages for one file.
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
 * A function that loads the project and returns the rules to check. Share it between the spec and the ESLint config.
 * @example const rules: Rules = () => [loadProject().files().should(beFreeOfCycles()).as('cycles')]
 */
export type Rules = () => Rule | Policy | readonly (Rule | Policy)[]

/**
 * Options of `expectArch`.
 * @example expectArch(rules, { types: true })
 */
export interface EslintOptions {
  /**
   * Also check the rules that need the type checker. That takes seconds for each edit.
   * @example expectArch(rules, { types: true })
   */
  types?: boolean
  /**
   * The folder that the tests run in, relative to the package that has the ESLint config. The default is that
   * package.
   * @example expectArch(rules, { cwd: '../..' })
   */
  cwd?: string
}

/**
 * The flat config that `expectArch` returns. This type does not refer to ESLint's, so it fits any version of ESLint.
 * @example const config: ExpectArchConfig = { ...expectArch(rules), name: 'architecture' }
 */
export interface ExpectArchConfig {
  name: string
  plugins: { 'expect-arch': { meta: { name: string } } }
  rules: Record<string, 'error' | 'warn'>
}

/** The part of ESLint's rule context that is used here. oxlint provides the same. */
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
 * Returns an ESLint config that reports the violations which no baseline covers, so that the editor underlines them.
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
        // A code block inside another file, as in Markdown, is not a file of the project.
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

/** ESLint runs the plugin's three rules separately. This makes them share one check of the file. */
function oncePerFile(
  check: (context: EslintRuleContext) => ReportsByLevel,
): (context: EslintRuleContext, level: ReportLevel) => LintReport[] {
  let last: { filename: string; text: string; lint: ReportsByLevel; served: Set<ReportLevel> } | undefined
  return (context, level) => {
    const { filename, sourceCode } = context
    if (last?.filename !== filename || last.text !== sourceCode.text || last.served.has(level))
      last = { filename, text: sourceCode.text, lint: check(context), served: new Set() }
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
