// Checks at set-up that the versions of the runner and of Node are supported.
import { realpathSync } from 'node:fs'
import { runningJest } from '../src/loader/jest-config'
import { attempt } from '../src/support/errors'
import { HostModule } from '../src/support/lazy'
import { print } from '../src/support/notices'
import { child } from '../src/support/paths'

/** The version ranges from package.json, which the build fills in. */
declare const SUPPORTED: { node: string; vitest: string; jest: string }

/** Vitest is looked for from the running script, and failing that from `root`, as when a user's own script starts it. */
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

/** Only a warning, because the suite's other tests may work on this Node. */
export function warnOfUnsupportedNode(): void {
  const { node, bun, deno } = process.versions
  if (!bun && !deno && !satisfies(node, SUPPORTED.node))
    print(unsupportedMessage(SUPPORTED.node, 'Node', node))
}

function refuseUnless(range: string, name: string, version: string | undefined): void {
  if (version && !satisfies(version, range)) throw new Error(unsupportedMessage(range, name, version))
}

function unsupportedMessage(range: string, name: string, version: string): string {
  return `expect-arch does not support ${name} ${version}. It needs ${name} ${range}, so please upgrade.`
}

function versionOf(name: string, from: string): string | undefined {
  return attempt(
    () => (HostModule.createRequire(from)(`${name}/package.json`) as { version: string }).version,
  )
}

/** A minimal semver test, for ranges made of `^`, `>=` and `||`. */
function satisfies(version: string, range: string): boolean {
  const major = (text: string): number => Number.parseInt(text)
  return range.split('||').some((part) => {
    const least = part.replace(/[^\d.]/g, '')
    const isLateEnough = version.localeCompare(least, 'en', { numeric: true }) >= 0
    return isLateEnough && (!part.includes('^') || major(version) === major(least))
  })
}
