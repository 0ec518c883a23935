import type { AliasData } from './request'

/** The Vitest plugin passes Vite's aliases to the workers in this variable. */
export const ALIAS_VARIABLE = 'EXPECT_ARCH_VITE_ALIASES'

export function runnerAliases(): AliasData[] {
  return JSON.parse(process.env[ALIAS_VARIABLE] ?? '[]') as AliasData[]
}
