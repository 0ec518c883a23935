// Runs test/runners against each supported version of Vitest and Jest, installed from npm beside the packed package.
import { execFileSync, spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

const jest = (major) =>
  ['jest', 'jest-environment-jsdom', '@jest/globals', '@types/jest', 'expect'].map(
    (name) => `${name}@${major}`,
  )
const MATRIX = [
  { name: 'Vitest 3, Jest 29', packages: ['vitest@3', ...jest(29), 'jest-extended@4'] },
  { name: 'Vitest 4, Jest 30', packages: ['vitest@4', ...jest(30), 'jest-extended@7'] },
  {
    name: 'Vitest 5, Jest 30, Node 24',
    packages: ['vitest@5', 'vite', ...jest(30), 'jest-extended@7', 'node@24'],
    node: 'node/bin/node',
  },
]
const COMMON = ['jsdom@26', 'typescript@6.0', '@testing-library/jest-dom@6', 'jest-axe@10']

const home = realpathSync(mkdtempSync(join(tmpdir(), 'expect-arch-matrix-')))
process.on('exit', () => rmSync(home, { recursive: true }))
const tarball = join(
  home,
  execFileSync('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', home], {
    encoding: 'utf8',
  }).trim(),
)

const results = MATRIX.filter(({ name }) => name.includes(process.argv[2] ?? '')).map(
  ({ name, packages, node }, at) => {
    console.log(`\n=== ${name}\n`)
    const cwd = join(home, String(at))
    mkdirSync(cwd)
    writeFileSync(join(cwd, 'package.json'), '{}')
    execFileSync(
      'npm',
      ['install', '--loglevel=error', '--no-audit', '--no-fund', tarball, ...packages, ...COMMON],
      { cwd, stdio: 'inherit' },
    )
    const modules = join(cwd, 'node_modules')
    const env = {
      ...process.env,
      INSTALLED_MODULES: modules,
      ...(node && { INSTALLED_NODE: join(modules, node) }),
    }
    const { status } = spawnSync(
      process.execPath,
      ['node_modules/vitest/vitest.mjs', 'run', 'test/runners'],
      { env, stdio: 'inherit' },
    )
    if (status !== 0) process.exitCode = 1
    return `${name}: ${status === 0 ? 'passed' : 'FAILED'}`
  },
)
console.log(results.join('\n'))
