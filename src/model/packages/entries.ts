// A project's entries: the files where a program or a package starts. The scanner finds them, and this selects them.
import type { EntryPoint } from '../../facts/entry-points'
import { groupBy } from '../../support/collections'
import { dirname } from '../../support/paths'
import type { Codebase } from '../codebase'
import type { FileModel } from '../file'
import type { Selector } from '../selector'

/** The reasons why a file is an entry. Empty for any other file. */
export function entryPointsOf({ codebase, path }: FileModel): readonly EntryPoint[] {
  const byPath = codebase.memoize(entryPointsOf, () =>
    groupBy(codebase.snapshot.tables.header.entries, (entry) => entry.path),
  )
  return byPath.get(path) ?? []
}

export const isEntry = (file: FileModel): boolean => entryPointsOf(file).length > 0

export function entriesIn(codebase: Codebase): Selector<FileModel> {
  return {
    label: 'entries',
    fingerprint: `${codebase.root} entries`,
    kinds: ['file'],
    list() {
      notifyOfMissingSources(codebase)
      return codebase.files.filter(isEntry)
    },
    whyEmpty: () => ({
      mistake: true,
      reason: codebase.snapshot.tables.header.entries.some(({ path }) => path !== undefined)
        ? 'The entries all lie outside the project. See its include and exclude options.'
        : `No package.json, index.html, build or framework under ${codebase.root} names a source file where a program starts. ` +
          "Name it in the main field of package.json, or select it yourself: project.files('src/main.ts').",
    }),
  }
}

/** Without this notice, a rule about the entries would pass in silence on a program that it never saw. */
function notifyOfMissingSources(codebase: Codebase): void {
  const holdsSources = (manifest: string): boolean => {
    const folder = dirname(`/${manifest}`).slice(1)
    return codebase.files.some(({ path }) => folder === '' || path.startsWith(`${folder}/`))
  }
  const lines = codebase.snapshot.tables.header.entries.flatMap(({ missingSource: missing }) =>
    missing && holdsSources(missing.manifest) ? `\n  ${missing.manifest}: ${missing.target}` : [],
  )
  if (lines.length === 0) return
  const more = lines.length > 5 ? `\n  and ${lines.length - 5} more` : ''
  codebase.notify(
    `entries() leaves out these, because no source file was found for them. Fix the path, or build with source maps:${lines.slice(0, 5).join('')}${more}`,
  )
}
