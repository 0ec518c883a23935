import { openProject } from './model/open-project'
import type { Project } from './model/project'
import { rules } from './rule-maker'
import type { ProjectOptions } from './source/options'
import { rejectExtra } from './model/subject'

/**
 * Loads a folder, a tsconfig or an entry file. Calling it again gives the same project, unless a file has changed.
 * @example const project = loadProject('packages/shop', { exclude: '**\/*.test.ts' })
 */
export function loadProject(location: string | URL = process.cwd(), options: ProjectOptions = {}): Project {
  rejectExtra('loadProject', arguments, 2)
  return openProject(location, options, rules)
}
