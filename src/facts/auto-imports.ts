// Nuxt and the unplugin packages let code use names without importing them. They record those names in generated
// declaration files, such as `.nuxt/imports.d.ts`, which we call lists.
import { isWithin } from '../support/paths'

/** A folder whose code may use the names in some lists. Paths start from the project's root, which is `''`. */
export interface AutoImportScope {
  framework: string
  /** Whether the lists hold names for code, such as `useCart`, or the tags of components, such as `<CartIcon>`. */
  kind: 'names' | 'tags'
  folder: string
  /** The paths of the lists that exist. If two have the same name, the later list wins. */
  lists: string[]
  /** A digest of the lists' texts. When it changes, the files in the folder are parsed again. */
  digest: string
  /** The virtual module that exports the same names, such as `#imports`. */
  module?: string
  /** Set if no list exists: the usual path of one, and the packages inside the folder, which may not need one. */
  missing?: { list: string; packages: string[] }
  /** A sentence for the user, such as "Run `nuxt prepare` before the tests." */
  howToGenerate: string
}

const contains = (folder: string, path: string): boolean => folder === '' || isWithin(folder, path)

/** The scopes that apply to a file: the innermost one of each framework and kind. `undefined` if there is none. */
export function autoImportScopesOf(
  all: readonly AutoImportScope[] | undefined,
  path: string,
): AutoImportScope[] | undefined {
  // A list uses no auto-imports itself. Nor do the other files in its hidden folder, such as `.nuxt`.
  const isGeneratedWith = (list: string): boolean =>
    isWithin(/^(?:.*\/)?\.[^/]*(?=\/)/.exec(list)?.[0] ?? list, path)
  if (!all?.length || all.some(({ lists }) => lists.some(isGeneratedWith))) return undefined
  const innermost = new Map<string, AutoImportScope>()
  for (const scope of all.filter(({ folder }) => contains(folder, path))) {
    const key = `${scope.framework} ${scope.kind}`
    if (scope.folder.length >= (innermost.get(key)?.folder.length ?? 0)) innermost.set(key, scope)
  }
  const scopes = [...innermost.keys()]
    .sort()
    .map((key) => innermost.get(key)!)
    .filter(({ missing }) => !missing?.packages.some((folder) => contains(folder, path)))
  // A file with a scope is never skimmed. So leave a file without markup out if only tags are auto-imported.
  const canAffectFile = ({ kind, module }: AutoImportScope): boolean =>
    kind === 'names' || module !== undefined || /\.(?:vue|[jt]sx)$/.test(path)
  return scopes.some(canAffectFile) ? scopes : undefined
}
