// Top-level `await`: finds the modules that finish loading asynchronously, because they await or import one that does.
import { remember } from '../../../support/collections'
import { attempt } from '../../../support/errors'
import type { FileModel } from '../../file'
import type { Environment } from '../linking/environment'
import type { ModuleGraph } from '../linking/module-graph'

const hasAwaitInText = new WeakMap<FileModel, boolean>()

/** Searching its text for `await` spares most skimmed files a full parse. */
function mayAwait(file: FileModel): boolean {
  if (file.fault || !file.record.skimmed) return !file.fault
  return remember(hasAwaitInText, file, () => attempt(() => file.text())?.includes('await') ?? true)
}

/** The number of steps before the file's first top-level `await`, if it has one. */
export function firstAwaitOf(file: FileModel, env: Environment): number | undefined {
  return env.formatOf(file) === 'esm' && mayAwait(file) ? env.recordOf(file).firstAwait : undefined
}

/** The asynchronous modules among those that a tangle loads, outside the tangle itself. */
export function asyncDependenciesOf(members: readonly FileModel[], graph: ModuleGraph): Set<FileModel> {
  const { env } = graph
  const loaded = [...graph.withDependencies(members)]
  const outside = loaded.filter((file) => !graph.inSameTangle(file, members[0]!))
  const suspects = outside.filter((file) => env.formatOf(file) === 'esm' && mayAwait(file))
  env.codebase.readInFull(suspects)
  const waiting = new Set(suspects.filter((file) => firstAwaitOf(file, env) !== undefined))
  for (let before = 0; before < waiting.size;) {
    before = waiting.size
    for (const file of outside.toReversed())
      if (env.eagerLinksInto(file, (target) => waiting.has(target)).length > 0) waiting.add(file)
  }
  return waiting
}
