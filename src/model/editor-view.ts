// While the ESLint plugin runs the user's rules, each `loadProject` in them sees the project as the editor does, with
// its unsaved text. This file holds that view for the duration of the call.
import { sharedState } from '../support/collections'
import type { Codebase } from './codebase'

export interface OpenedProject {
  codebase: Codebase
  /** Whether the same load would give the same files now. */
  isCurrent(): boolean
}

export interface EditorView {
  /** Replaces the working directory, since an editor may start its linter anywhere. */
  cwd: string
  /** The unsaved texts, by real path. They replace the files on disk, which need not exist. */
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
