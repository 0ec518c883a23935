// Words an early read: what is read too early, when that happens, and the order of imports that leads to it.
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
import { describeFix } from './describe-fix'

const MAX_LINES = 30

function nameOf({ name }: ReadEffect): string {
  return name === '*' ? 'every export' : name === 'default' ? 'the default export' : name
}

function hopOf({ file, link, target }: LoadEffect): Hop {
  const { line, column } = file.imports[link]!
  return { file: file.path, line, column, target: target.path }
}

/** Whether the read throws. A name that a barrel has not re-exported yet never does: it is just `undefined`. */
export const throws = ({ read, initPoint }: EarlyRead): boolean =>
  read.throws && initPoint.file === read.owner

function describeStale({ read, initPoint }: EarlyRead): string {
  const { file, link } = initPoint.site!
  const place = `${file === read.file ? 'line ' : `${file.path}:`}${file.imports[link]!.line}`
  return read.name === MODULE_EXPORTS
    ? `${read.importIndex === undefined ? 'uses' : 're-exports'} ${read.written}, but the import at ${place} runs before ${read.owner.path} has replaced module.exports, and keeps an empty object permanently`
    : `uses ${nameOf(read)} of ${read.owner.path}, but the \`export *\` at ${place} runs before ${initPoint.file.path} has re-exported it, and leaves it undefined permanently`
}

function describeRead(early: EarlyRead, { graph }: LoadFailure): string {
  const { read, initPoint } = early
  const { file, owner, importIndex: from } = read
  if (isStale(read)) return describeStale(early)
  if (from !== undefined) {
    const source = graph.env.moduleAt(file, from)?.path ?? file.imports[from]!.specifier
    return `reads ${read.name} before ${file.path} has imported it from ${source}, which throws`
  }
  const isOwn = initPoint.file === owner
  const name =
    read.name === 'default' && file !== owner ? `the default export (${read.written})` : nameOf(read)
  const what = isOwn ? name : `${name} of ${owner.path}`
  const how = read.flags & StepFlag.metadata ? ' for decorator metadata' : ''
  const before = `before ${initPoint.file.path} has ${isOwn ? 'initialised it' : 're-exported it'}`
  const value = read.name === MODULE_EXPORTS ? 'an empty object' : 'undefined'
  return `reads ${what}${how} ${before}, which ${throws(early) ? 'throws' : `gives ${value}`}`
}

/** Says when the read happens: as a program starts, as a test loads, or only if some file is imported first. */
function describeWhen(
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
  const { entry, graph } = failure
  const effects = failure.trace(early)
  let fix: ReturnType<typeof fixFor> | undefined
  return {
    file: read.file.path,
    line: read.line,
    column: read.column,
    target: read.owner.path,
    key: `reads ${nameOf(read)} before it is initialised`,
    message: `${describeRead(early, failure)}, ${describeWhen(early, failure, effects)}`,
    chain: () => effects.filter(isLoad).map(hopOf),
    details: (prefix) => describeTrace(effects, prefix),
    fix: (prefix, forAll = false) =>
      describeFix((fix ??= fixFor(early, { entry, effects }, graph)), read, prefix, forAll),
  }
}

/** The finding for `by: 'entry'`. It points at the import or call in the entry that leads to the read. */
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
  if (lines.length > MAX_LINES)
    lines.splice(10, lines.length - MAX_LINES, `  … ${lines.length - MAX_LINES} more`)
  const title = effects.every(isLoad) ? 'The order of imports:' : 'The order of imports and calls:'
  return lines.length > 0 ? [title, ...lines] : []
}
