// Reads the globs that declare a monorepo's workspaces, from package.json or the config of pnpm, Lerna or Deno.
import { isObject, strings, type Json } from './json'

interface WorkspaceConfigs {
  manifest?: Json
  pnpm?: Json
  lerna?: Json
  deno?: Json
}

/** A glob that starts with `!` excludes. */
export function workspaceGlobs({ manifest, pnpm, lerna, deno }: WorkspaceConfigs): string[] {
  return [manifest?.workspaces, pnpm, lerna, deno?.workspace]
    .flatMap((value) => strings(isObject(value) ? (value.packages ?? value.members) : value) ?? [])
    .map((glob) => glob.replace(/^(!?)\.\//, '$1').replace(/\/$/, ''))
}
