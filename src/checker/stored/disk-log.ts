// What the compiler has asked of the disk beyond the project's sources: configs, manifests and installed typings,
// and the places where it found none.
import { ask, hasStamp, stampOf, type Stamp } from '../../facts/stamps'
import { remember } from '../../support/collections'
import { entryKindOf, statOf } from '../../support/files'
import { basename, child, dirname } from '../../support/paths'

/** `linked` is `exists` for a link, whose target can come and go while its folder stays the same. */
export type AccessKind = 'read' | 'list' | 'real' | 'exists' | 'linked'

type DiskAccess = [probe: AccessKind, name: string, answer: string, stamp?: Stamp]

/** Most looks ask whether a name exists, and the folder's stamp vouches for all of those at once. */
export type FolderRecord = [folder: string, stamp: Stamp, looks: DiskAccess[]]

export class DiskLog {
  /** Something changed while it was being read, so nothing that was worked out meanwhile can be vouched for. */
  isUnreliable: boolean = false
  /** Something was touched without being changed, and has a new stamp. */
  hasNewStamps: boolean = false
  readonly #folders = new Map<string, FolderRecord>()
  readonly #indexes = new Map<FolderRecord, Map<string, DiskAccess>>()
  readonly #noted = new Set<string>()

  get records(): FolderRecord[] {
    return [...this.#folders.values()]
  }

  get isCurrent(): boolean {
    return !this.isUnreliable && this.records.every((each) => this.#holds(each))
  }

  /** To be called before the compiler's own look, so that a change between the two outdates the log. */
  note(probe: AccessKind, path: string): void {
    if (this.#noted.size === this.#noted.add(`${probe} ${path}`).size) return
    const [folder, name] = [dirname(path), basename(path)]
    const sighting = remember(this.#folders, folder, (): FolderRecord => [
      folder,
      stampOf(statOf(folder)),
      [],
    ])
    const stamp = probe === 'read' ? stampOf(statOf(path)) : undefined
    const kept = probe === 'exists' && ask('kind', path) === 'link' ? 'linked' : probe
    const answer = answerTo(kept, path)
    this.#add(sighting, stamp ? [kept, name, answer, stamp] : [kept, name, answer])
  }

  /** Takes in an earlier log, if the disk still bears it out. */
  adopt(sightings: readonly FolderRecord[]): boolean {
    if (!sightings.every((each) => this.#holds(each))) return false
    for (const sighting of sightings) {
      const own = remember(this.#folders, sighting[0], () => sighting)
      if (own !== sighting) for (const look of sighting[2]) this.#add(own, look)
    }
    return true
  }

  #add(sighting: FolderRecord, look: DiskAccess): void {
    const keyOf = ([probe, name]: DiskAccess): string => `${probe} ${name}`
    const index = remember(
      this.#indexes,
      sighting,
      () => new Map(sighting[2].map((each) => [keyOf(each), each])),
    )
    const known = remember(index, keyOf(look), () => look)
    if (known === look) sighting[2].push(look)
    else this.isUnreliable ||= known[2] !== look[2]
  }

  #holds(sighting: FolderRecord): boolean {
    const [folder, stamp, looks] = sighting
    const stats = statOf(folder)
    const isSame = hasStamp(stats, stamp)
    const fresh = isSame ? stamp : stampOf(stats)
    if (!looks.every((look) => (isSame && look[0] === 'exists') || this.#confirms(folder, look))) return false
    sighting[1] = fresh
    return true
  }

  #confirms(folder: string, look: DiskAccess): boolean {
    const [probe, name, answer, stamp = null] = look
    const path = child(folder, name)
    const stats = probe === 'read' ? statOf(path) : undefined
    if (hasStamp(stats, stamp)) return true
    const fresh = stampOf(stats)
    if (answerTo(probe, path) !== answer) return false
    if (fresh) [look[3], this.hasNewStamps] = [fresh, true]
    return true
  }
}

function answerTo(probe: AccessKind, path: string): string {
  if (probe !== 'exists' && probe !== 'linked') return ask(probe, path)
  const stats = statOf(path)
  return stats ? entryKindOf(stats) : ''
}
