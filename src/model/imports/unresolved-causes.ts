// Explains unresolved imports: the likely cause of each, and how to fix it.
import { existsSync } from 'node:fs'
import type { ImportFact } from '../../facts/facts'
import type { ImportTarget } from '../../facts/snapshot'
import { groupBy } from '../../support/collections'
import { attempt } from '../../support/errors'
import { Repository } from '../../support/git/repository'
import { git } from '../../support/git/run'
import { ignore } from '../../support/lazy'
import { ancestors, basename, dirname, isJavaScript, isWithin, join, relative } from '../../support/paths'
import { plural, printable, readText, type Position } from '../../support/text'
import type { Codebase } from '../codebase'
import type { FileModel } from '../file'
import { describeAliases, foldersWith, stemOf, stemsOf } from './likely-aliases'

export interface UnresolvedImport {
  file: FileModel
  fact: ImportFact
  target: ImportTarget
}

/** A member access on a value whose type is `any` or could not be resolved, so that its class is not known. */
export interface UnknownReceiver extends Position {
  file: FileModel
  /** The value and the member, as written: `payload.remove`. */
  written: string
}

const IGNORE = 'list it in ignoreUnresolved'

/** For each cause, the text that follows "3 imports", with the fix. They are printed in this order. */
const CAUSES = {
  prisma: 'of a Prisma client that has not been generated. Run `prisma generate` before the tests.',
  list: 'that the framework adds by itself, from a generated list that is missing or out of date.',
  generated: 'of a generated file that is not there yet. Run its generator before the tests.',
  output: `of build output that is not there. Build first, import the source, or ${IGNORE}.`,
  workspace:
    'of a workspace entry for which no source was found. Build the workspace, or fix the import or its "exports".',
  subpath: 'of a path that its package does not offer. Import one that the package exports.',
  alias: "through what looks like a bundler's alias. Name it in the alias option:",
  package: `of a package that is neither declared nor installed. Add it to package.json. If it is optional, or a bundler's virtual module, ${IGNORE}.`,
  case: 'in the wrong case, which fails on Linux. Spell it as the file is named.',
  missing: 'of a file that does not exist. Fix the path, or remove the import.',
  computed: `of a path that is computed at run time. Write the path out, or ${IGNORE}.`,
}
type UnresolvedCause = keyof typeof CAUSES

const EXAMPLES = 3
const MAX_RECEIVERS = 10
const PACKAGE_NAME = /^(?:@[\w.-]+\/)?[a-z\d][\w.-]*$/i
const GENERATED = /(?:^|[/._-])(?:generated|gen)(?:[/._-]|$)/
const OUTPUT = /(?:^|\/)(?:dist|build|out|lib|esm|cjs)$/

export function unresolvedIn(file: FileModel): UnresolvedImport[] {
  return file.unresolvedLinks.map((at) => ({ file, fact: file.imports[at]!, target: file.targetOf(at) }))
}

/** Whether the import means a package, and not a folder behind an alias or under `baseUrl`. */
export function meansPackage(file: FileModel, link: number): boolean {
  const target = file.targetOf(link)
  if (target.guess === undefined) return false
  return /^(?:package|workspace|subpath)$/.test(causeOf({ file, fact: file.imports[link]!, target }))
}

/** Indented lines: for each cause its count and its fix, and then its most common imports. */
export function explainUnresolved(imports: readonly UnresolvedImport[]): string[] {
  const byCause = groupBy(imports, causeOf)
  return Object.entries(CAUSES).flatMap(([cause, text]) => {
    const withCause = byCause.get(cause as UnresolvedCause)
    if (!withCause) return []
    const more =
      cause === 'alias' ? [describeAliases(withCause)] : cause === 'list' ? howToGenerateLists(withCause) : []
    return [`  ${[plural(withCause.length, 'import'), text, ...more].join(' ')}`, ...examplesOf(withCause)]
  })
}

function howToGenerateLists(imports: readonly UnresolvedImport[]): string[] {
  const scopes = imports.flatMap(({ file }) => file.record.autoImports ?? [])
  return [...new Set(scopes.map(({ howToGenerate }) => howToGenerate))]
}

function examplesOf(imports: readonly UnresolvedImport[]): string[] {
  const groups = [...groupBy(imports, ({ fact, target }) => target.expected ?? fact.specifier).values()]
  const lines = groups
    .sort((a, b) => b.length - a.length)
    .slice(0, EXAMPLES)
    .map(([first, ...others]) => {
      const { line, column, specifier } = first!.fact
      const more = others.length > 0 ? ` (and ${others.length} like it)` : ''
      return printable(`    ${first!.file.path}:${line}:${column}  ${specifier.replace(/\s+/g, ' ')}${more}`)
    })
  const rest = groups.slice(EXAMPLES).flat().length
  return rest > 0 ? [...lines, `    and ${rest} more`] : lines
}

function causeOf({ file, fact, target: { expected, guess } }: UnresolvedImport): UnresolvedCause {
  if (fact.computed) return 'computed'
  if (fact.kind === 'auto-import') return 'list'
  const { codebase } = file
  const { specifier } = fact
  if (guess !== undefined && workspaceNames(codebase).has(guess)) return 'workspace'
  if (specifier.startsWith('.prisma/')) return 'prisma'
  if (expected !== undefined) return causeOfMissingFile(file, expected)
  if (guess === undefined || !PACKAGE_NAME.test(guess)) return specifier.startsWith('.') ? 'missing' : 'alias'
  if (!specifier.includes('/')) return 'package'
  const installed = ancestors(file.diskPath).map((folder) =>
    join(folder, `node_modules/${guess}/package.json`),
  )
  if (specifier !== guess && installed.some(existsSync)) return 'subpath'
  // `helpers/dates` is more likely the project's `src/helpers/dates.ts` than a part of a package.
  if (foldersWith(codebase, specifier.replace(/^@/, '')).length > 0) return 'alias'
  // `src/generated/client` starts in a real folder, as imports do under `baseUrl`.
  const base = ancestors(`/${file.path}`).find((folder) => codebase.has(join(folder, guess).slice(1)))
  return base === undefined ? 'package' : causeOfMissingFile(file, join(base, specifier).slice(1))
}

function causeOfMissingFile({ codebase, path: importer }: FileModel, expected: string): UnresolvedCause {
  const stem = stemOf(expected)
  const actualStem = stemsOf(codebase).get(stem.toLowerCase())
  if (actualStem !== undefined && actualStem !== stem) return 'case'
  const absent = ancestors(join(codebase.root, stem)).filter((path) => !existsSync(path))
  // Only the importer's language is tried: where git ignores `*.js`, a typo in TypeScript is still a typo.
  const extension = isJavaScript(importer) ? 'js' : 'ts'
  const isIgnored = codebase.memoize(`git ignores ${stem}.${extension}`, () =>
    gitIgnores(codebase.root, absent, extension),
  )
  if (!isIgnored && !(absent.length > 1 && GENERATED.test(stem))) return 'missing'
  if (/\bprisma\b/.test(stem)) return 'prisma'
  return !GENERATED.test(stem) && absent.some((path) => OUTPUT.test(path)) ? 'output' : 'generated'
}

/** `absent` is a path and its missing parents. Git is asked in the nearest existing folder, which may be a submodule's. */
function gitIgnores(root: string, absent: readonly string[], extension: string): boolean {
  if (absent.length === 0) return false
  const folder = join(absent.at(-1)!, '..')
  const path = `./${relative(folder, absent[0]!)}`
  const forms = [path, `${path}.${extension}`, `${path}/index.${extension}`]
  if (!Repository.around(folder)) return forms.some((form) => isInIgnoreFile(root, join(folder, form)))
  // `check-ignore` refuses literal pathspecs, and takes its paths literally anyway.
  const options = ['--no-literal-pathspecs', '-c', 'core.excludesFile=']
  return git(folder, [...options, 'check-ignore', '--', ...forms]) !== undefined
}

/** Git cannot be asked outside a repository, where the scan still goes by the .gitignore files. */
function isInIgnoreFile(root: string, path: string): boolean {
  return ancestors(dirname(path))
    .filter((folder) => isWithin(root, folder))
    .some((folder) => {
      const rules = attempt(() => readText(join(folder, '.gitignore')))
      return rules !== undefined && ignore()().add(rules).ignores(relative(folder, path))
    })
}

function workspaceNames(codebase: Codebase): Set<unknown> {
  const nameIn = (path: string): unknown =>
    attempt(() => (JSON.parse(readText(join(codebase.root, path))) as { name?: unknown }).name)
  return codebase.memoize(
    workspaceNames,
    () => new Set(codebase.paths.filter((path) => basename(path) === 'package.json').map(nameIn)),
  )
}

export function explainUnknown(receivers: readonly UnknownReceiver[]): string[] {
  const shown = receivers.slice(0, MAX_RECEIVERS)
  const rest = receivers.length - shown.length
  return [
    `${plural(receivers.length, 'member use')} could not be resolved, and may hide a violation:`,
    `  Each is on a value whose type is any or cannot be found, and has a name that the rule looks for. Give the value a type, or ${IGNORE}.`,
    ...shown.map(
      ({ file, line, column, written }) => `    ${file.path}:${line}:${column}  ${printable(written)}`,
    ),
    ...(rest > 0 ? [`    and ${rest} more`] : []),
  ]
}
