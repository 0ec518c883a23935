// Real code and the peers, unpacked from npm into a temporary folder. None of it enters the repository.
import { execFileSync } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

export const HOME = join(tmpdir(), 'expect-arch-bench')

/** Each has a layer rule that it breaks: `from` should not depend on `to`. */
export const CORPORA = {
  viem: { version: '2.38.0', folder: '.', keep: /\.ts$/, from: 'src/utils', to: 'src/actions' },
  effect: {
    version: '3.19.0',
    folder: 'src',
    keep: /\.ts$/,
    from: 'src/internal/stm',
    to: 'src/internal/opCodes',
  },
  three: { version: '0.180.0', folder: 'src', keep: /\.js$/, from: 'src/renderers', to: 'src/nodes' },
}

const PEERS = [
  'dependency-cruiser@17.4.3',
  'archunit@2.5.4',
  'tsarch@5.4.1',
  'rev-dep@2.19.1',
  'typescript@6.0',
]
const TSCONFIG = {
  compilerOptions: { module: 'preserve', moduleResolution: 'bundler', target: 'esnext', allowJs: true },
  include: ['src'],
}

const npm = (args, cwd) => execFileSync('npm', [...args, '--silent'], { cwd, encoding: 'utf8' }).trim()

/** Fills a folder once. An interrupted attempt starts again. */
function prepared(name, fill) {
  const root = join(HOME, name)
  if (existsSync(join(root, '.complete'))) return root
  rmSync(root, { recursive: true, force: true })
  mkdirSync(join(root, 'node_modules'), { recursive: true })
  writeFileSync(join(root, 'package.json'), '{ "private": true, "type": "module" }')
  writeFileSync(join(root, 'tsconfig.json'), JSON.stringify(TSCONFIG))
  fill(root)
  writeFileSync(join(root, '.complete'), '')
  return root
}

/** A project with the package's sources in `src`. */
export function corpus(name) {
  const { version, folder, keep } = CORPORA[name]
  return prepared(name, (root) => {
    const tarball = npm(['pack', `${name}@${version}`], root)
    execFileSync('tar', ['xzf', tarball], { cwd: root })
    const filter = (path) =>
      !/[\\/]_(?:cjs|esm|types)$/.test(path) &&
      (keep.test(path) || !/\.(?:[cm]?[jt]s|json|md|map)$/.test(path))
    cpSync(join(root, 'package', folder), join(root, 'src'), { recursive: true, filter })
    const { dependencies, devDependencies } = JSON.parse(readFileSync(join(root, 'package/package.json')))
    writeFileSync(
      join(root, 'package.json'),
      JSON.stringify({ private: true, type: 'module', dependencies, devDependencies }),
    )
    for (const path of [tarball, 'package']) rmSync(join(root, path), { recursive: true })
  })
}

export function tenCopies(name) {
  return prepared(`${name}-x10`, (root) => {
    cpSync(join(corpus(name), 'package.json'), join(root, 'package.json'))
    for (let copy = 0; copy < 10; copy++)
      cpSync(join(corpus(name), 'src'), join(root, `src/${copy}`), { recursive: true })
  })
}

export const peers = () => prepared('peers', (root) => npm(['install', '--no-audit', ...PEERS], root))
