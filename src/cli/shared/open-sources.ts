// The flags by which `cycles` and `graph` choose their files, and the loading of those files.
import { loadProject } from '../../language/load-project'
import type { Project } from '../../language/subjects/project'
import type { Codebase } from '../../model/codebase'
import type { FileModel } from '../../model/file'
import type { ImportFilter } from '../../model/imports/timing'
import { printable } from '../../support/text'
import { oneOf, parseAliases } from './command'
import { assertUsable, findSources, nonSourcePatterns } from './sources'

export const SOURCE_OPTIONS = {
  project: { type: 'string', default: '.' },
  exclude: { type: 'string', multiple: true },
  all: { type: 'boolean' },
  alias: { type: 'string', multiple: true },
  imports: { type: 'string', default: 'all' },
  'ignore-types': { type: 'boolean' },
} as const

export const SOURCE_HELP = `  --imports <which>    all (default), runtime (those left after compiling) or eager (those that run at load)
  --ignore-types       Leave out imports that are written as type-only
  --project <path>     The project's folder, tsconfig or entry file (default .)
  --exclude <pattern>  Leave out these files, as well as tests, fixtures and examples; may be repeated
  --all                Include tests, fixtures and examples
  --alias <@=./src>    An import alias that is not in a tsconfig; may be repeated`

export function importFilterOf(flags: { imports: string; 'ignore-types'?: boolean }): ImportFilter {
  const imports = oneOf('--imports', flags.imports, ['all', 'runtime', 'eager'])
  return { ignoreTypes: flags['ignore-types'], imports: imports === 'all' ? undefined : imports }
}

interface SourceFlags {
  project: string
  exclude?: string[]
  all?: boolean
  alias?: string[]
}

/**
 * Loads the project without its tests, fixtures and examples, as `init` does. If `filesOf` selects only such files,
 * as the pattern `examples/*` would, the user wants them and they stay.
 */
export function loadSources(
  { project: location, exclude: excluded = [], all, alias }: SourceFlags,
  filesOf: (project: Project) => FileModel[],
): Project {
  const load = (exclude: string[]): Project => loadProject(location, { exclude, alias: parseAliases(alias) })
  if (all) return load(excluded)
  const whole = load([])
  const isLeftOut = whole.codebase.compile(nonSourcePatterns(whole))
  if (filesOf(whole).every(({ path }) => isLeftOut(path))) return load(excluded)
  const { exclude, unreadable, remark } = findSources(whole, excluded)
  if (remark) console.error(`${printable(remark)}. To include them, pass --all.`)
  return load([...exclude, ...unreadable])
}

/** The files that match the pattern. Throws if there are none, or if some cannot be parsed. */
export function openSources(
  flags: SourceFlags,
  pattern: string | undefined,
): { codebase: Codebase; files: FileModel[] } {
  const filesOf = (project: Project): FileModel[] =>
    [...(pattern === undefined ? project.files() : project.files(pattern))].map(({ model }) => model)
  const project = loadSources(flags, filesOf)
  const files = filesOf(project)
  assertUsable(files)
  return { codebase: project.codebase, files }
}
