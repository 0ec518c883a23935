// The cache file that holds the checker's answers: its contents, and how they are packed for the disk.
import { AnswerGroup } from './answer-group'
import type { FolderRecord } from './disk-log'

export type GroupOfKind = [kind: string, group: AnswerGroup]

/** The answers about the files of one program. */
export interface StoredProgram<Group = GroupOfKind> {
  /** Covers the inputs that every answer depends on: the global declarations and `hiddenInputs`. */
  digest: string
  hiddenInputs: string[]
  globalTypings?: string[]
  /** Each file's digest covers its text and all that it imports. */
  files: [path: string, digest: string, groups: Group[]][]
}

export interface AnswersFile<Group = GroupOfKind> {
  /** A random number, which tells a worker whether another has written the file since it last looked. */
  writeId: number
  /** The absolute path of the checkout that wrote the file. */
  checkoutRoot: string
  diskLog: FolderRecord[]
  programs: [key: string, answers: StoredProgram<Group>][]
}

/** Each group is replaced by its length, and the groups' bytes follow one another in `text`. */
export interface PackedAnswersFile extends AnswersFile<[kind: string, length: number]> {
  text: Uint8Array
}

export function pack(contents: AnswersFile): PackedAnswersFile {
  const parts: Buffer[] = []
  const packed = mapGroups(contents, ([kind, { bytes }]): [string, number] => {
    parts.push(bytes)
    return [kind, bytes.length]
  })
  return { ...packed, text: Buffer.concat(parts) }
}

export function unpack({ text, ...contents }: PackedAnswersFile): AnswersFile {
  let end = text.byteOffset
  return mapGroups(contents, ([kind, length]): GroupOfKind => {
    end += length
    return [kind, new AnswerGroup(Buffer.from(text.buffer, end - length, length))]
  })
}

function mapGroups<From, To>(contents: AnswersFile<From>, convert: (group: From) => To): AnswersFile<To> {
  const mapProgram = (program: StoredProgram<From>): StoredProgram<To> => ({
    ...program,
    files: program.files.map(([path, digest, groups]) => [path, digest, groups.map(convert)]),
  })
  return { ...contents, programs: contents.programs.map(([key, program]) => [key, mapProgram(program)]) }
}
