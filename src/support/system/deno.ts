// Deno denies whatever a program has no permission for, and some of its denials look like a missing file.
import { CannotCheckError, messageOf } from '../errors'

interface Deno {
  permissions: { querySync(asked: { name: string }): { state: string } }
}

const NEEDED = ['read', 'env', 'run']

/**
 * Runs an action. If it fails under Deno, the error names the missing permissions. They are not checked beforehand,
 * because a narrower grant, such as `--allow-read=.`, may be enough.
 */
export function withPermissions<T>(action: () => T): T {
  const deno = (globalThis as { Deno?: Deno }).Deno
  if (!deno) return action()
  try {
    return action()
  } catch (error) {
    const missing = NEEDED.filter((name) => deno.permissions.querySync({ name }).state !== 'granted')
    if (missing.length === 0) throw error
    throw new CannotCheckError(
      `Under Deno, expect-arch needs ${missing.map((name) => `--allow-${name}`).join(' ')}, and --allow-write for baselines and its cache. -A grants them all.\n${messageOf(error)}`,
    )
  }
}
