// What is said at set-up on a runner or a Node that is not supported.
import { realpathSync } from 'node:fs'
import { runningJest } from '../src/loader/jest-config'
import { attempt } from '../src/support/errors'
import { HostModule } from '../src/support/lazy'
import { print } from '../src/support/notices'
import { child } from '../src/support/paths'

/** From package.json, as the build found it. */
declare const SUPPORTED: { node: string; vitest: string; jest: string }

/** `root` is where to look if Vitest was started by a script of the user's. */
export function requireSupportedVitest(root?: string): void {
  const started = attempt(() => versionOf('vitest', realpathSync(process.argv[1]!)))
  refuseUnless(
    SUPPORTED.vitest,
    'Vitest',
    started ?? (root && versionOf('vitest', child(root, 'package.json'))),
  )
}

export function requireSupportedJest(): void {
  const jest = runningJest()
  refuseUnless(SUPPORTED.jest, 'Jest', jest && versionOf('jest-resolve', jest.path))
}

/** The suite's other tests may be content with this Node, so they still run. */
export function warnOfUnsupportedNode(): void {
  const { node, bun, deno } = process.versions
  if (!bun && !deno && !satisfies(node, SUPPORTED.node)) print(complaint(SUPPORTED.node, 'Node', node))
}

function refuseUnless(range: string, name: string, version: string | undefined): void {
  if (version && !satisfies(version, range)) throw new Error(complaint(range, name, version))
}

function complaint(range: string, name: string, version: string): string {
  return `expect-arch does not support ${name} ${version}. It needs ${name} ${range}, so please upgrade.`
}

function versionOf(name: string, from: string): string | undefined {
  return attempt(
    () => (HostModule.createRequire(from)(`${name}/package.json`) as { version: string }).version,
  )
}

/** For ranges made of `^`, `>=` and `||`. */
function satisfies(version: string, range: string): boolean {
  const major = (text: string): number => Number.parseInt(text)
  return range.split('||').some((part) => {
    const least = part.replace(/[^\d.]/g, '')
    const isLateEnough = version.localeCompare(least, 'en', { numeric: true }) >= 0
    return isLateEnough && (!part.includes('^') || major(version) === major(least))
  })
}
