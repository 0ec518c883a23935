// Finds out whether a snapshot is still true, mostly by one `stat` for each file and folder.
import { queryDisk, digestOf, hasStamp, stampOf, type DiskQuery, type Stamp } from '../facts/stamps'
import { digestAt, diskPathAt, setStamp, stampAt, type Tables } from '../facts/tables/tables'
import { statOf } from '../support/files'

export interface DiskChanges {
  /** A folder's listing, a config or a symlink has changed, so any import may now resolve differently. */
  layout: boolean
  /** The indexes of the source files whose content differs. */
  edited: number[]
  /** A file's stamp changed but its content did not. The tables now hold the new stamp, and are worth saving. */
  restamped: boolean
}

/** Compares a snapshot with the disk. `texts` holds an editor's unsaved files, which replace those on disk. */
export function findChanges(tables: Tables, texts?: Readonly<Record<string, string>>): DiskChanges {
  const changes: DiskChanges = { layout: false, edited: [], restamped: false }

  /**
   * Repeats a query of the disk, unless the stamp is unchanged. Returns the current stamp, or `undefined` if the result
   * differs.
   */
  const confirm = (question: DiskQuery, path: string, digest: string, stamp: Stamp): Stamp | undefined => {
    const text = question === 'read' ? texts?.[path] : undefined
    if (text !== undefined) return digestOf(text) === digest ? stamp : undefined
    const stats = question === 'list' || question === 'read' ? statOf(path) : undefined
    if (hasStamp(stats, stamp)) return stamp
    if (question === 'read' && stamp && stats?.size !== stamp[0]) return undefined
    const fresh = stampOf(stats)
    if (queryDisk(question, path) !== digest) return undefined
    changes.restamped ||= fresh !== null
    return fresh
  }

  for (const observation of tables.header.observations) {
    const stamp = confirm(observation[0], observation[1], observation[2], observation[3])
    if (stamp === undefined) {
      changes.layout = true
      break
    }
    observation[3] = stamp
  }
  for (let at = 0; at < tables.paths.length; at++) {
    const path = diskPathAt(tables, at)
    if (texts?.[path] !== undefined || !hasStamp(statOf(path), stampAt(tables, at))) {
      const stamp = confirm('read', path, digestAt(tables, at), stampAt(tables, at))
      if (stamp === undefined) changes.edited.push(at)
      else setStamp(tables.stamps, at, stamp)
    }
  }
  return changes
}
