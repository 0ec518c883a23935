// A log of what the compiler asked of the disk, apart from the project's sources: tsconfigs, package.json files,
// installed typings, and the paths where it looked and found nothing. Stored answers are valid only while the disk
// still gives the same results. A lockfile could not tell that: it does not show a patched package.
import { queryDisk, hasStamp, stampOf, type Stamp } from '../../facts/stamps'
import { remember } from '../../support/collections'
import { entryKindOf, statOf } from '../../support/files'
import { basename, child, dirname } from '../../support/paths'

/** `linked` is `exists` for a symlink, whose target can come and go while the link's folder stays the same. */
export type AccessKind = 'read' | 'list' | 'real' | 'exists' | 'linked'

/** For `read` and `list`, the result is a digest. While a file has its stamp, it need not be read again. */
type DiskAccess = [kind: AccessKind, name: string, result: string, stamp?: Stamp]

/** Most accesses only ask whether a name exists. While the folder has its stamp, none of those need be repeated. */
export type FolderRecord = [folder: string, stamp: Stamp, accesses: DiskAccess[]]

export class DiskLog {
  /** Set if something changed while the compiler was working. No answer of this run may then be stored. */
  isUnreliable: boolean = false
  /** Set if a file was touched but has the same content. Saving its new stamp spares the next run reading it. */
  hasNewStamps: boolean = false
  readonly #records = new Map<string, FolderRecord>()
  readonly #accessesByKey = new Map<FolderRecord, Map<string, DiskAccess>>()
  readonly #noted = new Set<string>()

  get records(): FolderRecord[] {
    return [...this.#records.values()]
  }

  get isCurrent(): boolean {
    return !this.isUnreliable && this.records.every((each) => this.#isFolderUnchanged(each))
  }

  /** Call this before the compiler's own access, so that a change between the two makes the log outdated. */
  note(kind: AccessKind, path: string): void {
    if (this.#noted.size === this.#noted.add(`${kind} ${path}`).size) return
    const [folder, name] = [dirname(path), basename(path)]
    const record = remember(this.#records, folder, (): FolderRecord => [folder, stampOf(statOf(folder)), []])
    const stamp = kind === 'read' ? stampOf(statOf(path)) : undefined
    const loggedKind = kind === 'exists' && queryDisk('kind', path) === 'link' ? 'linked' : kind
    const result = resultOf(loggedKind, path)
    this.#add(record, stamp ? [loggedKind, name, result, stamp] : [loggedKind, name, result])
  }

  /** Adds the log of an earlier run or another worker, if the disk still agrees with it. Returns whether it does. */
  adopt(records: readonly FolderRecord[]): boolean {
    if (!records.every((each) => this.#isFolderUnchanged(each))) return false
    for (const record of records) {
      const own = remember(this.#records, record[0], () => record)
      if (own !== record) for (const access of record[2]) this.#add(own, access)
    }
    return true
  }

  #add(record: FolderRecord, access: DiskAccess): void {
    const [, , accesses] = record
    const keyOf = ([kind, name]: DiskAccess): string => `${kind} ${name}`
    const byKey = remember(
      this.#accessesByKey,
      record,
      () => new Map(accesses.map((each) => [keyOf(each), each])),
    )
    const known = remember(byKey, keyOf(access), () => access)
    if (known === access) accesses.push(access)
    else this.isUnreliable ||= known[2] !== access[2]
  }

  /** If it is, this also renews the record's stamp. */
  #isFolderUnchanged(record: FolderRecord): boolean {
    const [folder, stamp, accesses] = record
    const stats = statOf(folder)
    const hasSameNames = hasStamp(stats, stamp)
    const newStamp = hasSameNames ? stamp : stampOf(stats)
    const isUnchanged = accesses.every(
      (access) => (hasSameNames && access[0] === 'exists') || this.#hasSameResult(folder, access),
    )
    if (isUnchanged) record[1] = newStamp
    return isUnchanged
  }

  #hasSameResult(folder: string, access: DiskAccess): boolean {
    const [kind, name, result, stamp = null] = access
    const path = child(folder, name)
    const stats = kind === 'read' ? statOf(path) : undefined
    if (hasStamp(stats, stamp)) return true
    const newStamp = stampOf(stats)
    if (resultOf(kind, path) !== result) return false
    if (newStamp) {
      access[3] = newStamp
      this.hasNewStamps = true
    }
    return true
  }
}

function resultOf(kind: AccessKind, path: string): string {
  if (kind !== 'exists' && kind !== 'linked') return queryDisk(kind, path)
  const stats = statOf(path)
  return stats ? entryKindOf(stats) : ''
}
