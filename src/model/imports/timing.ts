// When an import runs, under its own file's config.
import type { Timing } from '../../facts/facts'
import type { FileModel } from '../file'

export function timingOf(file: FileModel, link: number): Timing {
  const { typeOnly, kind } = file.imports[link]!
  return typeOnly ? 'erased' : kind === 'dynamic-import' ? 'lazy' : 'eager'
}
