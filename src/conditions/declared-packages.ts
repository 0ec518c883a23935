// Checks imports of packages against the importing file's package.json.
import { rejectExtra } from '../language/arguments/checks'
import { toIgnoreOption, type IgnoredNames } from '../language/arguments/ignore'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { metIfNone } from '../language/define/verdicts'
import { optionsInWords } from '../language/rules/wording'
import type { ProjectFile } from '../language/subjects/file-and-declaration'
import type { Layer } from '../language/subjects/layer'
import { rejectUnknownOptions } from '../loader/options'
import { filesOf } from '../model/element'
import type { FileModel } from '../model/file'
import { timingOf } from '../model/imports/timing'
import { unresolvedTracker } from '../model/imports/unresolved'
import { meansPackage } from '../model/imports/unresolved-causes'
import { Manifests } from '../model/packages/manifests'
import type { Finding } from '../report/finding'
import { remember } from '../support/collections'
import { CannotCheckError } from '../support/errors'
import { isObject, type Manifest } from '../support/json'
import { child, dirname, isRelative, storedPath } from '../support/paths'

/**
 * Options of `useDeclaredPackages`.
 * @example useDeclaredPackages({ dev: true })
 */
export interface DeclaredPackagesOptions {
  /** Accept `devDependencies` too, as for tests, scripts and bundled code. @example useDeclaredPackages({ dev: true }) */
  dev?: boolean
  /**
   * Packages that need no listing, as names (`*` matches any text) or RegExps.
   * @example useDeclaredPackages({ ignore: 'vscode' })
   */
  ignore?: IgnoredNames
}

/** A name that a registry could have. Built-in modules, URLs and a bundler's virtual modules do not match. */
const PACKAGE_NAME = /^(?!bun$)(?:@[\w-][\w.-]*\/)?[a-z0-9][\w.-]*$/i
const RUNTIME_FIELDS = ['dependencies', 'peerDependencies', 'optionalDependencies']
const ALL_FIELDS = [...RUNTIME_FIELDS, 'devDependencies']

const isListed = ({ json }: Manifest, name: string, fields: readonly string[]): boolean =>
  fields.some((field) => isObject(json[field]) && Object.hasOwn(json[field], name))

/**
 * The nearest package.json lists every imported package, so that none works only because it is hoisted. An import
 * that the compiler erases needs only a dev dependency, or its `@types` package.
 * @example expect(project.files('src')).toUseDeclaredPackages()
 */
export function useDeclaredPackages(options: DeclaredPackagesOptions = {}): Condition<ProjectFile | Layer> {
  rejectExtra('useDeclaredPackages', arguments)
  rejectUnknownOptions('useDeclaredPackages', options, ['ignore'], ['dev'])
  const { dev } = options
  const ignored = toIgnoreOption('useDeclaredPackages', options.ignore)
  const description = `use declared packages${optionsInWords({ 'with dev dependencies': dev, ...ignored.words })}`

  /** One finding for each undeclared package: at its first runtime import, or else at its first import. */
  function undeclaredIn(file: FileModel, manifests: Manifests): Finding[] {
    const found = new Map<string, Finding>()
    for (const [link, written] of packagesOf(file)) {
      if (ignored.test(written)) continue
      const all = manifests.above(dirname(file.diskPath))
      const [own] = all
      if (!own)
        throw new CannotCheckError(
          `${file.path} imports ${written}, but there is no package.json in its folder or above to check that against.`,
        )
      // For a bundler's alias, the real package must be listed. An `npm:` alias is listed under the written name.
      const { realName = written } = file.targetOf(link)
      const name = all.some((manifest) => isListed(manifest, written, ALL_FIELDS)) ? written : realName
      if (
        own.json.name === name ||
        isListed(own, name, dev ? ALL_FIELDS : RUNTIME_FIELDS) ||
        name.startsWith('node:')
      )
        continue

      const isListedForTypes = [name, `@types/${name.replace(/^@(.*)\//, '$1__')}`].some((each) =>
        isListed(own, each, ALL_FIELDS),
      )
      const typeOnly = timingOf(file, link) === 'erased'
      if (typeOnly ? isListedForTypes || found.has(name) : found.has(name) && !found.get(name)!.typeOnly)
        continue
      const { line, column } = file.imports[link]!
      const key = `imports the undeclared package ${name}`
      const message = `imports ${name}, ${whyUndeclared(name, isListedForTypes, all, file.codebase.root)}`
      found.set(name, { file: file.path, line, column, typeOnly, key, message })
    }
    return [...found.values()]
  }

  return defineCondition({
    description,
    kinds: ['file', 'layer'],
    prepare({ codebase }) {
      const manifests = new Manifests(codebase.root)
      // Layers that overlap share a file's findings.
      const byFile = new Map<FileModel, Finding[]>()
      return (element) => {
        const found = filesOf(element).flatMap((file) =>
          remember(byFile, file, () => undeclaredIn(file, manifests)),
        )
        return metIfNone(element, description, found)
      }
    },
  })
}

/** The packages that a file imports, installed or not, each with the index of its import. */
function packagesOf(file: FileModel): [link: number, name: string][] {
  const unresolved = unresolvedTracker(file.codebase)
  const unresolvedLinks = unresolved.linksIn(file)
  const guessed = unresolvedLinks.filter((link) => meansPackage(file, link))
  // An unresolved import may hide a package, and so gets a notice, unless it is relative.
  if (unresolvedLinks.some((link) => !guessed.includes(link) && !isRelative(file.imports[link]!.specifier)))
    unresolved.noteFile(file)
  return [...file.record.links.keys()].flatMap((link): [number, string][] => {
    const target = file.targetOf(link)
    // Imports that a framework or a generator adds are not the project's to declare.
    if (target.isSupplied ?? target.passes) return []
    const name = target[guessed.includes(link) ? 'guess' : 'package']
    return name !== undefined && PACKAGE_NAME.test(name) ? [[link, name]] : []
  })
}

function whyUndeclared(
  name: string,
  isListedForTypes: boolean,
  [own, ...outer]: Manifest[],
  root: string,
): string {
  const pathOf = ({ folder }: Manifest): string => storedPath(root, child(folder, 'package.json'))
  if (isListed(own!, name, ALL_FIELDS)) return `which ${pathOf(own!)} lists only in devDependencies`
  if (isListedForTypes) return `of which ${pathOf(own!)} lists only the types`
  const listedAbove = outer.find((manifest) => isListed(manifest, name, ALL_FIELDS))
  return `which ${pathOf(own!)} does not list${listedAbove ? ` (only ${pathOf(listedAbove)} does)` : ''}`
}
