// Does what a new user would do in one application: runs `init`, makes mistakes, and updates. Restores the checkout
// afterwards.
import { execFileSync, spawnSync } from 'node:child_process'
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

const QUIET = {
  NO_COLOR: '1',
  DO_NOT_TRACK: '1',
  NUXT_TELEMETRY_DISABLED: '1',
  YARN_ENABLE_TELEMETRY: '0',
  NX_DAEMON: 'false',
  NX_NO_CLOUD: 'true',
  npm_config_update_notifier: 'false',
  // The copied expect-arch is not in the lock file, so pnpm must not install before it runs a command.
  pnpm_config_verify_deps_before_run: 'false',
}

/** Throws at the first step that goes wrong. `installed` is the package's folder, with its dependencies inside. */
export function visit(root, { commit, ownTests }, mistakes, installed) {
  const at = (path) => join(root, path)
  const git = (...args) => execFileSync('git', args, { cwd: root, encoding: 'utf8' })
  if (!existsSync(at('node_modules'))) throw new Error('Its dependencies are not installed.')
  if (existsSync(at('node_modules/expect-arch'))) throw new Error('node_modules/expect-arch is in the way.')
  if (git('status', '--porcelain') !== '') throw new Error('The checkout has changes.')
  if (!git('rev-parse', 'HEAD').startsWith(commit))
    console.warn(`The mistakes were written for commit ${commit}.`)

  const run = (command, env) => {
    const start = performance.now()
    const { status, stdout, stderr } = spawnSync(command, {
      shell: true,
      cwd: root,
      env: { PATH: process.env.PATH, HOME: process.env.HOME, ...QUIET, ...env },
      encoding: 'utf8',
      input: '',
      timeout: 600_000,
    })
    return { status, output: stdout + stderr, seconds: (performance.now() - start) / 1000 }
  }
  const must = (command, prints, env) => {
    const result = run(command, env)
    if (result.status === 0 && prints.test(result.output)) return result
    throw new Error(`${command}: expected exit code 0 and ${prints}, got ${result.status}:\n${result.output}`)
  }
  const PASSES = /Tests:? +\d+ passed/
  const CI = { CI: 'true' }

  try {
    // A copy, because a package manager would change the lock file and much of node_modules.
    cpSync(installed, at('node_modules/expect-arch'), { recursive: true, verbatimSymlinks: true })
    rmSync(at('node_modules/.cache/expect-arch'), { recursive: true, force: true })
    if (ownTests) must(ownTests, PASSES)
    const init = must('node node_modules/expect-arch/dist/cli.js init --yes', /The spec passes/)
    if (git('diff') !== '') throw new Error('init changed a file that was there.')
    if (ownTests) must(ownTests, PASSES)

    const written = [...init.output.matchAll(/^ {2}(\S+) +(?:the spec|its rules)\b/gm)].map(([, path]) =>
      at(path),
    )
    const rules = readFileSync(written.at(-1), 'utf8')
    const command = /^Run it: (.*)/m.exec(init.output)[1]
    const first = must(command, PASSES, CI)

    for (const [, path, text] of mistakes) writeFileSync(at(path), text.replace(/^!/m, ''), { flag: 'wx' })
    const { status, output } = run(command, CI)
    const judged = mistakes.map(([what, path, text]) => {
      const line = text.split('\n').findIndex((each) => each.startsWith('!')) + 1
      // A violation has a code frame. A warning about an unresolved import has none.
      const isShown = output
        .split(`${path}:${line}:`)
        .slice(1)
        .some((rest) => new RegExp(`^.*\\n +> ${line} \\|`).test(rest))
      return { what, caught: status !== 0 && isShown }
    })
    must(`${command} -u`, PASSES)
    must(command, PASSES, CI)
    return { init, run: first, rules, lines: rules.split('\n').length - 1, mistakes: judged }
  } finally {
    git('clean', '-fdq')
    for (const path of ['expect-arch', '.cache/expect-arch'])
      rmSync(at(`node_modules/${path}`), { recursive: true, force: true })
  }
}
