// This folder is the language that specs are written in. A *subject* (`subjects/`) and a *condition* (`define/`) make
// a *rule* (`rules/`): `project.classes().should(beExported())`. `arguments/` holds the values that conditions take,
// such as `atMost(3)`. Everything starts from `loadProject`. The built-in conditions are in `src/conditions`.
import type { ProjectOptions } from '../loader/options'
import { editorView } from '../model/editor-view'
import { openCodebase } from '../model/open-codebase'
import { noteSpec } from '../report/ci/results-writer'
import { withPermissions } from '../support/system/deno'
import { rejectExtra } from './arguments/checks'
import { Project } from './subjects/project'

/**
 * Loads the project in a folder, or the one that a tsconfig or an entry file describes. The default is the working
 * directory. Loading again returns the same project, unless a file has changed.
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
