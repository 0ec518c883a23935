// This folder finds a project's entries: the files where a program or a package starts, which nothing needs to import.
// Each kind of file that names entries has a reader in `READERS`. They read through `Disk`, so the cache notices a
// change in any manifest, page or config.
import type { EntryPoint } from '../../facts/entry-points'
import { firstOf } from '../../support/collections'
import {
  child,
  dirname,
  isDeclarationFile,
  isRelative,
  isSourceFile,
  isWithin,
  join,
  relative,
} from '../../support/paths'
import type { Disk } from '../disk/disk'
import { workspacesOf } from '../resolve/manifests/workspaces'
import type { Resolver } from '../resolve/resolver'
import { BUNDLER_CONFIG, buildEntries, factoriesIn, inputsOfBundler } from './build-entries'
import { stringsInConfig } from '../detect/config-strings'
import type { FrameworkUse } from '../detect/detect-frameworks'
import type { FileList } from '../detect/file-list'
import { manifestEntries } from './manifest-entries'
import { targetsOfScript } from './scripts'

const TEST_FILE =
  /\.(?:test|spec|test-d|e2e-spec|stories|story|cy)\.\w+$|(?:^|\/)__(?:tests|mocks|fixtures)__\//
/** Test helpers and configs, which are no entries if a script runs them. A route or an export may have such a path. */
const TOOLING_FILE = /(?:^|\/)(?:tests?|e2e|cypress)\/|(?:\.config|^test|\/test)\.\w+$/
const FIXTURE_FOLDER = /(?:^|\/)_*(?:test[-_]?)?fixtures?_*\//
const SCRIPT_TAG = /<!--.*?-->|<script\b([^>]*)>(.*?)<\/script/gis
const SOURCE_ATTRIBUTE = /\ssrc\s*=\s*["']?([^"'\s>]+)/i
const INLINE_IMPORT = /\b(?:from|import)\s*\(?\s*["']([^"']+)["']/g

interface EntrySearch {
  root: string
  disk: Disk
  resolver: Resolver
  files: FileList
  /** Whether the `exclude` option names a folder and all its sources. It takes a real path. */
  isExcluded(path: string): boolean
}

/** For each name of a file that can name entries, the function that reads it. */
const READERS: [name: RegExp, read: (search: EntrySearch, path: string) => EntryPoint[]][] = [
  [
    /^package\.json$/,
    ({ disk, resolver, files }, path) =>
      manifestEntries(workspacesOf(disk).manifestIn(dirname(path))!, resolver, files),
  ],
  [/^(?:package|project|angular)\.json$/, ({ disk }, path) => buildEntries(disk, path)],
  [/^index\.html$/, (search, path) => entriesOfKind('page', scriptsOfPage(search, path))],
  [BUNDLER_CONFIG, ({ disk, files }, path) => entriesOfKind('bundle', inputsOfBundler(disk, files, path))],
  [
    /^(?:collection|migrations?|generators|executors|builders)\.json$/,
    ({ disk, resolver }, path) => entriesOfKind('export', factoriesIn(resolver, disk, path)),
  ],
  [
    /\.sh$|Dockerfile|^Procfile$|\.ya?ml$/,
    (search, path) => entriesOfKind('script', filesRunBy(search, path)),
  ],
]

const entriesOfKind = (kind: EntryPoint['kind'], paths: readonly string[]): EntryPoint[] =>
  paths.map((path) => ({ kind, path }))

/** The entries have real paths. A file may be in the list several times. */
export function findEntries(search: EntrySearch, uses: readonly FrameworkUse[]): EntryPoint[] {
  const { root, files } = search
  const isInProject = (path: string): boolean =>
    !FIXTURE_FOLDER.test(child(relative(root, path), '')) && !search.isExcluded(dirname(path))
  const named = READERS.flatMap(([name, read]) =>
    files
      .named((each) => name.test(each))
      .filter(isInProject)
      .flatMap((path) => read(search, path)),
  )
  const ofFrameworks = uses
    .filter(({ folder }) => isInProject(child(folder, 'package.json')))
    .flatMap((use) => entriesOfFramework(search, use))
  return [...named, ...entriesOfKind('framework', ofFrameworks)].filter(({ kind, path }) => {
    if (path === undefined) return true
    const inside = relative(root, path)
    return isSourceFile(path) && !TEST_FILE.test(inside) && !(kind === 'script' && TOOLING_FILE.test(inside))
  })
}

/** The files that a shell script, a Dockerfile or a CI workflow runs. */
function filesRunBy({ root, disk }: EntrySearch, path: string): string[] {
  if (/\.ya?ml$/.test(path) && !/\/\.github\/workflows\/|compose[^/]*$|\/\.gitlab-ci\./.test(path)) return []
  const lines = (disk.text(path) ?? '')
    .split('\n')
    .filter((line) => /\.[cm]?[jt]s\b/.test(line) && !/^\s*#/.test(line))
  return lines
    .flatMap((line) => targetsOfScript(line.replace(/[[\],]/g, ' ')))
    .flatMap(({ path: written }) => {
      const parts = written.split('/')
      // In a container, `/app/server.js` is the project's `server.js`. So try each ending of such a path.
      const endings = /^[/$]/.test(written) ? parts.map((_, at) => parts.slice(at).join('/')) : [written]
      const candidates = [dirname(path), root].flatMap((folder) =>
        endings.map((each) => join(folder, `./${each}`)),
      )
      return (
        firstOf(candidates, (candidate) => (isWithin(root, candidate) ? disk.file(candidate) : undefined)) ??
        []
      )
    })
}

function scriptsOfPage({ disk, resolver }: EntrySearch, page: string): string[] {
  const specifiers = [...(disk.text(page) ?? '').matchAll(SCRIPT_TAG)].flatMap(
    ([, attributes = '', code = '']) => {
      const source = SOURCE_ATTRIBUTE.exec(attributes)?.[1]
      // To a browser, `main.js` lies beside the page, and to Vite so does `/main.js`. Either may also be an alias.
      if (source) return [`./${source}`, source]
      return [...code.matchAll(INLINE_IMPORT)].flatMap(([, each]) => [`./${each}`, each!])
    },
  )
  return resolver.filesFor(page, specifiers)
}

/** The files that a framework loads for their paths, or because its route config names them. */
function entriesOfFramework({ disk, resolver }: EntrySearch, use: FrameworkUse): string[] {
  const { entries = [], routeConfig } = use.framework
  const paths = use.filesMatching(entries)
  const configs = new Set(routeConfig ? use.filesMatching([routeConfig.path]) : [])
  const [main] = configs
  for (const config of configs) {
    for (const { text } of stringsInConfig(config, disk.text(config) ?? '')) {
      // A route's module is written with its extension. Any other relative path imports more routes.
      if (isSourceFile(text))
        paths.push(...[main!, config].flatMap((from) => disk.file(join(dirname(from), text)) ?? []))
      else if (isRelative(text)) for (const more of resolver.filesFor(config, [text])) configs.add(more)
      else {
        const imported = routeConfig!.conventions.filter(({ packages }) => packages.includes(text))
        paths.push(...imported.flatMap((convention) => use.filesMatching(convention.entries!)))
      }
    }
  }
  return paths.filter((path) => !isDeclarationFile(path))
}
