import { readFileSync } from 'node:fs'
import { messageOf } from '../errors'
import type { Facts, Fault } from '../facts'
import type { ScanJob } from '../request'
import type { ScannedFile } from '../scan/scanned-file'
import { encodeFacts, type Reading } from '../snapshot'
import { ABSENT, digestOf, stampOf, statOf } from '../stamps'
import { decode } from '../text'
import { extractFacts } from './extract'
import { MOST_BYTES, NeedsCareError } from './limits'

const NO_FACTS: Facts = { imports: [], exports: { named: [], stars: [] }, declarations: [], uses: [] }

function faulty(reading: Reading, fault: Fault): ScannedFile {
  return { reading: { ...reading, fault }, facts: encodeFacts(NO_FACTS), requests: [] }
}

/** Reads and parses one file. Whatever is wrong with it becomes its fault, and stops nothing else. */
export function readSource(path: string, { request, refused, careful }: ScanJob): ScannedFile {
  let content: string | Buffer | undefined = request.texts?.[path]
  const stats = content === undefined ? statOf(path) : undefined
  const stamp = stampOf(stats)
  if ((content?.length ?? stats?.size ?? 0) > MOST_BYTES) {
    return faulty(
      { stamp, digest: 'large' },
      { message: `is larger than the limit of ${MOST_BYTES / 2 ** 20} MB` },
    )
  }
  try {
    content ??= readFileSync(path)
  } catch (error) {
    const reason = (error as NodeJS.ErrnoException).code ?? messageOf(error)
    return faulty({ stamp: null, digest: ABSENT }, { message: `cannot be read (${reason})` })
  }

  const reading: Reading = { stamp, digest: digestOf(content) }
  if (refused[path]) return faulty(reading, { message: refused[path] })
  try {
    const result = extractFacts(path, typeof content === 'string' ? content : decode(content))
    if ('message' in result) return faulty(reading, result)
    const { facts, ambient, global } = result
    const requests = facts.imports.map(({ specifier, kind, typeOnly, computed }) => ({
      specifier,
      kind,
      typeOnly,
      computed,
    }))
    return { reading: { ...reading, ambient, global }, facts: encodeFacts(facts), requests }
  } catch (error) {
    if (!(error instanceof RangeError))
      return faulty(reading, { message: `cannot be parsed (${messageOf(error)})` })
    if (!careful) throw new NeedsCareError()
    return faulty(reading, { message: 'is too deeply nested for the parser' })
  }
}
