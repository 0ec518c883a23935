// Commands in the project's own package manager, written so that sh, cmd and PowerShell all read them alike.
import { existsSync } from 'node:fs'
import { firstOf } from '../../../support/collections'
import { attempt } from '../../../support/errors'
import { ancestors, child } from '../../../support/paths'
import { manifestIn } from './toolchain'

const MANAGERS = {
  pnpm: { signs: ['pnpm-lock.yaml', 'pnpm-workspace.yaml'], add: 'pnpm add -D' },
  yarn: { signs: ['yarn.lock', '.yarnrc.yml'], add: 'yarn add -D' },
  bun: { signs: ['bun.lock', 'bun.lockb'], add: 'bun add -d' },
  npm: { signs: ['package-lock.json', 'npm-shrinkwrap.json'], add: 'npm install -D' },
}

export type PackageManager = keyof typeof MANAGERS

const NAMES = Object.keys(MANAGERS) as PackageManager[]

/** By the nearest `packageManager` field or lock file. */
export function managerOf(root: string): PackageManager {
  const managerIn = (folder: string): PackageManager | undefined => {
    const field = String(attempt(() => manifestIn(folder))?.packageManager)
    return (
      NAMES.find((name) => field.startsWith(`${name}@`)) ??
      NAMES.find((name) => MANAGERS[name].signs.some((sign) => existsSync(child(folder, sign))))
    )
  }
  return firstOf(ancestors(root), managerIn) ?? 'npm'
}

/** The words that start an installed program in the root, or in the workspace at `folder`. */
export function execWords(manager: PackageManager, folder: string): string[] {
  const inside = (...words: string[]): string[] => (folder === '' ? [] : words)
  if (manager === 'pnpm') return ['pnpm', ...inside('--dir', folder), 'exec']
  if (manager === 'yarn') return ['yarn', ...inside('--cwd', folder)]
  if (manager === 'bun') return ['bun', 'run', ...inside('--cwd', folder)]
  return ['npx', ...inside('--workspace', folder)]
}

export function addCommand(manager: PackageManager, root: string, names: readonly string[]): string {
  // Both refuse to add to a monorepo's root unless they are told to. Yarn 2 and later have a .yarnrc.yml, and no such flag.
  const has = (name: string): boolean => existsSync(child(root, name))
  const isClassicRoot = manager === 'yarn' && 'workspaces' in manifestIn(root) && !has('.yarnrc.yml')
  const flag = manager === 'pnpm' && has('pnpm-workspace.yaml') ? ['-w'] : isClassicRoot ? ['-W'] : []
  return [MANAGERS[manager].add, ...flag, ...names].join(' ')
}

/** Double quotes are the only ones that cmd knows. */
export function commandLine(words: readonly string[]): string {
  return words.map((word) => (/^[\w./=-][\w@./=+-]*$/.test(word) ? word : `"${word}"`)).join(' ')
}
