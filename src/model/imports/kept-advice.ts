// The causes of unresolved imports take longer to find than most rules take to check, so they are kept.
import type { FileModel } from '../file'
import { explainUnresolved } from './unresolved-causes'

const NAME = 'unresolved imports'
const MOST_KEPT = 32

interface Kept {
  snapshot: string
  advice: [imports: string, lines: string[]][]
}

/** Only the wording is kept. Which imports are unresolved is decided anew in every run. */
export function adviceFor(imports: readonly (readonly [file: FileModel, link: number])[]): string[] {
  const { stored, snapshot } = imports[0]![0].codebase
  const { id } = snapshot.tables.header
  const key = imports.map(([file, link]) => `${file.index}:${link}`).join()
  const kept = stored.read<Kept>(NAME)
  const advice = kept?.snapshot === id ? kept.advice : []
  const known = advice.find(([each]) => each === key)
  if (known) return known[1]
  const lines = explainUnresolved(
    imports.map(([file, link]) => ({ file, fact: file.imports[link]!, target: file.targetOf(link) })),
  )
  stored.write(NAME, { snapshot: id, advice: [[key, lines], ...advice].slice(0, MOST_KEPT) })
  return lines
}
