// One evaluation: calls the user's function, and checks each rule that it returns against its baseline.
import { Catalogue } from '../../src/baseline/follow/catalogue'
import { findNewViolations } from '../../src/baseline/follow/lookup'
import { queryDisk } from '../../src/facts/stamps'
import type { Rule } from '../../src/language/rules/contracts'
import { rulesOf } from '../../src/language/rules/policy'
import type { Codebase } from '../../src/model/codebase'
import { withEditorView, type EditorView, type OpenedProject } from '../../src/model/editor-view'
import type { FileModel } from '../../src/model/file'
import { importsInto } from '../../src/report/imports-to-cut'
import type { Finding } from '../../src/report/finding'
import { formatOneLine } from '../../src/report/format-violation'
import { remember, toArray } from '../../src/support/collections'
import { attempt, CannotCheckError, messageOf } from '../../src/support/errors'
import { areNoticesOn, enableNotices } from '../../src/support/notices'
import { isAbsolute, isWithin, ownFolder } from '../../src/support/paths'
import { callStack } from './call-stack'

export interface EditorSettings {
  rules(): unknown
  /** Whether rules may use the type checker. */
  types: boolean
  cwd: string
}

export interface NewViolation {
  rule: Rule
  /** The rule's name in allow comments. */
  name: string | undefined
  finding: Finding
  /** This is not a violation itself, but an import that causes one in another file. */
  isCause?: boolean
}

class NeedsTypes extends Error {}

function refuseTypes(): never {
  throw new NeedsTypes()
}

export class Evaluation {
  /** By the real path of their file. */
  readonly violations = new Map<string, NewViolation[]>()
  /** Why a rule, or all of them, could not be checked. */
  readonly errors: string[] = []
  /** Other messages that belong to no particular file. */
  readonly notices: string[] = []
  /** The user's files on the call stack between `rules` and `loadProject`. They define the rules. */
  readonly modules = new Set<string>()
  readonly #projects = new Map<string, OpenedProject>()
  /** The digest of each baseline that was used, by its path. */
  readonly #baselines = new Map<string, string>()

  constructor(settings: EditorSettings, texts: EditorView['texts']) {
    const project: EditorView['project'] = (key, open) => {
      this.#recordModules()
      return remember(this.#projects, key, open).codebase
    }
    // Notices would be printed on every keystroke, to a log that nobody reads.
    const wereOn = areNoticesOn()
    enableNotices(false)
    try {
      withEditorView({ cwd: settings.cwd, texts, project }, () => this.#checkAll(settings))
    } finally {
      enableNotices(wereOn)
    }
  }

  get codebases(): Codebase[] {
    return [...this.#projects.values()].map(({ codebase }) => codebase)
  }

  /** The file's model in each loaded project that contains it. */
  filesAt(path: string): FileModel[] {
    return this.codebases.flatMap((codebase) => codebase.fileAt(path) ?? [])
  }

  /** Whether the projects and baselines are unchanged on disk. This checks every file. */
  isCurrent(): boolean {
    return (
      [...this.#projects.values()].every((project) => attempt(() => project.isCurrent())) &&
      [...this.#baselines].every(([path, digest]) => queryDisk('read', path) === digest)
    )
  }

  #checkAll({ rules: make, types }: EditorSettings): void {
    let rules: Rule[]
    try {
      rules = rulesFrom(make())
    } catch (error) {
      this.errors.push(`No rule can be checked: ${messageOf(error)}`)
      return
    }
    if (!types) for (const { checker } of this.codebases) checker.beforeUse = refuseTypes
    const catalogue = new Catalogue()
    let leftOut = 0
    for (const rule of rules) {
      try {
        this.#check(rule, catalogue)
      } catch (error) {
        if (error instanceof NeedsTypes) leftOut++
        else
          this.errors.push(
            `The rule "${rule.parts.name ?? rule.sentence}" cannot be checked: ${messageOf(error)}`,
          )
      }
    }
    if (leftOut === rules.length)
      this.notices.push(
        'No rule was checked, because each needs the type checker. To check them here, use expectArch(rules, { types: true }).',
      )
  }

  #check(rule: Rule, catalogue: Catalogue): void {
    if (!rule.parts.clauses.every(({ codebase }) => this.codebases.includes(codebase)))
      throw new CannotCheckError(
        'its project was not loaded by this call of the function, so it would not see your edits. Call loadProject inside the function that you give to expectArch, each time.',
      )
    const { baseline, name, violations } = findNewViolations(rule, catalogue)
    if (baseline) this.#baselines.set(baseline, queryDisk('read', baseline))
    // With `by: 'file'`, the import that was just typed may be in a file that is already frozen, so mark the import too.
    for (const { finding, codebase } of importsInto(violations))
      this.#add(codebase.file(finding.file)!, { rule, name: undefined, finding, isCause: true })
    const outsideSources = violations.filter(({ finding, codebase }) => {
      const file = codebase.file(finding.file)
      if (file) this.#add(file, { rule, name, finding })
      return !file
    })
    if (outsideSources.length === 0) return
    const more = outsideSources.length > 1 ? ` (and ${outsideSources.length - 1} more)` : ''
    this.notices.push(
      `The rule "${name ?? rule.sentence}" has a violation outside the source files${more}: ${formatOneLine(outsideSources[0]!)}`,
    )
  }

  #add({ diskPath }: FileModel, violation: NewViolation): void {
    remember(this.violations, diskPath, () => []).push(violation)
  }

  #recordModules(): void {
    const isOurs = (file: string): boolean => isWithin(ownFolder(), file)
    const files = callStack().map(({ file }) => file)
    for (const file of files.slice(0, Math.max(0, files.findLastIndex(isOurs))))
      if (isAbsolute(file) && !isOurs(file) && !file.includes('/node_modules/')) this.modules.add(file)
  }
}

function rulesFrom(returned: unknown): Rule[] {
  if (returned instanceof Promise) {
    returned.catch(() => {})
    throw new CannotCheckError('the function that you give to expectArch must not be async.')
  }
  const rules = toArray(returned).flatMap((each) => rulesOf(each, 'expectArch'))
  if (rules.length === 0)
    throw new CannotCheckError('the function that you give to expectArch returned no rules.')
  // The same rule may be in several policies.
  return [...new Set(rules)]
}
