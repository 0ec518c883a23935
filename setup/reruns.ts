// Makes Vitest's watch mode, `--changed` and `related` run the architecture specs when a source file changes. Vitest
// would not do so by itself, because a spec reads those files without importing them.
import type { TestProject, Vitest } from 'vitest/node'
import { BASELINE_PATH } from '../src/baseline/store'
import type { Aliases } from '../src/loader/options'
import { absolute, isWithin } from '../src/support/paths'
import {
  fileMentionsLibrary,
  holdsDiagram,
  isReadByLoader,
  namesDiagram,
  specsAmong,
  textOf,
  type Specs,
} from './specs'

type FindSpecs = () => Promise<Specs>

/** The watcher is public from Vitest 4 on, and has the same members in 3. */
interface Watcher {
  changedTests: Set<string>
  scheduleRerun?(path: string): void
}

export async function rerunSpecs(vitest: Vitest, project: TestProject, aliases: Aliases): Promise<void> {
  const findSpecs: FindSpecs = async () => {
    const { testFiles } = await project.globTestFiles()
    return specsAmong(testFiles, project.config.root, aliases)
  }
  if (vitest.config.watch) followWatcher(vitest, project, findSpecs)
  if (vitest.config.related || vitest.config.changed) addToRelated(vitest, await findSpecs())
}

const isDiagramOf = (specs: readonly string[], path: string): boolean =>
  holdsDiagram(path) || specs.some((spec) => namesDiagram(textOf(spec), path))

function followWatcher(vitest: Vitest, project: TestProject, findSpecs: FindSpecs): void {
  const watcher = vitest.watcher as unknown as Watcher
  let specs: Promise<Specs> | undefined
  const onEvent = async (event: string, nativePath: string): Promise<void> => {
    const path = absolute(nativePath)
    // Files that a test run writes must not trigger another run.
    const isOutput =
      /\/(?:node_modules|__baselines__|__snapshots__)\//.test(path.slice(vitest.config.root.length)) ||
      isWithin(absolute(vitest.config.coverage.reportsDirectory), path)
    if (isOutput || event.endsWith('Dir')) return
    const isTest = event !== 'unlink' && project.matchesTestGlob(path)
    if (isReadByLoader(path) && (event !== 'change' || isTest || fileMentionsLibrary(path))) specs = undefined
    const { paths: found, needAllFiles } = await (specs ??= findSpecs())
    if (!isReadByLoader(path) && !(needAllFiles && event !== 'change') && !isDiagramOf(found, path)) return
    for (const spec of found) watcher.changedTests.add(spec)
    if (found.length > 0) scheduleRerun(vitest, path)
  }
  vitest.vite.watcher.on(
    'all',
    (event, path) => void onEvent(event, path).catch((error: unknown) => vitest.logger.error(error)),
  )
}

/** Uses Vitest's own scheduler, so that this merges with the rerun that the same change causes anyway. */
function scheduleRerun(vitest: Vitest, path: string): void {
  const watcher = vitest.watcher as unknown as Watcher
  void (watcher.scheduleRerun ? watcher : (vitest as unknown as Watcher)).scheduleRerun!(path)
}

/** Adds the specs to `config.related`. It is a getter, because `--changed` fills that list later, from git. */
function addToRelated({ config }: Vitest, { paths: specs, needAllFiles }: Specs): void {
  const earlier = Object.getOwnPropertyDescriptor(config, 'related')
  let own = config.related
  const matters = (path: string): boolean =>
    needAllFiles || isReadByLoader(path) || BASELINE_PATH.test(path) || isDiagramOf(specs, path)
  Object.defineProperty(config, 'related', {
    configurable: true,
    enumerable: true,
    set(paths: string[] | undefined) {
      own = paths
      earlier?.set?.(paths)
    },
    get() {
      // Each project that has the plugin adds its own specs.
      const paths = earlier?.get ? (earlier.get() as string[] | undefined) : own
      return paths?.some(matters) ? [...new Set([...paths, ...specs])] : paths
    },
  })
}
