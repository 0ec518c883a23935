// What the file of answers holds, and its form on disk.
import type { FolderRecord } from './disk-log'
import { AnswerGroup } from './answer-group'

export type GroupOfKind = [kind: string, sheet: AnswerGroup]

export interface StoredProgram<Filed = GroupOfKind> {
  /** Of all that every answer rests on. */
  digest: string
  hiddenInputs: string[]
  typings?: string[]
  files: [path: string, digest: string, sheets: Filed[]][]
}

export interface AnswersFile<Filed = GroupOfKind> {
  /** Tells whether someone else has written since. */
  writeId: number
  /** Where the checkout lay. */
  checkoutRoot: string
  diskLog: FolderRecord[]
  programs: [path: string, answers: StoredProgram<Filed>][]
}

/** The sheets lie one after another in `text`. */
export interface PackedAnswersFile extends AnswersFile<[kind: string, length: number]> {
  text: Uint8Array
}

export function pack(contents: AnswersFile): PackedAnswersFile {
  const parts: Buffer[] = []
  const packed = mapSheets(contents, ([kind, { bytes }]): [string, number] => {
    parts.push(bytes)
    return [kind, bytes.length]
  })
  return { ...packed, text: Buffer.concat(parts) }
}

export function unpack({ text, ...contents }: PackedAnswersFile): AnswersFile {
  let end = text.byteOffset
  return mapSheets(contents, ([kind, length]): GroupOfKind => {
    end += length
    return [kind, new AnswerGroup(Buffer.from(text.buffer, end - length, length))]
  })
}

function mapSheets<From, To>(contents: AnswersFile<From>, convert: (sheet: From) => To): AnswersFile<To> {
  const mapConfig = (config: StoredProgram<From>): StoredProgram<To> => ({
    ...config,
    files: config.files.map(([path, digest, sheets]) => [path, digest, sheets.map(convert)]),
  })
  return { ...contents, programs: contents.programs.map(([path, config]) => [path, mapConfig(config)]) }
}
