// Which folders of a project use which frameworks, with the settings of each filled in.
import type { Framework, Setting } from '../../frameworks/framework'
import { FRAMEWORKS } from '../../frameworks/table'
import { lowerBound, remember } from '../../support/collections'
import { isObject, type Json } from '../../support/json'
import { basename, child, dirname, isWithin, join } from '../../support/paths'
import { picomatch, wildcardTest } from '../../support/pattern'
import type { Disk } from '../disk/disk'
import { workspacesOf } from '../resolve/manifests/workspaces'
import { stringsInConfig, type ConfigString } from './config-strings'

const PLACEHOLDER = /<(\w+)>/

/** The real paths of the files that git does not ignore. */
export class FileList {
  readonly #sorted: string[]

  constructor(paths: Iterable<string>) {
    this.#sorted = [...paths].sort()
  }

  named(test: (name: string) => boolean): string[] {
    return this.#sorted.filter((path) => test(basename(path)))
  }

  under(folder: string): string[] {
    const start = child(folder, '')
    return this.#sorted.slice(lowerBound(this.#sorted, start), lowerBound(this.#sorted, `${start}\uffff`))
  }
}

/** A framework, as the package in one folder uses it. */
export class FrameworkUse {
  #values: ConfigString[] | undefined

  constructor(
    readonly framework: Framework,
    readonly folder: string,
    /** The package.json in its folder lists the framework, and not only one above it. */
    readonly isListed: boolean,
    private readonly disk: Disk,
    private readonly files: FileList,
  ) {}

  /** The package's files that match the globs. */
  filesMatching(globs: readonly string[]): string[] {
    const wanted = globs.filter((glob) => !glob.startsWith('!'))
    const unwanted = globs.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1))
    const [isWanted, isUnwanted] = [this.#test(wanted), this.#test(unwanted)]
    return this.files.under(this.folder).filter((path) => isWanted(path) && !isUnwanted(path))
  }

  /** The folders that match the globs, and hold files. */
  foldersMatching(globs: readonly string[]): string[] {
    const matches = this.#test(globs)
    const all = new Set(this.files.under(this.folder).map(dirname))
    for (const folder of all) if (folder !== this.folder) all.add(dirname(folder))
    return [...all].filter((folder) => (folder === this.folder ? globs.includes('.') : matches(folder)))
  }

  /** Tells whether a real path in the package matches one of the globs. */
  #test(globs: readonly string[]): (path: string) => boolean {
    const filled = globs.flatMap((glob) => this.expand(glob)).filter(Boolean)
    const start = child(this.folder, '').length
    const matches = filled.length > 0 ? picomatch()(filled, { dot: true }) : undefined
    return (path) => matches?.(path.slice(start)) === true
  }

  /** A path of the framework's row, once for each value of the settings in it. */
  expand(path: string): string[] {
    const name = PLACEHOLDER.exec(path)?.[1]
    if (name === undefined) return [join('/', `./${path}`).slice(1)]
    return this.#valuesOf(this.framework.settings![name]!).flatMap((value) =>
      this.expand(path.replaceAll(`<${name}>`, () => value)),
    )
  }

  #valuesOf({ keys = [], defaults, all }: Setting): string[] {
    const tests = keys.map(wildcardTest)
    const given = keys.length > 0 ? this.#config().filter(({ key }) => tests.some((test) => test(key))) : []
    const texts = [...new Set(given.map(({ text }) => text))]
    if (texts.length > 0) return texts.flatMap((text) => text || defaults)
    const existing = all ? undefined : defaults.find((path) => this.disk.find(join(this.folder, path)))
    return existing === undefined ? defaults : [existing]
  }

  #config(): ConfigString[] {
    return (this.#values ??= [...(this.disk.list(this.folder)?.keys() ?? [])]
      .filter((name) => this.framework.config?.test(name))
      .flatMap((name) => stringsInConfig(name, this.disk.text(child(this.folder, name)) ?? '')))
  }
}

/** A library has a framework among its peers, and is no application of it. */
function lists({ dependencies, devDependencies, peerDependencies }: Json, { packages }: Framework): boolean {
  const isIn = (field: unknown): boolean => isObject(field) && packages.some((name) => name in field)
  return (isIn(dependencies) || isIn(devDependencies)) && !isIn(peerDependencies)
}

/** Where the frameworks are used: beside a package.json that lists one, and below it beside that framework's config. */
export function detectFrameworks(disk: Disk, root: string, files: FileList): FrameworkUse[] {
  const workspaces = workspacesOf(disk)
  const listed = new Map<Json, Framework[]>()
  const listedBy = (json: Json): Framework[] =>
    remember(listed, json, () => FRAMEWORKS.filter((framework) => lists(json, framework)))
  const isListed = (folder: string, framework: Framework): boolean =>
    listedBy(workspaces.manifestIn(folder)?.json ?? {}).includes(framework)
  const mayMark = (name: string): boolean => name.endsWith('.json') || name.includes('.config.')
  const uses = new Map<string, FrameworkUse>()
  for (const path of files.named(mayMark).filter((each) => isWithin(root, each))) {
    const [folder, name] = [dirname(path), basename(path)]
    const marked = FRAMEWORKS.filter(({ config }) => config?.test(name))
    const above = marked.length > 0 ? workspaces.manifestsAbove(folder) : []
    const found =
      name === 'package.json'
        ? listedBy(workspaces.manifestIn(folder)?.json ?? {})
        : marked.filter((framework) => above.some(({ json }) => listedBy(json).includes(framework)))
    for (const framework of found)
      uses.set(
        `${folder} ${framework.name}`,
        new FrameworkUse(framework, folder, isListed(folder, framework), disk, files),
      )
  }
  return [...uses.values()].filter(
    (use) => !use.framework.requires || use.filesMatching([use.framework.requires]).length > 0,
  )
}
