// A read that comes too early, in words.
import { StepFlag, MODULE_EXPORTS } from '../../../facts/loading'
import type { Hop } from '../../../model/imports/import-graph'
import type { EarlyRead } from '../../../model/loading/evaluation/simulator'
import { fixFor } from '../../../model/loading/fixes/fix'
import {
  isLoad,
  isStale,
  type LoadEffect,
  type ReadEffect,
  type TraceStep,
} from '../../../model/loading/interpretation/effect'
import type { LoadFailure } from '../../../model/loading/load-check'
import { isEntry } from '../../../model/packages/entries'
import type { Finding } from '../../../report/finding'
import { describeFix } from './advice'

const MOST_LINES = 30

function nameOf({ name }: ReadEffect): string {
  return name === '*' ? 'every export' : name === 'default' ? 'the default export' : name
}

function hopOf({ file, link, target }: LoadEffect): Hop {
  const { line, column } = file.imports[link]!
  return { file: file.path, line, column, target: target.path }
}

/** An importer of a barrel gets `undefined` for a name that is not there yet, whatever the name is. */
export const throws = ({ read, initPoint }: EarlyRead): boolean =>
  read.throws && initPoint.file === read.owner

function describeStale({ read, initPoint }: EarlyRead): string {
  const { file, link } = initPoint.site!
  const place = `${file === read.file ? 'line ' : `${file.path}:`}${file.imports[link]!.line}`
  return read.name === MODULE_EXPORTS
    ? `${read.importIndex === undefined ? 'uses' : 'passes on'} ${read.written}, but the import at ${place} runs before ${read.owner.path} has replaced module.exports, and keeps an empty object for good`
    : `uses ${nameOf(read)} of ${read.owner.path}, but the \`export *\` at ${place} runs before ${initPoint.file.path} has passed it on, and leaves it undefined for good`
}

function describeRead(early: EarlyRead, { graph: tangles }: LoadFailure): string {
  const { read, initPoint } = early
  const { file, owner, importIndex: from } = read
  if (isStale(read)) return describeStale(early)
  if (from !== undefined) {
    const source = tangles.env.moduleAt(file, from)?.path ?? file.imports[from]!.specifier
    return `reads ${read.name} before ${file.path} has imported it from ${source}, which throws`
  }
  const isOwn = initPoint.file === owner
  const name =
    read.name === 'default' && file !== owner ? `the default export (${read.written})` : nameOf(read)
  const what = isOwn ? name : `${name} of ${owner.path}`
  const how = read.flags & StepFlag.metadata ? ' for decorator metadata' : ''
  const before = `before ${initPoint.file.path} has ${isOwn ? 'initialised it' : 'passed it on'}`
  const value = read.name === MODULE_EXPORTS ? 'an empty object' : 'undefined'
  return `reads ${what}${how} ${before}, which ${throws(early) ? 'throws' : `gives ${value}`}`
}

/** Tells a program that does not start from a test that does not load, and from a file that cannot come first. */
function describeOccasion(
  early: EarlyRead,
  { entry, runner, platform }: LoadFailure,
  steps: TraceStep[],
): string {
  const inBranch = [...steps, early.read].some(({ flags }) => flags & StepFlag.conditional)
  const on = platform ? ` on ${platform}` : ''
  const stops = !inBranch && (throws(early) || early.read.flags & StepFlag.baseClass)
  if (isEntry(entry) && stops) return `so the program ${entry.path} does not start${on}`
  const loads = runner
    ? `${runner.name} loads ${entry.path}`
    : isEntry(entry)
      ? `the program ${entry.path} starts`
      : `${entry.path} is imported first`
  return `when ${loads}${on}${inBranch ? ' and the branch is taken' : ''}`
}

export function earlyReadFinding(early: EarlyRead, failure: LoadFailure): Finding {
  const { read } = early
  const { entry, graph: tangles } = failure
  const effects = failure.trace(early)
  let fix: ReturnType<typeof fixFor> | undefined
  return {
    file: read.file.path,
    line: read.line,
    column: read.column,
    target: read.owner.path,
    key: `reads ${nameOf(read)} before it is initialised`,
    message: `${describeRead(early, failure)}, ${describeOccasion(early, failure, effects)}`,
    chain: () => effects.filter(isLoad).map(hopOf),
    details: (prefix) => describeTrace(effects, prefix),
    fix: (prefix, forAll = false) =>
      describeFix((fix ??= fixFor(early, { entry, effects }, tangles)), read, prefix, forAll),
  }
}

/** The same, as a violation of the entry. It stands at the entry's import or call that leads to the read. */
export function entryFinding(early: EarlyRead, failure: LoadFailure): Finding {
  const finding = earlyReadFinding(early, failure)
  const { file, line, column, key, message } = finding
  const [first = early.read] = failure.trace(early)
  const start = first.kind === 'load' ? hopOf(first) : first
  return {
    ...finding,
    file: failure.entry.path,
    line: start.line,
    column: start.column,
    target: file,
    key: `loads a file that ${key}`,
    message: `loads ${file}:${line}:${column}, which ${message}`,
  }
}

function describeTrace(effects: readonly TraceStep[], prefix: string): string[] {
  const lines = effects.map((effect) => {
    const { line, column } = isLoad(effect) ? hopOf(effect) : effect
    const does = isLoad(effect) ? `-> ${effect.target.path}` : `calls ${effect.written}`
    return `  ${prefix}${effect.file.path}:${line}:${column} ${does}`
  })
  if (lines.length > MOST_LINES)
    lines.splice(10, lines.length - MOST_LINES, `  … ${lines.length - MOST_LINES} more`)
  const title = effects.every(isLoad) ? 'The order of imports:' : 'The order of imports and calls:'
  return lines.length > 0 ? [title, ...lines] : []
}
