// While a linter runs the user's function, each `loadProject` in it sees the project as the editor does.
import { sharedState } from '../support/collections'
import type { Codebase } from './codebase'

export interface OpenedProject {
  codebase: Codebase
  /** Whether the same load would give the same files now. */
  isCurrent(): boolean
}

export interface EditorView {
  /** Stands in for the working directory, since an editor starts its linter anywhere. */
  cwd: string
  /** Stand in for the files on disk, by real path. A file need not exist. */
  texts: Readonly<Record<string, string>>
  /** Gives the project for a key, and calls `open` only the first time. */
  project(key: string, open: () => OpenedProject): Codebase
}

const active = sharedState('editor', (): { view?: EditorView } => ({}))

export const editorView = (): EditorView | undefined => active.view

export function withEditorView<T>(view: EditorView, action: () => T): T {
  const outer = active.view
  active.view = view
  try {
    return action()
  } finally {
    active.view = outer
  }
}
