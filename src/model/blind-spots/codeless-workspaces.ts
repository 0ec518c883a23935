// A workspace without source files is still selected, for rules about its package.json. A rule about its code would
// pass without checking anything, so it is refused or gets a notice.
import { HintedError } from '../../support/errors'
import { listFolder } from '../../support/files'
import { child, isSourceFile } from '../../support/paths'
import { listed } from '../../support/text'
import type { ElementModel } from '../element'
import type { LayerModel } from '../layer'
import { ALLOW_EMPTY } from '../selector'

const SKIPPED_NAME = /^(?:\.|(?:node_modules|dist|build|out|coverage)$)/

/** Any source file in a folder on disk, even one that git ignores. Nested packages are not searched. */
export function findSourceOnDisk(folder: string, isWorkspaceRoot: boolean = true): string | undefined {
  const entries = listFolder(folder) ?? []
  if (!isWorkspaceRoot && entries.some(({ name }) => name === 'package.json')) return undefined
  for (const entry of entries.filter(({ name }) => !SKIPPED_NAME.test(name))) {
    const path = child(folder, entry.name)
    const found = entry.isDirectory() ? findSourceOnDisk(path, false) : isSourceFile(path) ? path : undefined
    if (found) return found
  }
  return undefined
}

/**
 * Call this before a condition checks the elements, and call its result if the condition finds nothing. That refuses
 * the rule if the condition asked for the elements' files and none of them has any.
 */
export function guardCodelessWorkspaces(
  elements: readonly ElementModel[],
  label: string,
  isSelection: boolean,
): () => void {
  const codeless = elements.filter(
    (each): each is LayerModel => each.kind === 'layer' && each.definition.isCodeless === true,
  )
  const readsBefore = codeless.map(({ fileListReads }) => fileListReads)
  return () => {
    if (codeless.every(({ fileListReads }, at) => fileListReads === readsBefore[at])) return
    const unchecked = codeless.filter(({ files }) => !files.mayBeEmpty)
    const reasons = (unchecked.length > 0 ? unchecked : codeless).map(({ files }) => files.whyEmpty().reason)
    // A loop over all workspaces also meets those that hold only configs, and rightly finds nothing there.
    if (codeless.length === elements.length && (isSelection || unchecked.length > 0))
      throw new HintedError(
        `"${label}" has no source file, so nothing was checked.\n${reasons.join('\n')}`,
        ALLOW_EMPTY,
      )
    if (unchecked.length > 0)
      unchecked[0]!.codebase.notify(
        `The code of ${listed(unchecked.map(({ name }) => name))} was not checked.\n${reasons.join('\n')}`,
      )
  }
}
