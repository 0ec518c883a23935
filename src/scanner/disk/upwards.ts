import { remember } from '../../support/collections'
import { dirname } from '../../support/paths'

/**
 * Takes a function that looks for something in one folder, such as a package.json. Returns one that gives all that is
 * found in a folder and in those above it, nearest first. Each folder is searched once.
 */
export function searchUpwards<T>(findIn: (folder: string) => T | undefined): (folder: string) => T[] {
  const cache = new Map<string, T[]>()
  const search = (folder: string): T[] =>
    remember(cache, folder, () => {
      const own = findIn(folder)
      const above = dirname(folder) === folder ? [] : search(dirname(folder))
      return own === undefined ? above : [own, ...above]
    })
  return search
}
