// Formats the result of `expect-arch cycles` for a terminal.
import { sum } from '../../support/collections'
import { listed, plural, printable } from '../../support/text'
import { paint } from '../shared/command'
import type { CutData, TangleData } from './data'

interface CyclesResult {
  tangles: readonly TangleData[]
  /** How many files were looked at. */
  checked: number
  /** How many of the tangled files are in a cycle that runs at load, if that can be told. */
  atLoad: number | undefined
}

interface TextOptions {
  /** How many tangles to print, and how many cuts of each. */
  limit: number
  /** The path from the working directory to the project's root, with a trailing slash. */
  prefix: string
}

const filesIn = (tangles: readonly TangleData[]): number => sum(tangles.map(({ files }) => files.length))

export function tanglesAsText({ tangles, checked, atLoad }: CyclesResult, options: TextOptions): string {
  if (tangles.length === 0) return `No import cycles in ${plural(checked, 'file')}.`
  const { limit } = options
  const tangled = filesIn(tangles)
  const cuts = tangles.flatMap((tangle) => tangle.cuts)
  const withFix = cuts.filter(({ cure }) => cure).length
  const rest = tangles.slice(limit)
  const hints = [
    (rest.length > 0 || tangles.some((tangle) => tangle.cuts.length > limit)) &&
      'To list every cut, pass --limit all.',
    atLoad !== undefined && atLoad < tangled && describeAtLoad(atLoad),
  ].filter(Boolean)
  return [
    `${plural(tangled, 'file is', 'files are')} in import cycles (${checked} checked). They form ${plural(tangles.length, 'tangle')}: ${tangles.length === 1 ? 'a group' : 'groups'} of files that all import each other, directly or not.\n` +
      `Cutting ${plural(cuts.length, 'import')} removes every cycle${withFix > 0 ? `; ${plural(withFix, 'has', 'have')} an easy fix` : ''}. ` +
      '"frees" counts the files that a cut takes out of all cycles.',
    ...tangles.slice(0, limit).map((tangle) => describeTangle(tangle, options)),
    ...(rest.length > 0
      ? [`… and ${plural(rest.length, 'more tangle')} of ${plural(filesIn(rest), 'file')}.`]
      : []),
    ...(hints.length > 0 ? [hints.join('\n')] : []),
  ].join('\n\n')
}

function describeAtLoad(files: number): string {
  return files === 0
    ? 'None of these cycles runs at load: each has a type-only or lazy import.'
    : `Only ${plural(files, 'file is', 'files are')} in a cycle that runs at load. To see just those, pass --imports eager.`
}

function describeTangle({ files, cuts }: TangleData, { limit, prefix }: TextOptions): string {
  const folder = commonFolder(files)
  const names = listed(
    files.map((path) => path.slice(folder.length)),
    3,
  )
  const title = `${plural(files.length, 'file')}${prefix + folder ? ` in ${prefix}${folder}` : ''}`
  const width = String(Math.max(...cuts.slice(0, limit).map(({ frees }) => frees.length))).length
  const rest = cuts.slice(limit)
  const others = `  … and ${plural(rest.length, 'more cut')}, to free the other ${plural(sum(rest.map(({ frees }) => frees.length)), 'file')}`
  return [
    `${paint.bold(printable(title))}: ${printable(names)}`,
    ...cuts.slice(0, limit).flatMap((cut) => describeCut(cut, width, prefix)),
    ...(rest.length > 0 ? [others] : []),
  ].join('\n')
}

function describeCut(cut: CutData, width: number, prefix: string): string[] {
  const { file, line, column, target, imports, onlyTypes, frees, cure } = cut
  const gain = `  frees ${String(frees.length).padStart(width)}  `
  const names = listed([...new Set(imports.flatMap((each) => each.names))], 3)
  const lines = [...new Set(imports.map((each) => each.line))].filter((each) => each !== line)
  const remarks = [
    names,
    onlyTypes && cure?.kind !== 'import-type' && 'only types',
    lines.length > 0 && `also on ${lines.length > 1 ? 'lines' : 'line'} ${listed(lines.map(String), 5)}`,
  ].filter(Boolean)
  const remark = remarks.length > 0 ? paint.dim(printable(`  (${remarks.join('; ')})`)) : ''
  return [
    `${gain}${printable(`${prefix}${file}:${line}:${column} -> ${prefix}${target}`)}${remark}`,
    ...(cure ? [' '.repeat(gain.length) + paint.green(printable(cure.advice))] : []),
  ]
}

/**
 * The folder that contains all the paths, with a trailing slash. They are sorted, so the first and the last differ
 * most.
 */
function commonFolder(paths: readonly string[]): string {
  let folder = paths[0]!.replace(/[^/]*$/, '')
  while (!paths.at(-1)!.startsWith(folder)) folder = folder.replace(/[^/]*\/$/, '')
  return folder
}
