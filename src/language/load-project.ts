import { openProject } from '../model/open-codebase'
import type { Project } from './subjects/project'
import { rules } from '../rule-maker'
import type { ProjectOptions } from '../loader/options'
import { rejectExtra } from './subjects/subject'

/**
 * Loads a folder, a tsconfig or an entry file. Calling it again gives the same project, unless a file has changed.
 * @example const project = loadProject('packages/shop', { exclude: '**\/*.test.ts' })
 */
export function loadProject(location: string | URL = process.cwd(), options: ProjectOptions = {}): Project {
  rejectExtra('loadProject', arguments, 2)
  return openProject(location, options, rules)
}
