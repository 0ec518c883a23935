// The packages of a monorepo, as layers.
import { compareText, groupBy, toArray } from '../../support/collections'
import type { Json } from '../../support/json'
import { ancestors, basename, dirname, isSourceFile, isWithin, join, relative } from '../../support/paths'
import {
  describePattern,
  globsOf,
  isExclusion,
  picomatch,
  wildcardTest,
  type Pattern,
} from '../../support/pattern'
import { listed } from '../../support/text'
import type { Codebase } from '../codebase'
import type { FileModel } from '../file'
import { LayerModel } from '../layer'
import { allFiles, type Recipe } from '../recipe'
import { Manifests } from './manifests'

interface Member {
  name: string
  /** From the project's root, which is `.`. */
  folder: string
  manifest: Json
}

const MANIFEST = /(?:^|\/)(?:package\.json|deno\.jsonc?)$/

export function workspacesIn(codebase: Codebase, pattern: Pattern | undefined): Recipe<LayerModel> {
  // A pattern of the wrong type is refused at once.
  if (pattern !== undefined) codebase.compile(pattern)
  let members: Member[] | undefined
  const all = (): Member[] => (members ??= declaredMembers(codebase))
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
  const list = (): LayerModel[] => (layers ??= layersOf(codebase, all(), isSelected, list))
  const label = pattern === undefined ? 'workspaces' : `workspaces in ${describePattern(pattern)}`
  return {
    label,
    fingerprint: `${codebase.root} ${label}`,
    kinds: ['layer'],
    list,
    misspelt() {
      const lost = globsOf(pattern ?? []).find((glob) => !all().some(fits(glob)))
      return lost && noneFits(lost)
    },
    whyEmpty: () => ({
      mistake: true,
      reason:
        all().length === 0
          ? `No package.json, pnpm-workspace.yaml, lerna.json or deno.json in ${codebase.root} or above it declares a workspace there.`
          : all().some(isSelected)
            ? 'Their source files all lie outside the project. See its include and exclude options.'
            : noneFits(describePattern(pattern!)),
    }),
  }
}

/** Those that the root or a folder above it declares, and those that they declare in turn. */
function declaredMembers({ root, paths }: Codebase): Member[] {
  const manifests = new Manifests(root)
  const candidates = paths.filter((path) => MANIFEST.test(path)).map((path) => dirname(join(root, path)))
  const declaring = new Set(ancestors(root))
  const found = new Set<string>()
  for (const top of declaring) {
    const globs = manifests.workspaceGlobs(top)
    const test = (list: string[]): ((folder: string) => boolean) =>
      list.length > 0 ? picomatch()(list.map((glob) => glob || '.')) : (): boolean => false
    const isWanted = test(globs.filter((glob) => !isExclusion(glob)))
    const isUnwanted = test(globs.filter(isExclusion).map((glob) => glob.slice(1)))
    for (const folder of globs.length > 0 ? candidates : []) {
      const path = relative(top, folder) || '.'
      if (!isWithin(root, folder) || !isWanted(path) || isUnwanted(path)) continue
      found.add(folder)
      declaring.add(folder)
    }
  }
  return [...found].flatMap((place) => {
    const manifest = manifests.in(place)
    const folder = relative(root, place) || '.'
    const name = typeof manifest?.name === 'string' && manifest.name ? manifest.name : folder
    return manifest ? { name: name === '.' ? basename(root) : name, folder, manifest } : []
  })
}

function layersOf(
  codebase: Codebase,
  members: readonly Member[],
  isSelected: (member: Member) => boolean,
  siblings: () => LayerModel[],
): LayerModel[] {
  const byFolder = new Map(members.map((member) => [member.folder, member]))
  /** Of workspaces inside each other, the innermost has a file. */
  const ownerOf = (path: string): Member | undefined => {
    if (path.startsWith('../')) return undefined
    for (let end = path.length; end > 0; end = path.lastIndexOf('/', end - 1)) {
      const member = byFolder.get(path.slice(0, end))
      if (member) return member
    }
    return byFolder.get('.')
  }
  const selected = new Set<Member | undefined>(members.filter(isSelected))
  const files = groupBy(
    codebase.filesWhere((path) => selected.has(ownerOf(path))),
    ({ path }) => ownerOf(path),
  )
  // One whose code the project leaves out would pass every check.
  const withCode = new Set(codebase.paths.filter(isSourceFile).map(ownerOf))
  return members
    .filter((member) => selected.has(member) && (files.has(member) || !withCode.has(member)))
    .sort((a, b) => compareText(a.folder, b.folder))
    .map((member) => {
      const { name, folder, manifest } = member
      const own = {
        ...allFiles(codebase),
        fingerprint: `${codebase.root} workspace ${folder}`,
        area: (path: string): boolean => ownerOf(path) === member,
        list: (): FileModel[] => files.get(member) ?? [],
        mayBeEmpty: !files.has(member),
      }
      return new LayerModel(codebase, name, { files: own, folder, manifest, siblings })
    })
}
