// Bundler aliases for a command, from `--alias`.
import { UsageError } from './command'

export interface Alias {
  find: string | RegExp
  replacement: string
}

export function parseAliases(flags: readonly string[] = []): Alias[] {
  return flags.map((flag) => {
    const [, find, replacement] = /^([^=]+)=(.+)$/.exec(flag) ?? []
    if (find && replacement) return { find, replacement }
    throw new UsageError(`--alias must be a name and a path, such as @=./src, but got '${flag}'.`)
  })
}
