// Runs test/runners against each supported version of Vitest and Jest, installed from npm beside the packed package.
import { execFileSync, spawnSync } from 'node:child_process'
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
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
  { name: 'Too old: Vitest 2, Jest 28', packages: ['vitest@2', 'jest@28'], check: isRefused },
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

function install(packages, ...more) {
  const cwd = mkdtempSync(join(home, 'app-'))
  writeFileSync(join(cwd, 'package.json'), '{}')
  const flags = ['--loglevel=error', '--no-audit', '--no-fund', ...more]
  execFileSync('npm', ['install', ...flags, tarball, ...packages], { cwd, stdio: 'inherit' })
  return cwd
}

function passesSuite({ packages, node }) {
  const modules = join(install([...packages, ...COMMON]), 'node_modules')
  const env = {
    ...process.env,
    INSTALLED_MODULES: modules,
    ...(node && { INSTALLED_NODE: join(modules, node) }),
  }
  const args = ['node_modules/vitest/vitest.mjs', 'run', 'test/runners']
  return spawnSync(process.execPath, args, { env, stdio: 'inherit' }).status === 0
}

function isRefused({ packages }) {
  // Without the flag, npm itself refuses a runner that is too old.
  const cwd = install(packages, '--legacy-peer-deps')
  writeFileSync(join(cwd, 'a.test.js'), "test('a', () => {})")
  writeFileSync(
    join(cwd, 'vitest.config.mjs'),
    "import { expectArch } from 'expect-arch/plugin'\nexport default { plugins: [expectArch()] }",
  )
  return ['vitest run --globals', 'jest --setupFilesAfterEnv=expect-arch/jest'].every((command) => {
    const { status, stderr } = spawnSync('npx', command.split(' '), { cwd, encoding: 'utf8' })
    return status === 1 && stderr.includes('expect-arch does not support')
  })
}

const results = MATRIX.filter(({ name }) => name.includes(process.argv[2] ?? '')).map((entry) => {
  console.log(`\n=== ${entry.name}\n`)
  const passed = (entry.check ?? passesSuite)(entry)
  if (!passed) process.exitCode = 1
  return `${entry.name}: ${passed ? 'passed' : 'FAILED'}`
})
console.log(results.join('\n'))
