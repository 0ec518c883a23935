// Uses the time between a save and the start of its rerun.
import type { Vitest } from 'vitest/node'
import { ScanAhead } from '../src/loader/ahead'
import { remember } from '../src/support/collections'
import { absolute, child, isSourceFile } from '../src/support/paths'

/** Well within the 100 ms that Vitest waits, and long enough for a saved file's stamp to count. */
const DELAY_MS = 30

/** By folder: a restart after a change of the config keeps the `Vitest`, and has a new folder and watcher. */
const started = new Map<string, ScanAhead>()

/** Gives the file, in that folder, in which the workers are to note their loads. */
export function scanAhead(vitest: Vitest, folder: string): string {
  return remember(started, folder, () => follow(vitest, new ScanAhead(child(folder, 'loads')))).notes
}

function follow(vitest: Vitest, ahead: ScanAhead): ScanAhead {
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
