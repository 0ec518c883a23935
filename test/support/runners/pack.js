// Packs the package once for a run, and lays it out as npm would, beside the checkout's own dependencies.
import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'

export default function pack({ provide }) {
  const home = realpathSync(mkdtempSync(join(tmpdir(), 'arch-packed-')))
  const modules = join(home, 'node_modules')
  execFileSync('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', home])
  const tarball = join(home, readdirSync(home)[0])
  mkdirSync(join(modules, 'expect-arch'), { recursive: true })
  execFileSync('tar', ['xzf', tarball, '-C', join(modules, 'expect-arch'), '--strip-components=1'])
  for (const name of readdirSync('node_modules'))
    if (name === '.bin' || !name.startsWith('.'))
      symlinkSync(resolve('node_modules', name), join(modules, name))
  provide('tarball', tarball)
  // The runner matrix brings an installation of its own.
  provide('modules', process.env.INSTALLED_MODULES ?? modules)
  return () => rmSync(home, { recursive: true })
}
