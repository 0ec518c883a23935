import type { Codebase } from '../model/codebase'
import type { Hop } from '../model/imports/import-graph'
import { remember } from '../support/collections'
import { attempt } from '../support/errors'
import { absolute, child, isWithin, relative } from '../support/paths'
import { indent, plural } from '../support/text'
import { codeFrame } from './code-frame'
import type { Breach } from './finding'

const MOST_SHOWN = 20
const MOST_HOPS = 30

/** What a message needs of a rule. */
export interface Titled {
  description: string
  sentence: string
  parts: { name?: string }
}

/** The rule, with its sentence too if it goes by a name. */
export function heading(rule: Titled): string {
  return rule.parts.name ? `${rule.description}\n(${rule.sentence})` : rule.description
}

export function explainFailure(rule: Titled, breaches: readonly Breach[]): string {
  return `${heading(rule)}\n${plural(breaches.length, 'violation')}\n\n${listBreaches(breaches)}`
}

/** Each place as a terminal can open it, with its code or its chain. A long list is cut. */
export function listBreaches(breaches: readonly Breach[]): string {
  const sources = new Map<string, string[]>()
  const onShownCycle = new Set<string>()
  const blocks: string[] = []
  const cwd = absolute('.')
  const elsewhere = new Set<string>()
  let left = 0

  for (const { finding, codebase } of breaches) {
    if (finding.cycleRank !== undefined && onShownCycle.has(`${finding.file}\0${finding.target}`)) continue
    if (blocks.length === MOST_SHOWN) {
      left++
      continue
    }
    if (!isWithin(cwd, codebase.root) && !codebase.user) elsewhere.add(codebase.root)
    const prefix =
      isWithin(cwd, codebase.root) && !codebase.user ? relative(cwd, child(codebase.root, '')) : ''
    const source = codebase.file(finding.file)
    const lines =
      source && !finding.whole
        ? remember(sources, source.diskPath, () => linesOf(codebase, finding.file))
        : []
    const place =
      prefix + finding.file + (source || !finding.whole ? `:${finding.line}:${finding.column}` : '')
    const chain = finding.chain?.() ?? []
    for (const hop of finding.cycleRank === undefined ? [] : chain)
      onShownCycle.add(`${hop.file}\0${hop.target}`)
    blocks.push(
      [
        `${place}  ${finding.message}`,
        ...codeFrame(lines, finding),
        ...describeChain(chain, finding.cycleRank !== undefined, prefix),
      ].join('\n'),
    )
  }
  if (left > 0) blocks.push(`… and ${left} more. rule.evaluate() lists them all.`)
  for (const root of elsewhere) blocks.push(`Paths start from ${root}.`)
  return indent(blocks.join('\n\n'))
}

function linesOf(codebase: Codebase, path: string): string[] {
  return (
    attempt(() =>
      codebase
        .file(path)!
        .text()
        .split(/\r\n|\r|\n/),
    ) ?? []
  )
}

function describeChain(chain: readonly Hop[], isCycle: boolean, prefix: string): string[] {
  if (chain.length === 0) return []
  const lines = chain.map(
    ({ file, line, column, target }) => `  ${prefix}${file}:${line}:${column} -> ${target}`,
  )
  const shown =
    lines.length > MOST_HOPS
      ? [...lines.slice(0, MOST_HOPS - 5), `  … ${lines.length - MOST_HOPS} more`, ...lines.slice(-5)]
      : lines
  return [isCycle ? 'The shortest cycle through it:' : 'The shortest chain:', ...shown]
}
