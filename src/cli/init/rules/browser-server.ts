// Finds browser code and server code by their names. The layer rule alone would let the higher one import the lower.
import { dependOn } from '../../../index'
import type { Project } from '../../../language/subjects/project'
import { isEntry } from '../../../model/packages/entries'
import { basename } from '../../../support/paths'
import type { LayerCandidate } from './layers'

export interface BrowserServerSplit {
  browser: string[]
  server: string[]
  /** The server code does not import the browser code either. */
  isMutual: boolean
}

const FOR_BROWSER = /^(?:client|frontend|components|composables|hooks|stores|ui)$/
const FOR_SERVER = /^(?:server|backend)$/
/** The names by which React Router, Remix and SvelteKit keep a module out of the browser. */
const SERVER_ONLY = ['**/*.server.*', '**/.server']

/**
 * Only folders that import no server code today count as browser code, since a component may well run on the server.
 * Returns undefined if there is no such split, or if the levels already enforce it.
 */
export function findBrowserServerSplit(
  project: Project,
  levels: readonly LayerCandidate[][],
): BrowserServerSplit | undefined {
  const { codebase } = project
  const candidates = levels.flat()
  const nameOf = ({ pattern }: LayerCandidate): string => basename(pattern)
  // An application named `api` is a server, but a folder or library of that name is just as often a client.
  const servers = candidates.filter(
    (candidate) =>
      FOR_SERVER.test(nameOf(candidate)) ||
      (nameOf(candidate) === 'api' && candidate.isWorkspace && levels[0]!.includes(candidate)),
  )
  const marked = SERVER_ONLY.filter((glob) =>
    codebase
      .filesWhere(codebase.compile(glob))
      .some(
        (file) =>
          !isEntry(file) &&
          !candidates.some(({ isWorkspace, model }) => isWorkspace && model.covers(file.path)) &&
          !servers.some(({ model }) => model.covers(file.path)),
      ),
  )
  const server = [...servers.map(({ pattern }) => pattern), ...marked]
  if (server.length === 0) return undefined

  const isApart = (from: string[], to: string[]): boolean =>
    project
      .files(from)
      .shouldNot(dependOn(to, { imports: 'runtime' }))
      .violations().length === 0
  const browsers = candidates.filter(
    (candidate) => FOR_BROWSER.test(nameOf(candidate)) && isApart([candidate.pattern], server),
  )
  if (browsers.length === 0) return undefined
  const browser = browsers.map(({ pattern }) => pattern)
  const isMutual = isApart(server, browser)
  const depthOf = (candidate: LayerCandidate): number =>
    levels.findIndex((level) => level.includes(candidate))
  const mayImport = (from: LayerCandidate[], to: LayerCandidate[]): boolean =>
    from.some((one) => to.some((other) => depthOf(other) > depthOf(one)))
  return marked.length > 0 || mayImport(browsers, servers) || (isMutual && mayImport(servers, browsers))
    ? { browser, server, isMutual }
    : undefined
}
