// Rules look through generated files, such as a git-ignored list of routes. Their imports of types do not count as
// uses, and an import of a name that they re-export has a second link, to the file that declares it.
import { UseFlag, type UseFact } from '../../facts/uses'
import type { FileModel } from '../file'
import { timingOf } from './timing'

/** A generated list of routes or components imports each for its type. That makes none used, and closes no cycle. */
export function isGeneratedTypeImport(file: FileModel, link: number): boolean {
  if (!file.record.seenThrough || file.fault || timingOf(file, link) !== 'erased') return false
  const { typeOnly, names } = file.imports[link]!
  const isUsedInType = ([dotted, flags]: UseFact): boolean =>
    (flags & UseFlag.type) !== 0 && names.some(({ local }) => local === dotted.split('.', 1)[0])
  return typeOnly || file.facts('uses').some(isUsedInType)
}

/** Whether this link leads to a generated file, and another link to the file that declares the name. */
export function isReExportedByGeneratedFile(file: FileModel, link: number, name: string): boolean {
  if (!file.record.repeats || name === '*') return false
  return file
    .linksOf(link)
    .some((each) => each !== link && Object.hasOwn(file.targetOf(each).passes ?? {}, name))
}
