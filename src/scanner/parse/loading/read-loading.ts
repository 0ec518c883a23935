import type { Program } from 'oxc-parser'
import type { LoadingFacts } from '../../../facts/loading'
import type { LineMap } from '../../../support/text'
import type { DeclarationReader } from '../readers/declarations'
import type { ExportReader } from '../readers/exports'
import type { ImportReader } from '../readers/imports'

export interface Parsed {
  path: string
  code: string
  program: Program
  lines: LineMap
  imports: ImportReader
  declarations: DeclarationReader
  exports: ExportReader
}

export function readLoading(_parsed: Parsed): LoadingFacts {
  return []
}
