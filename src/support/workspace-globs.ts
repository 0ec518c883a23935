// The globs by which a folder declares its workspaces: in package.json, or for pnpm, Lerna or Deno.
import { isObject, strings, type Json } from './json'

interface Declarations {
  manifest?: Json
  pnpm?: Json
  lerna?: Json
  deno?: Json
}

/** One that starts with `!` excludes. */
export function workspaceGlobs({ manifest, pnpm, lerna, deno }: Declarations): string[] {
  return [manifest?.workspaces, pnpm, lerna, deno?.workspace]
    .flatMap((value) => strings(isObject(value) ? (value.packages ?? value.members) : value) ?? [])
    .map((glob) => glob.replace(/^(!?)\.\//, '$1').replace(/\/$/, ''))
}
