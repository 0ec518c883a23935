// A Windows build of Node under Wine, with the packed package. It needs `wine`, and `micromamba` to fetch Node from
// conda-forge. What it installs stays in WINE_HOME, by default in the temporary folder. Inside the checkout, Node would
// find the checkout's Linux packages from there.
import { execFileSync, spawnSync } from 'node:child_process'
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import { environment } from './consumer.js'

const HOME = process.env.WINE_HOME ?? join(tmpdir(), 'expect-arch-wine')
const DRIVE = join(HOME, 'prefix/drive_c')
const WINE = {
  WINEPREFIX: join(HOME, 'prefix'),
  WINEARCH: 'win64',
  WINEDEBUG: '-all',
  WINEDLLOVERRIDES: 'mscoree,mshtml=',
  WINEPATH: 'C:\\node',
  LC_ALL: 'C.UTF-8',
}

/** Wine 8 lacks bcryptprimitives.dll, which the addons of Jest 30 and Vite 8 need. So these are older, or WebAssembly. */
const RUNNERS = {
  devDependencies: { jest: '29', vitest: '4', vite: '7' },
  overrides: { rollup: 'npm:@rollup/wasm-node@4', esbuild: 'npm:esbuild-wasm@0.27' },
}

/** Runs a Windows program. Under Wine, Node cannot write to a Unix pipe, so its output goes through a file. */
export function wine(cwd, args, env) {
  const [input, log] = ['input', 'log'].map((name) => join(HOME, name))
  for (const path of [input, log]) writeFileSync(path, '')
  const files = [openSync(input, 'r'), openSync(log, 'a')]
  const { status, error } = spawnSync('wine', args, {
    cwd,
    env: environment({ ...WINE, ...env }),
    stdio: [files[0], files[1], files[1]],
    timeout: 180_000,
  })
  files.forEach((file) => closeSync(file))
  if (error) throw new Error(`Wine did not run ${args.join(' ')}: ${error.message}`)
  return { status, output: stripVTControlCharacters(readFileSync(log, 'utf8')).replaceAll('\r\n', '\n') }
}

/** Gives the folder `C:\my work`, with the tarball and the runners installed for Windows. */
export function installForWindows(tarball) {
  mkdirSync(HOME, { recursive: true })
  if (!existsSync(join(DRIVE, 'node/node.exe'))) {
    for (const args of [
      ['wineboot', '-i'],
      ['winecfg', '-v', 'win10'],
    ])
      wine(HOME, args)
    const create = [
      'create',
      '-qy',
      '-p',
      join(DRIVE, 'node'),
      '--platform',
      'win-64',
      '-c',
      'conda-forge',
      '--no-deps',
    ]
    execFileSync('micromamba', [...create, 'nodejs=22'], {
      env: { ...process.env, MAMBA_ROOT_PREFIX: join(HOME, 'mamba') },
    })
  }
  const root = join(DRIVE, 'my work')
  rmSync(root, { recursive: true, force: true })
  mkdirSync(root)
  writeFileSync(join(root, 'package.json'), JSON.stringify({ private: true, type: 'module', ...RUNNERS }))
  const flags = ['--os=win32', '--cpu=x64', '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund']
  execFileSync('npm', ['install', '--save-dev', ...flags, tarball], { cwd: root })
  // npm on Linux writes no batch files, which npx looks for on Windows.
  for (const [name, script] of Object.entries({ vitest: 'vitest\\vitest.mjs', jest: 'jest\\bin\\jest.js' }))
    writeFileSync(join(root, `node_modules/.bin/${name}.cmd`), `@node "%~dp0..\\${script}" %*\r\n`)
  return root
}

/** Ends the Wine server of this prefix alone. */
export const stopWine = () => spawnSync('wineserver', ['-k'], { env: environment(WINE) })
