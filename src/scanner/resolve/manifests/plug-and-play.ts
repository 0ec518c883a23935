// Yarn's Plug'n'Play keeps no node_modules. Its loader knows where each package lies, often inside a zip file.
import Module from 'node:module'
import { attempt } from '../../../support/errors'
import { child, fromNative, join } from '../../../support/paths'
import type { Disk } from '../../disk/disk'

interface PnpApi {
  resolveToUnqualified(
    request: string,
    issuer: string,
    options?: { considerBuiltins: boolean },
  ): string | null
  resolveVirtual(path: string): string | null
}

/** The real folder of a package, if the loader runs and gives one to the code in a folder. */
export function plugAndPlayFolder(disk: Disk, folder: string, name: string): string | undefined {
  const { findPnpApi } = Module as { findPnpApi?: (path: string) => PnpApi | null }
  const issuer = child(folder, '')
  const api = disk.inMemory ? undefined : findPnpApi?.(issuer)
  if (!api) return undefined
  const locate = (request: string): string | undefined => {
    const path = attempt(() => api.resolveToUnqualified(request, issuer, { considerBuiltins: false }))
    return path ? join(folder, fromNative(api.resolveVirtual(path) ?? path)) : undefined
  }
  // The loader has read its tables behind the disk's back, so they are put on record here.
  const loader = locate('pnpapi')
  if (loader) for (const path of [loader, join(loader, '../.pnp.data.json')]) disk.observeFile(path)
  const home = locate(name)
  return home && disk.folder(home)
}
