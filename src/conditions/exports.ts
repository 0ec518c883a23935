// Conditions on what a file exports.
import { rejectExtra } from '../language/arguments/checks'
import { textInWords, toTextMatcher, type Text } from '../language/arguments/text'
import type { Condition } from '../language/define/condition'
import { defineCondition, predicate } from '../language/define/define'
import { nestedCondition } from '../language/define/nested'
import { verdict, metIfNone } from '../language/define/verdicts'
import { singularForm } from '../language/rules/wording'
import type { Declaration, ProjectFile } from '../language/subjects/file-and-declaration'
import type { FileModel } from '../model/file'
import { TOP_KINDS } from '../model/kinds'
import {
  declarationsOfExport,
  describeExports,
  exportsOf,
  isExported,
  type ExportEntry,
} from '../model/names/exports'
import { diffOf } from '../report/diff'
import type { Finding } from '../report/finding'
import { CannotCheckError } from '../support/errors'

function exportFinding(file: FileModel, name: string, { at }: ExportEntry): Finding {
  const key = name === 'default' ? 'has a default export' : `exports ${name}`
  return { file: file.path, line: at.line, column: at.column, key, message: key }
}

/** Adds a diff to the last finding: the names that the rule wants, against those that the file exports. */
function withDiff(
  findings: readonly Finding[],
  file: FileModel,
  title: string,
  wanted: (actual: string[]) => string[],
): Finding[] {
  const details = (): string[] => {
    const actual = [...exportsOf(file).names].flatMap(([name, { fact }]) => (fact.implied ? [] : name))
    return actual.length > 0 ? diffOf(wanted(actual), actual, [title, 'Exported']) : []
  }
  return findings.map((finding, at) => (at === findings.length - 1 ? { ...finding, details } : finding))
}

/** Throws if some of the file's exports are unknown, as after an unresolved `export *`: a name could be among them. */
function assertComplete(file: FileModel, question: string): void {
  const { whyIncomplete } = exportsOf(file)
  if (whyIncomplete)
    throw new CannotCheckError(
      `Cannot tell whether ${file.path} ${singularForm(question, false)}: ${whyIncomplete}.`,
    )
}

function haveExport(
  description: string,
  words: string,
  wanted: (name: string) => boolean,
  apiName: string,
  condition?: Condition<Declaration>,
): Condition<ProjectFile> {
  const nested = nestedCondition(condition, apiName, 'an export')
  return defineCondition({
    description: description + (nested?.words ?? ''),
    kinds: ['file'],
    fingerprint: nested?.fingerprint,
    prepare({ codebase }) {
      const evaluate = nested?.prepare(codebase, TOP_KINDS)
      return (file: FileModel) => {
        const found = [...exportsOf(file).names].filter(([name]) => wanted(name))
        if (found.length === 0) {
          if (!wanted('default')) assertComplete(file, description)
          const { findings } = verdict(file, false, description, () => describeExports(file))
          return {
            met: false,
            findings: () => withDiff(findings(), file, 'Expected', (actual) => [...actual, words]),
          }
        }
        if (evaluate) return evaluate(found.flatMap(([name]) => declarationsOfExport(file, name)))
        return { met: true, findings: () => found.map(([name, each]) => exportFinding(file, name, each)) }
      }
    },
  })
}

/**
 * The file exports this name: directly, renamed, through `export *`, as a type, or in CommonJS. If a condition is
 * given, the exported declaration must meet it.
 * @example expect(file).toHaveNamedExport('render', haveParameterCount(1))
 */
export function haveNamedExport(name: Text, condition?: Condition<Declaration>): Condition<ProjectFile> {
  rejectExtra('haveNamedExport', arguments, 2)
  if (name === 'default')
    throw new CannotCheckError(
      'The default export is not a named export. Use haveDefaultExport() or toHaveDefaultExport().',
    )
  const matcher = toTextMatcher(name, 'haveNamedExport')
  const wanted = (each: string): boolean => each !== 'default' && matcher.matches(each)
  const words = textInWords(name, matcher, 'a name')
  return haveExport(`export ${words}`, words, wanted, 'haveNamedExport', condition)
}

/**
 * The file has a default export, or assigns `module.exports`. If a condition is given, the export must meet it.
 * @example expect(project.files('src/pages')).toHaveDefaultExport(beKind('function'))
 */
export function haveDefaultExport(condition?: Condition<Declaration>): Condition<ProjectFile> {
  rejectExtra('haveDefaultExport', arguments)
  return haveExport(
    'have a default export',
    'default',
    (name) => name === 'default',
    'haveDefaultExport',
    condition,
  )
}

/**
 * The file exports nothing but these names. The default export is called `default`.
 * @example expect(file).toOnlyExport('render', endingWith('Props'))
 */
export function onlyExport(...names: Text[]): Condition<ProjectFile> {
  const matchers = names.map((name) => toTextMatcher(name, 'onlyExport'))
  const words = matchers.map((matcher, at) => textInWords(names[at]!, matcher, 'names'))
  const description = names.length > 0 ? `only export ${words.join(', ')}` : 'export nothing'
  return defineCondition({
    description,
    kinds: ['file'],
    prepare: () => (file: FileModel) => {
      const others = [...exportsOf(file).names].filter(
        ([name, { fact }]) => !fact.implied && !matchers.some((each) => each.matches(name)),
      )
      if (others.length === 0) assertComplete(file, description)
      const findings = others.map(([name, each]) => exportFinding(file, name, each))
      const allowed = (actual: string[]): string[] => [
        ...actual.filter((name) => matchers.some((each) => each.matches(name))),
        ...words.filter((_, at) => !actual.some((name) => matchers[at]!.matches(name))),
      ]
      return metIfNone(file, description, withDiff(findings, file, 'Allowed', allowed))
    },
  })
}

/**
 * The declaration is exported by its own file, under any name.
 * @example expect(project.classes('src/internal')).not.toBeExported()
 */
export function beExported(): Condition<Declaration> {
  rejectExtra('beExported', arguments, 0)
  return predicate('be exported', TOP_KINDS, isExported)
}
