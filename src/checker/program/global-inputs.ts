// Which files share a program, and what every program of theirs must hold.
//
// A program holds only the files that rules ask about, and what those import. But some declarations change types in
// files that never import them. Each program starts with all of those, so an answer is the same whatever else is asked.
import type { Target } from '../../facts/snapshot'
import { compareText, remember } from '../../support/collections'
import { isDeclarationFile } from '../../support/paths'
import type { CheckedFile, CheckedProject } from '../project'

/** A file that its nearest config leaves out gets that config's options and globals, and adds none to it. */
export function programKeyOf({ configPath = '', record }: CheckedFile): string {
  return record.uncovered ? `${configPath}\0left out` : configPath
}

export interface GlobalInputs {
  /** The project's own files that declare globals or add to modules. */
  globals: CheckedFile[]
  /** The imports of installed packages, any of which may do the same. By name, in order. */
  packages: Map<string, [importer: CheckedFile, link: number][]>
  /** The absolute paths of its config's declaration files that are no files of the project. */
  unscannedTypings: readonly string[]
}

export function targetsOf(file: CheckedFile): Target[] {
  return Array.from(file.record.links, (_, link) => file.targetOf(link))
}

/** Those of the program that this file is in. */
export function globalInputsOf({ configPath, record }: CheckedFile, project: CheckedProject): GlobalInputs {
  const isMember = (file: CheckedFile): boolean =>
    file.configPath === configPath &&
    (record.uncovered ||
      !file.record.uncovered ||
      (file.record.global === true && isDeclarationFile(file.path)))
  const reached = new Set(project.all.filter(isMember))
  const packages: GlobalInputs['packages'] = new Map()
  for (const file of reached) {
    targetsOf(file).forEach(({ file: path, package: name, subpath = '' }, link) => {
      const next = project.file(path)
      if (next) reached.add(next)
      else if (name !== undefined && path === undefined)
        remember(packages, name + subpath, () => []).push([file, link])
    })
  }
  return {
    globals: project.all.filter((file) => file.record.global && reached.has(file)),
    packages: new Map([...packages].sort(([a], [b]) => compareText(a, b))),
    unscannedTypings:
      project.snapshot.index.configs.find(({ path }) => path === configPath)?.unreadTypings ?? [],
  }
}
