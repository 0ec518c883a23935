// The package under Bun and its own test runner. Bun comes from npm, unless BUN names its program.
import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, readdirSync } from 'node:fs'
import { folder } from '../support/project.js'
import { consumer, environment } from '../support/runners/consumer.js'
import { place, testSystem } from '../support/runners/other-systems.js'

function installBun() {
  const home = folder({ 'package.json': { private: true } })
  execFileSync('npm', ['install', '--ignore-scripts', '--no-audit', '--no-fund', 'bun@1'], { cwd: home.root })
  const builds = readdirSync(home.path('node_modules/@oven')).sort()
  return builds.map((name) => home.path(`node_modules/@oven/${name}/bin/bun`)).find(existsSync)
}

testSystem(() => {
  const program = process.env.BUN ?? installBun()
  const { root } = consumer(undefined, { 'package.json': { private: true, type: 'module' } })
  const bun = (args, env) => {
    const { status, stdout, stderr } = spawnSync(program, args, {
      cwd: root,
      env: environment(env),
      encoding: 'utf8',
      timeout: 60_000,
    })
    return { status, output: stdout + stderr }
  }
  return {
    app: place(root),
    update: '--update-snapshots',
    test: (args, env) => bun(['test', ...args], env),
    command: (args, env) => bun(['node_modules/expect-arch/dist/cli.js', ...args], env),
    adapt: (code) =>
      code.replace(
        "from 'vitest'",
        "from 'bun:test'\nimport * as matchers from 'expect-arch/matchers'\nexpect.extend({ ...matchers })",
      ),
  }
})
