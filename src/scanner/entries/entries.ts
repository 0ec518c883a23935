// Finds the files where a program or a package starts. It reads manifests, pages and configs through the scan's
// disk, so the cache notices a change in any of them.
import type { EntryPoint } from '../../facts/entry-points'
import { FRAMEWORKS } from '../../frameworks/table'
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
import type { FileList, FrameworkUse } from '../detect/detect-frameworks'
import { manifestEntries } from './manifest-entries'
import { targetsOfScript } from './scripts'

const TEST = /\.(?:test|spec|test-d|e2e-spec|stories|story|cy)\.\w+$|(?:^|\/)__(?:tests|mocks|fixtures)__\//
/** A framework's route may lie in a folder named `test`, and a package may export a config. A script's file may not. */
const TOOLING = /(?:^|\/)(?:tests?|e2e|cypress)\/|(?:\.config|^test|\/test)\.\w+$/
const FIXTURE = /(?:^|\/)_*(?:test[-_]?)?fixtures?_*\//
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

/** The files that name entries, by their names, and how to read each. */
const READERS: [name: RegExp, read: (context: EntrySearch, path: string) => EntryPoint[]][] = [
  [
    /^package\.json$/,
    ({ disk, resolver, files }, path) =>
      manifestEntries(workspacesOf(disk).manifestIn(dirname(path))!, resolver, files),
  ],
  [/^(?:package|project|angular)\.json$/, ({ disk }, path) => buildEntries(disk, path)],
  [/^index\.html$/, (context, path) => marked('page', scriptsOfPage(context, path))],
  [BUNDLER_CONFIG, ({ disk, files }, path) => marked('bundle', inputsOfBundler(disk, files, path))],
  [
    /^(?:collection|migrations?|generators|executors|builders)\.json$/,
    ({ disk, resolver }, path) => marked('export', factoriesIn(resolver, disk, path)),
  ],
  [/\.sh$|Dockerfile|^Procfile$|\.ya?ml$/, (context, path) => marked('script', runBy(context, path))],
]

const marked = (kind: EntryPoint['kind'], paths: readonly string[]): EntryPoint[] =>
  paths.map((path) => ({ kind, path }))

/** With real paths. A file may stand several times. */
export function findEntries(context: EntrySearch, uses: readonly FrameworkUse[]): EntryPoint[] {
  const { root, files } = context
  const isOwn = (path: string): boolean =>
    !FIXTURE.test(child(relative(root, path), '')) && !context.isExcluded(dirname(path))
  const named = READERS.flatMap(([name, read]) =>
    files
      .named((each) => name.test(each))
      .filter(isOwn)
      .flatMap((path) => read(context, path)),
  )
  const loaded = uses
    .filter(({ folder }) => isOwn(child(folder, 'package.json')))
    .flatMap((use) => loadedBy(context, use))
  return [...named, ...marked('framework', loaded)].filter(({ kind, path }) => {
    if (path === undefined) return true
    const inside = relative(root, path)
    return isSourceFile(path) && !TEST.test(inside) && !(kind === 'script' && TOOLING.test(inside))
  })
}

/** What a shell script, a container or a workflow runs. In a container, `/app/server.js` is the project's `server.js`. */
function runBy({ root, disk }: EntrySearch, path: string): string[] {
  if (/\.ya?ml$/.test(path) && !/\/\.github\/workflows\/|compose[^/]*$|\/\.gitlab-ci\./.test(path)) return []
  const lines = (disk.text(path) ?? '')
    .split('\n')
    .filter((line) => /\.[cm]?[jt]s\b/.test(line) && !/^\s*#/.test(line))
  return lines
    .flatMap((line) => targetsOfScript(line.replace(/[[\],]/g, ' ')))
    .flatMap(({ path: written }) => {
      const parts = written.split('/')
      const endings = /^[/$]/.test(written) ? parts.map((_, at) => parts.slice(at).join('/')) : [written]
      const places = [dirname(path), root].flatMap((folder) =>
        endings.map((each) => join(folder, `./${each}`)),
      )
      return firstOf(places, (place) => (isWithin(root, place) ? disk.file(place) : undefined)) ?? []
    })
}

function scriptsOfPage({ disk, resolver }: EntrySearch, page: string): string[] {
  const specifiers = [...(disk.text(page) ?? '').matchAll(SCRIPT_TAG)].flatMap(
    ([, attributes = '', code = '']) => {
      const source = SOURCE_ATTRIBUTE.exec(attributes)?.[1]
      // To a browser, `main.js` lies beside the page. To Vite, so does `/main.js`.
      if (source) return [`./${source}`, source]
      return [...code.matchAll(INLINE_IMPORT)].flatMap(([, each]) => [`./${each}`, each!])
    },
  )
  return resolver.filesFor(page, specifiers)
}

function loadedBy({ disk, resolver }: EntrySearch, use: FrameworkUse): string[] {
  const { entries = [], routeList } = use.framework
  const routes: string[] = []
  const globs = [entries]
  const lists = new Set(routeList ? use.filesMatching([routeList]) : [])
  const [first] = lists
  for (const list of lists) {
    for (const { text } of stringsInConfig(list, disk.text(list) ?? '')) {
      // A route's module has its extension. Any other path is an import of more routes.
      if (isSourceFile(text))
        routes.push(...[first!, list].flatMap((from) => disk.file(join(dirname(from), text)) ?? []))
      else if (isRelative(text)) for (const more of resolver.filesFor(list, [text])) lists.add(more)
      // It may import a package that finds the routes by their place, which only a root's package.json lists.
      else
        globs.push(
          ...FRAMEWORKS.filter(
            (each) => each.settings === use.framework.settings && each.packages.includes(text),
          ).map((each) => each.entries!),
        )
    }
  }
  return [...globs.flatMap((each) => use.filesMatching(each)), ...routes].filter(
    (path) => !isDeclarationFile(path),
  )
}
