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

/** The real folder of a package, for the code in a folder. `undefined` if Yarn's loader is not running. */
export function plugAndPlayFolder(disk: Disk, folder: string, name: string): string | undefined {
  const { findPnpApi } = Module as { findPnpApi?: (path: string) => PnpApi | null }
  const issuer = child(folder, '')
  const api = disk.inMemory ? undefined : findPnpApi?.(issuer)
  if (!api) return undefined
  const locate = (request: string): string | undefined => {
    const path = attempt(() => api.resolveToUnqualified(request, issuer, { considerBuiltins: false }))
    return path ? join(folder, fromNative(api.resolveVirtual(path) ?? path)) : undefined
  }
  // The loader read its tables without `Disk`. Record them here, so that a change in them outdates the cache.
  const loader = locate('pnpapi')
  if (loader) for (const path of [loader, join(loader, '../.pnp.data.json')]) disk.observeFile(path)
  const packageFolder = locate(name)
  return packageFolder && disk.folder(packageFolder)
}
