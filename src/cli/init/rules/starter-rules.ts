// The rules of the first spec. Each is built twice: as source code for the spec, and as a rule, to freeze its violations.
import { beFreeOfCycles, beIndependent, dependOn, layered, loadSafely } from '../../../index'
import type { Rule } from '../../../language/rules/contracts'
import type { Project } from '../../../language/subjects/project'
import type { Selection } from '../../../language/subjects/selection'
import { isEntry } from '../../../model/packages/entries'
import { wrappedList, literal } from '../source-text'
import type { LayerExpression } from './expressions'
import { findBrowserServerSplit } from './browser-server'

export interface StarterRule {
  /** Also the name of its baseline. */
  name: string
  /** The comment above the rule in the spec. */
  comment: string
  /** Declarations that `code` depends on. */
  constants?: string[]
  code: string
  rule: Rule
  /** What one violation is, for the printed plan: "one for each imported name". */
  unit: string
}

/** An expression for some applications, or the folder of one whose files are excluded. */
interface ApplicationExpression {
  code: string
  subject: LayerExpression['subject'] | string
}

const RUNTIME = { imports: 'runtime' } as const
const AT_RUN_TIME = "{ imports: 'runtime' }"

/** `tests` are the folders that hold test helpers. */
export function starterRules(
  project: Project,
  levels: readonly LayerExpression[][],
  applications: readonly ApplicationExpression[],
  tests: readonly string[],
): StarterRule[] {
  const rules: (StarterRule | undefined)[] = [
    layersRule(project, levels),
    applicationsRule(project, applications),
    browserServerRule(project, levels),
    testsRule(project, tests),
    project.codebase.files.some(isEntry)
      ? {
          name: 'entries',
          comment: `Every program starts, without "Cannot access 'X' before initialization" or an undefined import.`,
          code: "project.entries().should(loadSafely({ by: 'entry' }))",
          rule: project.entries().should(loadSafely({ by: 'entry' })),
          unit: 'read before initialisation',
        }
      : undefined,
    {
      name: 'loading',
      comment: 'No file reads a variable before it is initialised, whichever file is imported first.',
      code: 'project.files().should(loadSafely())',
      rule: project.files().should(loadSafely()),
      unit: 'read before initialisation',
    },
    {
      name: 'cycles',
      comment:
        'No further file becomes part of an import cycle. Lazy imports and imports of types do not count.',
      code: "project.files().should(beFreeOfCycles({ imports: 'eager', by: 'file' }))",
      rule: project.files().should(beFreeOfCycles({ imports: 'eager', by: 'file' })),
      unit: 'file in a cycle',
    },
  ]
  return rules.filter((each) => each !== undefined)
}

function layersRule(project: Project, levels: readonly LayerExpression[][]): StarterRule | undefined {
  const [top, second] = levels
  if (!top) return undefined
  const common = { name: 'layers', unit: 'name imported upward' }
  if (second) {
    return {
      ...common,
      comment: 'A layer imports only from the levels below its own. Imports of types do not count.',
      code: `layered(layers, ${AT_RUN_TIME})`,
      rule: layered(levels.map((expressions) => expressions.map(({ subject }) => subject)) as never, RUNTIME),
    }
  }
  const patterns = Object.fromEntries(
    top.flatMap(({ candidates }) => candidates).map(({ name, pattern }) => [name, pattern]),
  )
  const fields = Object.entries(patterns).map(([name, pattern]) => `${literal(name)}: ${literal(pattern)}`)
  const [code, subject] =
    top.length === 1
      ? [top[0]!.code, top[0]!.subject as Selection<never>]
      : [`project.layers({ ${fields.join(', ')} })`, project.layers(patterns)]
  return {
    ...common,
    comment: 'These layers do not import each other. Imports of types do not count.',
    code: `${code}.should(beIndependent(${AT_RUN_TIME}))`,
    rule: subject.should(beIndependent(RUNTIME)),
  }
}

/**
 * The layer rule covers only today's workspaces, and allows type imports. This rule also covers workspaces that are
 * added later.
 */
function applicationsRule(
  project: Project,
  expressions: readonly ApplicationExpression[],
): StarterRule | undefined {
  if (expressions.length === 0) return undefined
  const codes = expressions.map(({ code }) => code)
  return {
    name: 'applications',
    comment: 'No workspace imports an application, or even its types.',
    constants: [`const apps = ${codes.length > 1 ? `[${codes.join(', ')}]` : codes[0]}`],
    code: 'project.workspaces().shouldNot(dependOn(apps))',
    rule: project.workspaces().shouldNot(dependOn(expressions.map(({ subject }) => subject))),
    unit: 'imported name',
  }
}

function testsRule(project: Project, tests: readonly string[]): StarterRule | undefined {
  if (tests.length === 0) return undefined
  return {
    name: 'test code',
    comment: "Production code does not import the tests' helpers.",
    constants: wrappedList('const tests = ', tests.map(literal)),
    code: `project.files('!**/*.config.*').shouldNot(dependOn(tests, ${AT_RUN_TIME}))`,
    rule: project.files('!**/*.config.*').shouldNot(dependOn([...tests], RUNTIME)),
    unit: 'imported name',
  }
}

function browserServerRule(project: Project, levels: readonly LayerExpression[][]): StarterRule | undefined {
  const split = findBrowserServerSplit(
    project,
    levels.map((expressions) => expressions.flatMap(({ candidates }) => candidates)),
  )
  if (!split) return undefined
  const { browser, server, isMutual } = split
  const constants = [
    ...wrappedList('const browser = ', browser.map(literal)),
    ...wrappedList('const server = ', server.map(literal)),
  ]
  const common = { name: 'server code', constants, unit: 'imported name' }
  return isMutual
    ? {
        ...common,
        comment: 'Browser code and server code do not import each other.',
        code: `project.layers({ browser, server }).should(beIndependent(${AT_RUN_TIME}))`,
        rule: project.layers({ browser, server }).should(beIndependent(RUNTIME)),
      }
    : {
        ...common,
        comment: 'Browser code does not import server code.',
        code: `project.files(browser).shouldNot(dependOn(server, ${AT_RUN_TIME}))`,
        rule: project.files(browser).shouldNot(dependOn(server, RUNTIME)),
      }
}
