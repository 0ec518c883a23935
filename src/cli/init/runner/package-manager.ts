// Builds commands for the project's package manager, in a form that sh, cmd and PowerShell all accept.
import { existsSync } from 'node:fs'
import { firstOf } from '../../../support/collections'
import { attempt } from '../../../support/errors'
import { ancestors, child } from '../../../support/paths'
import { manifestIn } from './toolchain'

const MANAGERS = {
  pnpm: { files: ['pnpm-lock.yaml', 'pnpm-workspace.yaml'], add: 'pnpm add -D' },
  yarn: { files: ['yarn.lock', '.yarnrc.yml'], add: 'yarn add -D' },
  bun: { files: ['bun.lock', 'bun.lockb'], add: 'bun add -d' },
  npm: { files: ['package-lock.json', 'npm-shrinkwrap.json'], add: 'npm install -D' },
}

export type PackageManager = keyof typeof MANAGERS

const NAMES = Object.keys(MANAGERS) as PackageManager[]

/** Detects the package manager from the nearest `packageManager` field or lock file. */
export function managerOf(root: string): PackageManager {
  const managerIn = (folder: string): PackageManager | undefined => {
    const field = String(attempt(() => manifestIn(folder))?.packageManager)
    return (
      NAMES.find((name) => field.startsWith(`${name}@`)) ??
      NAMES.find((name) => MANAGERS[name].files.some((file) => existsSync(child(folder, file))))
    )
  }
  return firstOf(ancestors(root), managerIn) ?? 'npm'
}

/** The start of a command that runs an installed program in the root, or in the workspace at `folder`. */
export function execWords(manager: PackageManager, folder: string): string[] {
  const inside = (...words: string[]): string[] => (folder === '' ? [] : words)
  if (manager === 'pnpm') return ['pnpm', ...inside('--dir', folder), 'exec']
  if (manager === 'yarn') return ['yarn', ...inside('--cwd', folder)]
  if (manager === 'bun') return ['bun', 'run', ...inside('--cwd', folder)]
  return ['npx', ...inside('--workspace', folder)]
}

export function addCommand(manager: PackageManager, root: string, names: readonly string[]): string {
  // pnpm and Yarn 1 need a flag to add a package to a monorepo's root. Later Yarns, which have a .yarnrc.yml, have no
  // such flag.
  const has = (name: string): boolean => existsSync(child(root, name))
  const isClassicRoot = manager === 'yarn' && 'workspaces' in manifestIn(root) && !has('.yarnrc.yml')
  const flag = manager === 'pnpm' && has('pnpm-workspace.yaml') ? ['-w'] : isClassicRoot ? ['-W'] : []
  return [MANAGERS[manager].add, ...flag, ...names].join(' ')
}

/** Joins a command's words, in double quotes where needed: cmd has no single quotes. */
export function commandLine(words: readonly string[]): string {
  return words.map((word) => (/^[\w./=-][\w@./=+-]*$/.test(word) ? word : `"${word}"`)).join(' ')
}
