// A read that comes too early, in words.
import { Step } from '../../facts/loading'
import type { FileModel } from '../../model/file'
import type { Hop } from '../../model/imports/import-graph'
import { isLoad, type Load, type Passage, type Read } from '../../model/loading/effect'
import { mendFor, type Mend } from '../../model/loading/mend'
import type { EarlyRead, Trace } from '../../model/loading/player'
import type { Tangles } from '../../model/loading/tangles'
import { moduleAt } from '../../model/loading/unit'
import type { Finding } from '../../report/finding'
import { listed } from '../../support/text'

const MOST_LINES = 30

function nameOf({ name }: Read): string {
  return name === '*' ? 'every export' : name === 'default' ? 'the default export' : name
}

function hopOf({ file, link, target }: Load): Hop {
  const { line, column } = file.imports[link]!
  return { file: file.path, line, column, target: target.path }
}

export function earlyReadFinding(early: EarlyRead, trace: Trace, tangles: Tangles): Finding {
  const { read, gate } = early
  const { file, line, column, owner } = read
  const isOwn = gate.file === owner
  const what = isOwn ? nameOf(read) : `${nameOf(read)} of ${owner.path}`
  const how = read.flags & Step.metadata ? ' for decorator metadata' : ''
  const before = `before ${gate.file.path} has ${isOwn ? 'initialised it' : 'passed it on'}`
  const outcome = read.throws
    ? 'throws'
    : read.name === 'module.exports'
      ? 'gives an empty object'
      : 'gives undefined'
  const inBranch = [...trace.effects, read].some(({ flags }) => flags & Step.maybe)
  const when = `when ${trace.entry.path} is imported first${inBranch ? ' and the branch is taken' : ''}`
  return {
    file: file.path,
    line,
    column,
    target: owner.path,
    key: `reads ${nameOf(read)} before it is initialised`,
    message: `reads ${what}${how} ${before}, which ${outcome}, ${when}`,
    chain: () => trace.effects.filter(isLoad).map(hopOf),
    details: (prefix) => [
      ...describeTrace(trace.effects, prefix),
      `To mend it: ${describeMend(mendFor(early, trace, tangles), read, prefix)}`,
    ],
  }
}

function describeTrace(effects: readonly Passage[], prefix: string): string[] {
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

function describeMend(mend: Mend, read: Read, prefix: string): string {
  const name = nameOf(read)
  const at = (file: FileModel, link: number): string => `${prefix}${file.path}:${file.imports[link]!.line}`
  switch (mend.kind) {
    case 'import type':
      return `write \`import type\` at ${at(mend.load.file, mend.load.link)}. With \`type\` inside the braces, the file is still loaded.`
    case 'bypass': {
      const { file, link, names, sources } = mend
      const paths = listed(
        sources.map(({ path }) => path),
        3,
      )
      return `at ${at(file, link)}, import ${listed(names, 3)} from ${paths}, and not through ${moduleAt(file, link)!.path}.`
    }
    case 'metadata':
      return `keep ${name} out of the metadata: write its type as Later<${name}>, with type Later<T> = T, and name the class in a function, such as forwardRef(() => ${name}).`
    case 'raise':
      return `in ${read.owner.path}, initialise ${name} above line ${mend.line}.`
    case 'move': {
      const { file, link, target } = mend.load
      const isRequired = file.record.commonJs || file.imports[link]!.kind === 'require'
      const moved = `${read.name === '*' ? 'what is read' : name} to a file that does not import ${target.path}, as ${at(file, link)} does`
      return isRequired ? `move ${moved}, or above that line.` : `move ${moved}.`
    }
    case 'defer':
      return `read ${name} later, in a function that is not called while the files load.`
  }
}
