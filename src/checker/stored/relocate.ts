// Adapts stored answers to a checkout at another path, as when CI restores its cache onto a fresh clone. This module
// only translates paths. Whether the answers are valid is then decided as always, by the disk log and the digests.
import { ancestors, child, isWithin } from '../../support/paths'
import { escapeRegExp } from '../../support/pattern'
import type { CheckedProject } from '../project'
import type { FolderRecord } from '../program/disk-log'
import type { FileAnswers } from './program-answers'
import type { AnswersFile } from './answers-file'

/** The compiler looks for these in every folder above a file, also above the checkout. */
const LOOKED_UP_IN_PARENTS = ['node_modules', 'package.json']

/** Returns nothing if the answers depend on something outside the old checkout that the new one cannot reach. */
export function relocated(contents: AnswersFile, project: CheckedProject): AnswersFile | undefined {
  const [from, to] = [contents.checkoutRoot, project.stored.home]
  if (from === to) return contents
  const moved = (path: string): string => (isWithin(from, path) ? to + path.slice(from.length) : path)
  const diskLog = relocatedLog(contents.diskLog, from, to, moved)
  if (!diskLog) return undefined

  const logged = new Set(
    diskLog.flatMap(([folder, , accesses]) => accesses.map(([, name]) => child(folder, name))),
  )
  const isFile = (path: string): boolean => logged.has(path) || project.fileAt(path) !== undefined
  const oldPrefix = JSON.stringify(child(from, '')).slice(1, -1)
  const oldPathLiteral = new RegExp(String.raw`(?<!\\)"${escapeRegExp(oldPrefix)}(?:[^"\\]|\\.)*"`, 'g')
  const newPathOf = (literal: string): string => moved(JSON.parse(literal) as string)
  const movedAnswers = (answers: FileAnswers): FileAnswers => {
    const json = JSON.stringify(answers)
    // If the old path occurs other than as a file's path, as in the text of a type, the file's answers are computed
    // again.
    const withoutFiles = json.replace(oldPathLiteral, (literal) =>
      isFile(newPathOf(literal)) ? '' : literal,
    )
    if (withoutFiles.includes(oldPrefix)) return {}
    return JSON.parse(
      json.replace(oldPathLiteral, (literal) => JSON.stringify(newPathOf(literal))),
    ) as FileAnswers
  }
  const programs = contents.programs.map(([key, program]): AnswersFile['programs'][0] => [
    moved(key),
    {
      ...program,
      files: program.files.map(([path, digest, answers]) => [path, digest, movedAnswers(answers)]),
    },
  ])
  return { ...contents, checkoutRoot: to, diskLog, programs }
}

/**
 * The log that the compiler would have written in the new checkout. It has no stamps, so all is compared by content.
 */
function relocatedLog(
  log: readonly FolderRecord[],
  from: string,
  to: string,
  moved: (path: string) => string,
): FolderRecord[] | undefined {
  const [oldParents, newParents] = [from, to].map((root) => ancestors(root).slice(1)) as [string[], string[]]
  const formerParents = oldParents.filter((folder) => !newParents.includes(folder))
  const isInFormerParent = (path: string): boolean =>
    formerParents.some((folder) => LOOKED_UP_IN_PARENTS.some((name) => isWithin(child(folder, name), path)))
  const foldersAbovePackages = new Set(
    log.flatMap(([folder]) => (folder.includes('/node_modules') ? ancestors(folder) : [])),
  )
  const isPackageLookup = (path: string): boolean =>
    /\/node_modules(?:\/|$)|\/package\.json$/.test(path) || foldersAbovePackages.has(path)

  const records: FolderRecord[] = []
  for (const [folder, , accesses] of log) {
    const kept: FolderRecord[2] = []
    for (const [kind, name, result] of accesses) {
      const path = child(folder, name)
      if (isWithin(from, folder)) kept.push([kind, name, kind === 'real' ? moved(result) : result])
      // A folder on the way down to the old checkout says nothing about the new one.
      else if (isWithin(path, from)) continue
      // Outside the checkout, only packages that both checkouts reach can be relied on: above both, or behind a
      // symlink.
      else if (isInFormerParent(path) ? result !== '' : !isPackageLookup(path)) return undefined
      else kept.push([kind, name, result])
    }
    if (kept.length > 0) records.push([moved(folder), null, kept])
  }
  // The compiler would also look in the new checkout's own parent folders, and must find nothing there.
  for (const folder of newParents.filter((each) => !oldParents.includes(each)))
    records.push([folder, null, LOOKED_UP_IN_PARENTS.map((name) => ['exists', name, ''])])
  return records
}
