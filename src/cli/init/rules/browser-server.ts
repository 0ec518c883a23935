// Finds the browser's code and the server's, by their names. Levels alone would let one side import the other.
import { dependOn } from '../../../index'
import type { Project } from '../../../language/subjects/project'
import { isEntry } from '../../../model/packages/entries'
import { basename } from '../../../support/paths'
import type { LayerCandidate } from './layers'

export interface BrowserServerSplit {
  browser: string[]
  server: string[]
  /** The server's code does not import the browser's either. */
  isMutual: boolean
}

const FOR_BROWSER = /^(?:client|frontend|components|composables|hooks|stores|ui)$/
const FOR_SERVER = /^(?:server|backend)$/
/** The names by which React Router, Remix and SvelteKit keep a module out of the browser. */
const SERVER_ONLY = ['**/*.server.*', '**/.server']

/** Only what is apart today counts: a component may well run on the server. Undefined, if the levels already say it all. */
export function findBrowserServerSplit(
  project: Project,
  levels: readonly LayerCandidate[][],
): BrowserServerSplit | undefined {
  const { codebase } = project
  const parts = levels.flat()
  const nameOf = ({ pattern }: LayerCandidate): string => basename(pattern)
  // An application named `api` is a server, and a folder or a library of that name is as often a client.
  const servers = parts.filter(
    (part) =>
      FOR_SERVER.test(nameOf(part)) ||
      (nameOf(part) === 'api' && part.isWorkspace && levels[0]!.includes(part)),
  )
  const marked = SERVER_ONLY.filter((glob) =>
    codebase
      .filesWhere(codebase.compile(glob))
      .some(
        (file) =>
          !isEntry(file) &&
          !parts.some(({ isWorkspace, model }) => isWorkspace && model.covers(file.path)) &&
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
  const browsers = parts.filter((part) => FOR_BROWSER.test(nameOf(part)) && isApart([part.pattern], server))
  if (browsers.length === 0) return undefined
  const browser = browsers.map(({ pattern }) => pattern)
  const isMutual = isApart(server, browser)
  const depthOf = (part: LayerCandidate): number => levels.findIndex((level) => level.includes(part))
  const mayImport = (from: LayerCandidate[], to: LayerCandidate[]): boolean =>
    from.some((one) => to.some((other) => depthOf(other) > depthOf(one)))
  return marked.length > 0 || mayImport(browsers, servers) || (isMutual && mayImport(servers, browsers))
    ? { browser, server, isMutual }
    : undefined
}
