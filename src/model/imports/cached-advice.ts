// Caches the explanation of unresolved imports, since finding their causes takes longer than checking most rules.
import type { FileModel } from '../file'
import { explainUnresolved } from './unresolved-causes'

const CACHE_NAME = 'unresolved imports'
const MAX_CACHED = 32

interface CachedAdvice {
  snapshot: string
  advice: [imports: string, lines: string[]][]
}

/** Only the wording is cached. Which imports are unresolved is decided anew in every run. */
export function cachedAdviceFor(imports: readonly (readonly [file: FileModel, link: number])[]): string[] {
  const { stored, snapshot } = imports[0]![0].codebase
  const { id } = snapshot.tables.header
  const key = imports.map(([file, link]) => `${file.index}:${link}`).join()
  const cached = stored.read<CachedAdvice>(CACHE_NAME)
  const advice = cached?.snapshot === id ? cached.advice : []
  const known = advice.find(([each]) => each === key)
  if (known) return known[1]
  const lines = explainUnresolved(
    imports.map(([file, link]) => ({ file, fact: file.imports[link]!, target: file.targetOf(link) })),
  )
  stored.write(CACHE_NAME, { snapshot: id, advice: [[key, lines], ...advice].slice(0, MAX_CACHED) })
  return lines
}
