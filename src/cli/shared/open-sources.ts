// Loads the files that a command is asked about, with the options that say which.
import { loadProject } from '../../language/load-project'
import type { Project } from '../../language/subjects/project'
import type { Codebase } from '../../model/codebase'
import type { FileModel } from '../../model/file'
import { printable } from '../../support/text'
import { parseAliases } from './aliases'
import { assertUsable, findSources, nonSourcePatterns } from './sources'

export const SOURCE_OPTIONS = {
  project: { type: 'string', default: '.' },
  exclude: { type: 'string', multiple: true },
  all: { type: 'boolean' },
  alias: { type: 'string', multiple: true },
} as const

export const SOURCE_HELP = `  --project <path>     A folder, a tsconfig or an entry file (default .)
  --exclude <pattern>  Leave files out, besides tests, fixtures and examples; may be repeated
  --all                Count tests, fixtures and examples too
  --alias <@=./src>    An alias that no tsconfig knows; may be repeated`

interface SourceFlags {
  project: string
  exclude?: string[]
  all?: boolean
  alias?: string[]
}

/** Without the files that `init` leaves out, unless `filesOf` selects no others. */
export function loadSources(
  { project: location, exclude: asked = [], all, alias }: SourceFlags,
  filesOf: (project: Project) => FileModel[],
): Project {
  const load = (exclude: string[]): Project => loadProject(location, { exclude, alias: parseAliases(alias) })
  if (all) return load(asked)
  const whole = load([])
  const isLeftOut = whole.codebase.compile(nonSourcePatterns(whole))
  if (filesOf(whole).every(({ path }) => isLeftOut(path))) return load(asked)
  const { exclude, unreadable, remark } = findSources(whole, asked)
  if (remark) console.error(`${printable(remark)}. To count them, pass --all.`)
  return load([...exclude, ...unreadable])
}

/** The files that match the pattern. Throws if there are none, or if some cannot be read. */
export function openSources(
  asked: SourceFlags,
  pattern: string | undefined,
): { codebase: Codebase; files: FileModel[] } {
  const filesOf = (project: Project): FileModel[] =>
    [...(pattern === undefined ? project.files() : project.files(pattern))].map(({ model }) => model)
  const project = loadSources(asked, filesOf)
  const files = filesOf(project)
  assertUsable(files)
  return { codebase: project.codebase, files }
}
