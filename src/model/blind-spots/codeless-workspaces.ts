// A workspace without source files is selected for its manifest. A rule about its code would pass without a look.
import { HintedError } from '../../support/errors'
import { listFolder } from '../../support/files'
import { child, isSourceFile } from '../../support/paths'
import { listed } from '../../support/text'
import type { ElementModel } from '../element'
import type { LayerModel } from '../layer'
import { ALLOW_EMPTY } from '../selector'

const NO_SOURCES = /^(?:\.|(?:node_modules|dist|build|out|coverage)$)/

/** A source file in a folder on the disk, whether git ignores it or not. Workspaces inside it have their own. */
export function sourceOnDisk(folder: string, isTop: boolean = true): string | undefined {
  const entries = listFolder(folder) ?? []
  if (!isTop && entries.some(({ name }) => name === 'package.json')) return undefined
  for (const entry of entries.filter(({ name }) => !NO_SOURCES.test(name))) {
    const path = child(folder, entry.name)
    const found = entry.isDirectory() ? sourceOnDisk(path, false) : isSourceFile(path) ? path : undefined
    if (found) return found
  }
  return undefined
}

/**
 * To be called before a condition judges the elements. Gives what to call if it then finds nothing, which refuses the
 * rule if the condition asked for their files and none has any.
 */
export function guardCodelessWorkspaces(
  elements: readonly ElementModel[],
  label: string,
  isSelection: boolean,
): () => void {
  const codeless = elements.filter(
    (each): each is LayerModel => each.kind === 'layer' && each.definition.isCodeless === true,
  )
  const before = codeless.map(({ listings }) => listings)
  return () => {
    if (codeless.every(({ listings }, at) => listings === before[at])) return
    const unread = codeless.filter(({ files }) => !files.mayBeEmpty)
    const reasons = (unread.length > 0 ? unread : codeless).map(({ files }) => files.whyEmpty().reason)
    // A loop over all workspaces also meets those that hold only configs, and rightly finds nothing there.
    if (codeless.length === elements.length && (isSelection || unread.length > 0))
      throw new HintedError(
        `"${label}" has no source file, so nothing was checked.\n${reasons.join('\n')}`,
        ALLOW_EMPTY,
      )
    if (unread.length > 0)
      unread[0]!.codebase.notify(
        `The code of ${listed(unread.map(({ name }) => name))} was not checked.\n${reasons.join('\n')}`,
      )
  }
}
