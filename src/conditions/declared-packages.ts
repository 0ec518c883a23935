import { rejectExtra } from '../language/arguments/checks'
import { toIgnoreOption, type IgnoredNames } from '../language/arguments/ignore'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { verdictFrom } from '../language/define/verdicts'
import { optionsInWords } from '../language/rules/wording'
import type { ProjectFile } from '../language/subjects/code'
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
  /** `devDependencies` count too, as they do for tests, scripts and code that is bundled. */
  dev?: boolean
  /** Packages that the host provides, such as `vscode`: names in which `*` is any text, or RegExps. */
  ignore?: IgnoredNames
}

/** What a registry could hold. A built-in module, a URL and a bundler's virtual module have other names. */
const PACKAGE_NAME = /^(?!bun$)(?:@[\w-][\w.-]*\/)?[a-z0-9][\w.-]*$/i
const INSTALLED = ['dependencies', 'peerDependencies', 'optionalDependencies']
const ANY = [...INSTALLED, 'devDependencies']

const lists = ({ json }: Manifest, name: string, fields: readonly string[]): boolean =>
  fields.some((field) => isObject(json[field]) && Object.hasOwn(json[field], name))

/**
 * The nearest package.json lists each package that is imported, so that none works only by hoisting.
 * An import that compiling erases needs only a dev dependency, or its `@types`.
 * @example expect(project.files('src')).toUseDeclaredPackages()
 */
export function useDeclaredPackages(options: DeclaredPackagesOptions = {}): Condition<ProjectFile | Layer> {
  rejectExtra('useDeclaredPackages', arguments)
  rejectUnknownOptions('useDeclaredPackages', options, ['ignore'], ['dev'])
  const { dev } = options
  const ignored = toIgnoreOption('useDeclaredPackages', options.ignore)
  const description = `use declared packages${optionsInWords({ 'with dev dependencies': dev, ...ignored.words })}`

  /** One finding for each package, at its first import that runs, or else at its first. */
  function undeclaredIn(file: FileModel, manifests: Manifests): Finding[] {
    const found = new Map<string, Finding>()
    for (const [link, written] of packagesOf(file)) {
      if (ignored.test(written)) continue
      const all = manifests.above(dirname(file.diskPath))
      const [own] = all
      if (!own)
        throw new CannotCheckError(`${file.path} imports ${written}, and has no package.json above it.`)
      // A bundler's alias leads to another package. An alias in a manifest is listed as it is written.
      const { realName = written } = file.targetOf(link)
      const name = all.some((manifest) => lists(manifest, written, ANY)) ? written : realName
      if (own.json.name === name || lists(own, name, dev ? ANY : INSTALLED) || name.startsWith('node:'))
        continue

      const isTyped = [name, `@types/${name.replace(/^@(.*)\//, '$1__')}`].some((each) =>
        lists(own, each, ANY),
      )
      const typeOnly = timingOf(file, link) === 'erased'
      if (typeOnly ? isTyped || found.has(name) : found.has(name) && !found.get(name)!.typeOnly) continue
      const { line, column } = file.imports[link]!
      const key = `imports the undeclared package ${name}`
      const message = `imports ${name}, ${whyNot(name, isTyped, all, file.codebase.root)}`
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
        return verdictFrom(element, description, false, found)
      }
    },
  })
}

/** The package of each import that has one, installed or not, by the import's index. */
function packagesOf(file: FileModel): [link: number, name: string][] {
  const unresolved = unresolvedTracker(file.codebase)
  const lost = unresolved.linksIn(file)
  const guessed = lost.filter((link) => meansPackage(file, link))
  // A relative import is of no package, wherever it leads.
  if (lost.some((link) => !guessed.includes(link) && !isRelative(file.imports[link]!.specifier)))
    unresolved.noteFile(file)
  return [...file.record.links.keys()].flatMap((link): [number, string][] => {
    const target = file.targetOf(link)
    // The framework or the generator answers for the packages that it brings in.
    if (target.isSupplied ?? target.passes) return []
    const name = target[guessed.includes(link) ? 'guess' : 'package']
    return name !== undefined && PACKAGE_NAME.test(name) ? [[link, name]] : []
  })
}

function whyNot(name: string, isTyped: boolean, [own, ...outer]: Manifest[], root: string): string {
  const pathOf = ({ folder }: Manifest): string => storedPath(root, child(folder, 'package.json'))
  if (lists(own!, name, ANY)) return `which ${pathOf(own!)} lists only in devDependencies`
  if (isTyped) return `of which ${pathOf(own!)} lists only the types`
  const lender = outer.find((manifest) => lists(manifest, name, ANY))
  return `which ${pathOf(own!)} does not list${lender ? ` (only ${pathOf(lender)} does)` : ''}`
}
