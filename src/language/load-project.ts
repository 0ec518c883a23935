import type { ProjectOptions } from '../loader/options'
import { editorView } from '../model/editor-view'
import { openCodebase } from '../model/open-codebase'
import { noteSpec } from '../report/ci/results-writer'
import { withPermissions } from '../support/system/deno'
import { rejectExtra } from './arguments/checks'
import { Project } from './subjects/project'

/**
 * Loads a folder, a tsconfig or an entry file. Calling it again gives the same project, unless a file has changed.
 * @example const project = loadProject('packages/shop', { exclude: '**\/*.test.ts' })
 */
export function loadProject(
  location: string | URL = editorView()?.cwd ?? process.cwd(),
  options: ProjectOptions = {},
): Project {
  noteSpec()
  rejectExtra('loadProject', arguments, 2)
  const codebase = withPermissions(() => openCodebase(location, options))
  return codebase.memoize(Project, () => new Project(codebase))
}
