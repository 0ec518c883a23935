// The packages of a monorepo, as layers.
import { compareText, groupBy, remember, toArray } from '../../support/collections'
import { isSourceFile, join, storedPath } from '../../support/paths'
import { describePattern, globsOf, isExclusion, wildcardTest, type Pattern } from '../../support/pattern'
import { listed } from '../../support/text'
import { sourceOnDisk } from '../blind-spots/codeless-workspaces'
import { notifyOfEmptyAlternatives } from '../blind-spots/empty-alternatives'
import { notifyIfNotCheckedOut } from '../blind-spots/partial-checkout'
import type { Codebase } from '../codebase'
import { editorView } from '../editor-view'
import type { FileModel } from '../file'
import { LayerModel } from '../layer'
import { allFiles, type Selector } from '../selector'
import { membersOf, type Member } from './members'

export function workspacesIn(codebase: Codebase, pattern: Pattern | undefined): Selector<LayerModel> {
  // A pattern of the wrong type is refused at once.
  if (pattern !== undefined) codebase.compile(pattern)
  let members: Member[] | undefined
  const read = (): Member[] => membersOf(codebase)
  // No snapshot knows of every manifest, so they are read again. Only an editor's codebase never outlives an edit.
  const all = (): Member[] => (members ??= editorView() ? codebase.memoize(membersOf, read) : read())
  const fits = (part: string | RegExp): ((member: Member) => boolean) => {
    const [isFolder, isName] = [codebase.compile(part), wildcardTest(part)]
    return ({ name, folder }) => isName(name) || isFolder(folder)
  }
  const parts = toArray(pattern ?? /^/)
  const unwanted = parts.filter(isExclusion).map((part) => fits(part.slice(1)))
  const wanted = parts.filter((part) => !isExclusion(part)).map(fits)
  const isSelected = (member: Member): boolean =>
    (wanted.some((test) => test(member)) || (wanted.length === 0 && unwanted.length > 0)) &&
    !unwanted.some((test) => test(member))
  const noneFits = (what: string): string =>
    `No workspace has a folder or a name that matches ${what}. There are ${listed(all().map(({ name, folder }) => `${name} (${folder})`))}.`

  let layers: LayerModel[] | undefined
  const list = (): LayerModel[] => {
    // A workspace whose package.json is not checked out has no name yet, and only a wildcard could select it.
    if (!layers && parts.some((part) => typeof part !== 'string' || /[*!]/.test(part))) {
      const isKnown = (path: string): boolean => all().some(({ folder }) => path.startsWith(`${folder}/`))
      notifyIfNotCheckedOut(codebase, (path) => !isKnown(path))
    }
    return (layers ??= layersOf(codebase, all(), isSelected, list))
  }
  const label = pattern === undefined ? 'workspaces' : `workspaces in ${describePattern(pattern)}`
  return {
    label,
    fingerprint: `${codebase.root} ${label}`,
    kinds: ['layer'],
    list,
    listIfMayBeEmpty: () =>
      list().map((each) =>
        each.definition.isCodeless
          ? new LayerModel(codebase, each.name, {
              ...each.definition,
              isCodeless: false,
              files: { ...each.files, mayBeEmpty: true },
            })
          : each,
      ),
    whyPartIsEmpty() {
      const lost = globsOf(pattern ?? []).find((glob) => !all().some(fits(glob)))
      if (!lost) notifyOfEmptyAlternatives(codebase, pattern ?? [])
      return lost && noneFits(lost)
    },
    whyEmpty: () => ({
      mistake: true,
      reason:
        all().length === 0
          ? `No package.json, pnpm-workspace.yaml, lerna.json, deno.json, nx.json or angular.json in ${codebase.root} or above it declares a workspace there.`
          : all().some(isSelected)
            ? 'Their source files all lie outside the project. See its include and exclude options.'
            : noneFits(describePattern(pattern!)),
    }),
  }
}

interface Shares {
  /** The folder of a path's workspace. Of workspaces inside each other, the innermost has a file. */
  ownerOf(path: string): string | undefined
  files: Map<string | undefined, FileModel[]>
  /** A workspace whose code the project leaves out would pass every check. */
  withCode: Set<string | undefined>
}

/** A spec has several selections of workspaces, and they all share this. */
function shareOut(codebase: Codebase, folders: ReadonlySet<string>): Shares {
  const findOwner = (path: string): string | undefined => {
    if (path.startsWith('../')) return undefined
    for (let end = path.length; end > 0; end = path.lastIndexOf('/', end - 1))
      if (folders.has(path.slice(0, end))) return path.slice(0, end)
    return folders.has('.') ? '.' : undefined
  }
  const owners = new Map<string, string | undefined>()
  const ownerOf = (path: string): string | undefined => remember(owners, path, findOwner)
  return {
    ownerOf,
    files: groupBy(codebase.files, ({ path }) => ownerOf(path)),
    withCode: new Set(codebase.paths.filter(isSourceFile).map(ownerOf)),
  }
}

function layersOf(
  codebase: Codebase,
  members: readonly Member[],
  isSelected: (member: Member) => boolean,
  siblings: () => LayerModel[],
): LayerModel[] {
  const folders = members.map(({ folder }) => folder)
  const { ownerOf, files, withCode } = codebase.memoize(`workspaces ${folders.join('\0')}`, () =>
    shareOut(codebase, new Set(folders)),
  )
  const selected = new Set<string | undefined>(members.filter(isSelected).map(({ folder }) => folder))
  // This refuses a workspace with a folder that could not be listed.
  codebase.filesWhere((path) => selected.has(ownerOf(path)))
  return members
    .filter(({ folder }) => selected.has(folder) && (files.has(folder) || !withCode.has(folder)))
    .sort((a, b) => compareText(a.folder, b.folder))
    .map((member) => {
      const { name, folder, manifest, tags, projectType } = member
      const isCodeless = !files.has(folder)
      const unread = isCodeless ? sourceOnDisk(join(codebase.root, folder)) : undefined
      const reason = unread
        ? `The project leaves out the sources of ${name}, such as ${storedPath(codebase.root, unread)}: git ignores them, or they count as build output.`
        : `The workspace ${name} has no JavaScript or TypeScript in ${folder}.`
      const own = {
        ...allFiles(codebase),
        fingerprint: `${codebase.root} workspace ${folder}`,
        coversPath: (path: string): boolean => ownerOf(path) === folder,
        list: (): FileModel[] => files.get(folder) ?? [],
        mayBeEmpty: isCodeless && !unread,
        whyEmpty: () => ({ reason, mistake: true }),
      }
      return new LayerModel(codebase, name, {
        files: own,
        folder,
        manifest,
        tags,
        projectType,
        siblings,
        isCodeless,
      })
    })
}
