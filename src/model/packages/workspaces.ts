// What a project is made of, by its manifests. This file turns a monorepo's workspaces into layers, find-workspaces.ts
// finds them, manifests.ts reads package.json, and entries.ts has the files where a program starts.
import { compareText, groupBy, remember, toArray } from '../../support/collections'
import { isSourceFile, join, storedPath } from '../../support/paths'
import { describePattern, globsOf, isExclusion, wildcardTest, type Pattern } from '../../support/pattern'
import { listed } from '../../support/text'
import { findSourceOnDisk } from '../blind-spots/codeless-workspaces'
import { notifyOfEmptyAlternatives } from '../blind-spots/empty-alternatives'
import { notifyIfNotCheckedOut } from '../blind-spots/partial-checkout'
import type { Codebase } from '../codebase'
import { editorView } from '../editor-view'
import type { FileModel } from '../file'
import { LayerModel } from '../layer'
import { fixedFiles, type Selector } from '../selector'
import { findWorkspaces, type WorkspaceInfo } from './find-workspaces'

export function workspacesIn(codebase: Codebase, pattern: Pattern | undefined): Selector<LayerModel> {
  // A pattern of the wrong type is refused at once.
  if (pattern !== undefined) codebase.compile(pattern)
  let workspaces: WorkspaceInfo[] | undefined
  const read = (): WorkspaceInfo[] => findWorkspaces(codebase)
  // The snapshot does not track every manifest, so they are read again. An editor's codebase never outlives an edit.
  const all = (): WorkspaceInfo[] =>
    (workspaces ??= editorView() ? codebase.memoize(findWorkspaces, read) : read())
  const matcherFor = (part: string | RegExp): ((workspace: WorkspaceInfo) => boolean) => {
    const [isFolder, isName] = [codebase.compile(part), wildcardTest(part)]
    return ({ name, folder }) => isName(name) || isFolder(folder)
  }
  const parts = toArray(pattern ?? /^/)
  const unwanted = parts.filter(isExclusion).map((part) => matcherFor(part.slice(1)))
  const wanted = parts.filter((part) => !isExclusion(part)).map(matcherFor)
  const isSelected = (workspace: WorkspaceInfo): boolean =>
    (wanted.some((test) => test(workspace)) || (wanted.length === 0 && unwanted.length > 0)) &&
    !unwanted.some((test) => test(workspace))
  const explainNoWorkspace = (what: string): string =>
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
      const missing = globsOf(pattern ?? []).find((glob) => !all().some(matcherFor(glob)))
      if (!missing) notifyOfEmptyAlternatives(codebase, pattern ?? [])
      return missing && explainNoWorkspace(missing)
    },
    whyEmpty: () => ({
      mistake: true,
      reason:
        all().length === 0
          ? `No package.json, pnpm-workspace.yaml, lerna.json, deno.json, nx.json or angular.json in ${codebase.root} or above it declares a workspace there.`
          : all().some(isSelected)
            ? 'Their source files all lie outside the project. See its include and exclude options.'
            : explainNoWorkspace(describePattern(pattern!)),
    }),
  }
}

interface FileOwnership {
  /** The folder of a path's workspace. Where workspaces are nested, the innermost owns the file. */
  ownerOf(path: string): string | undefined
  files: Map<string | undefined, FileModel[]>
  /** The workspaces with any source file, even an excluded one. One with only excluded code would pass every check. */
  withCode: Set<string | undefined>
}

/** Computed once, and shared by all selections of workspaces in a spec. */
function assignToWorkspaces(codebase: Codebase, folders: ReadonlySet<string>): FileOwnership {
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
  workspaces: readonly WorkspaceInfo[],
  isSelected: (workspace: WorkspaceInfo) => boolean,
  siblings: () => LayerModel[],
): LayerModel[] {
  const folders = workspaces.map(({ folder }) => folder)
  const { ownerOf, files, withCode } = codebase.memoize(`workspaces ${folders.join('\0')}`, () =>
    assignToWorkspaces(codebase, new Set(folders)),
  )
  const selected = new Set<string | undefined>(workspaces.filter(isSelected).map(({ folder }) => folder))
  // This refuses a workspace with a folder that could not be listed.
  codebase.filesWhere((path) => selected.has(ownerOf(path)))
  return workspaces
    .filter(({ folder }) => selected.has(folder) && (files.has(folder) || !withCode.has(folder)))
    .sort((a, b) => compareText(a.folder, b.folder))
    .map(({ name, folder, manifest, tags, projectType }) => {
      const isCodeless = !files.has(folder)
      const unreadSource = isCodeless ? findSourceOnDisk(join(codebase.root, folder)) : undefined
      const reason = unreadSource
        ? `The project leaves out the sources of ${name}, such as ${storedPath(codebase.root, unreadSource)}: git ignores them, or they count as build output.`
        : `The workspace ${name} has no JavaScript or TypeScript in ${folder}.`
      const own: Selector<FileModel> = {
        ...fixedFiles(
          codebase,
          `workspace ${folder}`,
          files.get(folder) ?? [],
          (path) => ownerOf(path) === folder,
        ),
        mayBeEmpty: isCodeless && !unreadSource,
        whyEmpty: () => ({ reason, mistake: true }),
      }
      const definition = { files: own, folder, manifest, tags, projectType, siblings, isCodeless }
      return new LayerModel(codebase, name, definition)
    })
}
