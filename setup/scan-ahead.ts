// In watch mode, starts scanning a saved file at once, while Vitest is still starting the rerun.
import type { Vitest } from 'vitest/node'
import { ScanAhead } from '../src/loader/ahead'
import { remember } from '../src/support/collections'
import { absolute, child, isSourceFile } from '../src/support/paths'

/**
 * Well within the 100 ms that Vitest waits before a rerun, and long enough for the file's timestamp to be trusted.
 */
const DELAY_MS = 30

/**
 * Keyed by folder, because a restart after a config change keeps the `Vitest` object, but has a new folder and
 * watcher.
 */
const started = new Map<string, ScanAhead>()

/** Returns the path of a file in `folder`, where the workers record which projects they load. */
export function scanAhead(vitest: Vitest, folder: string): string {
  return remember(started, folder, () => watchSaves(vitest, new ScanAhead(child(folder, 'loads')))).notes
}

function watchSaves(vitest: Vitest, ahead: ScanAhead): ScanAhead {
  const saved = new Set<string>()
  let timer: NodeJS.Timeout | undefined
  const update = (): void => {
    ahead.update(saved)
    saved.clear()
  }
  vitest.vite.watcher.on('change', (path) => {
    if (!isSourceFile(path)) return
    saved.add(absolute(path))
    clearTimeout(timer)
    timer = setTimeout(update, DELAY_MS).unref()
  })
  return ahead
}
