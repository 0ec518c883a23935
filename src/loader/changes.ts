import { diskPathOf, type FileRecord, type SnapshotIndex } from '../facts/snapshot'
import { ask, digestOf, hasStamp, stampOf, type Question, type Stamp } from '../facts/stamps'
import { statOf } from '../support/files'

export interface Changes {
  /** A folder's listing, a config or a link differs, so any import may now lead elsewhere. */
  layout: boolean
  /** The source files whose content differs, by absolute path. */
  edited: Map<string, FileRecord>
  /** Something was touched without being changed, and the index now has its new stamp. */
  restamped: boolean
}

/** Compares an index with the disk, and with the unsaved texts that stand in for files on it. */
export function findChanges(index: SnapshotIndex, texts?: Readonly<Record<string, string>>): Changes {
  const changes: Changes = { layout: false, edited: new Map(), restamped: false }

  /** The stamp to keep, or `undefined` if the answer has changed. */
  const confirm = (question: Question, path: string, digest: string, stamp: Stamp): Stamp | undefined => {
    const stats = question === 'list' || question === 'read' ? statOf(path) : undefined
    if (hasStamp(stats, stamp)) return stamp
    if (question === 'read' && stamp && stats?.size !== stamp[0]) return undefined
    const fresh = stampOf(stats)
    if (ask(question, path) !== digest) return undefined
    changes.restamped ||= fresh !== null
    return fresh
  }

  for (const observation of index.observations) {
    const stamp = confirm(...observation)
    if (stamp === undefined) {
      changes.layout = true
      break
    }
    observation[3] = stamp
  }
  for (const file of index.files) {
    const path = diskPathOf(index.root, file)
    const text = texts?.[path]
    if (text !== undefined) {
      if (digestOf(text) !== file.digest) changes.edited.set(path, file)
      continue
    }
    const stamp = confirm('read', path, file.digest, file.stamp)
    if (stamp === undefined) changes.edited.set(path, file)
    else file.stamp = stamp
  }
  return changes
}
