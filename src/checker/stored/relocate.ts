// Carries the checker's answers over to a checkout at another path, as when CI restores its cache onto a fresh clone.
// This only translates paths. Whether the answers hold is then judged as always, by the log and the digests.
import { ancestors, child, isWithin } from '../../support/paths'
import { escapeRegExp } from '../../support/pattern'
import type { CheckedProject } from '../project'
import type { AnswersFile, GroupOfKind } from './answers-file'
import type { FolderRecord } from './disk-log'
import { AnswerGroup } from './answer-group'

/** What the compiler looks for in every folder above a file. */
const SOUGHT_ABOVE = ['node_modules', 'package.json']

/** Nothing, if the answers rest on something beside the old checkout that has no counterpart beside the new one. */
export function relocated(contents: AnswersFile, project: CheckedProject): AnswersFile | undefined {
  const [from, to] = [contents.checkoutRoot, project.stored.home]
  if (from === to) return contents
  const moved = (path: string): string => (isWithin(from, path) ? to + path.slice(from.length) : path)
  const sightings = relocatedLog(contents.diskLog, from, to, moved)
  if (!sightings) return undefined

  const read = new Set(sightings.flatMap(([folder, , looks]) => looks.map(([, name]) => child(folder, name))))
  const isFile = (path: string): boolean => read.has(path) || project.fileAt(path) !== undefined
  const written = JSON.stringify(child(from, '')).slice(1, -1)
  const paths = new RegExp(String.raw`(?<!\\)"${escapeRegExp(written)}(?:[^"\\]|\\.)*"`, 'g')
  /** An answer that has the old path in any other way, as in the text of a type, is worked out again. */
  const movedSheet = ([kind, sheet]: GroupOfKind): GroupOfKind[] => {
    const text = sheet.bytes.toString()
    const pathIn = (literal: string): string => moved(JSON.parse(literal) as string)
    if (text.replace(paths, (literal) => (isFile(pathIn(literal)) ? '' : literal)).includes(written))
      return []
    return [
      [kind, new AnswerGroup(Buffer.from(text.replace(paths, (literal) => JSON.stringify(pathIn(literal)))))],
    ]
  }
  const configs = contents.programs.map(([program, config]): AnswersFile['programs'][0] => [
    moved(program),
    {
      ...config,
      typings: config.typings?.map(moved),
      files: config.files.map(([path, digest, sheets]) => [path, digest, sheets.flatMap(movedSheet)]),
    },
  ])
  return { ...contents, checkoutRoot: to, diskLog: sightings, programs: configs }
}

function relocatedLog(
  log: readonly FolderRecord[],
  from: string,
  to: string,
  moved: (path: string) => string,
): FolderRecord[] | undefined {
  const [wasAbove, isAbove] = [from, to].map((home) => ancestors(home).slice(1)) as [string[], string[]]
  const left = wasAbove.filter((folder) => !isAbove.includes(folder))
  const waysToPackages = new Set(
    log.flatMap(([folder]) => (folder.includes('/node_modules') ? ancestors(folder) : [])),
  )
  const isAboutPackages = (path: string): boolean =>
    /\/node_modules(?:\/|$)|\/package\.json$/.test(path) || waysToPackages.has(path)
  const sightings: FolderRecord[] = []
  for (const [folder, , looks] of log) {
    const kept: FolderRecord[2] = []
    for (const [probe, name, answer] of looks) {
      const path = child(folder, name)
      const isLeft = left.some((each) => SOUGHT_ABOVE.some((sought) => isWithin(child(each, sought), path)))
      if (isWithin(from, folder)) kept.push([probe, name, probe === 'real' ? moved(answer) : answer])
      // The way down to the old checkout says nothing about the new one.
      else if (isWithin(path, from)) continue
      // Outside, only installed packages count that both checkouts come to: above both, or behind a link.
      else if (isLeft ? answer !== '' : !isAboutPackages(path)) return undefined
      else kept.push([probe, name, answer])
    }
    if (kept.length > 0) sightings.push([moved(folder), null, kept])
  }
  for (const folder of isAbove.filter((each) => !wasAbove.includes(each)))
    sightings.push([folder, null, SOUGHT_ABOVE.map((name) => ['exists', name, ''])])
  return sightings
}
