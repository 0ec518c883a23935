// Reads the results files that specs have written, and separates the latest run from leftovers of earlier ones.
import { existsSync, readdirSync } from 'node:fs'
import { queryDisk } from '../../facts/stamps'
import { attempt, CannotCheckError } from '../../support/errors'
import { statOf } from '../../support/files'
import { basename, child, fromNative, join } from '../../support/paths'
import { readText } from '../../support/text'
import {
  RESULTS_FILE,
  RESULTS_FORMAT,
  type ResultsHeader,
  type ResultsLine,
  type ReportedRule,
} from './results'
import { thisMachine } from './environment'

/** One run of one spec. */
export interface SpecRun extends ResultsHeader, Required<Omit<ResultsLine, 'result'>> {
  results: ReportedRule[]
}

/** Reads subfolders too, because each shard's artifact may be downloaded into its own. */
export function readResults(folder: string): SpecRun[] {
  const names = statOf(folder)?.isDirectory()
    ? readdirSync(folder, { recursive: true, encoding: 'utf8' })
    : []
  return names
    .map((name) => child(folder, fromNative(name)))
    .filter((path) => RESULTS_FILE.test(basename(path)))
    .map(readRun)
}

function readRun(path: string): SpecRun {
  const texts = readText(path).trimEnd().split('\n')
  const [header, ...lines] = texts.map((text) => attempt(() => JSON.parse(text))) as [
    ResultsHeader?,
    ...ResultsLine[],
  ]
  if (typeof header?.format === 'number' && header.format !== RESULTS_FORMAT)
    throw new CannotCheckError(
      `${path} was written by another version of expect-arch. Run the specs and the report with the same version.`,
    )
  const running = lines.findLast((line) => line?.running !== undefined)?.running
  if (typeof header?.spec !== 'string' || running === undefined || lines.some((line) => !line))
    throw new CannotCheckError(`${path} is damaged or cut short. Run its spec again.`)
  return {
    ...header,
    running,
    results: lines.flatMap(({ result }) => result ?? []),
    files: Object.fromEntries(lines.flatMap(({ files = {} }) => Object.entries(files))),
    code: Object.fromEntries(lines.flatMap(({ code = {} }) => Object.entries(code))),
  }
}

/**
 * Shards and the packages of a monorepo run as separate processes, so another process does not mean another run. In
 * CI the pipeline's id decides. Elsewhere a result stays current for as long as the code it checked is unchanged.
 */
export function latestRun(all: readonly SpecRun[]): { current: SpecRun[]; outdated: SpecRun[] } {
  const runs = all.toSorted((a, b) => b.started - a.started)
  const [newest] = runs
  const isRunAgain = (run: SpecRun, at: number): boolean =>
    runs.slice(0, at).some(({ spec, project }) => spec === run.spec && project === run.project)
  const latest = runs.filter((run, at) => !isRunAgain(run, at))
  const outdated = latest.filter((run, at) => {
    if (run.run !== undefined || newest!.run !== undefined) return run.run !== newest!.run
    if (isSameProcess(run, newest!)) return false
    return latest.slice(0, at).some((later) => sawOtherCode(later, run)) || hasChangedOnDisk(run)
  })
  return { current: latest.filter((run) => !outdated.includes(run)), outdated }
}

const isSameProcess = (a: SpecRun, b: SpecRun): boolean => a.machine === b.machine && a.process === b.process

/** Compares only runs on one machine: from the same commit, another may have other line endings or generated files. */
function sawOtherCode(later: SpecRun, run: SpecRun): boolean {
  if (later.machine !== run.machine || isSameProcess(later, run)) return false
  return Object.entries(run.code).some(([request, code]) => (later.code[request] ?? code) !== code)
}

function hasChangedOnDisk({ machine, top, files }: SpecRun): boolean {
  if (machine !== thisMachine() || !existsSync(top)) return false
  return Object.entries(files).some(([path, digest]) => queryDisk('read', join(top, path)) !== digest)
}
