// The files that finish loading only after an `await`: their own, or one in a file that they import.
import { remember } from '../../../support/collections'
import { attempt } from '../../../support/errors'
import type { FileModel } from '../../file'
import { timingOf } from '../../imports/timing'
import type { Realm } from '../linking/realm'
import type { ModuleGraph } from '../linking/module-graph'

const hasWord = new WeakMap<FileModel, boolean>()

/** A look at its text spares most skimmed files a full reading. */
function mayWait(file: FileModel): boolean {
  if (file.fault || !file.record.skimmed) return !file.fault
  return remember(hasWord, file, () => attempt(() => file.text())?.includes('await') ?? true)
}

/** After how many steps it first waits. */
export function waitsAt(file: FileModel, realm: Realm): number | undefined {
  return realm.formatOf(file) === 'esm' && mayWait(file) ? realm.recordOf(file).waitsAt : undefined
}

export function importsAny(file: FileModel, files: ReadonlySet<FileModel>, realm: Realm): boolean {
  return realm
    .linksInto(file, (target) => files.has(target))
    .some(([link]) => timingOf(file, link) === 'eager')
}

/** Among the files that a tangle loads, outside it. */
export function waitingBelow(members: readonly FileModel[], tangles: ModuleGraph): Set<FileModel> {
  const outside = [...tangles.below(members)].filter((file) => !tangles.inSameTangle(file, members[0]!))
  const { env: realm } = tangles
  const suspects = outside.filter((file) => realm.formatOf(file) === 'esm' && mayWait(file))
  realm.codebase.readInFull(suspects)
  const waiting = new Set(suspects.filter((file) => waitsAt(file, realm) !== undefined))
  for (let before = 0; before < waiting.size;) {
    before = waiting.size
    for (const file of outside.toReversed()) if (importsAny(file, waiting, realm)) waiting.add(file)
  }
  return waiting
}
