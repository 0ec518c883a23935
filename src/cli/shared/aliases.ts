// Parses the `--alias` flags.
import type { Alias } from '../../loader/options'
import { UsageError } from './command'

export function parseAliases(flags: readonly string[] = []): Alias[] {
  return flags.map((flag) => {
    const [, find, replacement] = /^([^=]+)=(.+)$/.exec(flag) ?? []
    if (find && replacement) return { find, replacement }
    throw new UsageError(`--alias must be a name and a path, such as @=./src, but got '${flag}'.`)
  })
}
