import type { FolderRecord } from '../program/disk-log'
import type { StoredProgram } from './program-answers'

/** The contents of the cache file that holds the checker's answers. */
export interface AnswersFile {
  /** A random number, which tells a worker whether another has written the file since it last looked. */
  writeId: number
  /** The absolute path of the checkout that wrote the file. */
  checkoutRoot: string
  diskLog: FolderRecord[]
  programs: [key: string, answers: StoredProgram][]
}
