// What a new user does in one application. The checkout is as it was afterwards.
import { execFileSync, spawnSync } from 'node:child_process'
import { cpSync, existsSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

/** Throws at the first step that goes wrong. `installed` is the package's folder, with its dependencies inside. */
export function visit(root, { command, flags = [], links = {}, files = {}, victim, plants }, installed) {
  const at = (path) => join(root, path)
  const git = (...args) => execFileSync('git', args, { cwd: root, encoding: 'utf8' })
  if (!existsSync(at('node_modules'))) throw new Error('Its dependencies are not installed.')
  if (git('status', '--porcelain') !== '') throw new Error('The checkout has changes.')

  const made = []
  const claim = (path) => {
    if (existsSync(at(path))) throw new Error(`${path} is in the way.`)
    made.push(path)
    return at(path)
  }
  const step = (what, args, { status = 0, prints = '', env } = {}) => {
    const start = performance.now()
    const result = spawnSync(process.execPath, args, {
      cwd: root,
      env: { PATH: process.env.PATH, HOME: process.env.HOME, NO_COLOR: '1', ...env },
      encoding: 'utf8',
      input: '',
      timeout: 300_000,
    })
    const output = result.stdout + result.stderr
    if (result.status !== status || !output.match(prints))
      throw new Error(`${what}: expected exit code ${status} and ${prints}, got ${result.status}:\n${output}`)
    return { output, stdout: result.stdout, seconds: (performance.now() - start) / 1000 }
  }

  const original = readFileSync(at(victim), 'utf8')
  try {
    // A copy, because a package manager would change the lock file and much of node_modules.
    cpSync(installed, claim('node_modules/expect-arch'), { recursive: true, verbatimSymlinks: true })
    for (const [name, from] of Object.entries(links))
      symlinkSync(realpathSync(at(from)), claim(`node_modules/${name}`), 'junction')
    rmSync(at('node_modules/.cache/expect-arch'), { recursive: true, force: true })
    claim('node_modules/.cache/expect-arch')

    const init = step('init', ['node_modules/expect-arch/dist/cli.js', 'init', '--yes', ...flags])
    const written = /^New files\n((?: .*\n)+)/m.exec(init.output)[1].match(/(?<=^ {2})\S+/gm)
    made.push(...written.map((path) => outermostUntracked(git, path)))
    if (/does not find the spec|could not list/.test(init.output)) throw new Error(init.output)
    for (const [path, text] of Object.entries(files)) writeFileSync(claim(path), text)

    const suite = [...command, written[0]]
    const passes = { prints: /Tests:? +3 passed/, env: { CI: 'true' } }
    const run = step('The first run', suite, passes)
    let text = original.replace(/\n?$/, '\n')
    for (const [specifier, target] of plants) {
      const place = `${victim}:${text.split('\n').length}:1  imports ${target}`
      writeFileSync(at(victim), (text += `import '${specifier}'\n`))
      const { output } = step(`Importing ${specifier}`, suite, { status: 1, prints: /a layer above/ })
      if (!output.includes(place)) throw new Error(`Expected "${place}" in:\n${output}`)
      step(`Accepting ${specifier}`, [...suite, '-u'])
    }
    step('The run after accepting', suite, passes)
    return { init, run }
  } finally {
    writeFileSync(at(victim), original)
    for (const path of made) rmSync(at(path), { recursive: true, force: true })
  }
}

/** The path, or the folder that was made for it. */
function outermostUntracked(git, path) {
  const folder = dirname(path)
  return git('ls-files', '--', folder) === '' ? outermostUntracked(git, folder) : path
}
